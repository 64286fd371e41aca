// Package oracle holds exhaustive solvers and random small instances, for tests. The solvers use
// no structure theorem and no code of the engines.
package oracle

import (
	"math/bits"
	"slices"

	"github.com/takt/takt/internal/instance"
)

// cost is the oracle's own reading of the objectives. It is Never after the deadline.
func cost(in *instance.Instance, j int, end int64) int64 {
	job := in.Jobs[j]
	switch {
	case end > job.Deadline:
		return instance.Never
	case in.Objective == instance.Lateness:
		return end - job.D
	case in.Objective == instance.Late && end > job.D:
		return job.W
	case end > job.D:
		return job.W * (end - job.D)
	}
	return 0
}

func join(in *instance.Instance, a, b int64) int64 {
	if in.Objective == instance.Lateness {
		return max(a, b)
	}
	return min(a+b, instance.Never)
}

func nothing(in *instance.Instance) int64 {
	if in.Objective == instance.Lateness {
		return -instance.Never
	}
	return 0
}

// Optimum returns the least cost of any schedule, or Never if there is none.
func Optimum(in *instance.Instance) int64 {
	zeros := slices.ContainsFunc(in.Jobs, func(job instance.Job) bool { return job.P == 0 })
	switch {
	case in.Preemptive:
		return preemptive(in)
	case in.Machines == 1 && (in.Graph == nil || !zeros):
		return oneMachine(in)
	}
	return Enumerate(in)
}

func predecessors(in *instance.Instance, j int) (set int) {
	for _, i := range in.Graph.Preds(j) {
		set |= 1 << i
	}
	return set
}

// Enumerate tries every order of the jobs, without preemption. Each job takes the machine that is
// free first, which loses nothing when the order is that of an optimal schedule's starts.
func Enumerate(in *instance.Instance) int64 {
	n, best := len(in.Jobs), int64(instance.Never)
	ends, free := make([]int64, n), make([]int64, in.Machines)
	var extend func(done int, value int64)
	extend = func(done int, value int64) {
		if value >= best {
			return
		}
		if done == 1<<n-1 {
			best = value
		}
		m := slices.Index(free, slices.Min(free))
		for j, job := range in.Jobs {
			if done>>j&1 == 1 || predecessors(in, j)&^done != 0 {
				continue
			}
			before := free[m]
			ends[j] = job.R
			for _, i := range in.Graph.Preds(j) {
				ends[j] = max(ends[j], ends[i])
			}
			if job.P > 0 {
				ends[j] = max(ends[j], before) + job.P
				free[m] = ends[j]
			}
			extend(done|1<<j, join(in, value, cost(in, j, ends[j])))
			free[m] = before
		}
	}
	extend(0, nothing(in))
	return best
}

// oneMachine keeps, for each set of jobs, the least cost of running it first by each end time.
func oneMachine(in *instance.Instance) int64 {
	type label struct{ end, value int64 }
	labels := make([][]label, 1<<len(in.Jobs))
	labels[0] = []label{{0, nothing(in)}}
	for done := range labels {
		for j, job := range in.Jobs {
			if done>>j&1 == 1 || predecessors(in, j)&^done != 0 {
				continue
			}
			for _, l := range labels[done] {
				next, end := l, job.R
				if job.P > 0 {
					end = max(l.end, job.R) + job.P
					next.end = end
				}
				next.value = join(in, l.value, cost(in, j, end))
				list := labels[done|1<<j]
				if !slices.ContainsFunc(list, func(o label) bool { return o.end <= next.end && o.value <= next.value }) {
					list = slices.DeleteFunc(list, func(o label) bool { return o.end >= next.end && o.value >= next.value })
					labels[done|1<<j] = append(list, next)
				}
			}
		}
	}
	best := int64(instance.Never)
	for _, l := range labels[len(labels)-1] {
		best = min(best, l.value)
	}
	return best
}

// preemptive tries every order of completion: the last job of a set ends when the set can.
func preemptive(in *instance.Instance) int64 {
	n := len(in.Jobs)
	release := make([]int64, n)
	for range n { // A job cannot start before its predecessors are released.
		for j, job := range in.Jobs {
			release[j] = job.R
			for _, i := range in.Graph.Preds(j) {
				release[j] = max(release[j], release[i])
			}
		}
	}
	order := instance.SortedBy(release)
	best := slices.Repeat([]int64{instance.Never}, 1<<n)
	best[0] = nothing(in)
	for set := 1; set < 1<<n; set++ {
		var end int64
		for _, j := range order {
			if set>>j&1 == 1 {
				end = max(end, release[j]) + in.Jobs[j].P
			}
		}
		for rest := set; rest != 0; rest &= rest - 1 {
			if j := bits.TrailingZeros(uint(rest)); predecessors(in, j)&^set == 0 {
				best[set] = min(best[set], join(in, best[set&^(1<<j)], cost(in, j, end)))
			}
		}
	}
	return best[1<<n-1]
}

// Partition returns the least makespan without releases or precedence, by trying every set of jobs
// on every machine.
func Partition(in *instance.Instance) int64 {
	loads := make([]int64, 1<<len(in.Jobs))
	for set := 1; set < len(loads); set++ {
		loads[set] = loads[set&(set-1)] + in.Jobs[bits.TrailingZeros(uint(set))].P
	}
	best := slices.Clone(loads)
	for range in.Machines - 1 {
		for set := len(best) - 1; set > 0; set-- {
			for own := set; own > 0; own = (own - 1) & set {
				best[set] = min(best[set], max(loads[own], best[set&^own]))
			}
		}
	}
	return best[len(best)-1]
}

// UnitSteps returns the least makespan of jobs of duration 1 without releases, by trying every set of
// ready jobs in every step.
func UnitSteps(in *instance.Instance) (steps int64) {
	all := 1<<len(in.Jobs) - 1
	for reached := map[int]bool{0: true}; !reached[all]; steps++ {
		next := map[int]bool{}
		for done := range reached {
			ready := 0
			for j := range in.Jobs {
				if done>>j&1 == 0 && predecessors(in, j)&^done == 0 {
					ready |= 1 << j
				}
			}
			for run := ready; run > 0; run = (run - 1) & ready {
				if bits.OnesCount(uint(run)) == min(in.Machines, bits.OnesCount(uint(ready))) {
					next[done|run] = true
				}
			}
		}
		reached = next
	}
	return steps
}
