package equalpmtn

import (
	"math/rand/v2"
	"testing"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/oracle"
	"github.com/takt/takt/internal/search"
)

// oneBlock pulls releases forward until the machine never idles, and normalizes the result.
func oneBlock(raw *instance.Instance) *instance.Instance {
	var free, shift int64
	for _, j := range raw.ByRelease() {
		job := &raw.Jobs[j]
		shift = max(shift, job.R-max(0, free-1))
		job.R -= shift
		free += job.P
	}
	in, _ := raw.Normalize()
	return in
}

func shape(least, most int) oracle.Shape {
	return oracle.Shape{MinJobs: least, MaxJobs: most, Equal: true, Linear: true, Preemptive: true}
}

// narrowBeam starts with a beam that overflows even on small instances.
func narrowBeam(in *instance.Instance, rep *search.Reporter) { solve(in, rep, 1) }

func TestMeetsOracle(t *testing.T) {
	oracle.Each(t, 3000, shape(1, 12), func(raw *instance.Instance, rng *rand.Rand) {
		in := oneBlock(raw)
		optimum := oracle.Optimum(in)
		oracle.Verify(t, Solve, in, optimum, rng)
		oracle.Verify(t, narrowBeam, in, optimum, rng)
	})
}

// A sweep without a cutoff or a beam prunes nothing, so it tests the bound on larger instances.
func TestPruningKeepsTheOptimum(t *testing.T) {
	oracle.Each(t, 200, shape(15, 26), func(raw *instance.Instance, rng *rand.Rand) {
		in := oneBlock(raw)
		b := newBlock(in)
		b.cutCells(in)
		r := newRelaxation(b, search.NewReporter(in, oracle.Unlimited(), nil))
		order, _, _ := newSweep(r).run(r.newAscent().Best(), 1<<30, instance.Never-1, 1<<30)
		oracle.Verify(t, narrowBeam, in, in.Value(in.Schedule(order)), rng)
	})
}

func TestEvaluationMatchesTheDefinition(t *testing.T) {
	oracle.Each(t, 300, shape(1, 30), func(raw *instance.Instance, rng *rand.Rand) {
		in := oneBlock(raw)
		b := newBlock(in)
		b.cutCells(in)
		limits := oracle.Unlimited()
		limits.Threads, limits.Grain = 1+rng.IntN(2), 1
		r := newRelaxation(b, search.NewReporter(in, limits, nil))
		prices, k := r.newAscent().Best(), b.residues
		var want int64
		for c := range prices {
			prices[c] -= rng.Int64N(prices[c]/8 + 1)
			want -= prices[c]
		}
		for j, job := range b.jobs {
			best := int64(instance.Never)
			for end := job.first + k; end <= b.cells(); end++ {
				cost := r.cost(j, end)
				for c := job.first; c < job.first+k; c++ {
					lowest := prices[c]
					for later := c; later < end; later += k {
						lowest = min(lowest, prices[later])
					}
					cost += lowest
				}
				best = min(best, cost)
			}
			want += best
		}
		if got := r.evaluate(prices, make([]float64, len(prices))); got != want {
			t.Errorf("bound %d, want %d", got, want)
		}
	})
}
