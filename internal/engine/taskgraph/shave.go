package taskgraph

import (
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// shave moves deadlines earlier, and releases later, by searching small parts of the instance. It
// reports whether it changed the windows, and false if the jobs cannot fit them.
func shave(windows *instance.Instance, rep *search.Reporter, work, memory int64) (changed, ok bool) {
	before, end := windows.Jobs, lastDeadline(windows.Jobs)
	forward := *windows
	forward.Jobs = slices.Clone(before)
	sides, spent := [2]*instance.Instance{&forward, mirrored(windows)}, [2]int64{}
	search.Parallel(rep.Threads, 2, func(side int) { spent[side] = shaveDeadlines(sides[side], work, memory, rep.Stop) })
	rep.Spend(int(spent[0] + spent[1]))
	windows.Jobs = forward.Jobs
	for j, job := range sides[1].Jobs {
		windows.Jobs[j].R = end - job.Deadline
	}
	if slices.Equal(before, windows.Jobs) {
		return false, true
	}
	return true, windowsHold(windows) && narrow(windows, rep)
}

// shaveDeadlines asks for each job, from the last back, whether what must come after it still fits
// if it ends at its deadline. It returns the work done.
func shaveDeadlines(in *instance.Instance, work, memory int64, stop func() bool) (done int64) {
	n := len(in.Jobs)
	if in.Graph == nil {
		return 0
	}
	descendants := in.Graph.Reversed().Ancestors(n)
	share := work / int64(n) * 4
	for _, j := range slices.Backward(in.Respecting(in.ByDeadline())) {
		job := &in.Jobs[j]
		for _, s := range in.Graph.Succs(j) {
			job.Deadline = min(job.Deadline, in.Jobs[s].Deadline-in.Jobs[s].P)
		}
		after := slices.Collect(descendants[j].All())
		if len(after) <= in.Machines || done > work || stop() {
			continue
		}
		fails := func(end instance.Time) bool {
			rest := in.Subset(after)
			for k := range rest.Jobs {
				rest.Jobs[k].R = max(rest.Jobs[k].R, end)
			}
			verdict, _, spent := newTree(newNetwork(rest), memory).decide(share, stop)
			done += spent + int64(1000*len(after))
			return verdict == search.Refuted
		}
		for step := instance.Time(1); step > 0 && job.R+job.P <= job.Deadline; {
			if fails(job.Deadline - step + 1) {
				job.Deadline, step = job.Deadline-step, 2*step
			} else {
				step /= 4
			}
		}
	}
	return done
}
