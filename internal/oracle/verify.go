package oracle

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// Unlimited returns limits that never stop an engine on a small instance.
func Unlimited() search.Limits {
	return search.Limits{Stop: func() bool { return false }, Memory: 1 << 30, Threads: 1}
}

// Run runs an engine and fails the test if it reports an invalid schedule.
func Run(t *testing.T, engine search.Engine, in *instance.Instance, limits search.Limits) *search.Reporter {
	t.Helper()
	rep := search.NewReporter(in, limits, nil)
	engine(in, rep)
	if ends := rep.Best(); ends != nil && !Valid(in, ends) {
		t.Errorf("invalid schedule %v", ends)
	}
	return rep
}

// Verify checks that an engine proves the optimum, with the same schedule on two threads, and that
// its bound stays true when it is stopped at a random point or is short of memory.
func Verify(t *testing.T, engine search.Engine, in *instance.Instance, optimum int64, rng *rand.Rand) {
	t.Helper()
	var polls, allowed atomic.Int64
	allowed.Store(1 << 62)
	limits := Unlimited()
	limits.Stop = func() bool { return polls.Add(1) > allowed.Load() }
	limits.Grain = []int{0, 1, 200}[rng.IntN(3)] // Small instances are not cut up otherwise.
	first := Run(t, engine, in, limits)
	if first.Value() != optimum || first.Bound() != optimum {
		t.Errorf("value %d, bound %d; the optimum is %d", first.Value(), first.Bound(), optimum)
	}
	cut := rng.Int64N(polls.Load() + 1)
	if rng.IntN(16) == 0 {
		limits.Threads = 2
		if again := Run(t, engine, in, limits); !slices.Equal(again.Best(), first.Best()) {
			t.Errorf("two threads give %v, and one gives %v", again.Best(), first.Best())
		}
	}
	polls.Store(0)
	allowed.Store(cut)
	if rng.IntN(4) == 0 {
		limits.Memory = 1 << (6 + rng.IntN(12))
	}
	if rep := Run(t, engine, in, limits); rep.Value() < optimum || rep.Bound() > optimum {
		t.Errorf("stopped after %d polls with %d bytes: value %d, bound %d; the optimum is %d",
			allowed.Load(), limits.Memory, rep.Value(), rep.Bound(), optimum)
	}
}

// Valid reports whether some schedule completes the jobs at these times, or with preemption by them.
func Valid(in *instance.Instance, ends []instance.Time) bool {
	ready := make([]int64, len(ends))
	for _, j := range in.Graph.Order(len(ends)) {
		job := in.Jobs[j]
		ready[j] = job.R
		for _, i := range in.Graph.Preds(j) {
			if ready[j] = max(ready[j], ready[i]+in.Jobs[i].P); ends[i] > ends[j]-job.P {
				return false
			}
		}
		if ends[j] < ready[j]+job.P || ends[j] > job.Deadline {
			return false
		}
	}
	for j, job := range in.Jobs {
		if in.Preemptive && !windowsFit(in, ready, ends, ends[j]) || !in.Preemptive && running(in, ends, ends[j]-job.P) > in.Machines {
			return false
		}
	}
	return true
}

// windowsFit reports whether one machine can do the jobs that must end by the given time.
func windowsFit(in *instance.Instance, ready, ends []int64, by int64) bool {
	var free int64
	for _, j := range instance.SortedBy(ready) {
		if ends[j] <= by {
			free = max(free, ready[j]) + in.Jobs[j].P
		}
	}
	return free <= by
}

func running(in *instance.Instance, ends []int64, at int64) (count int) {
	for j, job := range in.Jobs {
		if ends[j]-job.P <= at && at < ends[j] {
			count++
		}
	}
	return count
}

// Describe prints an instance for a failure message.
func Describe(in *instance.Instance) string {
	lines := []string{fmt.Sprintf("objective %d, %d machines, preemptive %v", in.Objective, in.Machines, in.Preemptive)}
	for j, job := range in.Jobs {
		lines = append(lines, fmt.Sprintf("%d: %+v after %v", j, job, in.Graph.Preds(j)))
	}
	return strings.ReplaceAll(strings.Join(lines, "\n"), fmt.Sprint(int64(instance.Never)), "never")
}

// Seed offers a poor schedule, and reports whether it meets the deadlines.
func Seed(in *instance.Instance, rep *search.Reporter) bool {
	return rep.Offer(in.Schedule(in.Respecting(in.Tightened().ByDeadline()))) != instance.Never
}

// SecondBest returns a schedule just above the optimum, under which the pruning is at its sharpest.
func SecondBest(in *instance.Instance, optimum int64, rng *rand.Rand) (best []instance.Time) {
	order, lowest := in.Respecting(in.ByDeadline()), int64(instance.Never)
	for range 300 {
		a, b := rng.IntN(len(order)), rng.IntN(len(order))
		order[a], order[b] = order[b], order[a]
		ends := in.Schedule(in.Respecting(order))
		if value := in.Value(ends); value > optimum && value < lowest {
			best, lowest = ends, value
		} else if lowest != instance.Never {
			order[a], order[b] = order[b], order[a]
		}
	}
	return best
}

// Sums are the sum objectives, with the richer one twice.
var Sums = []instance.Objective{instance.Tardiness, instance.Tardiness, instance.Late}

// Maximum is the max objective.
var Maximum = []instance.Objective{instance.Lateness}
