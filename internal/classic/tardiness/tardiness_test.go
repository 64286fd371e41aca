package tardiness

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/oracle"
	"github.com/takt/takt/internal/search"
)

func engine(name string) search.Engine {
	m := Methods[slices.IndexFunc(Methods, func(m Method) bool { return m.Name == name })]
	return func(in *instance.Instance, rep *search.Reporter) { m.Run(in, rep) }
}

// jobs builds an instance from rows of release, due date and weight.
func jobs(p int64, rows ...[3]int64) *instance.Instance {
	in := &instance.Instance{Machines: 1}
	for _, row := range rows {
		in.Jobs = append(in.Jobs, instance.Job{P: p, R: row[0], D: row[1], W: row[2], Deadline: instance.Never})
	}
	return in
}

func valueBy(t *testing.T, name string, in *instance.Instance) int64 {
	return oracle.Run(t, engine(name), in, oracle.Unlimited()).Value()
}

func TestEveryMethodMeetsOracle(t *testing.T) {
	for _, m := range Methods {
		t.Run(m.Name, func(t *testing.T) {
			t.Parallel()
			oracle.Each(t, 250, oracle.Shape{MaxJobs: 6, Equal: true, Objectives: oracle.Sums}, func(in *instance.Instance, rng *rand.Rand) {
				if m.Lacks(in) != "" {
					return
				}
				optimum := oracle.Optimum(in)
				if m.Exact == "yes" {
					oracle.Verify(t, engine(m.Name), in, optimum, rng)
				} else if rep := oracle.Run(t, engine(m.Name), in, oracle.Unlimited()); rep.Bound() > optimum {
					t.Errorf("bound %d is above the optimum %d", rep.Bound(), optimum)
				}
			})
		})
	}
}

func TestSpecialCasesAreExact(t *testing.T) {
	oracle.Each(t, 150, oracle.Shape{MaxJobs: 6, Equal: true}, func(in *instance.Instance, rng *rand.Rand) {
		dues := make([]int64, len(in.Jobs))
		for j, job := range in.Jobs {
			dues[j] = job.D
		}
		slices.Sort(dues)
		for k, j := range in.OrderBy(func(job instance.Job) int64 { return -job.W }) {
			in.Jobs[j].D = dues[k]
		}
		oracle.Verify(t, engine("baptiste"), in, oracle.Optimum(in), rng)
		in.Jobs[0].D = rng.Int64N(in.Horizon())
		oracle.Verify(t, engine("baptiste-plus-one"), in, oracle.Optimum(in), rng)
		for j, job := range in.Jobs {
			in.Jobs[j].R = job.R/job.P*job.P + 1
		}
		oracle.Verify(t, engine("assignment"), in, oracle.Optimum(in), rng)
	})
}

func TestJointLeftShiftIsTheBest(t *testing.T) {
	oracle.Each(t, 300, oracle.Shape{MaxJobs: 8, Equal: true}, func(in *instance.Instance, rng *rand.Rand) {
		n := len(in.Jobs)
		chosen := rng.Perm(n)[:rng.IntN(n+1)]
		others := slices.DeleteFunc(instance.Identity(n), func(j int) bool { return slices.Contains(chosen, j) })
		want := int64(instance.Never)
		for merge := range 1 << n {
			var order []int
			rest, allowed := [2][]int{others, chosen}, true
			for k := 0; k < n && allowed; k++ {
				side := &rest[merge>>k&1]
				if allowed = len(*side) > 0; allowed {
					j := (*side)[0]
					allowed = merge>>k&1 == 1 || !slices.ContainsFunc(rest[1], func(c int) bool { return c < j })
					order, *side = append(order, j), (*side)[1:]
				}
			}
			if allowed {
				want = min(want, in.Value(in.Schedule(order)))
			}
		}
		r := &run{Instance: in, rep: search.NewReporter(in, oracle.Unlimited(), nil), p: in.Jobs[0].P}
		if got := r.offer(r.jointLeftShift(instance.Identity(n), chosen)); got != want {
			t.Errorf("shifting %v gives %d, want %d", chosen, got, want)
		}
	})
}

func TestProperties4And6(t *testing.T) {
	in := jobs(3, [3]int64{2, 7, 5}, [3]int64{6, 11, 1}, [3]int64{8, 11, 5}, [3]int64{7, 14, 5})
	if single, joint := valueBy(t, "left-shift", in), valueBy(t, "joint-left-shift", in); single != 10 || joint != 6 {
		t.Errorf("single shifts reach %d and the joint shift %d", single, joint)
	}
}

func TestCorrectionExampleOfProperty4IsNoTrap(t *testing.T) {
	in := jobs(3, [3]int64{2, 6, 100}, [3]int64{0, 3, 1}, [3]int64{9, 12, 100}, [3]int64{6, 9, 1})
	if listed, shifted := in.Value(in.Schedule([]int{0, 1, 2, 3})), in.Value(in.Schedule([]int{1, 0, 2, 3})); listed != 11 || shifted != 6 {
		t.Errorf("one left shift leads from %d to %d", listed, shifted)
	}
}

