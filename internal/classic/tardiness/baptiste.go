package tardiness

import (
	"cmp"
	"slices"

	"github.com/takt/takt/internal/instance"
)

// heaviestFirst returns the jobs by falling weight, and then by due date. Jobs that never cost come last.
func (r *run) heaviestFirst() []int {
	order := instance.Identity(len(r.Jobs))
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(r.weight(b), r.weight(a)), cmp.Compare(r.Jobs[a].D, r.Jobs[b].D))
	})
	return order
}

func (r *run) weight(j int) int64 {
	if r.Jobs[j].D == instance.Never {
		return 0
	}
	return r.Jobs[j].W
}

// agreeable reports whether, of any two jobs in the order, the first loses no less by any delay.
func (r *run) agreeable(order []int) bool {
	for k := 1; k < len(order) && r.weight(order[k]) > 0; k++ {
		if r.Jobs[order[k]].D < r.Jobs[order[k-1]].D {
			return false
		}
	}
	return true
}

func (r *run) baptiste() {
	order := r.heaviestFirst()
	if r.intervalDP(order, r.theta(), make([]instance.Time, len(order))); r.agreeable(order) {
		r.prove()
	}
}

// baptistePlusOne tries each start for the one job that is out of order, and keeps the others clear
// of it. If no one job is to blame, it takes the lightest, and is a heuristic.
func (r *run) baptistePlusOne() {
	all := r.heaviestFirst()
	without := func(k int) []int { return slices.Delete(slices.Clone(all), k, k+1) }
	odd := len(all) - 1
	for k := range all {
		if r.agreeable(without(k)) {
			odd = k
		}
	}
	starts, theta := make([]instance.Time, len(all)), r.theta()
	for _, t := range theta {
		if starts[all[odd]] = t; t >= r.Jobs[all[odd]].R && !r.stopped() {
			clearOf := slices.DeleteFunc(slices.Clone(theta), func(s instance.Time) bool { return s+r.p > t && s < t+r.p })
			r.intervalDP(without(odd), clearOf, starts)
		}
	}
	if r.agreeable(without(odd)) {
		r.prove()
	}
}

// intervalDP is Baptiste's recurrence. F(k, s, e) is the least cost of those of the first k jobs that
// are released in [s, e), if they run within [s+p, e]. The k-th starts after all earlier ones that are
// released by then, so its start cuts the interval in two. It fills in the starts, and offers them.
func (r *run) intervalDP(order []int, theta, starts []instance.Time) {
	type state struct {
		k    int
		s, e instance.Time
	}
	type best struct{ cost, start int64 }
	skip := func(st state) state {
		for st.k > 0 && (r.Jobs[order[st.k-1]].R < st.s || r.Jobs[order[st.k-1]].R >= st.e) {
			st.k--
		}
		return st
	}
	known := map[state]best{}
	var f func(st state) int64
	f = func(st state) int64 {
		if st = skip(st); st.k == 0 {
			return 0
		}
		b, ok := known[st]
		if ok {
			return b.cost
		}
		b.cost = instance.Never
		j := order[st.k-1]
		first, _ := slices.BinarySearch(theta, max(r.Jobs[j].R, st.s+r.p))
		for _, t := range theta[first:] {
			if t+r.p > st.e || !r.room(len(known)) {
				break
			}
			if cost := r.Cost(j, t+r.p) + f(state{st.k - 1, st.s, t}); cost < b.cost {
				if cost += f(state{st.k - 1, t, st.e}); cost < b.cost {
					b = best{cost, t}
				}
			}
		}
		known[st] = b
		return b.cost
	}
	var place func(st state)
	place = func(st state) {
		if st = skip(st); st.k > 0 {
			starts[order[st.k-1]] = known[st].start
			place(state{st.k - 1, st.s, known[st].start})
			place(state{st.k - 1, known[st].start, st.e})
		}
	}
	if whole := (state{len(order), -r.p, instance.Never}); f(whole) < instance.Never && !r.stopped() {
		place(whole)
		r.offer(instance.SortedBy(starts))
	}
}
