package tardiness

import (
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/slots"
)

// assign returns the best order when chains of jobs begin at the anchors and wherever they must,
// or nil if it is stopped.
func (r *run) assign(in *instance.Instance, anchors []instance.Time) []int {
	order, _ := slots.Assign(in, slots.Fill(in, in.ByRelease(), anchors), make([]int64, len(in.Jobs)), r.rep.Stop)
	return order
}

// assignment fills the earliest slots. If the releases differ by multiples of p, there are no others.
func (r *run) assignment() {
	if order := r.assign(r.Instance, nil); order != nil {
		if r.offer(order); r.All(func(job instance.Job) bool { return (job.R-r.Jobs[0].R)%r.p == 0 }) {
			r.rep.Prove()
		}
	}
}

// anchors tries each set of releases, at least p apart, as the times at which a job starts on release.
func (r *run) anchors() {
	var releases []instance.Time
	for _, j := range r.ByRelease() {
		releases = append(releases, r.Jobs[j].R)
	}
	var choose func(chosen, rest []instance.Time)
	choose = func(chosen, rest []instance.Time) {
		if order := r.assign(r.Instance, chosen); order != nil {
			r.offer(order)
		}
		for k := 0; k < len(rest) && !r.stopped(); k++ {
			next, _ := slices.BinarySearch(rest, rest[k]+r.p)
			choose(append(chosen, rest[k]), rest[next:])
		}
	}
	choose(nil, slices.Compact(releases))
	r.prove()
}

// moved returns the instance with each release moved, and its due date with it if dueToo is set.
func (r *run) moved(to func(release instance.Time) instance.Time, dueToo bool) *instance.Instance {
	in := *r.Instance
	in.Jobs = slices.Clone(in.Jobs)
	for j, job := range in.Jobs {
		if in.Jobs[j].R = to(job.R); dueToo && job.D != instance.Never {
			in.Jobs[j].D += in.Jobs[j].R - job.R
		}
	}
	return &in
}

// round offers the best order of the rounded instance. That instance's value is no bound, but the
// value with the releases rounded down and the due dates left alone is.
func (r *run) round(to func(instance.Time) instance.Time) {
	if order := r.assign(r.moved(to, true), nil); order != nil {
		r.offer(order)
	}
	relaxed := r.moved(r.down, false)
	if order := r.assign(relaxed, nil); order != nil {
		r.rep.Raise(relaxed.Value(relaxed.Schedule(order)))
	}
}

func (r *run) down(release instance.Time) instance.Time { return release / r.p * r.p }

func (r *run) roundDown() { r.round(r.down) }

// roundNearest moves the releases onto a grid of step p, by the least total distance. Some best grid
// goes through a release.
func (r *run) roundNearest() {
	onto := func(through instance.Time) func(instance.Time) instance.Time {
		return func(release instance.Time) instance.Time {
			return release - ((release-through+r.p/2)%r.p+r.p)%r.p + r.p/2
		}
	}
	best, least := instance.Time(0), instance.Time(instance.Never)
	for k := 0; k < len(r.Jobs) && !r.stopped(); k++ {
		var distance instance.Time
		for _, job := range r.Jobs {
			moved := onto(r.Jobs[k].R)(job.R)
			distance += max(moved-job.R, job.R-moved)
		}
		if distance < least {
			best, least = r.Jobs[k].R, distance
		}
	}
	r.round(onto(best))
}
