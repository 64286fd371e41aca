package equal

import (
	"sort"

	"github.com/takt/takt/internal/instance"
)

// A market holds the jobs that may take the current start.
type market struct {
	onTime instance.Heap
	tardy  envelope
	_      [64]byte // keeps the markets in different cache lines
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
