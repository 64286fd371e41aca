package equal

import (
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/oracle"
	"github.com/takt/takt/internal/search"
)

// branching takes no ascent steps, so that even small instances reach the tree.
func branching(in *instance.Instance, rep *search.Reporter) { solve(in, rep, 0, nil) }

func TestMeetsOracle(t *testing.T) {
	for _, linear := range []bool{false, true} {
		shape := oracle.Shape{MaxJobs: 10, Equal: true, Linear: linear, Objectives: oracle.Sums}
		oracle.Each(t, 1500, shape, func(raw *instance.Instance, rng *rand.Rand) {
			in, _ := raw.Normalize()
			optimum := oracle.Optimum(in)
			oracle.Verify(t, Solve, in, optimum, rng)
			oracle.Verify(t, branching, in, optimum, rng)
			guess := make([]int64, len(in.Jobs))
			for j := range guess {
				guess[j] = rng.Int64N(2*optimum+2) - optimum/2
			}
			oracle.Verify(t, func(in *instance.Instance, rep *search.Reporter) { SolveFrom(in, rep, guess) }, in, optimum, rng)
		})
	}
}

func TestAscentAgreesWithBranching(t *testing.T) {
	shape := oracle.Shape{MinJobs: 15, MaxJobs: 24, Equal: true, Objectives: oracle.Sums}
	oracle.Each(t, 100, shape, func(raw *instance.Instance, rng *rand.Rand) {
		in, _ := raw.Normalize()
		few := func(in *instance.Instance, rep *search.Reporter) { solve(in, rep, 1, nil) }
		oracle.Verify(t, few, in, oracle.Run(t, Solve, in, oracle.Unlimited()).Value(), rng)
	})
}

func TestAnyRewardsGiveABoundThatSurvivesNarrowing(t *testing.T) {
	oracle.Each(t, 1500, oracle.Shape{MaxJobs: 8, Equal: true, Objectives: oracle.Sums}, func(raw *instance.Instance, rng *rand.Rand) {
		in, _ := raw.Normalize()
		starts, limits := allStarts(in, in.ByRelease(), 1<<20), oracle.Unlimited()
		limits.Grain = rng.IntN(2)
		r := newRelaxation(in, in.ByRelease(), starts).on(starts, search.NewReporter(in, limits, nil))
		optimum := r.scale.Up(oracle.Optimum(in))
		rewards, slope := make([]int64, len(in.Jobs)), make([]float64, len(in.Jobs))
		for range 4 {
			for j := range rewards {
				rewards[j] = rng.Int64N(min(r.ceiling, optimum) + 1)
			}
			bound := r.evaluate(rewards, slope)
			if bound > optimum {
				t.Fatalf("bound %d is above the optimum %d", bound, optimum)
			}
			r.narrow(optimum - bound)
		}
	})
}

func TestEnvelopeIsTheLowestLine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var e envelope
		var all []line
		var now int64
		for range 40 {
			l := line{slope: rapid.Int64Range(1, 8).Draw(t, "slope")}
			l.offset = rapid.Int64Range(-30, 30).Draw(t, "height") - l.slope*now
			e.add(l, now)
			all = append(all, l)
			now += rapid.Int64Range(0, 3).Draw(t, "wait")
			e.advance(now)
			want := int64(instance.Never)
			for _, l := range all {
				want = min(want, l.offset+l.slope*now)
			}
			if last := e[len(e)-1]; last.offset+last.slope*now != want {
				t.Fatalf("at %d the envelope is %d, want %d", now, last.offset+last.slope*now, want)
			}
		}
	})
}

func TestSeveralMachines(t *testing.T) {
	proved, cases := 0, 0
	oracle.Each(t, 1000, oracle.Shape{MaxJobs: 7, Machines: 3, Equal: true, Objectives: oracle.Sums}, func(raw *instance.Instance, _ *rand.Rand) {
		in, _ := raw.Normalize()
		rep, optimum := oracle.Run(t, Solve, in, oracle.Unlimited()), oracle.Optimum(in)
		if cases++; rep.Bound() > optimum || rep.Value() < optimum {
			t.Errorf("value %d, bound %d; the optimum is %d", rep.Value(), rep.Bound(), optimum)
		} else if rep.Proved() {
			proved++
		}
	})
	if proved < cases*9/10 {
		t.Errorf("only %d of %d are proved", proved, cases)
	}
}

// Costs are then tiny beside weight times time, which the fixed point must still hold.
func TestDueDatesJustBeforeTheEnd(t *testing.T) {
	oracle.Each(t, 1000, oracle.Shape{MinJobs: 3, MaxJobs: 9, Equal: true, NoReleases: true}, func(raw *instance.Instance, rng *rand.Rand) {
		for j := range raw.Jobs {
			raw.Jobs[j].P, raw.Jobs[j].R, raw.Jobs[j].W = 86400, rng.Int64N(3), 1+rng.Int64N(1000)
		}
		for j := range raw.Jobs {
			raw.Jobs[j].D = raw.Horizon() - 3 - rng.Int64N(1<<rng.IntN(8))
		}
		in, _ := raw.Normalize()
		starts := allStarts(in, in.ByRelease(), 1<<20)
		r := newRelaxation(in, in.ByRelease(), starts).on(starts, search.NewReporter(in, oracle.Unlimited(), nil))
		rewards := make([]int64, len(in.Jobs))
		for j := range rewards {
			rewards[j] = rng.Int64N(r.ceiling/64 + 1)
		}
		r.priceStarts(rewards)
		for i, s := range starts {
			for j, job := range in.Jobs {
				if cost := r.scale.Up(in.Cost(j, s.time+r.p)) - rewards[j]; job.R <= s.time && cost < r.offers[i].cost {
					t.Fatalf("job %d costs %d at %d, below the offer %+v", j, cost, s.time, r.offers[i])
				}
			}
		}
		oracle.Verify(t, Solve, in, oracle.Optimum(in), rng)
	})
}
