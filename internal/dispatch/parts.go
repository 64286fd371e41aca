package dispatch

import (
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// A part is a group of jobs that is solved as if it had the machine to itself. The parts' optima
// add up to a bound, and to the optimum if their schedules do not collide.
type part struct {
	jobs   []int
	ends   []instance.Time // its best schedule, or nil
	bound  int64
	solved bool
}

// A partition solves an instance on one machine with a sum objective, part by part.
type partition struct {
	in     *instance.Instance
	rep    *search.Reporter
	engine search.Engine
	parts  []*part // in order of time
}

// inParts makes an engine split its instance where the machine idles. With preemption such parts
// never collide. Without it they seldom do, and are then joined and solved again.
func inParts(engine search.Engine) search.Engine {
	return func(in *instance.Instance, rep *search.Reporter) {
		p := &partition{in, rep, engine, splitAtGaps(in)}
		if len(p.parts) == 1 {
			engine(in, rep)
			return
		}
		for p.solveParts(); !rep.Done() && p.joinCollisions(); {
			p.solveParts()
		}
	}
}

// splitAtGaps cuts where a machine that never idles by choice runs out of work. Without preemption
// a short gap is likely to close, so it must be as long as the longest job.
func splitAtGaps(in *instance.Instance) (parts []*part) {
	var gap, free instance.Time
	for _, job := range in.Jobs {
		if !in.Preemptive {
			gap = max(gap, job.P)
		}
	}
	order, first := in.ByRelease(), 0
	for k, j := range order {
		if k > first && in.Jobs[j].R >= free+gap {
			parts, first = append(parts, &part{jobs: order[first:k:k]}), k
		}
		free = max(free, in.Jobs[j].R) + in.Jobs[j].P
	}
	return append(parts, &part{jobs: order[first:]})
}

// solveParts solves the small parts side by side, and then the large ones in turn. Only those
// report as they go, so what the reporter sees does not depend on the threads.
func (p *partition) solveParts() {
	const crowd = 8 // the most parts that share the memory
	var small, large []*part
	for _, pt := range p.parts {
		if pt.solved {
			continue
		}
		if len(pt.jobs) > max(64, len(p.in.Jobs)/crowd) {
			large = append(large, pt)
		} else {
			small = append(small, pt)
		}
	}
	limits := p.rep.Limits
	limits.Memory, limits.Threads = limits.Memory/crowd, 1
	search.Parallel(min(p.rep.Threads, crowd), len(small), func(i int) { p.solve(small[i], limits, func() {}) })
	p.report()
	slices.SortStableFunc(large, func(a, b *part) int { return len(a.jobs) - len(b.jobs) })
	for _, pt := range large {
		p.solve(pt, p.rep.Limits, p.report)
	}
}

func (p *partition) solve(pt *part, limits search.Limits, changed func()) {
	in, scaling := p.in.Subset(pt.jobs).Normalize()
	var seen int64 = instance.Never
	rep := search.NewReporter(in, limits, func(ends []instance.Time, value, bound int64) {
		if pt.bound = max(pt.bound, scaling.Value(bound)); value < seen {
			seen, pt.ends = value, make([]instance.Time, len(ends))
			for k, end := range ends {
				pt.ends[k] = scaling.Time(end)
			}
		}
		changed()
	})
	p.engine(in, rep)
	pt.solved = true
}

// report joins the parts' schedules into one. A job that is late anyway goes to the end, where it
// is in nobody's way.
func (p *partition) report() {
	keys := make([]int64, len(p.in.Jobs))
	var bound int64
	for _, pt := range p.parts {
		bound = min(bound+pt.bound, instance.Never)
		for k, j := range pt.jobs {
			keys[j] = p.in.Jobs[j].R + p.in.Jobs[j].P
			if pt.ends != nil {
				keys[j] = pt.ends[k]
			}
			if p.givenUp(j, keys[j]) {
				keys[j] += instance.Never
			}
		}
	}
	p.rep.OfferOrder(p.in.Sequence(keys))
	p.rep.Raise(bound)
}

func (p *partition) givenUp(j int, end instance.Time) bool {
	return p.in.Objective == instance.Late && end > p.in.Jobs[j].D
}

// joinCollisions joins each part with the earlier ones that reach into it, and reports whether
// there were any.
func (p *partition) joinCollisions() bool {
	var joined []*part
	var busyUntil instance.Time
	for _, pt := range p.parts {
		start, end := instance.Time(instance.Never), instance.Time(0)
		for k, c := range pt.ends {
			if j := pt.jobs[k]; !p.givenUp(j, c) {
				start, end = min(start, c-p.in.Jobs[j].P), max(end, c)
			}
		}
		if start < busyUntil {
			last := joined[len(joined)-1]
			joined[len(joined)-1] = &part{jobs: append(last.jobs, pt.jobs...), bound: last.bound + pt.bound}
		} else {
			joined = append(joined, pt)
		}
		busyUntil = max(busyUntil, end)
	}
	changed := len(joined) < len(p.parts)
	p.parts = joined
	return changed
}
