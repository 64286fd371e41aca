package lateness

import (
	"math/rand/v2"
	"testing"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/oracle"
)

func TestMeetsOracle(t *testing.T) {
	for _, shape := range []oracle.Shape{
		{MaxJobs: 8, Zeros: true, Deadlines: true, Precedence: true},
		{MaxJobs: 8, Zeros: true, Deadlines: true, Precedence: true, Linear: true},
		{MaxJobs: 10, Zeros: true, Deadlines: true, Precedence: true, Preemptive: true},
		{MinJobs: 9, MaxJobs: 12, Precedence: true},
	} {
		shape.Objectives = oracle.Maximum
		oracle.Each(t, 1500, shape, func(raw *instance.Instance, rng *rand.Rand) {
			in, _ := raw.Normalize()
			oracle.Verify(t, Solve, in, oracle.Optimum(in), rng)
		})
	}
}

// A long job before each short urgent one makes the search branch, in places that do not depend on
// each other.
func TestBranchingMeetsOracle(t *testing.T) {
	oracle.Each(t, 1000, oracle.Shape{MinJobs: 8, MaxJobs: 12, Objectives: oracle.Maximum, Precedence: true}, func(raw *instance.Instance, rng *rand.Rand) {
		for j := range raw.Jobs {
			job := &raw.Jobs[j]
			job.R, job.P = rng.Int64N(int64(7*len(raw.Jobs))), 1+rng.Int64N(2)
			if job.D = job.R + job.P + rng.Int64N(2); j%2 == 0 {
				job.P, job.D = 5+rng.Int64N(8), job.D+12+rng.Int64N(25)
			}
		}
		in, _ := raw.Normalize()
		oracle.Verify(t, Solve, in, oracle.Optimum(in), rng)
	})
}
