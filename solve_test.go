package takt_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/generate"
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/oracle"
)

func TestEqualDurationsMeetTheOracle(t *testing.T) {
	for name, shape := range map[string]oracle.Shape{
		"preemptive": {MaxJobs: 10, Equal: true, Linear: true, Preemptive: true},
		"completion": {MaxJobs: 9, Equal: true, Linear: true},
		"due dates":  {MaxJobs: 9, Equal: true, Objectives: oracle.Sums},
	} {
		t.Run(name, func(t *testing.T) { meetOracle(t, 1000, shape) })
	}
}

var all = []instance.Objective{instance.Tardiness, instance.Tardiness, instance.Late, instance.Lateness}

func TestEveryMixMeetsTheOracle(t *testing.T) {
	for mix := range 64 {
		shape := oracle.Shape{
			MaxJobs: 9, Objectives: all, Zeros: mix&1 != 0, Linear: mix&2 != 0, Equal: mix&4 != 0, NoReleases: mix&8 != 0,
			Deadlines: true, Precedence: true,
		}
		switch mix >> 4 {
		case 1:
			shape.Preemptive = true
		case 2:
			shape.MaxJobs, shape.Machines = 7, 4
		case 3:
			shape.MinJobs, shape.MaxJobs, shape.Zeros, shape.Preemptive = 11, 12, false, mix&1 != 0
		}
		t.Run(fmt.Sprint(mix), func(t *testing.T) {
			t.Parallel()
			meetOracle(t, 2000/shape.MaxJobs/max(1, shape.MinJobs/3), shape)
		})
	}
}

// meetOracle also checks every value and bound that is reported on the way.
func meetOracle(t *testing.T, cases int, shape oracle.Shape) {
	oracle.Each(t, cases, shape, func(in *instance.Instance, _ *rand.Rand) {
		want := oracle.Optimum(in)
		got := optimum(t, problemOf(in), takt.Options{Progress: func(p takt.Progress) {
			if p.Bound > want || p.HasSchedule && p.Value < want {
				t.Errorf("progress %+v; the optimum is %d", p, want)
			}
		}})
		if got != want {
			t.Errorf("optimum %d, want %d", got, want)
		}
	})
}

func largerProblems(t *testing.T) map[string]takt.Problem {
	machines := generated(t, "tardiness", generate.Settings{Jobs: 25, Tardy: 0.85, Spread: 0.2, Seed: 1})
	machines.Machines = 3
	return map[string]takt.Problem{
		"preemptive": generated(t, "equal-preemptive", generate.Settings{Jobs: 150, Duration: 7, Seed: 1}),
		"tardiness":  generated(t, "equal-tardiness", generate.Settings{Jobs: 80, Duration: 7, Seed: 1}),
		"unequal":    generated(t, "tardiness", generate.Settings{Jobs: 50, Tardy: 0.6, Spread: 0.4, Seed: 1}),
		"releases":   generated(t, "release-tardiness", generate.Settings{Jobs: 40, Spread: 0.6, Slack: 0.1, Seed: 1}),
		"machines":   machines,
		"in seconds": generated(t, "equal-tardiness", generate.Settings{Jobs: 60, Duration: 86400, Variant: "tight", Seed: 2}),
		"preemptive in seconds": generated(t, "equal-preemptive",
			generate.Settings{Jobs: 60, Duration: 86400, Variant: "rising", Seed: 2}),
	}
}

func TestSameScheduleAtAnyThreadCount(t *testing.T) {
	for name, p := range largerProblems(t) {
		first := solve(t, p, takt.Options{Threads: 1})
		for _, threads := range []int{1, 2, 8} {
			again := solve(t, p, takt.Options{Threads: threads})
			if diff := cmp.Diff(first.Jobs, again.Jobs); diff != "" || again.Status != takt.Optimal {
				t.Errorf("%s with %d threads is %s:\n%s", name, threads, again.Status, diff)
			}
		}
	}
}

