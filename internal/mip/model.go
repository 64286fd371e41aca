// Package mip holds the published integer programs, writes them as LP and MPS files, and solves
// them with an outside solver. It shares nothing with the fast engines.
package mip

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/takt/takt/internal/instance"
)

// The names of the formulations.
const (
	Boolean     = "boolean"
	Residue     = "residue"
	TimeIndexed = "time-indexed"
	UnitSteps   = "unit-steps"
)

// No solver does anything useful with a model beyond these sizes.
const (
	maxVariables    = 2e6
	maxCoefficients = 30e6
)

// A Model is a 0-1 program. The least total cost of its variables is the instance's optimum.
type Model struct {
	name  string
	in    *instance.Instance
	vars  []variable
	rows  []row
	steps *steps // for unit-steps only
}

// A variable lies between 0 and 1. Its name counts jobs from 1, so no id reaches a file.
type variable struct {
	name   string
	cost   int64
	job    int           // that works until end if the variable is 1; −1 for a variable that only counts cost
	end    instance.Time // in the instance's time
	barred bool          // fixed at 0, by a deadline
}

// A row says that the sum of its terms is at most rhs, or equal to it.
type row struct {
	terms []term
	equal bool
	rhs   int
}

type term struct{ variable, factor int32 }

// Choose returns the formulation that is meant for the instance's kind of problem.
func Choose(in *instance.Instance) string {
	switch {
	case in.Preemptive:
		return Residue
	case in.Objective == instance.Lateness:
		return UnitSteps
	}
	return TimeIndexed
}

// Build returns the named model of an instance that has jobs, within about the given bytes of
// memory. An error says why there is none, in words that follow the name.
func Build(name string, in *instance.Instance, memory int64) (*Model, error) {
	m := &Model{name: name, in: in}
	if err := m.applies(); err != nil {
		return nil, err
	}
	var err error
	switch name {
	case Boolean, Residue:
		err = m.buildPreemptive(memory)
	case TimeIndexed:
		err = m.buildTimeIndexed(memory)
	case UnitSteps:
		err = m.buildUnitSteps(memory)
	}
	return m, err
}

func (m *Model) applies() error {
	in, preemptive := m.in, m.name == Boolean || m.name == Residue
	switch {
	case !in.EqualDurations() || in.Jobs[0].P == 0:
		return errors.New("needs jobs of one duration, above 0")
	case preemptive && !in.Preemptive:
		return errors.New("is for preemptive problems")
	case !preemptive && in.Preemptive:
		return errors.New("is not for preemptive problems")
	case m.name == UnitSteps:
		if in.Objective != instance.Lateness || !in.All(func(job instance.Job) bool { return job.D == 0 }) {
			return errors.New("is for the makespan")
		}
		if in.HasDeadlines() || !in.All(func(job instance.Job) bool { return job.R == 0 }) {
			return errors.New("allows no releases or deadlines")
		}
	case in.Objective == instance.Lateness:
		return errors.New("is for the weighted objectives")
	case in.Graph != nil:
		return errors.New("allows no precedence")
	}
	return nil
}

// fits refuses a model by its size, which is counted before anything is built.
func fits(variables, coefficients float64, memory int64) error {
	size := fmt.Sprintf("would have about %.0f variables and %.0f coefficients", variables, coefficients)
	if variables > maxVariables || coefficients > maxCoefficients {
		return fmt.Errorf("%s; the limits are %.0f and %.0f", size, maxVariables, maxCoefficients)
	}
	if 250*variables+20*coefficients > float64(memory) {
		return fmt.Errorf("%s, too many for the memory limit", size)
	}
	return nil
}

// work adds a variable that has job j at work until end. Its name carries the given index.
func (m *Model) work(j int, index int64, end instance.Time, cost int64) {
	m.vars = append(m.vars, variable{fmt.Sprintf("x_%d_%d", j+1, index), cost, j, end, end > m.in.Jobs[j].Deadline})
}

// count adds a variable that only counts cost.
func (m *Model) count(name string, cost int64) {
	m.vars = append(m.vars, variable{name: name, cost: cost, job: -1})
}

func (m *Model) atMost(rhs int, parts ...[]term) {
	m.rows = append(m.rows, row{slices.Concat(parts...), false, rhs})
}

func (m *Model) exactly(rhs int, terms []term) { m.rows = append(m.rows, row{terms, true, rhs}) }

// times returns one variable with a factor.
func times(factor, variable int) []term { return []term{{int32(variable), int32(factor)}} }

// sum returns the variables from, from + stride, … below to, each with the factor.
func sum(factor, from, to, stride int) []term {
	terms := make([]term, 0, max(0, (to-from+stride-1)/stride))
	for v := from; v < to; v += stride {
		terms = append(terms, term{int32(v), int32(factor)})
	}
	return terms
}

// slack is how far a solver's number may lie from the exact one that it stands for.
const slack = 1e-5

// holds reports whether a point meets all bounds and rows.
func (m *Model) holds(point []float64) bool {
	for v, x := range point {
		if !(x >= -slack && x <= 1+slack) || m.vars[v].barred && x > slack {
			return false
		}
	}
	for _, r := range m.rows {
		excess, size := -float64(r.rhs), 1.0
		for _, t := range r.terms {
			excess += float64(t.factor) * point[t.variable]
			size += math.Abs(float64(t.factor))
		}
		if excess > slack*size || r.equal && excess < -slack*size {
			return false
		}
	}
	return true
}

// integral reports whether a point assigns all work in whole units, and so is a schedule.
func (m *Model) integral(point []float64) bool {
	for v, x := range point {
		if m.vars[v].job >= 0 && math.Abs(x-math.Round(x)) > slack {
			return false
		}
	}
	return true
}

// schedule runs the jobs in the order in which a point finishes them. If the point is integral, no
// job ends later than there. Any point gives a schedule that is valid but for deadlines.
func (m *Model) schedule(point []float64) []instance.Time {
	ends := make([]instance.Time, len(m.in.Jobs))
	for v, x := range point {
		if j := m.vars[v].job; j >= 0 && x > 100*slack {
			ends[j] = max(ends[j], m.vars[v].end)
		}
	}
	return m.in.Schedule(m.in.Sequence(ends))
}
