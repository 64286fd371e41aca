package taskgraph

import (
	"math/rand/v2"
	"testing"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/oracle"
	"github.com/takt/takt/internal/search"
)

func TestMeetsOracle(t *testing.T) {
	for mix := range 8 {
		shape := oracle.Shape{
			MaxJobs: 8, Machines: 4, Objectives: oracle.Maximum, Precedence: true,
			Zeros: mix&1 != 0, Deadlines: mix&1 != 0, Linear: mix&2 != 0, NoReleases: mix&2 != 0, Equal: mix&4 != 0,
		}
		oracle.Each(t, 400, shape, func(raw *instance.Instance, rng *rand.Rand) {
			in, _ := raw.Normalize()
			oracle.Verify(t, Solve, in, oracle.Optimum(in), rng)
		})
	}
}

// layered draws a graph whose layers are almost in series, where bounds are weak and trades common.
func layered(in *instance.Instance, rng *rand.Rand) {
	var arcs []instance.Arc
	for previous, first := 0, 0; first < len(in.Jobs); {
		next := min(len(in.Jobs), first+1+rng.IntN(2*in.Machines+1))
		for j := first; j < next; j++ {
			for i := previous; i < first; i++ {
				if rng.IntN(3) > 0 {
					arcs = append(arcs, instance.Arc{From: int32(i), To: int32(j)})
				}
			}
		}
		previous, first = first, next
	}
	in.Graph, _ = instance.NewGraph(len(in.Jobs), arcs)
}

// checkEveryMeans asks each means alone about the optimum and the target below it, since in Solve
// list scheduling and the simple bounds would answer first.
func checkEveryMeans(t *testing.T, in *instance.Instance, optimum int64) {
	t.Helper()
	if optimum == instance.Never {
		return
	}
	s := &solver{in: in, rep: search.NewReporter(in, oracle.Unlimited(), nil)}
	if bound := energyBound(in); bound > optimum {
		t.Errorf("the energy bound is %d; the optimum is %d", bound, optimum)
	}
	narrowed := &attempt{windows: in.Within(optimum)}
	if !narrow(narrowed.windows, s.rep) || s.refutesByParts(narrowed, 1e7, 1<<20) {
		t.Fatalf("the optimum %d is refuted", optimum)
	}
	below := in.Within(optimum - 1)
	for windows, want := range map[*instance.Instance]search.Verdict{
		in.Within(optimum): search.Reached, narrowed.windows: search.Reached, below: search.Refuted,
	} {
		if !windows.All(func(job instance.Job) bool { return job.R+job.P <= job.Deadline }) && windows == below {
			continue
		}
		for _, side := range []*instance.Instance{windows, mirrored(windows)} {
			verdict, order, _ := newTree(newNetwork(side), 1<<20).decide(1e9, s.rep.Stop)
			if verdict != want || want == search.Reached && overrunOf(side, side.Schedule(side.ZerosFirst(order))) > 0 {
				t.Errorf("verdict %d with %v, want %d; the optimum is %d", verdict, order, want, optimum)
			}
		}
	}
}

func TestEveryMeansMeetsOracle(t *testing.T) {
	for mix := range 4 {
		shape := oracle.Shape{
			MinJobs: 5, MaxJobs: 8, Machines: 3, Objectives: oracle.Maximum, Precedence: true,
			Zeros: mix == 0, Deadlines: mix == 0, Linear: mix > 1, NoReleases: mix > 1,
		}
		oracle.Each(t, 150, shape, func(raw *instance.Instance, rng *rand.Rand) {
			if mix%2 == 1 {
				layered(raw, rng)
			}
			in, _ := raw.Normalize()
			if in.Objective == instance.Lateness {
				checkEveryMeans(t, in, oracle.Optimum(in))
			}
		})
	}
}

func TestUnitGraphsMeetOracle(t *testing.T) {
	shape := oracle.Shape{MinJobs: 15, MaxJobs: 30, Machines: 4, Objectives: oracle.Maximum, Linear: true, NoReleases: true, Equal: true}
	oracle.Each(t, 300, shape, func(raw *instance.Instance, rng *rand.Rand) {
		layered(raw, rng)
		in, _ := raw.Normalize()
		optimum := oracle.UnitSteps(in)
		checkEveryMeans(t, in, optimum)
		oracle.Verify(t, Solve, in, optimum, rng)
	})
}

// With thousands of jobs, a guard against overflow must not cut real machine time short.
func TestWorkFitsALongWindow(t *testing.T) {
	const n, p = 4800, 2e11
	in := &instance.Instance{Machines: 2, Objective: instance.Lateness, Jobs: make([]instance.Job, n)}
	for deadline, want := range map[int64]bool{n / 2 * p: true, n/2*p - 1: false} {
		for j := range in.Jobs {
			in.Jobs[j] = instance.Job{P: p, Deadline: deadline}
		}
		tree := newTree(newNetwork(in), 1<<20)
		if got := tree.workFits(tree.slots[:2]); got != want {
			t.Errorf("by %d the work fits: %v", deadline, got)
		}
	}
}
