package dispatch

import (
	"slices"

	"github.com/takt/takt/internal/instance"
)

// A reduction is the normalized core of an instance, without the jobs that need no search.
type reduction struct {
	whole, core *instance.Instance
	scaling     instance.Scaling
	kept        []int // the core's jobs in the whole
	instant     []int // jobs of duration 0 outside all precedence; they end at their release
	free        []int // jobs that cost nothing wherever they go, and hold up no job that does
	last        []int // jobs that cost no more at the end of the core, in this order
	fixed       int64 // the cost of the jobs outside the core
}

func reduce(in *instance.Instance) *reduction {
	r := &reduction{whole: in, fixed: in.NoCost()}
	n, horizon := len(in.Jobs), in.Horizon()
	isFree := make([]bool, n)
	for _, j := range slices.Backward(in.Graph.Order(n)) {
		job := in.Jobs[j]
		// The cost does not depend on the schedule.
		constant := job.D == instance.Never || in.Objective != instance.Lateness && in.Cost(j, job.R+job.P) == in.Cost(j, horizon)
		isFree[j] = constant && job.Deadline >= horizon &&
			!slices.ContainsFunc(in.Graph.Succs(j), func(s int32) bool { return !isFree[s] })
	}
	isLast := r.findLast(isFree)
	for j, job := range in.Jobs {
		switch {
		case isLast[j]:
		case job.P == 0 && len(in.Graph.Preds(j))+len(in.Graph.Succs(j)) == 0:
			r.instant = append(r.instant, j)
		case isFree[j]:
			r.free = append(r.free, j)
		default:
			r.kept = append(r.kept, j)
			continue
		}
		r.fixed = in.Combine(r.fixed, in.Cost(j, job.R+job.P))
	}
	r.core = in
	if len(r.kept) < n {
		r.core = in.Subset(r.kept)
	}
	if len(r.free) > 0 { // They go into the plan by release.
		r.free = slices.DeleteFunc(in.Respecting(in.ByRelease()), func(j int) bool {
			_, free := slices.BinarySearch(r.free, j)
			return !free
		})
	}
	r.core, r.scaling = r.core.Normalize()
	return r
}

// findLast sets aside, from the back, the jobs that are on time even after all others that are not
// free. It looks only at lists without precedence.
func (r *reduction) findLast(isFree []bool) []bool {
	in := r.whole
	isLast := make([]bool, len(in.Jobs))
	if in.Objective == instance.Lateness || in.Graph != nil || in.Linear() {
		return isLast
	}
	var release, work instance.Time
	limits := make([]instance.Time, len(in.Jobs))
	for j, job := range in.Jobs {
		if limits[j] = min(job.D, job.Deadline); !isFree[j] {
			release, work = max(release, job.R), work+job.P
		}
	}
	for _, j := range slices.Backward(instance.SortedBy(limits)) {
		job := in.Jobs[j]
		if isFree[j] || job.P == 0 {
			continue
		}
		if release+(work-job.P)/int64(in.Machines)+job.P > limits[j] {
			break
		}
		isLast[j], r.last, work = true, append(r.last, j), work-job.P
	}
	slices.Reverse(r.last)
	return isLast
}

// bound turns a bound on the core into one on the whole.
func (r *reduction) bound(core int64) int64 { return r.whole.Combine(r.fixed, r.scaling.Value(core)) }

// restore turns a schedule of the core into one of the whole. Free jobs go into the idle time that
// they fit, or else to the end.
func (r *reduction) restore(core []instance.Time) []instance.Time {
	in := r.whole
	ends := make([]instance.Time, len(in.Jobs))
	for k, j := range r.kept {
		ends[j] = r.scaling.Time(core[k])
	}
	for _, j := range r.instant {
		ends[j] = in.Jobs[j].R
	}
	if len(r.free)+len(r.last) == 0 {
		return ends
	}
	placed := slices.Repeat([]instance.Time{instance.Never}, len(ends))
	order, free := slices.Clone(r.instant), r.free
	machines := make(instance.Heap, in.Machines)
	for _, k := range r.core.Sequence(core) {
		j := r.kept[k]
		for !in.Preemptive && len(free) > 0 {
			f := free[0]
			end := max(machines[0].Key, in.Ready(f, placed)) + in.Jobs[f].P
			if end > ends[j]-in.Jobs[j].P {
				break
			}
			machines.ReplaceFirst(end, 0)
			order, free, placed[f] = append(order, f), free[1:], end
		}
		if order, placed[j] = append(order, j), ends[j]; in.Jobs[j].P > 0 {
			machines.ReplaceFirst(ends[j], 0)
		}
	}
	return in.Schedule(slices.Concat(order, r.last, free))
}
