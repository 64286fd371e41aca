package mip

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/takt/takt/internal/instance"
)

// maxGraph is the most jobs whose transitive closure is worked out.
const maxGraph = 20000

// steps is the layout of M_d. Steps count from 1.
type steps struct {
	horizon     int            // d
	first, tail []int          // job i runs from step first[i] to horizon − tail[i]
	ancestors   []instance.Set // nil without precedence
	base        []int          // x_ik is variable base[i] + k
}

func newSteps(in *instance.Instance) *steps {
	n := len(in.Jobs)
	s := &steps{ancestors: in.Graph.Ancestors(n), base: make([]int, n)}
	s.first = stepsBefore(in, in.Graph, s.ancestors)
	for i := range s.first {
		s.first[i]++
	}
	reversed := in.Graph.Reversed()
	s.tail = stepsBefore(in, reversed, reversed.Ancestors(n))
	return s
}

// stepsBefore returns the steps that each job's ancestors need: their longest chain, or their
// number over the machines.
func stepsBefore(in *instance.Instance, g *instance.Graph, ancestors []instance.Set) []int {
	chain, need := make([]int, len(in.Jobs)), make([]int, len(in.Jobs))
	if g == nil {
		return need
	}
	for _, j := range g.Order(len(need)) {
		for _, i := range g.Preds(j) {
			chain[j] = max(chain[j], chain[i]+1)
		}
		count := 0
		for _, word := range ancestors[j] {
			count += bits.OnesCount64(word)
		}
		need[j] = max(chain[j], (count+in.Machines-1)/in.Machines)
	}
	return need
}

func (s *steps) last(i int) int { return s.horizon - s.tail[i] }

// before reports whether job i must end before job j starts.
func (s *steps) before(i, j int) bool { return s.ancestors != nil && s.ancestors[j].Has(i) }

// during returns factor·x_ik for the steps from … to that lie in the job's window.
func (s *steps) during(factor, i, from, to int) []term {
	return sum(factor, s.base[i]+max(from, s.first[i]), s.base[i]+min(to, s.last(i))+1, 1)
}

// list returns the schedule that always runs the ready jobs with the longest tails.
func (s *steps) list(in *instance.Instance) []instance.Time {
	return in.Schedule(in.Dispatch(func(j int) int64 { return -int64(s.tail[j]) }))
}

// buildUnitSteps builds M_d with the length of a list schedule for d.
func (m *Model) buildUnitSteps(memory int64) error {
	if n := len(m.in.Jobs); n > maxGraph {
		return fmt.Errorf("is for at most %d jobs, and there are %d", maxGraph, n)
	}
	s := newSteps(m.in)
	s.horizon = int(slices.Max(s.list(m.in)) / m.in.Jobs[0].P)
	return m.buildSteps(s, memory)
}

// buildSteps builds M_d of Simanchev and Urazova, in which x_ik = 1 if job i runs in step k.
//
// The paper gives no objective. Here u_k = 1 if the schedule lasts until step k, and each u_k costs
// the length of a step. With u = 1 the rows are exactly those of M_d.
func (m *Model) buildSteps(s *steps, memory int64) error {
	in, d := m.in, s.horizon
	reduced := in.Graph.Reduced(len(in.Jobs))
	variables, coefficients := float64(d), float64(3*d)
	for j := range in.Jobs {
		width := float64(s.last(j) - s.first[j] + 1)
		variables += width
		coefficients += width * (width + 7) / 2
		for _, i := range reduced.Preds(j) {
			early := float64(s.last(int(i)) - s.first[i] + 1)
			coefficients += early + min(early, width)*width/2 + max(0, early-width)*width
		}
	}
	if err := fits(variables, coefficients, memory); err != nil {
		return err
	}

	m.steps = s
	for k := 1; k <= d; k++ { // u_k is variable k − 1
		m.count(fmt.Sprintf("u_%d", k), in.Jobs[0].P)
		if k > 1 {
			m.atMost(0, times(1, k-1), times(-1, k-2))
		}
	}
	users := make([][]term, d+1)
	for i, job := range in.Jobs {
		s.base[i] = len(m.vars) - s.first[i]
		for k := s.first[i]; k <= s.last(i); k++ {
			m.work(i, int64(k), int64(k)*job.P, 0)
			users[k] = append(users[k], s.during(1, i, k, k)...)
			m.atMost(0, s.during(1, i, k, d), times(-1, k+s.tail[i]-1))
		}
		m.exactly(1, s.during(1, i, 1, d))
	}
	for k := 1; k <= d; k++ {
		m.atMost(0, users[k], times(-in.Machines, k-1))
	}
	for i := range in.Jobs {
		for _, j := range reduced.Succs(i) {
			for k := s.first[i]; k <= s.last(i); k++ {
				m.atMost(0, s.during(1, i, k, k), s.during(-1, int(j), k+1, d))
			}
		}
	}
	return nil
}