func TestStoppingKeepsAScheduleAndATrueBound(t *testing.T) {
	for name, p := range largerProblems(t) {
		want := optimum(t, p, takt.Options{})
		verify := func(result *takt.Result, reason takt.StopReason) {
			t.Helper()
			if !result.HasSchedule() || result.Bound > want || result.Value < want {
				t.Errorf("%s: %s, value %d, bound %d; the optimum is %d", name, result.Status, result.Value, result.Bound, want)
			}
			if result.Status == takt.Feasible && result.Stopped != reason {
				t.Errorf("%s: stopped by %q, want %q", name, result.Stopped, reason)
			}
		}
		for reports := range 8 {
			ctx, cancel := context.WithCancel(t.Context())
			if reports == 0 {
				cancel()
			}
			result, err := takt.Solve(ctx, p, takt.Options{Progress: func(takt.Progress) {
				if reports--; reports == 0 {
					cancel()
				}
			}})
			cancel()
			if err != nil {
				t.Fatal(err)
			}
			verify(result, takt.Interrupted)
		}
		verify(solve(t, p, takt.Options{TimeLimit: time.Nanosecond}), takt.TimeLimit)
		verify(solve(t, p, takt.Options{MemoryLimit: 1}), takt.MemoryLimit)
	}
}

func TestTheLargestValuesStayExact(t *testing.T) {
	for mix := range 8 {
		shape := oracle.Shape{MinJobs: 2, MaxJobs: 8, Equal: mix&1 != 0, Linear: true, Preemptive: mix&2 != 0, Precedence: mix&4 != 0}
		oracle.Each(t, 200, shape, func(in *instance.Instance, rng *rand.Rand) {
			room := int64(1e18) / in.Horizon() / int64(len(in.Jobs))
			for j := range in.Jobs {
				in.Jobs[j].W = room - rng.Int64N(room>>rng.IntN(30)+1)
			}
			if got, want := optimum(t, problemOf(in), takt.Options{}), oracle.Optimum(in); got != want {
				t.Errorf("optimum %d, want %d", got, want)
			}
		})
	}
}

func TestGapStopsEarly(t *testing.T) {
	p := generated(t, "release-tardiness", generate.Settings{Jobs: 400, Spread: 0.2, Slack: 0.05, Seed: 1})
	if r := solve(t, p, takt.Options{Gap: 0.05}); r.Status != takt.Feasible || r.Stopped != takt.GapReached || r.Gap() > 0.05 {
		t.Errorf("%s, stopped by %q, gap %v", r.Status, r.Stopped, r.Gap())
	}
}

func TestStartIsNeverLost(t *testing.T) {
	for name, p := range largerProblems(t) {
		best := solve(t, p, takt.Options{})
		if r := solve(t, p, takt.Options{Start: best.Jobs, TimeLimit: time.Nanosecond}); r.Value != best.Value {
			t.Errorf("%s: %d from a start of %d", name, r.Value, best.Value)
		}
		p.Jobs = append(p.Jobs[1:], takt.Job{ID: "new", Duration: p.Jobs[0].Duration, Weight: 3, Due: takt.At(40)})
		if got, want := optimum(t, p, takt.Options{Start: best.Jobs}), optimum(t, p, takt.Options{}); got != want {
			t.Errorf("%s: %d with a start, %d without", name, got, want)
		}
	}
}

func TestNoJobs(t *testing.T) {
	for _, objective := range takt.Objectives() {
		if result := solve(t, takt.Problem{Objective: objective}, takt.Options{}); result.Status != takt.Optimal || result.Value != 0 {
			t.Errorf("%s: %+v", objective, result)
		}
	}
}

func TestProgressGivesTheScheduleThatItValues(t *testing.T) {
	p := takt.Problem{Objective: takt.WeightedTardiness}
	for j := range int64(12) {
		p.Jobs = append(p.Jobs, takt.Job{Duration: 1 + j*7%5, Release: j * 5 % 11, Due: takt.At(j * 3 % 17), Weight: 1 + j%4})
	}
	schedules := 0
	_, err := takt.Solve(t.Context(), p, takt.Options{Progress: func(now takt.Progress) {
		if jobs := now.Jobs(); now.HasSchedule || jobs != nil {
			schedules++
			if report, err := takt.Check(p, jobs); err != nil || !report.Valid() || report.Value > now.Value {
				t.Errorf("at the value %d: %+v, %v", now.Value, report, err)
			}
		}
	}})
	if err != nil || schedules == 0 {
		t.Errorf("%d schedules, %v", schedules, err)
	}
}
