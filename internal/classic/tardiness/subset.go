package tardiness

import "github.com/takt/takt/internal/instance"

// subsetDP is the recurrence of Held and Karp: F(J, t) is the least cost of the jobs J from time t on.
// The paper starts the first of them at t; it must start at max(t, r).
func (r *run) subsetDP() {
	type state struct {
		jobs uint64
		time instance.Time
	}
	type best struct {
		cost  int64
		first int
	}
	after := func(s state, j int) state { return state{s.jobs &^ (1 << j), max(s.time, r.Jobs[j].R) + r.p} }
	known := map[state]best{}
	var f func(s state) int64
	f = func(s state) int64 {
		b, ok := known[s]
		if ok || s.jobs == 0 || !r.room(len(known)) {
			return b.cost
		}
		b.cost = instance.Never
		for j := range r.Jobs {
			if s.jobs>>j&1 == 1 {
				if cost := r.Cost(j, after(s, j).time) + f(after(s, j)); cost < b.cost {
					b = best{cost, j}
				}
			}
		}
		known[s] = b
		return b.cost
	}
	s := state{jobs: 1<<len(r.Jobs) - 1}
	if f(s); r.stopped() {
		return
	}
	var order []int
	for ; s.jobs != 0; s = after(s, known[s].first) {
		order = append(order, known[s].first)
	}
	r.offer(order)
	r.rep.Prove()
}
