package taskgraph

import (
	"math/rand/v2"
	"testing"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/oracle"
	"github.com/takt/takt/internal/search"
)

func TestEveningOutGivesValidSchedulesAndOftenBetterOnes(t *testing.T) {
	shape := oracle.Shape{MinJobs: 20, MaxJobs: 40, Objectives: oracle.Maximum, Linear: true, NoReleases: true, Zeros: true, Precedence: true}
	better, cases := 0, 0
	oracle.Each(t, 100, shape, func(raw *instance.Instance, rng *rand.Rand) {
		for j, job := range raw.Jobs {
			raw.Jobs[j].P = min(job.P, 1) * (1000 + rng.Int64N(100_000))
		}
		raw.Machines = 2 + rng.IntN(2)
		in, _ := raw.Normalize()
		oracle.Run(t, func(in *instance.Instance, rep *search.Reporter) {
			Begin(in, rep)
			before := rep.Value()
			if even(in, max(rep.Bound(), before-2000), 1e6, rng, rep); rep.Value() < before {
				better++
			}
			cases++
		}, in, oracle.Unlimited())
	})
	if better < cases/2 {
		t.Errorf("only %d of %d schedules got better", better, cases)
	}
}
