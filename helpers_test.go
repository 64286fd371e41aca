package takt_test

import (
	"strconv"
	"testing"
	"time"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/generate"
	"github.com/takt/takt/internal/instance"
)

// problemOf states an instance through the public API.
func problemOf(in *instance.Instance) takt.Problem {
	p := takt.Problem{Machines: in.Machines, Preemptive: in.Preemptive}
	undated := in.All(func(job instance.Job) bool { return job.D == 0 })
	switch {
	case in.Objective == instance.Late:
		p.Objective = takt.WeightedLate
	case in.Objective == instance.Lateness && undated:
		p.Objective = takt.Makespan
	case in.Objective == instance.Lateness:
		p.Objective = takt.MaxLateness
	case undated:
		p.Objective = takt.WeightedCompletion
	default:
		p.Objective = takt.WeightedTardiness
	}
	optional := func(t int64) takt.OptionalTime {
		if t == instance.Never {
			return takt.OptionalTime{}
		}
		return takt.At(t)
	}
	for j, job := range in.Jobs {
		out := takt.Job{
			ID: "J" + strconv.Itoa(j), Duration: job.P, Release: job.R, Due: optional(job.D), Deadline: optional(job.Deadline),
			Weight: job.W, Weightless: job.W == 0,
		}
		for _, i := range in.Graph.Preds(j) {
			out.After = append(out.After, "J"+strconv.Itoa(int(i)))
		}
		p.Jobs = append(p.Jobs, out)
	}
	return p
}

func generated(t *testing.T, family string, settings generate.Settings) takt.Problem {
	t.Helper()
	in, err := generate.Find(family).Make(settings)
	if err != nil {
		t.Fatal(err)
	}
	p := problemOf(in)
	p.Objective, p.Preemptive = "", family == "equal-preemptive"
	return p
}

func solve(t *testing.T, p takt.Problem, options takt.Options) *takt.Result {
	t.Helper()
	if options.TimeLimit == 0 {
		options.TimeLimit = 2 * time.Minute // so that a hang fails with its seed
	}
	result, err := takt.Solve(t.Context(), p, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// optimum returns the proved optimum, or Never if the problem is proved infeasible.
func optimum(t *testing.T, p takt.Problem, options takt.Options) int64 {
	t.Helper()
	result := solve(t, p, options)
	if result.Status == takt.Infeasible {
		return instance.Never
	}
	if result.Status != takt.Optimal || result.Bound != result.Value {
		t.Fatalf("%s: status %s, value %d, bound %d", result.Method, result.Status, result.Value, result.Bound)
	}
	return result.Value
}
