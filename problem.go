// Package takt finds the best schedule for a list of jobs, and proves that it is the best.
//
// Describe the jobs in a [Problem] and call [Solve]. [Check] judges a schedule from anywhere.
//
// Times and weights are integers, so that all arithmetic is exact. Count time in any unit that is
// fine enough: common factors are divided out, so whole hours cost no more when written in
// seconds. [Units] tells takt where the decimal point goes in its messages.
package takt

import (
	"fmt"
	"slices"
	"strconv"
)

// A Problem is a list of jobs, the machines to run them on, and what makes a schedule good.
type Problem struct {
	Jobs       []Job
	Objective  Objective
	Machines   int  // identical machines; 0 means one
	Preemptive bool // jobs may be interrupted and resumed at no cost; one machine only
	Units      Units
}

// A Job is one piece of work. Only Duration is required.
type Job struct {
	// ID is any text, unique within the problem. If it is empty, the job is known by its place in
	// the list, counted from 1.
	ID string
	// Duration is the machine time that the job needs. A job of duration 0 needs no machine.
	Duration int64
	// Release is the earliest start.
	Release int64
	// Due is soft: lateness is counted from it. A job without one is never late.
	Due OptionalTime
	// Deadline is hard: the job must end by it.
	Deadline OptionalTime
	// Weight says how much the job matters. If no job of the problem has a weight, each counts 1.
	// If some have one, a Weight of 0 could mean either "1" or "nothing", so it is refused: give
	// the job a weight, or set Weightless.
	Weight int64
	// Weightless gives the job the weight 0.
	Weightless bool
	// After lists the IDs of the jobs that must end before this one starts.
	After []string
}

// Cost returns what the job adds to an objective if it ends at the given time, and false if it has no
// part in it. The value of Makespan and MaxLateness is the largest of these, and otherwise their sum.
func (job Job) Cost(o Objective, end int64) (cost int64, counts bool) {
	if o.general() != WeightedCompletion && o != Makespan {
		if end -= job.Due.time; !job.Due.set {
			return 0, false
		}
	}
	if !o.weighted() {
		return end, true
	}
	if cost = max(end, 0); o.general() == WeightedLate {
		cost = min(cost, 1)
	}
	if hasWeight(job) && o == o.general() {
		cost *= job.Weight
	}
	return cost, true
}

// An OptionalTime is a time or nothing. The zero value is nothing; At(0) is time 0.
type OptionalTime struct {
	time int64
	set  bool
}

// At returns the OptionalTime that holds t.
func At(t int64) OptionalTime { return OptionalTime{t, true} }

// Get returns the time, and whether there is one.
func (o OptionalTime) Get() (t int64, ok bool) { return o.time, o.set }

// MarshalJSON writes the time as a number, and nothing as null.
func (o OptionalTime) MarshalJSON() ([]byte, error) {
	if !o.set {
		return []byte("null"), nil
	}
	return strconv.AppendInt(nil, o.time, 10), nil
}

// UnmarshalJSON reads what MarshalJSON writes.
func (o *OptionalTime) UnmarshalJSON(text []byte) error {
	if string(text) == "null" {
		*o = OptionalTime{}
		return nil
	}
	t, err := strconv.ParseInt(string(text), 10, 64)
	if err != nil {
		return fmt.Errorf("takt: a time must be a whole number or null, not %.40s", text)
	}
	*o = At(t)
	return nil
}

// An Objective is what a schedule should minimise. Job j ends at C_j, is due at d_j and weighs w_j.
//
// The empty Objective chooses WeightedTardiness if a job has a due date; else Makespan if jobs
// wait for others and none has a weight; else WeightedCompletion.
type Objective string

// The objectives.
const (
	WeightedCompletion Objective = "weighted-completion" // Σ w_j·C_j
	WeightedTardiness  Objective = "weighted-tardiness"  // Σ w_j·max(0, C_j − d_j)
	WeightedLate       Objective = "weighted-late"       // Σ w_j over the jobs with C_j > d_j
	Makespan           Objective = "makespan"            // max C_j
	MaxLateness        Objective = "max-lateness"        // max C_j − d_j, over the jobs with a due date

	// These two take no notice of weights. They are the ones that Worst maximises, beside Makespan.
	Completion Objective = "completion" // Σ C_j
	Late       Objective = "late"       // the number of jobs with C_j > d_j
)

// Objectives returns the five main objectives.
func Objectives() []Objective {
	return []Objective{WeightedCompletion, WeightedTardiness, WeightedLate, Makespan, MaxLateness}
}

func (o Objective) weighted() bool { return o != Makespan && o != MaxLateness }

// general returns the main objective of which this one is a case.
func (o Objective) general() Objective {
	switch o {
	case Completion:
		return WeightedCompletion
	case Late:
		return WeightedLate
	default:
		return o
	}
}

func (p *Problem) any(has func(Job) bool) bool { return slices.ContainsFunc(p.Jobs, has) }

func hasWeight(job Job) bool { return job.Weight != 0 || job.Weightless }
func hasDue(job Job) bool    { return job.Due.set }
func hasAfter(job Job) bool  { return len(job.After) > 0 }

// withDefaults fills in the objective and the number of machines.
func (p Problem) withDefaults() Problem {
	if p.Machines == 0 {
		p.Machines = 1
	}
	switch {
	case p.Objective != "":
	case p.any(hasDue):
		p.Objective = WeightedTardiness
	case p.any(hasAfter) && !p.any(hasWeight):
		p.Objective = Makespan
	default:
		p.Objective = WeightedCompletion
	}
	return p
}

// id returns the name of job j.
func (p *Problem) id(j int) string {
	if p.Jobs[j].ID == "" {
		return strconv.Itoa(j + 1)
	}
	return p.Jobs[j].ID
}

// weight returns the weight of job j in a valid problem.
func (p *Problem) weight(j int) int64 {
	if hasWeight(p.Jobs[j]) && p.Objective == p.Objective.general() {
		return p.Jobs[j].Weight
	}
	return 1
}
