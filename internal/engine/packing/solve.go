// Package packing solves P||C_max. A target for the makespan makes it bin packing, with a bin for
// each machine.
package packing

import (
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
	"github.com/takt/takt/internal/window"
)

// Solve is a search.Engine for a normalized makespan instance without releases, deadlines or
// precedence.
func Solve(in *instance.Instance, rep *search.Reporter) {
	order := in.OrderBy(func(job instance.Job) int64 { return job.P })
	lengths := in.Durations(order)
	slices.Reverse(order)
	b := newBalancer(in, rep, order)
	rep.Raise(window.LeastSpan(lengths, in.Machines))
	search.Bisect(rep, in.WorstValue(), 1e6+100*int64(len(order)), func(target, work int64) search.Verdict {
		if b.improve(target, work); rep.Value() <= target {
			return search.Reached
		}
		verdict, bins := cover(in, order, target, work, rep)
		if verdict == search.Undecided {
			verdict, bins = complete(in, order, target, work, rep)
		}
		if verdict == search.Reached {
			rep.Offer(endsOf(in, bins))
		}
		return verdict
	})
}

// endsOf runs each machine's jobs in the order listed.
func endsOf(in *instance.Instance, machines [][]int) []instance.Time {
	ends := make([]instance.Time, len(in.Jobs))
	for _, jobs := range machines {
		var end instance.Time
		for _, j := range jobs {
			end += in.Jobs[j].P
			ends[j] = end
		}
	}
	return ends
}