// With the printed range of steps, the last job could not start right after another.
func TestCorrectionBranchingReachesOneStepFurther(t *testing.T) {
	r := &run{Instance: jobs(2, [3]int64{0, 9, 1}, [3]int64{0, 9, 1}), p: 2}
	if got := r.startsFor(1, []int64{0}, instance.Never, nil); !slices.Equal(got, []int64{2}) {
		t.Errorf("the last job may start at %v", got)
	}
}

func TestProperty7(t *testing.T) {
	in := jobs(3, [3]int64{0, 5, 1}, [3]int64{0, 7, 5}, [3]int64{0, 8, 5})
	value := func(order ...int) int64 { return in.Value(in.Schedule(order)) }
	if value(0, 1, 2) != 5 || value(1, 0, 2) <= 5 || value(0, 2, 1) <= 5 || valueBy(t, "swap", in) != 4 {
		t.Error("only the swap of the first job and the last should help")
	}
}

func TestProperty8NeedsALastWeightOfTwo(t *testing.T) {
	for _, last := range []int64{1, 2} {
		in := jobs(2, [3]int64{0, 3, 2*last - 1}, [3]int64{0, 5, 2*last - 1}, [3]int64{0, 7, 2*last + 1}, [3]int64{0, 0, last})
		listed := in.Value(in.Schedule([]int{0, 1, 2, 3}))
		if trapped := valueBy(t, "swap", in) == listed && valueBy(t, "left-shift", in) < listed; trapped != (last >= 2) {
			t.Errorf("with a last weight of %d, swaps are trapped: %v", last, trapped)
		}
	}
}

// Properties 5 and 9 come without an example, so the test looks for one.
func TestProperties5And9(t *testing.T) {
	found := map[string]bool{}
	oracle.Each(t, 1500, oracle.Shape{MinJobs: 4, MaxJobs: 5, Equal: true}, func(in *instance.Instance, _ *rand.Rand) {
		listed, right := in.Value(in.Schedule(instance.Identity(len(in.Jobs)))), valueBy(t, "right-shift", in)
		found["5"] = found["5"] || right > oracle.Optimum(in)
		found["9"] = found["9"] || right < listed && valueBy(t, "left-shift", in) == listed
	})
	if !found["5"] || !found["9"] {
		t.Errorf("examples found: %v", found)
	}
}

func TestCorrectionSubsetDPWaitsForReleases(t *testing.T) {
	if got := valueBy(t, "subset-dp", jobs(2, [3]int64{5, 2, 1})); got != 5 { // As printed, the recurrence gives 0.
		t.Errorf("got %d", got)
	}
}

func TestCorrectionNarrowDueDates(t *testing.T) {
	in := jobs(1, [3]int64{0, 3, 3}, [3]int64{0, 3, 3}, [3]int64{0, 3, 3}, [3]int64{0, 4, 4}, [3]int64{0, 4, 4}, [3]int64{0, 4, 4})
	best := int64(instance.Never)
	for first := range 6 {
		for second := range 6 {
			rest := slices.DeleteFunc([]int{3, 4, 5, 0, 1, 2}, func(j int) bool { return j == first || j == second })
			for start := 2; start <= 3 && first != second; start++ { // The pair covers the due dates, from 3 to 4.
				best = min(best, in.Value(in.Schedule(slices.Insert(slices.Clone(rest), start, first, second))))
			}
		}
	}
	if optimum := oracle.Optimum(in); optimum != 12 || best != 13 {
		t.Errorf("the optimum is %d and the paper's form reaches %d", optimum, best)
	}
}

func TestCorrectionRoundedValueIsNoBound(t *testing.T) {
	in := jobs(2, [3]int64{0, 2, 1}, [3]int64{1, 4, 1})
	r := &run{Instance: in, p: 2}
	if optimum, rounded := oracle.Optimum(in), oracle.Optimum(r.moved(r.down, true)); optimum != 0 || rounded != 1 {
		t.Errorf("the optimum is %d and the rounded value %d", optimum, rounded)
	}
}

func TestCorrectionProperty11HasOptimumZeroOnlyForTwoJobs(t *testing.T) {
	for n := int64(2); n <= 5; n++ {
		in := jobs(4, append(slices.Repeat([][3]int64{{2, 9, 4 * n}}, int(n-1)), [3]int64{0, 4, 1})...)
		if optimum := oracle.Optimum(in); (optimum == 0) != (n == 2) {
			t.Errorf("%d jobs have the optimum %d", n, optimum)
		}
	}
}

func TestAMethodSaysWhatItLacks(t *testing.T) {
	in := jobs(2, [3]int64{0, 2, 1}, [3]int64{1, 4, 1})
	in.Jobs[0].P = 3
	for _, m := range Methods {
		if !strings.Contains(m.Lacks(in), "equal durations") {
			t.Errorf("%s takes unequal durations", m.Name)
		}
	}
}
