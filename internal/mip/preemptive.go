package mip

import (
	"fmt"

	"github.com/takt/takt/internal/instance"
)

// A span is the time units first … last, which a job may use. Unit k ends at origin + k·unit.
type span struct{ first, last int64 }

// spans gives each job the units from its release to the end of its busy block. No job gains by
// idle time, so the blocks are independent and each unit of a block is used.
func spans(in *instance.Instance, origin, unit instance.Time) []span {
	result, order := make([]span, len(in.Jobs)), in.ByRelease()
	for len(order) > 0 {
		size, end := 0, in.Jobs[order[0]].R
		for size < len(order) && (size == 0 || in.Jobs[order[size]].R < end) {
			end += in.Jobs[order[size]].P
			size++
		}
		for _, j := range order[:size] {
			result[j] = span{(in.Jobs[j].R-origin)/unit + 1, (end - origin) / unit}
		}
		order = order[size:]
	}
	return result
}

// buildPreemptive builds M or Q of Simanchev and Urazova: x_ik = 1 if job i runs in unit k, and
// y_ik = 1 if it has not ended before that unit.
//
// y_ik costs what ending in unit k adds to the job's cost. The first y of a job is 1 at every
// point, so it carries all cost up to there and the objective needs no constant.
func (m *Model) buildPreemptive(memory int64) error {
	in := m.in
	origin, unit := instance.Time(0), instance.Time(1)
	if m.name == Residue { // A coarser unit leaves the LP value of Q as it is, but not that of M.
		unit = in.Jobs[0].P
		for _, job := range in.Jobs {
			unit = instance.GCD(unit, max(job.R-in.Jobs[0].R, in.Jobs[0].R-job.R))
		}
		origin = in.Jobs[0].R % unit
	}
	p, spans := in.Jobs[0].P/unit, spans(in, origin, unit)
	var variables, coefficients float64
	for _, s := range spans {
		units := float64(s.last - s.first + 1)
		variables += 2 * units
		if m.name == Boolean {
			coefficients += units * (units + 5)
		} else {
			coefficients += units * (units/float64(2*p) + 5.5)
		}
	}
	if err := fits(variables, coefficients, memory); err != nil {
		return err
	}

	users := map[int64][]term{} // of each unit
	for j, s := range spans {
		x := len(m.vars)
		for k := s.first; k <= s.last; k++ {
			users[k] = append(users[k], times(1, len(m.vars))...)
			m.work(j, k, origin+k*unit, 0)
		}
		y, paid := len(m.vars), int64(0)
		for k := s.first; k <= s.last; k++ {
			cost := in.Cost(j, origin+k*unit)
			m.count(fmt.Sprintf("y_%d_%d", j+1, k), cost-paid)
			paid = cost
		}
		if m.name == Boolean {
			m.booleanRows(x, y, int(p))
		} else {
			m.residueRows(x, y, int(p))
		}
	}
	for _, s := range spans {
		for k := s.first; k <= s.last; k++ {
			if terms, open := users[k]; open {
				m.exactly(1, terms)
				delete(users, k)
			}
		}
	}
	return nil
}

// booleanRows adds one job's rows of M. Its variables begin at x and y, and y follows the last x.
func (m *Model) booleanRows(x, y, p int) {
	m.exactly(p, sum(1, x, y, 1))
	for k := range y - x {
		m.atMost(0, sum(1, x+k, y, 1), times(-p, y+k))
		m.atMost(0, times(1, y+k), sum(-1, x+k, y, 1))
	}
}

// residueRows adds one job's rows of Q, in which it takes one unit of each residue modulo p.
func (m *Model) residueRows(x, y, p int) {
	for k := range p {
		m.exactly(1, sum(1, x+k, y, p))
	}
	for k := range y - x {
		m.atMost(0, sum(1, x+k, y, p), times(-1, y+k))
		if k > 0 {
			m.atMost(0, times(1, y+k), times(-1, y+k-1))
		}
	}
}
