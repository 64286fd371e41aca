package takt

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/takt/takt/internal/decimal"
	"github.com/takt/takt/internal/instance"
)

// Limits that keep all arithmetic within 64 bits.
const (
	maxTime     = 1e15 // any time, and the sum of the durations
	maxValue    = 1e18 // the sum of the weights, and that sum times the span of the schedule
	maxMachines = 1e9
)

// An InputError says why a problem cannot be solved as it stands.
type InputError struct {
	Job   int    // the place in Problem.Jobs, from 0; −1 if no single job is at fault
	ID    string // that job's name
	Field string // in the job file's words: "duration", "after", "objective", …
	Cause string // continues a sentence that begins with the field
}

func (e *InputError) Error() string {
	if e.Job < 0 {
		return fmt.Sprintf("%q %s", e.Field, e.Cause)
	}
	return fmt.Sprintf("job %q: %q %s", e.ID, e.Field, e.Cause)
}

func (p *Problem) errorAt(j int, field, format string, args ...any) error {
	e := &InputError{Job: j, Field: field, Cause: fmt.Sprintf(format, args...)}
	if j >= 0 {
		e.ID = p.id(j)
	}
	return e
}

// A validProblem is a Problem with its defaults filled in and its names looked up.
type validProblem struct {
	Problem
	places map[string]int // by ID
	graph  *instance.Graph
}

func validate(problem Problem) (*validProblem, error) {
	p := &validProblem{Problem: problem.withDefaults()}
	for _, step := range []func() error{p.validateSettings, p.validateJobs, p.validateTotals, p.indexIDs, p.linkJobs} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (p *validProblem) validateSettings() error {
	u := p.Units
	switch {
	case !slices.Contains(Objectives(), p.Objective.general()):
		return p.errorAt(-1, "objective", "is %q; choose from %v", p.Objective, Objectives())
	case p.Machines < 0 || p.Machines > maxMachines:
		return p.errorAt(-1, "machines", "is %d; it must be from 1 to %d", p.Machines, int(maxMachines))
	case p.Preemptive && p.Machines > 1:
		return p.errorAt(-1, "preemptive", "works on one machine only, and there are %d; leave out one of the two", p.Machines)
	case min(u.TimeDecimals, u.WeightDecimals) < 0 || max(u.TimeDecimals, u.WeightDecimals) > decimal.MaxPlaces:
		return p.errorAt(-1, "units", "must have from 0 to %d decimals", decimal.MaxPlaces)
	case p.Objective == MaxLateness && len(p.Jobs) > 0 && !p.any(hasDue):
		return p.errorAt(-1, "objective", "is max-lateness, but no job has a due date; add one, or choose makespan")
	}
	return nil
}

func (p *validProblem) validateJobs() error {
	weighted := p.any(hasWeight)
	for j, job := range p.Jobs {
		for _, f := range [...]struct {
			name         string
			value, least int64
		}{
			{"duration", job.Duration, 0}, {"release", job.Release, 0},
			{"due", job.Due.time, -maxTime}, {"deadline", job.Deadline.time, -maxTime},
		} {
			if f.value < 0 && f.least == 0 {
				return p.errorAt(j, f.name, "is %s; it cannot be negative", p.Units.Time(f.value))
			}
			if f.value < f.least || f.value > maxTime {
				return p.errorAt(j, f.name, "is %s, beyond the limit of %s; use a larger unit or fewer decimals",
					p.Units.Time(f.value), p.Units.Time(maxTime))
			}
		}
		switch {
		case job.Weight < 0:
			return p.errorAt(j, "weight", "is %s; it cannot be negative", p.Units.Weight(job.Weight))
		case job.Weight != 0 && job.Weightless:
			return p.errorAt(j, "weight", "is %s, but the job is Weightless", p.Units.Weight(job.Weight))
		case weighted && !hasWeight(job):
			return p.errorAt(j, "weight", "is not set, but other jobs have one; set Weight, or Weightless for a weight of 0")
		}
	}
	return nil
}

func (p *validProblem) validateTotals() error {
	var work, weight, lastRelease, firstDue int64
	for j, job := range p.Jobs {
		if work += job.Duration; work > maxTime {
			return p.errorAt(j, "duration", "brings the total beyond the limit of %s; use a larger unit or fewer decimals",
				p.Units.Time(maxTime))
		}
		if weight += min(p.weight(j), maxValue+1); weight > maxValue {
			return p.errorAt(j, "weight", "brings the total beyond the limit of %s; use smaller weights or fewer decimals",
				p.Units.Weight(maxValue))
		}
		lastRelease = max(lastRelease, job.Release)
		if p.Objective == WeightedTardiness {
			firstDue = min(firstDue, job.Due.time)
		}
	}
	span := lastRelease + work - firstDue
	high, low := bits.Mul64(uint64(weight), uint64(span))
	if (high > 0 || low > maxValue) && p.Objective.weighted() && p.Objective.general() != WeightedLate {
		return p.errorAt(-1, "weight", "adds up to %s and the schedule may span %s; their product is beyond the limit of %s. "+
			"Use smaller weights, a larger unit or fewer decimals",
			p.Units.Weight(weight), p.Units.Time(span), p.Units.Value(p.Objective, maxValue))
	}
	return nil
}

func (p *validProblem) indexIDs() error {
	p.places = make(map[string]int, len(p.Jobs))
	for j := range p.Jobs {
		id := p.id(j)
		if first, taken := p.places[id]; taken {
			return p.errorAt(j, "id", "is the same as that of job number %d", first+1)
		}
		p.places[id] = j
	}
	return nil
}

func (p *validProblem) linkJobs() error {
	var arcs []instance.Arc
	for j, job := range p.Jobs {
		for _, id := range job.After {
			i, known := p.places[id]
			if !known {
				return p.errorAt(j, "after", "names %q, but no job has that id", id)
			}
			arcs = append(arcs, instance.Arc{From: int32(i), To: int32(j)})
		}
	}
	var cycle []int
	if p.graph, cycle = instance.NewGraph(len(p.Jobs), arcs); cycle != nil {
		return p.errorAt(cycle[0], "after", "closes a cycle, in which each job must end before the next: %s → %q",
			p.listIDs(cycle, " → "), p.id(cycle[0]))
	}
	return nil
}

// listIDs names some jobs, and counts the rest if there are many.
func (p *Problem) listIDs(jobs []int, separator string) string {
	const most = 20
	var names []string
	for _, j := range jobs[:min(len(jobs), most)] {
		names = append(names, strconv.Quote(p.id(j)))
	}
	if len(jobs) > most {
		names = append(names, fmt.Sprintf("%d more", len(jobs)-most))
	}
	return strings.Join(names, separator)
}
