package tardiness

import (
	"slices"

	"github.com/takt/takt/internal/instance"
)

// A move changes an order at the places a < b.
type move func(order []int, a, b int)

// leftShift puts the job at b before the one at a.
func leftShift(order []int, a, b int) {
	j := order[b]
	copy(order[a+1:], order[a:b])
	order[a] = j
}

// rightShift puts the job at a after the one at b.
func rightShift(order []int, a, b int) {
	j := order[a]
	copy(order[a:], order[a+1:b+1])
	order[b] = j
}

func swap(order []int, a, b int) { order[a], order[b] = order[b], order[a] }

// descend makes improving moves until there is none.
func (r *run) descend(moves ...move) {
	order := r.Sequence(r.rep.Best())
	trial := slices.Clone(order)
	for improved := true; improved; {
		improved = false
		for b := range order {
			for a := range b {
				for _, change := range moves {
					if r.rep.Done() {
						return
					}
					copy(trial, order)
					change(trial, a, b)
					if before := r.rep.Value(); r.offer(trial) < before {
						order, trial, improved = trial, order, true
					}
				}
			}
		}
	}
}

// shiftLateJobs applies Property 6 to the jobs that are late, for as long as that helps.
func (r *run) shiftLateJobs() {
	for before := int64(instance.Never); r.rep.Value() < before && !r.rep.Done(); {
		before = r.rep.Value()
		ends := r.rep.Best()
		order := r.Sequence(ends)
		if shifted := r.jointLeftShift(order, slices.DeleteFunc(slices.Clone(order), func(j int) bool { return r.Cost(j, ends[j]) == 0 })); shifted != nil {
			r.offer(shifted)
		}
	}
}

// jointLeftShift is Property 6: the best order in which the chosen jobs keep their given order, the
// others keep theirs, and no chosen job falls behind another job that it was ahead of. A state is how
// many of each kind have run, and the time. It returns nil if it is stopped.
func (r *run) jointLeftShift(order, chosen []int) []int {
	var others []int
	mostAhead := map[int]int{} // for each chosen job, how many others were ahead of it
	for _, j := range order {
		if slices.Contains(chosen, j) {
			mostAhead[j] = len(others)
		} else {
			others = append(others, j)
		}
	}
	type state struct {
		chosen, others int
		time           instance.Time
	}
	type best struct {
		cost int64
		job  int
		next state
	}
	known := map[state]best{}
	var f func(s state) int64
	f = func(s state) int64 {
		b, ok := known[s]
		if ok || s.chosen+s.others == len(order) || !r.room(len(known)) {
			return b.cost
		}
		b.cost = instance.Never
		try := func(j int, next state) {
			next.time = max(s.time, r.Jobs[j].R) + r.p
			if cost := r.Cost(j, next.time) + f(next); cost < b.cost {
				b = best{cost, j, next}
			}
		}
		if s.chosen < len(chosen) && s.others <= mostAhead[chosen[s.chosen]] {
			try(chosen[s.chosen], state{s.chosen + 1, s.others, 0})
		}
		if s.others < len(others) {
			try(others[s.others], state{s.chosen, s.others + 1, 0})
		}
		known[s] = b
		return b.cost
	}
	if f(state{}); r.stopped() {
		return nil
	}
	var shifted []int
	for s := (state{}); len(shifted) < len(order); s = known[s].next {
		shifted = append(shifted, known[s].job)
	}
	return shifted
}
