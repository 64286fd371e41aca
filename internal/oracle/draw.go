package oracle

import (
	"iter"
	"math/rand/v2"
	"os"
	"strconv"
	"testing"

	"github.com/takt/takt/internal/instance"
)

// A Shape says which instances Draw may return.
type Shape struct {
	MinJobs, MaxJobs int
	Objectives       []instance.Objective
	Machines         int // at most; 0 means one
	Preemptive       bool
	Equal            bool // all durations are the same
	Linear           bool // weighted completion, or makespan
	Zeros            bool // some durations are 0
	NoReleases       bool
	Deadlines        bool // in some instances
	Precedence       bool // in some instances
	Short            bool // small times only
}

// Each runs check on the given number of seeded instances. The environment variable TAKT_CASES
// replaces the number, for long runs.
func Each(t *testing.T, cases int, shape Shape, check func(in *instance.Instance, rng *rand.Rand)) {
	t.Helper()
	if n, err := strconv.Atoi(os.Getenv("TAKT_CASES")); err == nil {
		cases = n
	}
	for seed := range uint64(cases) {
		rng := rand.New(rand.NewPCG(seed, 1))
		in := Draw(rng, shape)
		func() {
			passed := false
			defer func() {
				if !passed {
					t.Logf("seed %d: %s", seed, Describe(in))
					t.Fail()
				}
			}()
			check(in, rng)
			passed = !t.Failed()
		}()
		if t.Failed() {
			return
		}
	}
}

// Draw returns a random instance. Its ranges vary, so that ties, zero weights, bursts of releases,
// idle gaps, fine time units and huge weights all turn up often.
func Draw(rng *rand.Rand, s Shape) *instance.Instance {
	pick := func(values ...int64) int64 { return values[rng.IntN(len(values))] }
	n := max(1, s.MinJobs) + rng.IntN(s.MaxJobs-max(1, s.MinJobs)+1)
	in := &instance.Instance{Jobs: make([]instance.Job, n), Machines: 1 + rng.IntN(max(1, s.Machines)), Preemptive: s.Preemptive}
	if len(s.Objectives) > 0 {
		in.Objective = s.Objectives[rng.IntN(len(s.Objectives))]
	}
	longest, heaviest := pick(1, 2, 3, 5, 5, 10, 10, 30, 86400), pick(1, 2, 4, 10, 100, 100, 1e9)
	if s.Short {
		longest = pick(1, 2, 3, 5, 10, 20)
	}
	var work int64
	for j := range in.Jobs {
		job := &in.Jobs[j]
		job.P, job.W, job.Deadline = longest, 1+rng.Int64N(heaviest), instance.Never
		if heaviest == 1e9 && n%2 == 0 { // weights of every size
			job.W = 1 + job.W>>(job.W%30)
		}
		if !s.Equal {
			job.P = 1 + rng.Int64N(longest)
		}
		if s.Zeros && rng.IntN(6) == 0 {
			job.P = 0
		}
		if rng.IntN(20) == 0 {
			job.W = 0
		}
		work += job.P
	}
	work = work/int64(in.Machines) + 1
	spread, slack, rising := work*pick(0, 3, 6, 6, 8, 10, 10, 20)/10, work*pick(0, 1, 3, 3, 6, 10)/10, rng.IntN(4) == 0
	deadlines := s.Deadlines && rng.IntN(2) == 0
	for j := range in.Jobs {
		job := &in.Jobs[j]
		r := rng.Int64N(spread + 1)
		if j > 0 && rng.IntN(8) == 0 {
			r = in.Jobs[j-1].R
		}
		if !s.NoReleases {
			job.R = r
		}
		if rising {
			job.W = 1 + job.W/8 + int64(float64(heaviest)*float64(r)/float64(spread+1))
		}
		if !s.Linear {
			job.D = r + job.P + rng.Int64N(slack+longest) - longest/2
			if j > 0 && rng.IntN(12) == 0 {
				job.D = instance.Never
			}
		}
		if deadlines && rng.IntN(3) == 0 {
			job.Deadline = job.R + job.P + rng.Int64N(work+1)
		}
	}
	if s.Precedence && rng.IntN(3) > 0 {
		in.Graph = drawGraph(rng, n, float64(pick(1, 2, 4, 8))/float64(2*n+8))
	}
	return in
}

func drawGraph(rng *rand.Rand, n int, density float64) *instance.Graph {
	var arcs []instance.Arc
	order := rng.Perm(n)
	for a, from := range order {
		for _, to := range order[a+1:] {
			if rng.Float64() < density {
				arcs = append(arcs, instance.Arc{From: int32(from), To: int32(to)})
			}
		}
	}
	g, _ := instance.NewGraph(n, arcs)
	return g
}

// Orders yields every order of n jobs. Each is valid until the next.
func Orders(n int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		order := instance.Identity(n)
		var permute func(k int) bool
		permute = func(k int) bool {
			for i := k; i < n; i++ {
				order[k], order[i] = order[i], order[k]
				more := permute(k + 1)
				if order[k], order[i] = order[i], order[k]; !more {
					return false
				}
			}
			return k < n || yield(order)
		}
		permute(0)
	}
}
