// Package lateness minimises the maximum lateness or the makespan on one machine, with any
// releases, deadlines and precedence.
//
// A target for the lateness turns due dates into deadlines. With preemption, earliest deadline first
// decides whether they can be met. Without, Carlier's branch and bound does.
package lateness

import (
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// Solve is a search.Engine for a normalized instance.
func Solve(in *instance.Instance, rep *search.Reporter) {
	relaxed := *in
	relaxed.Preemptive, relaxed.Jobs = true, make([]instance.Job, len(in.Jobs))
	for j, job := range in.Jobs {
		job.Deadline = instance.Never
		relaxed.Jobs[j] = job
	}
	windows := relaxed.Within(0)
	ends := windows.Schedule(windows.ByDeadline())
	if in.Preemptive {
		rep.Offer(ends)
	} else {
		rep.OfferOrder(schrage(windows))
	}
	rep.Raise(relaxed.Value(ends))
	search.Bisect(rep, in.WorstValue(), 20*nodeWork(in), func(target, work int64) search.Verdict {
		windows := in.Within(target)
		if !in.Preemptive {
			return newCarlier(windows, rep, work).decide()
		}
		if rep.OfferOrder(windows.ByDeadline()) <= target {
			return search.Reached
		}
		return search.Refuted
	})
}

// nodeWork is the work of one node of the search.
func nodeWork(in *instance.Instance) int64 { return int64(400*len(in.Jobs) + 10*in.Graph.Arcs()) }
