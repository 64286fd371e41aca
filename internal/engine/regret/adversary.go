package regret

import (
	"math/rand/v2"
	"slices"
)

// An adversary finds scenarios that hurt an order, or a mixture of orders, by turning one or two
// jobs at a time. It keeps its last scenario, which is usually close to the next.
type adversary struct {
	*Group
	n        int
	spreads  []float64 // Max − Min
	coupling []float64 // n × n: what two long jobs add to the optimum beyond their own parts
	overlaps [][]int32 // the later jobs with a coupling
	signs    []float64 // +1 for a job that takes its shortest duration, −1 for its longest
	steps    []float64 // what each job adds to the optimum by being long, as the others stand
	gains    []float64 // scratch
	scenario Scenario
	least    float64 // the scenario's optimum
	work     int64
}

func newAdversary(g *Group) *adversary {
	n := len(g.jobs)
	a := &adversary{
		Group: g, n: n, spreads: make([]float64, n), coupling: make([]float64, n*n), overlaps: make([][]int32, n),
		signs: make([]float64, n), steps: make([]float64, n), gains: make([]float64, n), scenario: make(Scenario, n),
	}
	for i, x := range g.jobs {
		a.spreads[i], a.signs[i], a.steps[i] = float64(x.Max-x.Min), 1, float64((x.Max-x.Min)*x.W)
		for j, y := range g.jobs {
			if i == j {
				continue
			}
			pair := func(p, q int64) int64 { return min(p*y.W, q*x.W) }
			a.steps[i] += float64(pair(x.Max, y.Min) - pair(x.Min, y.Min))
			a.coupling[i*n+j] = float64(pair(x.Max, y.Max) - pair(x.Min, y.Max) - pair(x.Max, y.Min) + pair(x.Min, y.Min))
			if j > i && a.coupling[i*n+j] != 0 {
				a.overlaps[i] = append(a.overlaps[i], int32(j))
			}
		}
	}
	a.least = float64(g.optimum(a.scenario))
	return a
}

// clone returns an adversary that goes its own way from the same scenario.
func (a *adversary) clone() *adversary {
	c := *a
	c.signs, c.steps, c.gains, c.scenario, c.work = slices.Clone(a.signs), slices.Clone(a.steps), slices.Clone(a.gains), slices.Clone(a.scenario), 0
	return &c
}

func (a *adversary) turn(i int) {
	sign := a.signs[i]
	for j, c := range a.coupling[i*a.n:][:a.n] {
		a.steps[j] += sign * c
	}
	a.signs[i], a.scenario[i] = -sign, !a.scenario[i]
	a.work += int64(a.n)
}

// respond turns jobs while that raises the regret of the given weights behind each job.
func (a *adversary) respond(behind []float64) {
	for changed := false; ; changed = true {
		best, first, second := a.margin, -1, -1
		for i := range a.gains {
			if a.gains[i] = a.signs[i] * (a.spreads[i]*behind[i] - a.steps[i]); a.gains[i] > best {
				best, first = a.gains[i], i
			}
		}
		for i := 0; i < a.n && (first < 0 || second >= 0); i++ {
			gain, sign, row := a.gains[i], a.signs[i], a.coupling[i*a.n:][:a.n]
			for _, j := range a.overlaps[i] {
				if both := gain + a.gains[j] - sign*a.signs[j]*row[j]; both > best {
					best, first, second = both, i, int(j)
				}
			}
			a.work += int64(len(a.overlaps[i]))
		}
		if a.work += int64(2 * a.n); first < 0 {
			if changed {
				a.least = float64(a.optimum(a.scenario))
			}
			return
		}
		if a.turn(first); second >= 0 {
			a.turn(second)
		}
	}
}

// become takes on the given scenario.
func (a *adversary) become(s Scenario) {
	for j, long := range s {
		if a.scenario[j] != long {
			a.turn(j)
		}
	}
	a.least = float64(a.optimum(s))
}

// shake turns a few jobs at random.
func (a *adversary) shake(rng *rand.Rand) {
	for range 3 {
		a.turn(rng.IntN(a.n))
	}
	a.least = float64(a.optimum(a.scenario))
}

// length returns the duration of job j in the scenario.
func (a *adversary) length(j int) float64 {
	return float64(a.jobs[j].Min) + a.spreads[j]*(1-a.signs[j])/2
}
