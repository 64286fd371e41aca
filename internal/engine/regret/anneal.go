package regret

import (
	"math"
	"slices"
)

// A known scenario has hurt some order.
type known struct {
	scenario Scenario
	lengths  []float64
	least    float64
}

func (s *Search) remember(scenario Scenario) {
	const most = 300
	s.become(scenario)
	k := known{slices.Clone(scenario), make([]float64, s.n), s.least}
	for j := range k.lengths {
		k.lengths[j] = s.length(j)
	}
	s.pool = append(s.pool[max(0, len(s.pool)-most):], k)
}

// improve anneals the order against the known scenarios. Whenever it finds one that looks better
// than all before, the adversary gets to answer it.
func (s *Search) improve(work int64) {
	order, stop := slices.Clone(s.Order), s.work+work
	behind := make([]float64, s.n)
	// estimate returns the most regret in the pool, or anything above limit.
	estimate := func(limit float64) (most float64) {
		left := float64(s.weight)
		for _, j := range order {
			behind[j], left = left, left-float64(s.jobs[j].W)
		}
		worst, last := 0, len(s.pool)-1
		for i := last; i >= 0 && most <= limit; i-- {
			regret := -s.pool[i].least
			for j, length := range s.pool[i].lengths {
				regret += length * behind[j]
			}
			if s.work += int64(s.n); regret > most {
				most, worst = regret, i
			}
		}
		s.pool[worst], s.pool[last] = s.pool[last], s.pool[worst] // It is likely to hurt the next order too.
		if most > limit {
			return most
		}
		s.become(s.pool[last].scenario)
		for try := 0; try < 6 && most <= limit; try++ {
			if try > 0 {
				s.shake(s.rng)
			}
			s.respond(behind)
			regret := -s.least
			for j, weight := range behind {
				regret += s.length(j) * weight
			}
			if regret > most+s.margin {
				most = regret
				s.remember(s.scenario)
			}
		}
		return most
	}
	current := estimate(math.Inf(1))
	best, lowest := slices.Clone(order), current
	for s.work < stop && !s.limits.Stop() {
		from := s.rng.IntN(s.n)
		to := max(0, min(s.n-1, from+s.rng.IntN(9)-4))
		move(order, from, to)
		limit := current * (1 + 0.1/float64(s.n)*s.rng.ExpFloat64()*float64(stop-s.work)/float64(work))
		if value := estimate(limit); value > limit {
			move(order, to, from)
		} else if current = value; current < lowest {
			best, lowest = append(best[:0], order...), current
		}
		s.work += 40
	}
	if !slices.Equal(best, s.Order) {
		s.remember(s.consider(s.adversary, best).Scenario)
	}
}

func move(order []int, from, to int) {
	j := order[from]
	if from < to {
		copy(order[from:], order[from+1:to+1])
	} else {
		copy(order[to+1:], order[to:from])
	}
	order[to] = j
}
