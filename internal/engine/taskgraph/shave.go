package taskgraph

import (
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// shave moves deadlines earlier, and releases later, by searching small parts of the instance. It
// reports whether it changed the windows, and false if the jobs cannot fit them.
func shave(windows *instance.Instance, rep *search.Reporter, work, memory int64) (changed, ok bool) {
	before, end := slices.Clone(windows.Jobs), lastDeadline(windows.Jobs)
	side := *windows
	for range 2 {
		shaveDeadlines(&side, rep, work, memory)
		mirror(side.Jobs, end)
		side.Graph = side.Graph.Reversed()
	}
	windows.Jobs = side.Jobs
	if slices.Equal(before, windows.Jobs) {
		return false, true
	}
	return true, windowsHold(windows) && narrow(windows, rep)
}

// shaveDeadlines asks for each job, from the last back, whether what must come after it still fits
// if it ends at its deadline.
func shaveDeadlines(in *instance.Instance, rep *search.Reporter, work, memory int64) {
	n := len(in.Jobs)
	if in.Graph == nil {
		return
	}
	descendants := in.Graph.Reversed().Ancestors(n)
	share := work / int64(n) * 4
	for _, j := range slices.Backward(in.Respecting(in.ByDeadline())) {
		job := &in.Jobs[j]
		for _, s := range in.Graph.Succs(j) {
			job.Deadline = min(job.Deadline, in.Jobs[s].Deadline-in.Jobs[s].P)
		}
		after := slices.Collect(descendants[j].All())
		if len(after) <= in.Machines || work < 0 || rep.Stop() {
			continue
		}
		fails := func(end instance.Time) bool {
			rest := in.Subset(after)
			for k := range rest.Jobs {
				rest.Jobs[k].R = max(rest.Jobs[k].R, end)
			}
			verdict, _, spent := newTree(newNetwork(rest), memory).decide(share, rep.Stop)
			spent += int64(1000 * len(after))
			rep.Spend(int(spent))
			work -= spent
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
}
