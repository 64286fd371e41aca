package subsets

import (
	"slices"

	"github.com/takt/takt/internal/instance"
)

// A move is a job that may come next.
type move struct {
	job        int
	start, end instance.Time
	quote      int64 // the job's term in the state's bound
}

// A hole is idle time that an interrupted job may use.
type hole struct{ start, end instance.Time }

// tracksEnds reports whether a job may have to wait for one on another machine.
func (p *pass) tracksEnds() bool { return p.in.Machines > 1 && p.in.Graph != nil }

// awaited reports whether a job outside the set waits for job j.
func (p *pass) awaited(set instance.Set, j int) bool {
	return set.Has(j) && slices.ContainsFunc(p.in.Graph.Succs(j), func(s int32) bool { return !set.Has(int(s)) })
}

// load makes a state the one at hand, lists its moves, and returns its bound.
func (p *pass) load(cost int64, set []uint64, times []instance.Time) int64 {
	in := p.in
	copy(p.set, set)
	if in.Preemptive {
		p.findHoles()
	} else if times = times[copy(p.free, times):]; p.tracksEnds() {
		for j := range in.Jobs {
			if p.awaited(p.set, j) {
				p.ends[j], times = times[0], times[1:]
			}
		}
	}
	bound := p.prices.Scale.Up(cost)
	for _, free := range p.free {
		bound -= p.prices.After(free)
	}
	for _, h := range p.holes {
		bound -= p.prices.After(h.start) - p.prices.After(h.end)
	}
	p.moves = p.moves[:0]
	p.work = 60 + 12*len(in.Jobs) + 4*in.Graph.Arcs()
	order := p.byRelease
	if in.Graph != nil {
		order = in.Graph.Order(len(in.Jobs))
	}
	for _, j := range order {
		if p.set.Has(j) {
			continue
		}
		job := &in.Jobs[j]
		mv, available := p.earliest(j)
		if mv.end > job.Deadline {
			return instance.Never
		}
		from := max(mv.end, p.free[0])
		if p.settled != nil {
			if mv.end > p.last[j] {
				return instance.Never
			}
			from, available = max(from, p.first[j]), mv.end >= p.first[j] && p.set.Covers(p.settled[j])
		}
		mv.quote = p.curves[j].From(from)
		bound += mv.quote
		// A job that fits the holes would not be the next to end.
		if available && mv.end > p.free[0] && (mv.end <= job.D || p.required.Has(j)) {
			p.moves = append(p.moves, mv)
		}
	}
	return bound
}

// earliest returns when job j can start and end at the earliest, and whether all its predecessors
// are in the set. It must be called in the order of precedence.
func (p *pass) earliest(j int) (mv move, available bool) {
	job := &p.in.Jobs[j]
	ready, available := job.R, true
	for _, i := range p.in.Graph.Preds(j) {
		done := p.set.Has(int(i))
		if available = available && done; !p.in.Preemptive && (!done || p.tracksEnds()) {
			ready = max(ready, p.ends[i])
		}
	}
	mv = move{job: j, start: max(ready, p.free[0])}
	left := job.P
	for _, h := range slices.Backward(p.holes) {
		if h.end <= ready {
			break
		}
		mv.start = max(ready, h.start)
		left -= h.end - mv.start
	}
	mv.end = max(ready, p.free[0]) + max(0, left)
	p.ends[j] = mv.end
	return mv, available
}

// findHoles runs the set's jobs as early as they can run.
func (p *pass) findHoles() {
	p.holes = p.holes[:0]
	var free instance.Time
	for _, j := range p.byRelease {
		if job := &p.in.Jobs[j]; p.set.Has(j) && job.P > 0 {
			if job.R > free {
				p.holes, free = append(p.holes, hole{free, job.R}), job.R
			}
			free += job.P
		}
	}
	p.free[0] = free
}

// paid returns the price of the machine time that a move takes from the jobs after it.
func (p *pass) paid(mv move) int64 {
	after := p.prices.After
	if p.in.Preemptive {
		paid := after(max(mv.start, p.free[0])) - after(mv.end)
		for _, h := range p.holes {
			if h.end > mv.start {
				paid += after(max(h.start, mv.start)) - after(h.end)
			}
		}
		return paid
	}
	paid := after(p.free[0]) - after(mv.end)
	for _, free := range p.free[1:] {
		if free < mv.start {
			paid += after(free) - after(mv.start)
		}
	}
	return paid
}

// timesAfter returns the times of the child. No later job starts before this move does.
func (p *pass) timesAfter(mv move) []instance.Time {
	if p.in.Preemptive {
		return nil
	}
	times := append(p.times[:0], p.free...)
	carried := mv.end
	for i := len(times) - 1; i > 0; i-- {
		free := max(times[i], mv.start)
		times[i], carried = max(free, carried), min(free, carried)
	}
	times[0] = carried
	for j := 0; j < len(p.ends) && p.tracksEnds(); j++ {
		if p.awaited(p.child, j) {
			times = append(times, max(p.ends[j], carried))
		}
	}
	p.times = times
	return times
}

// outranked reports whether another job can take this move's place, and leave its own to this job,
// at no cost: it can start as soon, is no longer, loses no less by any delay from here on, and has
// no later deadline. Unless the two are equally long or may be interrupted, the jobs between them
// shift forward, so those must all be released. The other job must have the lower rank, unless the
// exchange is sure to lower the cost.
func (p *pass) outranked(mv move) bool {
	in, job := p.in, &p.in.Jobs[mv.job]
	if len(in.Graph.Succs(mv.job)) > 0 {
		return false
	}
	shifting := in.Preemptive || in.Machines == 1 && mv.start >= p.lastRelease
	p.work += 3 * len(p.moves)
	for _, other := range p.moves {
		rival := &in.Jobs[other.job]
		gains := p.rank[other.job] < p.rank[mv.job] || p.settled != nil && rival.W > job.W && mv.end >= job.D
		if gains && other.start <= mv.start && (shifting && rival.P < job.P || rival.P == job.P) &&
			rival.W >= job.W && rival.Deadline <= job.Deadline &&
			(rival.D == job.D || in.Objective == instance.Tardiness && rival.D <= max(job.D, mv.end)) {
			return true
		}
	}
	return false
}
