// Package instance holds what every engine sees: integer jobs, their costs, and schedules.
//
// A schedule is a slice of completion times, one for each job. Machines and the pieces of
// interrupted jobs follow from it; see [Instance.Pieces].
package instance

import (
	"slices"
)

// Time is a point in time or a length, in the instance's own unit.
type Time = int64

// Never is later than every time and above every cost. A few of them add up without overflow.
const Never = 1 << 60

// Objective says what a job costs and how the jobs' costs combine.
type Objective int

const (
	// Tardiness is Σ W·max(0, C−D). Weighted completion is the case D = 0.
	Tardiness Objective = iota
	// Late is the total weight of the jobs with C > D.
	Late
	// Lateness is max C−D. Makespan is the case D = 0.
	Lateness
)

// Job has a duration P, a release R, a due date D, a hard Deadline and a weight W.
// An absent due date or deadline is Never.
type Job struct {
	P, R, D, Deadline Time
	W                 int64
}

// Instance is a scheduling problem. Engines must not change it.
type Instance struct {
	Jobs       []Job
	Graph      *Graph // nil without precedence
	Objective  Objective
	Machines   int
	Preemptive bool
}

// Cost returns what job j costs if it completes at time c. It never falls as c grows.
func (in *Instance) Cost(j int, c Time) int64 {
	job := &in.Jobs[j]
	switch {
	case in.Objective == Lateness:
		return c - job.D
	case c <= job.D:
		return 0
	case in.Objective == Late:
		return job.W
	}
	return job.W * (c - job.D)
}

// NoCost is the value of a schedule without jobs, the neutral element of Combine.
func (in *Instance) NoCost() int64 {
	if in.Objective == Lateness {
		return -Never
	}
	return 0
}

// Combine returns the cost of two disjoint sets of jobs together.
func (in *Instance) Combine(a, b int64) int64 {
	if in.Objective == Lateness {
		return max(a, b)
	}
	return a + b
}

// Value returns the cost of a schedule, or Never if it misses a deadline.
func (in *Instance) Value(ends []Time) int64 {
	value := in.NoCost()
	for j, c := range ends {
		if c > in.Jobs[j].Deadline {
			return Never
		}
		value = in.Combine(value, in.Cost(j, c))
	}
	return value
}

// Horizon returns a time by which every schedule without needless idle time has ended.
func (in *Instance) Horizon() Time {
	var release, work Time
	for _, job := range in.Jobs {
		release = max(release, job.R)
		work += job.P
	}
	return release + work
}

// WorstValue returns the cost if every job completed at the horizon.
func (in *Instance) WorstValue() int64 {
	horizon, value := in.Horizon(), in.NoCost()
	for j := range in.Jobs {
		value = in.Combine(value, in.Cost(j, horizon))
	}
	return value
}

// All reports whether every job meets the condition.
func (in *Instance) All(ok func(Job) bool) bool {
	return !slices.ContainsFunc(in.Jobs, func(job Job) bool { return !ok(job) })
}

// EqualDurations reports whether all jobs take the same time.
func (in *Instance) EqualDurations() bool {
	return in.All(func(job Job) bool { return job.P == in.Jobs[0].P })
}

// HasDeadlines reports whether some job has a hard deadline.
func (in *Instance) HasDeadlines() bool {
	return !in.All(func(job Job) bool { return job.Deadline == Never })
}

// Linear reports whether the objective is weighted completion time, up to a constant.
func (in *Instance) Linear() bool {
	return in.Objective == Tardiness &&
		in.All(func(job Job) bool { return job.W == 0 || job.D <= job.R+job.P })
}

// Subset returns the instance of the given jobs alone, with the arcs among them.
func (in *Instance) Subset(jobs []int) *Instance {
	part := *in
	part.Jobs = make([]Job, len(jobs))
	for k, j := range jobs {
		part.Jobs[k] = in.Jobs[j]
	}
	part.Graph = in.Graph.induced(jobs)
	return &part
}
