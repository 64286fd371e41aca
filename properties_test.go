package takt_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/oracle"
)

// Beyond the oracle's reach, the engines check each other.
func TestEnginesAgree(t *testing.T) {
	for name, c := range map[string]struct {
		shape   oracle.Shape
		methods []string
	}{
		"one machine":   {oracle.Shape{MinJobs: 19, MaxJobs: 22, Objectives: oracle.Sums, Deadlines: true, Precedence: true}, []string{"time-indexed", "subsets"}},
		"plain":         {oracle.Shape{MinJobs: 19, MaxJobs: 22, NoReleases: true}, []string{"time-indexed", "subsets"}},
		"machines":      {oracle.Shape{MinJobs: 19, MaxJobs: 20, Machines: 2}, []string{"time-indexed", "subsets"}},
		"equal":         {oracle.Shape{MinJobs: 25, MaxJobs: 40, Equal: true}, []string{"equal-length", "time-indexed"}},
		"equal on many": {oracle.Shape{MinJobs: 19, MaxJobs: 25, Machines: 3, Equal: true}, []string{"equal-length", "time-indexed"}},
		"preemptive":    {oracle.Shape{MinJobs: 20, MaxJobs: 30, Equal: true, Linear: true, Preemptive: true}, []string{"equal-preemptive", "subsets"}},
		"lateness":      {oracle.Shape{MinJobs: 15, MaxJobs: 20, Objectives: oracle.Maximum, Deadlines: true, Precedence: true}, []string{"carlier", "task-graph"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c.shape.Short = true
			cases, open := 0, 0
			oracle.Each(t, 30, c.shape, func(in *instance.Instance, _ *rand.Rand) {
				want := optimum(t, problemOf(in), takt.Options{Method: c.methods[0]})
				// The second engine is the more general one, and now and then runs out of memory.
				r := solve(t, problemOf(in), takt.Options{Method: c.methods[1], MemoryLimit: 64 << 20})
				if cases++; r.Stopped != "" {
					open++
				}
				if (r.Status == takt.Infeasible) != (want == instance.Never) || r.HasSchedule() && (r.Bound > want || r.Value < want) {
					t.Errorf("%v give %d, and %s from %d to %d", c.methods, want, r.Status, r.Bound, r.Value)
				}
			})
			if t.Logf("%d of %d are left open", open, cases); open > cases/20 {
				t.Fail()
			}
		})
	}
}

func TestWeightsOfEverySize(t *testing.T) {
	for _, shape := range []oracle.Shape{{MaxJobs: 11, Equal: true}, {MaxJobs: 10, Equal: true, Machines: 3}, {MaxJobs: 10, Machines: 2, Deadlines: true}} {
		shape.Objectives, shape.Short = oracle.Sums, true
		oracle.Each(t, 300, shape, func(in *instance.Instance, rng *rand.Rand) {
			for j := range in.Jobs {
				in.Jobs[j].W = 1 + rng.Int64N(1<<rng.IntN(30))
			}
			want := oracle.Optimum(in)
			if got := optimum(t, problemOf(in), takt.Options{}); got != want {
				t.Errorf("optimum %d, want %d", got, want)
			}
			if want < instance.Never && oracle.Optimum(in.Capped(want)) != want {
				t.Errorf("capping the weights changes the optimum %d", want)
			}
		})
	}
	// Only longer lists are capped before the prices, and the equal-length engine caps in its own way.
	oracle.Each(t, 30, oracle.Shape{MinJobs: 20, MaxJobs: 26, Equal: true, Short: true}, func(in *instance.Instance, rng *rand.Rand) {
		for j := range in.Jobs {
			in.Jobs[j].W = 1 + rng.Int64N(1<<rng.IntN(30))
		}
		first, second := optimum(t, problemOf(in), takt.Options{}), optimum(t, problemOf(in), takt.Options{Method: "time-indexed"})
		if first != second {
			t.Errorf("the engines give %d and %d", first, second)
		}
	})
}

func eachMix(t *testing.T, cases int, check func(in *instance.Instance, rng *rand.Rand)) {
	for _, shape := range []oracle.Shape{{MaxJobs: 20}, {MaxJobs: 16, Preemptive: true}, {MaxJobs: 11, Machines: 3}} {
		shape.Objectives, shape.Zeros, shape.Deadlines, shape.Precedence, shape.Short = all, true, true, true, true
		oracle.Each(t, cases, shape, check)
	}
}

// changed returns the problem with each job's times mapped, and its weight multiplied.
func changed(p takt.Problem, stretch, shift, heavier int64) takt.Problem {
	p.Jobs = slices.Clone(p.Jobs)
	for j := range p.Jobs {
		job := &p.Jobs[j]
		job.Duration, job.Release, job.Weight = stretch*job.Duration, stretch*job.Release+shift, heavier*job.Weight
		for _, optional := range []*takt.OptionalTime{&job.Due, &job.Deadline} {
			if t, ok := optional.Get(); ok {
				*optional = takt.At(stretch*t + shift)
			}
		}
	}
	return p
}

