package equal

import (
	"slices"
	"sort"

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

// A market holds the jobs that may take the current start.
type market struct {
	onTime instance.Heap
	tardy  envelope
	_      [64]byte // keeps the markets in different cache lines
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

// priceStarts finds the cheapest job at each start, in O(n log n + starts).
func (r *relaxation) priceStarts(rewards []int64) {
	if !r.rep.WorthSharing(3*len(r.starts) + 120*len(rewards)) {
		r.priceSome(0, len(r.starts), rewards, &r.markets[0])
		return
	}
	// Most of the work is with the jobs' releases and due dates, so each half gets half of those.
	half := len(rewards) / 2
	time := (r.in.Jobs[r.byRelease[half]].R + r.in.Jobs[r.byDue[half]].D) / 2
	middle := sort.Search(len(r.starts), func(i int) bool { return r.starts[i].time >= time })
	cuts := [...]int{0, middle, len(r.starts)}
	r.rep.Share(2, func(k int) { r.priceSome(cuts[k], cuts[k+1], rewards, &r.markets[k]) })
}

func (r *relaxation) priceSome(from, to int, rewards []int64, m *market) {
	jobs, released, due := r.in.Jobs, r.byRelease, r.byDue
	m.onTime, m.tardy = m.onTime[:0], m.tardy[:0]
	for i := from; i < to; {
		t := r.starts[i].time
		fresh := offer{fresh: instance.Never}
		for ; len(released) > 0 && jobs[released[0]].R <= t; released = released[1:] {
			j := released[0]
			if t+r.p <= r.due(j) {
				m.onTime.Push(-rewards[j], j)
			}
			if jobs[j].R == t && r.starts[i].anchor && -rewards[j] < fresh.fresh {
				fresh.fresh, fresh.freshJob = -rewards[j], int32(j)
			}
		}
		m.tardy.advance(t)
		for ; len(due) > 0 && jobs[due[0]].D < t+r.p; due = due[1:] {
			if j := due[0]; r.in.Objective == instance.Tardiness && jobs[j].W > 0 {
				w := r.scale.Up(jobs[j].W)
				m.tardy.add(line{slope: w, offset: w*(r.p-jobs[j].D) - rewards[j], job: int32(j)}, t)
			}
		}
		for len(m.onTime) > 0 && r.due(m.onTime[0].Index) < t+r.p {
			m.onTime.Pop()
		}
		m.tardy.advance(t)

		// Until the next event the cheapest job is one of two.
		next, flat, slope := instance.Time(instance.Never), instance.Entry{Key: instance.Never}, line{offset: instance.Never}
		if len(released) > 0 {
			next = jobs[released[0]].R
		}
		if len(due) > 0 {
			next = min(next, jobs[due[0]].D-r.p+1)
		}
		if len(m.onTime) > 0 {
			flat = m.onTime[0]
		}
		if len(m.tardy) > 0 {
			slope = m.tardy[len(m.tardy)-1]
			next = min(next, slope.until)
		}
		first := i
		for ; i < to && r.starts[i].time < next; i++ {
			o := offer{cost: flat.Key, job: int32(flat.Index), fresh: instance.Never}
			if cost := slope.offset + slope.slope*r.starts[i].time; cost < o.cost {
				o.cost, o.job = cost, slope.job
			}
			r.offers[i] = o
		}
		r.offers[first].fresh, r.offers[first].freshJob = fresh.fresh, fresh.freshJob
	}
}

// due returns the time until which job j costs nothing.
func (r *relaxation) due(j int) instance.Time {
	if job := &r.in.Jobs[j]; job.W > 0 || r.in.Objective == instance.Late {
		return job.D
	}
	return instance.Never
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
