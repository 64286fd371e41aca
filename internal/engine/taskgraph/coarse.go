package taskgraph

import (
	"slices"

	"github.com/takt/takt/internal/instance"
)

// coarsened returns a relaxation of the windows that is easier to search, or nil if it would be
// much the same. Jobs far shorter than the longest vanish, and jobs whose durations differ by less
// than one part in grain all take the shortest of them. Each job may start when it could before.
func coarsened(windows *instance.Instance, grain int64) *instance.Instance {
	out := *windows
	out.Jobs = slices.Clone(windows.Jobs)
	order := windows.OrderBy(func(job instance.Job) int64 { return job.P })
	longest, changed := out.Jobs[order[len(order)-1]].P, 0
	var class instance.Time
	for _, j := range order {
		job := &out.Jobs[j]
		if job.P > longest/min(grain, 16) && job.P-class > class/grain {
			class = job.P
		}
		if job.P > class {
			job.P, job.Deadline, changed = class, job.Deadline-job.P+class, changed+1
		}
	}
	if changed < len(order)/4+1 {
		return nil
	}
	return &out
}