func TestTheOptimumChangesOnlyAsItMust(t *testing.T) {
	eachMix(t, 150, func(in *instance.Instance, rng *rand.Rand) {
		p := problemOf(in)
		p.Objective = takt.Objectives()[rng.IntN(4)]
		if in.Objective == instance.Lateness {
			p.Objective = problemOf(in).Objective
		}
		want := optimum(t, p, takt.Options{})
		stretch, shift, heavier := 1+rng.Int64N(60), rng.Int64N(1000), 1+rng.Int64N(7)
		q := changed(p, stretch, shift, heavier)
		rng.Shuffle(len(q.Jobs), func(a, b int) { q.Jobs[a], q.Jobs[b] = q.Jobs[b], q.Jobs[a] })
		if want != instance.Never {
			var weight int64
			for _, job := range q.Jobs {
				weight += job.Weight
			}
			want = map[takt.Objective]int64{
				takt.WeightedCompletion: want*stretch*heavier + shift*weight, takt.WeightedTardiness: want * stretch * heavier,
				takt.WeightedLate: want * heavier, takt.Makespan: want*stretch + shift, takt.MaxLateness: want * stretch,
			}[p.Objective]
		}
		if got := optimum(t, q, takt.Options{}); got != want {
			t.Errorf("%s with times ×%d +%d and weights ×%d: %d, want %d", p.Objective, stretch, shift, heavier, got, want)
		}
	})
}

func TestTighteningNeverImprovesTheAnswer(t *testing.T) {
	eachMix(t, 100, func(in *instance.Instance, rng *rand.Rand) {
		p := problemOf(in)
		before := optimum(t, p, takt.Options{})
		job := &p.Jobs[rng.IntN(len(p.Jobs))]
		if _, has := job.Deadline.Get(); has || rng.IntN(2) == 0 {
			job.Release += rng.Int64N(10)
		} else {
			job.Deadline = takt.At(rng.Int64N(in.Horizon() + 1))
		}
		if after := optimum(t, p, takt.Options{}); after < before {
			t.Errorf("%+v lowers the optimum from %d to %d", *job, before, after)
		}
	})
}

func TestAConflictIsInfeasibleOnItsOwn(t *testing.T) {
	for _, shape := range []oracle.Shape{{}, {Preemptive: true}, {Machines: 2}} {
		shape.MaxJobs, shape.Zeros, shape.Precedence, shape.Short = 8, true, true, true
		oracle.Each(t, 600, shape, func(in *instance.Instance, rng *rand.Rand) {
			for j := range in.Jobs {
				in.Jobs[j].Deadline = max(in.Jobs[j].D, in.Jobs[j].R+in.Jobs[j].P) + rng.Int64N(4)
				in.Jobs[j].Deadline = min(in.Jobs[j].Deadline, instance.Never)
			}
			result := solve(t, problemOf(in), takt.Options{})
			if result.Status != takt.Infeasible {
				return
			}
			var jobs []int
			for _, id := range result.Conflict {
				j, _ := strconv.Atoi(id[1:])
				jobs = append(jobs, j)
			}
			if len(jobs) == 0 || result.Reason == "" || oracle.Optimum(in.Tightened().Subset(jobs)) != instance.Never {
				t.Errorf("conflict %v: %s", result.Conflict, result.Reason)
			}
		})
	}
}

func TestLongListsInParts(t *testing.T) {
	for _, machines := range []int{1, 2} {
		t.Run(fmt.Sprint(machines), func(t *testing.T) {
			whole := &instance.Instance{Machines: machines}
			var want, offset int64
			shape := oracle.Shape{MaxJobs: 7, Short: true, Zeros: true}
			rng := rand.New(rand.NewPCG(1, 1))
			for range 150 {
				in := oracle.Draw(rng, shape)
				in.Machines = machines
				want += oracle.Optimum(in)
				for _, job := range in.Jobs {
					job.R, job.D = job.R+offset, min(job.D+offset, instance.Never)
					whole.Jobs = append(whole.Jobs, job)
				}
				offset += in.Horizon() + rng.Int64N(40)
			}
			if got := optimum(t, problemOf(whole), takt.Options{}); got != want {
				t.Errorf("optimum %d, want %d", got, want)
			}
		})
	}
}

// Fixed-point bounds have the least room when weights times the span are near what Solve accepts.
func TestNumbersNearTheLimits(t *testing.T) {
	for _, shape := range []oracle.Shape{{MaxJobs: 8, Equal: true}, {MaxJobs: 8, Equal: true, Preemptive: true, Linear: true}, {MaxJobs: 7, Machines: 3, Deadlines: true, Precedence: true}} {
		shape.Objectives, shape.Short = all, true
		oracle.Each(t, 150, shape, func(in *instance.Instance, rng *rand.Rand) {
			stretch, nearEnd := 1+rng.Int64N(1<<rng.IntN(40)), rng.IntN(2) == 0
			for j := range in.Jobs {
				job := &in.Jobs[j]
				job.P, job.R = job.P*stretch, job.R*stretch+rng.Int64N(3)
				for _, date := range []*int64{&job.D, &job.Deadline} {
					if *date != instance.Never {
						*date *= stretch
					}
				}
			}
			heaviest := 1e18 / (2*in.Horizon() + 20*stretch + 128) / int64(len(in.Jobs))
			for j := range in.Jobs {
				if in.Jobs[j].W = 1 + rng.Int64N(max(1, heaviest>>rng.IntN(20))); nearEnd && !shape.Linear {
					in.Jobs[j].D = in.Horizon() - rng.Int64N(1<<rng.IntN(8))
				}
			}
			if got, want := optimum(t, problemOf(in), takt.Options{}), oracle.Optimum(in); got != want {
				t.Errorf("optimum %d, want %d", got, want)
			}
		})
	}
}
