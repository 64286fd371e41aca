// Package uncertain plans one machine for the least weighted completion time when each duration is
// known only as an interval. It follows Egorova and Sotskov, and adds the order with the least
// worst-case regret.
//
// A scenario gives each job a duration in its interval. An order's regret in a scenario is its cost
// less the scenario's optimum. All comparisons are exact.
package uncertain

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/search"
)

// A Problem is a list of jobs, all ready at time 0.
type Problem struct {
	Jobs  []Job
	Units takt.Units
}

// A Job takes from Min to Max. Its other fields are as in [takt.Job].
type Job struct {
	ID         string
	Min, Max   int64
	Weight     int64
	Weightless bool
}

// A Verdict says how much the uncertainty matters.
type Verdict string

// The verdicts.
const (
	OneOrder   Verdict = "one-order"   // one order is optimal in every scenario
	SomeOrders Verdict = "some-orders" // the order within some groups of jobs is in doubt
	EveryOrder Verdict = "every-order" // each order is the only optimum of some scenario
)

// An Analysis is what is certain about a problem. It is safe for concurrent use.
type Analysis struct {
	Verdict Verdict

	jobs   []Job // with their ids and weights filled in
	units  takt.Units
	places map[string]int
	line
}

// Analyze takes O(n log n). Bad input gives a [*takt.InputError].
func Analyze(p Problem) (*Analysis, error) {
	a := &Analysis{jobs: slices.Clone(p.Jobs), units: p.Units}
	err := a.validate()
	if err != nil {
		return nil, err
	}
	search.Parallel(1+len(a.jobs)/10_000, 2, func(task int) {
		if task == 0 {
			a.line = newLine(a.jobs)
		} else {
			err = a.index()
		}
	})
	if err != nil {
		return nil, err
	}
	switch n := len(a.jobs); {
	case len(a.parts) == len(a.blocks):
		a.Verdict = OneOrder
	case len(a.blocks) == n && !slices.ContainsFunc(a.events[:n], event.closes):
		a.Verdict = EveryOrder
	default:
		a.Verdict = SomeOrders
	}
	return a, nil
}

// Limits that keep all arithmetic within 64 bits, and each number exact as a float.
const (
	maxNumber = 1e15
	maxValue  = 1e18
)

func (a *Analysis) validate() error {
	t := a.units.Time
	weighted := slices.ContainsFunc(a.jobs, func(job Job) bool { return job.Weight != 0 || job.Weightless })
	var work, weight int64
	for j := range a.jobs {
		job := &a.jobs[j]
		if job.ID == "" {
			job.ID = strconv.Itoa(j + 1)
		}
		if !weighted {
			job.Weight = 1
		}
		bad := func(field, format string, args ...any) error {
			return &takt.InputError{Job: j, ID: job.ID, Field: field, Cause: fmt.Sprintf(format, args...)}
		}
		switch {
		case job.Min < 0:
			return bad("min_duration", "is %s; it cannot be negative", t(job.Min))
		case job.Max < job.Min:
			return bad("max_duration", "is %s, below the minimum of %s", t(job.Max), t(job.Min))
		case job.Max > maxNumber-work:
			return bad("max_duration", "brings the total beyond the limit of %s; use a larger unit or fewer decimals", t(maxNumber))
		case job.Weight < 0:
			return bad("weight", "is %s; it cannot be negative", a.units.Weight(job.Weight))
		case job.Weight > maxNumber-weight:
			return bad("weight", "brings the total beyond the limit of %s; use smaller weights", a.units.Weight(maxNumber))
		case job.Weightless != (job.Weight == 0):
			return bad("weight", "must be set, or the job Weightless, since other jobs have one; but not both")
		}
		work, weight = work+job.Max, weight+job.Weight
	}
	if high, low := bits.Mul64(uint64(work), uint64(weight)); high > 0 || low > maxValue {
		return &takt.InputError{Job: -1, Field: "weight", Cause: fmt.Sprintf(
			"adds up to %s and the longest durations to %s; their product is beyond the limit of %s",
			a.units.Weight(weight), t(work), a.units.Value(takt.WeightedCompletion, maxValue))}
	}
	return nil
}

// index notes the place of each id.
func (a *Analysis) index() error {
	a.places = make(map[string]int, len(a.jobs))
	for j, job := range a.jobs {
		if first, taken := a.places[job.ID]; taken {
			return &takt.InputError{Job: j, ID: job.ID, Field: "id", Cause: fmt.Sprintf("is the same as that of job number %d", first+1)}
		}
		a.places[job.ID] = j
	}
	return nil
}

// lookUp returns the places of jobs that are named once each.
func (a *Analysis) lookUp(field string, ids []string) (places []int, named []bool, err error) {
	named = make([]bool, len(a.jobs))
	for _, id := range ids {
		j, known := a.places[id]
		if !known {
			return nil, nil, &takt.InputError{Job: -1, Field: field, Cause: fmt.Sprintf("names %q, but no job has that id", id)}
		}
		if named[j] {
			return nil, nil, &takt.InputError{Job: -1, Field: field, Cause: fmt.Sprintf("names %q twice", id)}
		}
		places, named[j] = append(places, j), true
	}
	return places, named, nil
}

// lookUpOrder is lookUp for a list that must name every job.
func (a *Analysis) lookUpOrder(ids []string) ([]int, error) {
	order, named, err := a.lookUp("order", ids)
	if j := slices.Index(named, false); j >= 0 {
		return nil, &takt.InputError{Job: -1, Field: "order", Cause: fmt.Sprintf("lacks %q; it must name every job that is left", a.jobs[j].ID)}
	}
	return order, err
}

func (a *Analysis) ids(jobs []int) []string {
	ids := make([]string, len(jobs))
	for k, j := range jobs {
		ids[k] = a.jobs[j].ID
	}
	return ids
}

// Jobs returns the jobs, with their ids and weights filled in.
func (a *Analysis) Jobs() []Job { return slices.Clone(a.jobs) }

// After returns the analysis of the jobs that are left once some are done.
func (a *Analysis) After(done []string) (*Analysis, error) {
	_, isDone, err := a.lookUp("done", done)
	if err != nil {
		return nil, err
	}
	rest := Problem{Units: a.units}
	for j, job := range a.jobs {
		if !isDone[j] {
			rest.Jobs = append(rest.Jobs, job)
		}
	}
	return Analyze(rest)
}
