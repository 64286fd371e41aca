package equal

import (
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// A relaxation lets a job run any number of times, and pays it a reward for each. What is left is
// a shortest path over the starts, each of which takes its cheapest job. The path's cost for each
// machine, plus all rewards, bounds the optimum from below, whatever the rewards.
//
// For weighted late jobs the path holds only jobs that are on time, and the others pay their weight.
type relaxation struct {
	in               *instance.Instance
	p                instance.Time
	scale            search.Scale
	ceiling          int64 // on the rewards, so that no path overflows
	byRelease, byDue []int

	rep     *search.Reporter
	starts  []start
	offers  []offer
	best    []int64 // the cheapest path within the first i starts
	path    []int32 // the starts of the last shortest path, backwards
	markets [2]market
	work    int
}

// An offer is what the last evaluation found at one start.
type offer struct {
	cost, fresh   int64 // of the cheapest job, and of the cheapest one released just then
	through       int64 // of the cheapest path that ends with this start
	job, freshJob int32
}

func newRelaxation(in *instance.Instance, byRelease []int, starts []start) *relaxation {
	p := in.Jobs[0].P
	terms := in.Machines*(int(starts[len(starts)-1].time/p)+1) + len(in.Jobs)
	// No reward need be above what a job can cost, itself and by holding the others up. The lines of
	// the envelope reach back to time 0, so the due dates take nothing off that.
	var heaviest, total int64
	for _, job := range in.Jobs {
		heaviest, total = max(heaviest, job.W), total+job.W
	}
	worst := total
	if in.Objective == instance.Tardiness {
		worst = heaviest*max(in.Horizon(), starts[len(starts)-1].time+p) + 2*total*p
	}
	r := &relaxation{
		in: in, p: p, byRelease: byRelease, byDue: in.ByDue(), scale: search.NewScale(worst, 2*terms),
	}
	r.ceiling = min(r.scale.Up(worst), instance.Never/2/int64(terms))
	return r
}

// on returns a copy that is ready to evaluate on some of the starts.
func (r *relaxation) on(starts []start, rep *search.Reporter) *relaxation {
	return &relaxation{
		in: r.in, p: r.p, scale: r.scale, ceiling: r.ceiling, byRelease: r.byRelease, byDue: r.byDue,
		rep: rep, starts: starts, offers: make([]offer, len(starts)), best: make([]int64, len(starts)+1),
	}
}

// evaluate is the bound as a search.Dual.
func (r *relaxation) evaluate(rewards []int64, slope []float64) int64 {
	r.priceStarts(rewards)
	offers, best := r.offers[:len(r.starts)], r.best[:len(r.starts)+1]
	for i, s := range r.starts {
		o := &offers[i]
		o.through = instance.Never
		if s.previous >= 0 {
			o.through = add(offers[s.previous].through, o.cost)
		}
		if o.fresh < instance.Never {
			o.through = min(o.through, best[s.clear]+o.fresh)
		}
		best[i+1] = min(best[i], o.through)
	}
	m := r.in.Machines
	bound := int64(m) * best[len(offers)]
	for j, reward := range rewards {
		slope[j] = 1
		if w := r.scale.Up(r.in.Jobs[j].W); r.in.Objective == instance.Late && w <= reward {
			slope[j], reward = 0, w
		}
		bound += reward
	}
	r.path = r.path[:0]
	for i := r.lastOfPath(len(offers)); i >= 0; {
		s, o := r.starts[i], offers[i]
		r.path = append(r.path, int32(i))
		if s.previous >= 0 && o.through == add(offers[s.previous].through, o.cost) {
			slope[o.job] -= float64(m)
			i = int(s.previous)
		} else {
			slope[o.freshJob] -= float64(m)
			i = r.lastOfPath(int(s.clear))
		}
	}
	r.work += len(offers) + 16*len(rewards)
	return bound
}

// add is a sum in which anything near Never stays Never.
func add(a, b int64) int64 {
	if max(a, b) >= instance.Never {
		return instance.Never
	}
	return min(a+b, instance.Never)
}

// lastOfPath returns where the cheapest path within the first count starts ends, or −1.
func (r *relaxation) lastOfPath(count int) int {
	for count > 0 && r.best[count] == r.best[count-1] {
		count--
	}
	return count - 1
}

// pathTimes returns the times of the last shortest path.
func (r *relaxation) pathTimes() []instance.Time {
	times := make([]instance.Time, len(r.path))
	for k, i := range r.path {
		times[len(times)-1-k] = r.starts[i].time
	}
	return times
}

// narrow drops the starts that lie on no path within room of the last shortest one. It is safe
// because a schedule is a path, and costs what that path adds to the bound.
func (r *relaxation) narrow(room int64) {
	n := len(r.starts)
	limit := r.best[n] + room
	chained := slices.Repeat([]int64{instance.Never}, n) // the cheapest way on, without a pause
	paused := make([]int64, n)                           // and with one, for all earlier starts too
	var afterPause int64
	for i := n - 1; i >= 0; i-- {
		s, o := &r.starts[i], r.offers[i]
		afterPause = min(afterPause, paused[i])
		rest := min(afterPause, chained[i])
		if s.previous >= 0 {
			chained[s.previous] = add(o.cost, rest)
		}
		fresh := add(o.fresh, rest)
		if s.clear > 0 {
			paused[s.clear-1] = min(paused[s.clear-1], fresh)
		}
		if add(r.best[s.clear], fresh) > limit {
			s.anchor = false
		}
		if add(o.through, rest) > limit {
			s.time = -1
		}
	}
	r.starts = link(slices.DeleteFunc(r.starts, func(s start) bool { return s.time < 0 }), r.p)
}
