package taskgraph

import (
	"cmp"
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
	"github.com/takt/takt/internal/window"
)

// energyBound bounds the lateness in O(n log n), without a target. From any moment on, the machines
// need time for the work that cannot be done sooner, and then the last due date may be missed.
// The same holds backwards from the end.
func energyBound(in *instance.Instance) int64 {
	open := *in
	open.Jobs = slices.Clone(in.Jobs)
	for j := range open.Jobs {
		open.Jobs[j].Deadline = instance.Never
	}
	windows, bound := open.Within(0), int64(-instance.Never)
	for _, side := range []*instance.Instance{mirrored(windows), windows} {
		waitForPredecessors(side)
		bound = max(bound, earliestFinish(eventsOf(side.Jobs), nil, in.Machines)-lastDeadline(side.Jobs))
	}
	return bound
}

// waitForPredecessors is a cheap form of waitForAncestors, for graphs of any size.
func waitForPredecessors(in *instance.Instance) {
	var before []instance.Job
	m := int64(in.Machines)
	for _, j := range in.Graph.Order(len(in.Jobs)) {
		before = before[:0]
		for _, i := range in.Graph.Preds(j) {
			before = append(before, in.Jobs[i])
		}
		if len(before) > in.Machines {
			slices.SortFunc(before, func(a, b instance.Job) int { return cmp.Compare(b.R, a.R) })
		}
		var work instance.Time
		for k, pred := range before {
			in.Jobs[j].R, work = max(in.Jobs[j].R, pred.R+pred.P), work+pred.P
			if k >= in.Machines {
				in.Jobs[j].R = max(in.Jobs[j].R, pred.R+(work+m-1)/m)
			}
		}
	}
}

// An event is the start or the end of a job that runs as early as it can.
type event struct {
	time   instance.Time
	job    int32
	change int32 // in the number of running jobs, going backwards
}

// eventsOf returns the events by rising time.
func eventsOf(jobs []instance.Job) []event {
	times, events := make([]int64, 2*len(jobs)), make([]event, 2*len(jobs))
	for j, job := range jobs {
		times[2*j], times[2*j+1] = job.R, job.R+job.P
	}
	for k, i := range instance.SortedBy(times) {
		events[k] = event{times[i], int32(i / 2), int32(i%2*2 - 1)}
	}
	return events
}

// earliestFinish returns a time before which the jobs of a set, or all if it is nil, cannot have ended.
func earliestFinish(events []event, set instance.Set, machines int) instance.Time {
	finish, m := instance.Time(-instance.Never), int64(machines)
	var now, work, running int64
	for _, e := range slices.Backward(events) {
		if set == nil || set.Has(int(e.job)) {
			work += running * (now - e.time)
			now, running = e.time, running+int64(e.change)
			finish = max(finish, now+(work+m-1)/m)
		}
	}
	return finish
}

// narrow tightens the windows in place, and reports false if the jobs cannot fit them.
func narrow(windows *instance.Instance, rep *search.Reporter) bool {
	n := len(windows.Jobs)
	if !searchable(windows, rep.Memory) {
		return true
	}
	const rounds = 12
	turned := *windows
	turned.Graph = windows.Graph.Reversed()
	sides := [2]*instance.Instance{windows, &turned} // They share their jobs.
	ancestors := [2][]instance.Set{windows.Graph.Ancestors(n), turned.Graph.Ancestors(n)}
	end := lastDeadline(windows.Jobs)
	for round := 0; round < rounds && !rep.Stop(); round++ {
		before := slices.Clone(windows.Jobs)
		for side, in := range sides {
			waitForAncestors(in, ancestors[side], rep.Stop)
			rep.Spend(6 * n * n)
			if !in.All(func(job instance.Job) bool { return job.R+job.P <= job.Deadline }) || !makeRoom(in, rep) {
				return false
			}
			mirror(in.Jobs, end)
		}
		if slices.Equal(before, windows.Jobs) {
			break
		}
	}
	windows.Jobs = windows.Tightened().Jobs
	return windowsHold(windows)
}

// waitForAncestors releases no job before the machines can have done all that comes before it.
func waitForAncestors(in *instance.Instance, ancestors []instance.Set, stop func() bool) {
	if in.Graph == nil {
		return
	}
	events := eventsOf(in.Jobs)
	for _, j := range in.Graph.Order(len(in.Jobs)) {
		job, preds := &in.Jobs[j], in.Graph.Preds(j)
		for _, i := range preds {
			job.R = max(job.R, in.Jobs[i].R+in.Jobs[i].P)
		}
		if len(preds) > 1 && !stop() {
			job.R = max(job.R, earliestFinish(events, ancestors[j], in.Machines))
		}
	}
}

// makeRoom is energetic reasoning. Within an interval each job must do some work, wherever in its
// window it runs. Those pieces must fit the machines, and a job may not start so early that it takes
// more of the interval than the others leave. It skips instances with too many intervals.
func makeRoom(in *instance.Instance, rep *search.Reporter) bool {
	const mostWork = 2e7
	var froms, tos, pieces []instance.Time
	var longest instance.Time
	for _, job := range in.Jobs {
		froms, tos, longest = append(froms, job.R), append(tos, job.Deadline), max(longest, job.P)
	}
	froms, tos = slices.Compact(slices.Sorted(slices.Values(froms))), slices.Compact(slices.Sorted(slices.Values(tos)))
	work, m := len(froms)*len(tos)*len(in.Jobs), int64(in.Machines)
	if work > mostWork {
		return true
	}
	rep.Spend(work)
	for _, from := range froms {
		if rep.Stop() {
			break
		}
		for _, to := range tos {
			if to <= from || to-from > instance.Never/m {
				continue
			}
			least := func(job *instance.Job) instance.Time {
				return max(0, min(to-from, job.P, job.R+job.P-from, to-job.Deadline+job.P))
			}
			room := m * (to - from)
			pieces = pieces[:0]
			for j := range in.Jobs {
				if piece := least(&in.Jobs[j]); piece > 0 {
					room, pieces = room-piece, append(pieces, piece)
				}
			}
			if room < 0 {
				return false
			}
			// With this much room, the pieces fit however they are dealt out.
			if len(pieces) > in.Machines && room/m < slices.Max(pieces) && longest > 1 {
				if slices.Sort(pieces); window.LeastSpan(pieces, in.Machines) > to-from {
					return false
				}
			}
			for j := 0; room < longest && j < len(in.Jobs); j++ {
				job := &in.Jobs[j]
				if own := room + least(job); min(to, job.R+job.P)-max(from, job.R) > own {
					job.R = to - own
				}
			}
		}
	}
	return true
}
