package packing

import (
	"math/rand/v2"
	"slices"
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
		for capacity := max(1, optimum-1); capacity <= optimum; capacity++ {
			verdict, bins := cover(in, order, capacity, 1e9, rep)
			if verdict == search.Reached && (len(bins) > in.Machines || in.Value(endsOf(in, bins)) != capacity || len(slices.Concat(bins...)) != len(order)) ||
				verdict != search.Undecided && (verdict == search.Reached) != (capacity == optimum) {
				t.Errorf("cover gives verdict %d with %v for %d; the optimum is %d", verdict, bins, capacity, optimum)
			}
		}
	})
}

func TestCoverAgreesWithCompletion(t *testing.T) {
	shape := oracle.Shape{MinJobs: 16, MaxJobs: 22, Objectives: oracle.Maximum, Linear: true, NoReleases: true}
	oracle.Each(t, 100, shape, func(in *instance.Instance, rng *rand.Rand) {
		in.Machines = 3 + rng.IntN(4)
		for j := range in.Jobs {
			in.Jobs[j].P = 5000 + rng.Int64N(20000)
		}
		rep := oracle.Run(t, Solve, in, oracle.Unlimited())
		order := in.OrderBy(func(job instance.Job) int64 { return -job.P })
		for capacity, want := range map[int64]search.Verdict{rep.Value() - 1: search.Refuted, rep.Value(): search.Reached} {
			covered, _ := cover(in, order, capacity, 1e10, rep)
			completed, _ := complete(in, order, capacity, 1e10, search.NewReporter(in, search.Limits{Stop: rep.Stop, Memory: 1 << 16}, nil))
			if covered != want || completed != want {
				t.Errorf("verdicts %d and %d for %d, want %d", covered, completed, capacity, want)
			}
		}
	})
}
