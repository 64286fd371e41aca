package mip

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/oracle"
	"github.com/takt/takt/internal/search"
)

func eachSolver(t *testing.T, test func(t *testing.T, solver Solver)) {
	for _, name := range []string{"highs", "cbc"} {
		t.Run(name, func(t *testing.T) {
			solver, err := Find(name)
			if err != nil {
				t.Skipf("the solver %v", err)
			}
			t.Parallel()
			test(t, solver)
		})
	}
}

func build(t *testing.T, name string, in *instance.Instance) *Model {
	t.Helper()
	m, err := Build(name, in, 1<<30)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// verify checks that the method proves the optimum, and that both formats of the model have it too.
func verify(t *testing.T, m *Model, method Method, optimum int64, rng *rand.Rand) {
	t.Helper()
	rep := oracle.Run(t, func(_ *instance.Instance, rep *search.Reporter) {
		if _, err := m.Solve(t.Context(), method, rep); err != nil {
			t.Fatal(err)
		}
	}, m.in, oracle.Unlimited())
	huge := m.scale().largest > 1e7
	if rep.Bound() > optimum || rep.Value() < optimum || !huge && !rep.Proved() {
		t.Errorf("value %d, bound %d; the optimum is %d", rep.Value(), rep.Bound(), optimum)
	}
	if huge {
		return
	}
	style := Style{MPS: rng.IntN(3) == 0, Cost: func(cost int64) string { return strconv.FormatInt(cost, 10) }}
	a, err := method.Solver.run(t.Context(), m, style)
	if err != nil {
		t.Fatal(err)
	}
	if (a.status == infeasible) != (optimum == instance.Never) || a.status != infeasible && math.Abs(a.bound-float64(optimum)) > 1e-3+1e-9*a.bound {
		t.Errorf("MPS %v: status %d, objective %f; the optimum is %d", style.MPS, a.status, a.bound, optimum)
	}
}

func TestFormulationsAgreeWithTheOracle(t *testing.T) {
	shapes := map[string]oracle.Shape{
		Boolean:     {MaxJobs: 3, Preemptive: true, Short: true},
		Residue:     {MaxJobs: 5, Preemptive: true, Short: true},
		TimeIndexed: {MaxJobs: 6, Machines: 2},
	}
	for name, shape := range shapes {
		t.Run(name, func(t *testing.T) {
			shape.Equal, shape.Deadlines, shape.Objectives = true, true, oracle.Sums
			eachSolver(t, func(t *testing.T, solver Solver) {
				oracle.Each(t, 40, shape, func(in *instance.Instance, rng *rand.Rand) {
					linear := rng.IntN(2) == 0
					for j := range in.Jobs {
						if linear {
							in.Objective, in.Jobs[j].D = instance.Tardiness, 0
						}
						if name == Boolean { // M is too weak for long jobs.
							in.Jobs[j].P = min(in.Jobs[j].P, 4)
						}
					}
					verify(t, build(t, name, in), Method{Solver: solver}, oracle.Optimum(in), rng)
				})
			})
		})
	}
}

func TestUnitStepsAgreeWithTheOracle(t *testing.T) {
	eachSolver(t, func(t *testing.T, solver Solver) {
		oracle.Each(t, 40, oracle.Shape{MaxJobs: 1}, func(_ *instance.Instance, rng *rand.Rand) {
			in := randomGraph(rng, 1+rng.IntN(12))
			optimum, p := oracle.UnitSteps(in), 1+rng.Int64N(3)
			for j := range in.Jobs {
				in.Jobs[j].P = p
			}
			// A list schedule is nearly always best at this size, so the horizon is made longer.
			m := withHorizon(t, in, int(optimum)+rng.IntN(3))
			verify(t, m, Method{Solver: solver, Cuts: rng.IntN(2) == 0}, optimum*p, rng)
		})
	})
}

func TestSizeIsCountedBeforeBuilding(t *testing.T) {
	in := graph(1, 40)
	for j := range in.Jobs {
		in.Jobs[j].P, in.Jobs[j].R = 7, int64(3*j)
	}
	for _, name := range []string{Boolean, Residue, TimeIndexed} {
		in.Objective, in.Preemptive = instance.Tardiness, name != TimeIndexed
		want := "about " + strconv.Itoa(len(build(t, name, in).vars)) + " variables"
		if _, err := Build(name, in, 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}

func TestBoundsAreRoundedTheSafeWay(t *testing.T) {
	for _, c := range []struct {
		grain int64
		bound float64
		want  int64
	}{
		{1, 1283.5, 1284}, {1, 7.0000004, 7}, {1, 6.9999996, 7}, {60, 61, 120}, {1, 1e12, 1e12 - 1e4},
		{1, -3, 0}, {1, math.NaN(), 0},
	} {
		if got := (scale{grain: c.grain, largest: 1}).safeBound(c.bound); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}
