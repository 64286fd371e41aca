// Package emmons finds pairs of jobs whose order is known in 1||Σw_jT_j, by rules like those of
// Emmons.
//
// Among the optimal schedules take the one whose last job has the highest rank, and so on
// backwards. Each rule names an exchange that costs nothing and puts a higher rank at the last
// place that it changes. So all rules hold for that one schedule. An engine may add any rule of the
// same kind, and any whose exchange lowers the cost.
package emmons

import (
	"cmp"
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// Applies reports whether the instance is on one machine that never idles, with nothing but due
// dates to heed. Jobs may then shift freely, which the rules need.
func Applies(in *instance.Instance) bool {
	return in.Machines == 1 && in.Objective == instance.Tardiness && in.Graph == nil &&
		in.All(func(job instance.Job) bool { return job.P > 0 && job.R == 0 && job.Deadline == instance.Never })
}

// Ranks returns each job's place in the order that breaks ties.
func Ranks(in *instance.Instance) []int {
	order := instance.Identity(len(in.Jobs))
	slices.SortFunc(order, func(a, b int) int {
		x, y := in.Jobs[a], in.Jobs[b]
		return cmp.Or(cmp.Compare(x.D, y.D), cmp.Compare(x.P, y.P), cmp.Compare(y.W, x.W), cmp.Compare(x.R, y.R), a-b)
	})
	return instance.Ranks(order)
}

// Settle returns the jobs that are known to come before each job. It takes windows for the
// completions, and narrows them in place to match.
func Settle(in *instance.Instance, earliest, latest []instance.Time, rep *search.Reporter) []instance.Set {
	jobs, n := in.Jobs, len(in.Jobs)
	settled := make([]instance.Set, n)
	for j := range settled {
		settled[j] = instance.NewSet(n)
	}
	// Job k has the lower rank, and so is due no later. Either j could move right behind k and
	// still be on time, or k is no longer and no lighter, and the two could trade places.
	goesFirst := func(k, j int) bool {
		return latest[k] <= jobs[j].D || jobs[k].P <= jobs[j].P && jobs[k].W >= jobs[j].W
	}
	byRank, total := instance.Ranks(Ranks(in)), in.Horizon()
	for changed := true; changed && !rep.Stop(); {
		changed = false
		before, after := make([]instance.Time, n), make([]instance.Time, n)
		for place, j := range byRank {
			for _, k := range slices.Backward(byRank[:place]) {
				if !settled[j].Has(k) && goesFirst(k, j) {
					settled[j].Add(k)
					settled[j].AddAll(settled[k])
				}
			}
			for k := range n {
				if settled[j].Has(k) || latest[k] <= earliest[j] && k != j {
					before[j], after[k] = before[j]+jobs[k].P, after[k]+jobs[j].P
				}
			}
		}
		for j, job := range jobs {
			first, last := max(earliest[j], before[j]+job.P), min(latest[j], total-after[j])
			changed = changed || first > earliest[j] || last < latest[j]
			if earliest[j], latest[j] = first, last; first > last {
				return settled
			}
		}
		rep.Spend(6 * n * n)
	}
	return settled
}
