package takt_test

import (
	"math"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/generate"
	"github.com/takt/takt/jobfile"
)

func eachMIPSolver(t *testing.T, test func(t *testing.T, options takt.Options)) {
	for _, name := range []string{"highs", "cbc"} {
		t.Run(name, func(t *testing.T) {
			if _, err := exec.LookPath(name); err != nil {
				t.Skipf("%s is not on PATH", name)
			}
			test(t, takt.Options{Method: "mip", MIP: takt.MIPOptions{Solver: name}})
		})
	}
}

func modelProblem(t *testing.T, path string) takt.Problem {
	t.Helper()
	r, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = r.Close() }()
	file, err := jobfile.Read(path, r, jobfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return file.Problem
}

func TestCorrectionTheLPOverQCanBeFractional(t *testing.T) {
	eachMIPSolver(t, func(t *testing.T, options takt.Options) {
		for _, c := range []struct {
			file    string
			lp      float64
			optimum int64
		}{{"lp-gap-5.csv", 1283.5, 1284}, {"lp-gap-15.csv", 75604, 75608}} {
			p := modelProblem(t, "testdata/papers/"+c.file)
			p.Preemptive, options.MIP.Relax = true, true
			r := solve(t, p, options)
			if lp := r.Relaxation; lp == nil || math.Abs(lp.Value-c.lp) > 1e-5 || lp.Integral || r.Bound != int64(math.Ceil(c.lp)) {
				t.Errorf("%s: relaxation %+v, bound %d", c.file, lp, r.Bound)
			}
			if r.Value > r.Bound && r.Stopped != takt.MethodEnded {
				t.Errorf("%s: stopped %q", c.file, r.Stopped)
			}
			options.MIP.Relax = false
			if got := optimum(t, p, options); got != c.optimum {
				t.Errorf("%s: optimum %d", c.file, got)
			}
		}
	})
}

func TestCutsRaiseTheLPAndEndInAProof(t *testing.T) {
	p := modelProblem(t, "testdata/unit-graphs/n50-m3-2.csv")
	p.Machines = 3
	eachMIPSolver(t, func(t *testing.T, options takt.Options) {
		options.MIP.Relax = true
		plain := solve(t, p, options).Relaxation
		options.Method, options.MIP.Relax = "cuts", false
		r := solve(t, p, options)
		if r.Status != takt.Optimal || r.Value != 19 || r.Relaxation.Cuts == 0 || r.Relaxation.Value <= plain.Value {
			t.Errorf("%s, value %d, LP from %+v to %+v", r.Status, r.Value, plain, r.Relaxation)
		}
	})
}

func TestASolverThatRunsOutOfTimeLeavesATrueBound(t *testing.T) {
	p := generated(t, "equal-preemptive", generate.Settings{Jobs: 16, Duration: 5, Variant: "overload", Seed: 1})
	best := optimum(t, p, takt.Options{})
	eachMIPSolver(t, func(t *testing.T, options takt.Options) {
		options.MIP.Formulation = "boolean"
		for _, options.TimeLimit = range []time.Duration{time.Millisecond, 40 * time.Millisecond, time.Second} {
			r := solve(t, p, options)
			if r.Bound > best || r.Value < best || r.Status != takt.Optimal && r.Stopped != takt.TimeLimit {
				t.Errorf("%v: %s, stopped %q, %d to %d; the optimum is %d", options.TimeLimit, r.Status, r.Stopped, r.Bound, r.Value, best)
			}
		}
	})
}
