package uncertain_test

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/takt/takt/uncertain"
)

// dominates is Theorem 2, with the rule for ties. A job without weight lies behind all others.
func dominates(jobs []uncertain.Job, u, v int) bool {
	weakly := func(x, y uncertain.Job) bool {
		return y.Weight == 0 || x.Weight > 0 && x.Weight*y.Min >= y.Weight*x.Max
	}
	return u != v && weakly(jobs[u], jobs[v]) && (u < v || !weakly(jobs[v], jobs[u]))
}

func TestDominanceMatchesTheDefinition(t *testing.T) {
	eachProblem(t, 1500, 1, 9, func(jobs []uncertain.Job, a *uncertain.Analysis, _ *rand.Rand) {
		var got, want []string
		for u, v := range a.Dominance() {
			got = append(got, u+">"+v)
		}
		for u := range jobs {
			for v := range jobs {
				direct := dominates(jobs, u, v)
				for between := range jobs {
					direct = direct && (!dominates(jobs, u, between) || !dominates(jobs, between, v))
				}
				if direct {
					want = append(want, fmt.Sprint(u, ">", v))
				}
			}
		}
		if slices.Sort(got); !slices.Equal(got, want) || a.DominanceCount() != int64(len(want)) {
			t.Errorf("got %d pairs %v, want %v", a.DominanceCount(), got, want)
		}
	})
}

func TestOrdersCoverEveryScenarioAndNoneCanGo(t *testing.T) {
	eachProblem(t, 400, 1, 5, func(jobs []uncertain.Job, a *uncertain.Analysis, rng *rand.Rand) {
		var orders [][]int
		var witnesses [][]*big.Rat
		firsts := map[string]bool{}
		for ids, durations := range a.Orders() {
			byJob := make([]*big.Rat, len(jobs))
			for k, j := range places(ids) {
				if _, finite := durations[k].FloatPrec(); !finite || !within(durations[k], jobs[j]) {
					t.Fatalf("%v has the durations %v", ids, durations)
				}
				byJob[j] = durations[k]
			}
			orders, witnesses, firsts[ids[0]] = append(orders, places(ids)), append(witnesses, byJob), true
		}
		for i, witness := range witnesses {
			for k, order := range orders {
				if isOptimal(jobs, order, witness) != (i == k) {
					t.Fatalf("%v is not the only optimum in S(T) for %v", orders[i], witness)
				}
			}
		}
		for range 30 {
			var scenario []*big.Rat
			for _, job := range jobs {
				scenario = append(scenario, big.NewRat(6*job.Min+rng.Int64N(7)*(job.Max-job.Min), 6))
			}
			if !slices.ContainsFunc(orders, func(order []int) bool { return isOptimal(jobs, order, scenario) }) {
				t.Fatalf("no order is optimal for %v", scenario)
			}
		}
		want := uncertain.SomeOrders
		if len(orders) == 1 {
			want = uncertain.OneOrder
		} else if int64(len(orders)) == new(big.Int).MulRange(1, int64(len(jobs))).Int64() {
			want = uncertain.EveryOrder
		}
		next, safe := a.Next()
		if count := countOf(t.Context(), t, a).Exact; count.Int64() != int64(len(orders)) || a.Verdict != want || safe != (len(firsts) == 1) {
			t.Errorf("count %v, verdict %s, safe %v for %v", count, a.Verdict, safe, orders)
		}
		for first := range firsts {
			if !slices.Contains(next, first) {
				t.Errorf("%s may be first, but next is %v", first, next)
			}
		}
	})
}

func TestCountsAndTheirBounds(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	eachProblem(t, 150, 6, 8, func(_ []uncertain.Job, a *uncertain.Analysis, _ *rand.Rand) {
		if count := countOf(t.Context(), t, a).Exact.Int64(); count <= 2000 {
			for range a.Orders() {
				count--
			}
			if count != 0 {
				t.Errorf("the count is off by %d", count)
			}
		}
	})
	eachProblem(t, 40, 20, 24, func(_ []uncertain.Job, a *uncertain.Analysis, _ *rand.Rand) {
		exact, rough, sampled := countOf(t.Context(), t, a), countOf(ended, t, a), uncertain.SampledDigits(a)
		if rough.Low > exact.Estimate || rough.High < exact.Estimate || math.Abs(sampled-exact.Estimate) > 0.3 {
			t.Errorf("%+v and the sample %v, but the count is %v", rough, sampled, exact.Exact)
		}
	})
}

func TestTheBoxKeepsAnOrderOptimal(t *testing.T) {
	eachProblem(t, 1500, 1, 5, func(jobs []uncertain.Job, a *uncertain.Analysis, rng *rand.Rand) {
		order := rng.Perm(len(jobs))
		box, err := a.Box(idsOf(order))
		possible := true
		for k, i := range order {
			for _, j := range order[k+1:] {
				possible = possible && jobs[i].Min*jobs[j].Weight <= jobs[j].Max*jobs[i].Weight
			}
		}
		if err != nil || possible != (box != nil) {
			t.Fatalf("%v: box %v, %v", order, box, err)
		}
		for corner := 0; possible && corner < 1<<len(jobs); corner++ {
			durations := make([]*big.Rat, len(jobs))
			for k, j := range order {
				if durations[j] = [2]*big.Rat{box[k].Min, box[k].Max}[corner>>k&1]; !within(durations[j], jobs[j]) {
					t.Fatalf("%v: the box %v leaves the intervals", order, box)
				}
			}
			if !isOptimal(jobs, order, durations) {
				t.Fatalf("%v is not optimal for %v", order, durations)
			}
		}
	})
}

func TestDoubtsMatchTheDefinition(t *testing.T) {
	eachProblem(t, 300, 1, 8, func(jobs []uncertain.Job, a *uncertain.Analysis, _ *rand.Rand) {
		doubts := a.Doubts()
		for k, d := range doubts {
			j, rivals, saving := places([]string{d.ID})[0], 0, 0.0
			for i, other := range jobs {
				if i == j || dominates(jobs, i, j) || dominates(jobs, j, i) {
					continue
				}
				rivals++
				swap := func(share float64) float64 {
					return (float64(jobs[j].Min)+share*float64(jobs[j].Max-jobs[j].Min))*float64(other.Weight) - float64(other.Min+other.Max)/2*float64(jobs[j].Weight)
				}
				// The mean of a line's positive part is a trapezoid or a triangle.
				if first, last := swap(0), swap(1); first >= 0 {
					saving += (first + last) / 2
				} else if last > 0 {
					saving += last * last / (2 * (last - first))
				}
				saving -= max(0, swap(0.5))
			}
			scale := 1e-5 * float64(jobs[j].Max*jobs[j].Weight)
			if d.Rivals != rivals || math.Abs(d.Saving-saving) > 1e-3*saving+scale || k > 0 && d.Saving > doubts[k-1].Saving*1.000001 {
				t.Errorf("%+v, want %d rivals and a saving of %v", d, rivals, saving)
			}
		}
	})
}

func countOf(ctx context.Context, t *testing.T, a *uncertain.Analysis) uncertain.Count {
	t.Helper()
	count, err := a.Count(ctx, uncertain.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return count
}
