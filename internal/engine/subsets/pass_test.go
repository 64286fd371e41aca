package subsets

import (
	"math/rand/v2"
	"testing"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/oracle"
	"github.com/takt/takt/internal/price"
	"github.com/takt/takt/internal/search"
)

// engine widens the beam from 1. Without climbing, the prices stay a rough guess.
func engine(buckets int) search.Engine {
	return func(in *instance.Instance, rep *search.Reporter) {
		oracle.Seed(in, rep)
		ladder := price.NewLadder(in, rep)
		if buckets > 0 {
			ladder.Climb(buckets)
		}
		for width := 1; !rep.Done() && Pass(in, rep, ladder.Table, width); {
			width *= 3
		}
	}
}

func TestMeetsOracle(t *testing.T) {
	for name, shape := range map[string]oracle.Shape{
		"one machine": {MaxJobs: 9},
		"preemptive":  {MaxJobs: 10, Preemptive: true},
		"completion":  {MaxJobs: 10, Preemptive: true, Linear: true},
		"machines":    {MaxJobs: 7, Machines: 3},
		"equal":       {MaxJobs: 7, Machines: 3, Equal: true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			shape.Objectives, shape.Zeros, shape.Deadlines, shape.Precedence = oracle.Sums, true, true, true
			oracle.Each(t, 600, shape, func(raw *instance.Instance, rng *rand.Rand) {
				in, _ := raw.Normalize()
				if in = in.Tightened(); oracle.Seed(in, search.NewReporter(in, oracle.Unlimited(), nil)) {
					optimum := oracle.Optimum(in)
					oracle.Verify(t, engine(0), in, optimum, rng)
					oracle.Verify(t, engine(32), in, optimum, rng)
				}
			})
		})
	}
}

// Emmons's rules and the windows are sharpest under a schedule just above the optimum.
func TestSettledOrderMeetsOracle(t *testing.T) {
	oracle.Each(t, 1000, oracle.Shape{MaxJobs: 13, NoReleases: true}, func(raw *instance.Instance, rng *rand.Rand) {
		in, _ := raw.Normalize()
		optimum := oracle.Optimum(in)
		if start := oracle.SecondBest(in, optimum, rng); start != nil {
			buckets := 32 * rng.IntN(2)
			oracle.Verify(t, func(in *instance.Instance, rep *search.Reporter) {
				rep.Offer(start)
				engine(buckets)(in, rep)
			}, in, optimum, rng)
		}
	})
}
