package packing

import (
	"math/rand/v2"
	"testing"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/oracle"
	"github.com/takt/takt/internal/search"
)

func TestMeetsOracle(t *testing.T) {
	shape := oracle.Shape{MaxJobs: 13, Machines: 5, Objectives: oracle.Maximum, Linear: true, NoReleases: true, Zeros: true}
	oracle.Each(t, 2000, shape, func(raw *instance.Instance, rng *rand.Rand) {
		for j, floor := 0, rng.Int64N(2)*raw.Jobs[0].P; j < len(raw.Jobs); j++ { // Like durations are the hard ones.
			raw.Jobs[j].P += floor
		}
		in, _ := raw.Normalize()
		optimum := oracle.Partition(in)
		oracle.Verify(t, Solve, in, optimum, rng)

		// The balancer and the simple bound settle most cases, so the search is also asked alone.
		rep := search.NewReporter(in, oracle.Unlimited(), nil)
		order := in.OrderBy(func(job instance.Job) int64 { return -job.P })
		if verdict, bins := complete(in, order, optimum, 1e7, rep); verdict != search.Reached || len(bins) > in.Machines+1 || in.Value(endsOf(in, bins)) != optimum {
			t.Errorf("verdict %d with %v for the optimum %d", verdict, bins, optimum)
		}
		if verdict, _ := complete(in, order, optimum-1, 1e7, rep); optimum > 1 && verdict != search.Refuted {
			t.Errorf("verdict %d below the optimum %d", verdict, optimum)
		}
	})
}
