package dispatch

import (
	"slices"
	"sync/atomic"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// A part is a group of jobs that is solved as if it had the machines to itself. The parts' optima
// add up to a bound, and to the optimum if their schedules do not collide.
type part struct {
	jobs   []int
	ends   []instance.Time // its best schedule
	bound  int64
	solved bool // or as near as the memory allows
}

// A partition solves an instance part by part.
type partition struct {
	in     *instance.Instance
	rep    *search.Reporter
	engine search.Engine
	parts  []*part // in order of time
	series bool    // each part begins when the one before it has ended
}

// split makes an engine cut its instance where all machines idle. With preemption such parts
// never collide. Without it they seldom do, and are then joined and solved again.
func split(engine search.Engine) search.Engine {
	return func(in *instance.Instance, rep *search.Reporter) {
		groups := cutAtGaps(in.Tightened())
		if len(groups) == 1 {
			engine(in, rep)
			return
		}
		prepared(func(in *instance.Instance, rep *search.Reporter) {
			(&partition{in: in, rep: rep, engine: engine}).solveAll(groups)
		})(in, rep)
	}
}

// cutAtGaps cuts where machines that never idle by choice all run out of work. Without preemption
// a short gap is likely to close, so it must be as long as the longest job.
func cutAtGaps(in *instance.Instance) (groups [][]int) {
	var gap, lastEnd instance.Time
	for _, job := range in.Jobs {
		if !in.Preemptive {
			gap = max(gap, job.P)
		}
	}
	order, first, free := in.Respecting(in.ByRelease()), 0, make(instance.Heap, in.Machines)
	for k, j := range order {
		job := &in.Jobs[j]
		if k > first && job.R >= lastEnd+gap {
			groups, first = append(groups, order[first:k:k]), k
		}
		end := max(free[0].Key, job.R) + job.P
		free.ReplaceFirst(end, 0)
		lastEnd = max(lastEnd, end)
	}
	return append(groups, order[first:])
}

// newPart returns a part that begins with its share of the best schedule.
func (p *partition) newPart(jobs []int, bound int64) *part {
	pt, best := &part{jobs: jobs, bound: bound, ends: make([]instance.Time, len(jobs))}, p.rep.Best()
	for k, j := range jobs {
		pt.ends[k] = best[j]
	}
	return pt
}

// solveAll gives the parts of a long list growing shares of work, so that a hard one does not
// starve the others.
func (p *partition) solveAll(groups [][]int) {
	for _, jobs := range groups {
		p.parts = append(p.parts, p.newPart(jobs, 0))
	}
	for workPerJob := int64(3e4); !p.rep.Done(); workPerJob = min(8*workPerJob, 1e12) {
		open := slices.DeleteFunc(slices.Clone(p.parts), func(pt *part) bool { return pt.solved })
		switch {
		case len(open) == 0 && (p.series || !p.joinCollisions()):
			return
		case len(open) == 1 || len(p.in.Jobs) < manyJobs && !p.series:
			p.solveParts(open, 0)
		default:
			p.solveParts(open, workPerJob)
		}
	}
}

// solveParts solves the small parts side by side, and then the large ones in turn. Only those
// report as they go, so what the reporter sees does not depend on the threads.
func (p *partition) solveParts(parts []*part, workPerJob int64) {
	const crowd = 8 // the most parts that share the memory
	slices.SortStableFunc(parts, func(a, b *part) int { return len(a.jobs) - len(b.jobs) })
	small, _ := slices.BinarySearchFunc(parts, max(64, len(p.in.Jobs)/crowd), func(pt *part, size int) int { return len(pt.jobs) - size })
	limits := p.rep.Limits
	limits.Stop = p.rep.Done
	shared := limits
	shared.Memory, shared.Rivals = limits.Memory/crowd, new(atomic.Int32)
	search.Parallel(min(limits.Threads, crowd), small, func(i int) {
		shared.Rivals.Add(1)
		defer shared.Rivals.Add(-1)
		p.solve(parts[i], shared, workPerJob, func() {})
	})
	p.report(true)
	for _, pt := range parts[small:] {
		var seen *instance.Time
		p.solve(pt, limits, workPerJob, func() {
			p.report(seen != &pt.ends[0])
			seen = &pt.ends[0]
		})
	}
}

func (p *partition) solve(pt *part, limits search.Limits, workPerJob int64, changed func()) {
	if limits.Stop() {
		return
	}
	raw := p.in.Subset(pt.jobs)
	in, scaling := raw.Normalize()
	limits.Work = workPerJob * int64(len(pt.jobs))
	seen := int64(instance.Never)
	rep := search.NewReporter(in, limits, func(ends []instance.Time, value, bound int64) {
		if pt.bound = max(pt.bound, scaling.Value(bound)); value < seen {
			seen, pt.ends = value, make([]instance.Time, len(ends))
			for k, end := range ends {
				pt.ends[k] = scaling.Time(end)
			}
		}
		changed()
	})
	rep.OfferOrder(raw.Sequence(pt.ends))
	if rep.Raise(max(scaling.Bound(pt.bound), in.EarliestValue())); !rep.Proved() {
		p.engine(in, rep)
	}
	pt.bound = max(pt.bound, scaling.Value(rep.Bound()))
	pt.solved = rep.Proved() || !rep.Stop()
}

// report raises the bound and, if asked, joins the parts' schedules into one.
func (p *partition) report(schedule bool) {
	var bound int64
	for _, pt := range p.parts {
		bound += pt.bound
	}
	if schedule {
		ends := make([]instance.Time, len(p.in.Jobs))
		var begin instance.Time
		for _, pt := range p.parts {
			for k, j := range pt.jobs {
				if ends[j] = begin + pt.ends[k]; p.givenUp(j, ends[j]) {
					ends[j] += instance.Never
				}
			}
			if p.series {
				begin = min(begin+slices.Max(pt.ends), instance.Never)
			}
		}
		p.rep.OfferOrder(p.in.Sequence(ends))
	}
	p.rep.Raise(bound)
}

// givenUp reports whether a job is late anyway, and may go to the end of the whole schedule.
func (p *partition) givenUp(j int, end instance.Time) bool {
	return p.in.Optional(j) && (end > p.in.Jobs[j].D || p.in.Jobs[j].W == 0)
}

// joinCollisions joins each part with the earlier ones that reach into it, and reports whether
// there were any.
func (p *partition) joinCollisions() bool {
	var joined []*part
	var busyUntil instance.Time
	for _, pt := range p.parts {
		start, end := instance.Time(instance.Never), instance.Time(0)
		for k, j := range pt.jobs {
			if start = min(start, p.in.Jobs[j].R); !p.givenUp(j, pt.ends[k]) {
				end = max(end, pt.ends[k])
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
	for i, pt := range joined {
		if pt.ends == nil {
			joined[i] = p.newPart(pt.jobs, pt.bound)
		}
	}
	changed := len(joined) < len(p.parts)
	p.parts = joined
	return changed
}
