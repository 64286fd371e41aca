// Package taskgraph minimises the makespan or the maximum lateness on several machines, with any
// precedence, releases and deadlines.
package taskgraph

import (
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
	"github.com/takt/takt/internal/window"
)

// Solve is a search.Engine for a normalized instance.
func Solve(in *instance.Instance, rep *search.Reporter) {
	rep.OfferOrder(byLatestStart(in.Within(max(rep.Bound(), 0))))
	if len(in.Jobs) > maxTree {
		return
	}
	search.Bisect(rep, in.WorstValue(), 1e5, func(target, work int64) search.Verdict {
		windows := in.Within(target)
		if slices.ContainsFunc(windows.Jobs, func(job instance.Job) bool { return job.R+job.P > job.Deadline }) || window.Find(windows.Jobs, in.Machines) != nil {
			return search.Refuted
		}
		if rep.OfferOrder(byLatestStart(windows)) <= target {
			return search.Reached
		}
		verdict, order := newTree(newNetwork(windows), rep, rep.Memory).decide(work)
		if verdict == search.Reached {
			rep.OfferOrder(in.ZerosFirst(order))
		}
		return verdict
	})
}

func byLatestStart(windows *instance.Instance) []int {
	return windows.Dispatch(func(j int) int64 { return windows.Jobs[j].Deadline - windows.Jobs[j].P })
}
