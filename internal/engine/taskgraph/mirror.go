package taskgraph

import (
	"slices"

	"github.com/takt/takt/internal/instance"
)

// mirrored returns the windows with time running backwards from the last deadline.
func mirrored(windows *instance.Instance) *instance.Instance {
	out := *windows
	out.Graph, out.Jobs = windows.Graph.Reversed(), slices.Clone(windows.Jobs)
	mirror(out.Jobs, lastDeadline(out.Jobs))
	return &out
}

func lastDeadline(jobs []instance.Job) instance.Time {
	last := jobs[0].Deadline
	for _, job := range jobs {
		last = max(last, job.Deadline)
	}
	return last
}

func mirror(jobs []instance.Job, end instance.Time) {
	for j, job := range jobs {
		jobs[j].R, jobs[j].Deadline = end-job.Deadline, end-job.R
	}
}

// backwards returns the order in which the jobs of a schedule start when time is turned round.
func backwards(in *instance.Instance, order []int) []int {
	ends := in.Schedule(order)
	for j, end := range ends {
		ends[j] = in.Jobs[j].P - end
	}
	turned := instance.Instance{Jobs: in.Jobs, Graph: in.Graph.Reversed()}
	return turned.Sequence(ends)
}
