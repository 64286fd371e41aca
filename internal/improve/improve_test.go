package improve

import (
	"math/rand/v2"
	"testing"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/oracle"
	"github.com/takt/takt/internal/search"
)

func TestAnnealingUsuallyFindsTheOptimum(t *testing.T) {
	for name, shape := range map[string]oracle.Shape{"line": {}, "lanes": {Machines: 3}, "holes": {Preemptive: true}} {
		shape.MinJobs, shape.MaxJobs, shape.Objectives, shape.Deadlines, shape.Precedence = 6, 8, oracle.Sums, true, true
		found, cases := 0, 0
		oracle.Each(t, 200, shape, func(raw *instance.Instance, _ *rand.Rand) {
			in, _ := raw.Normalize()
			in = in.Tightened()
			oracle.Run(t, Construct, in, oracle.Unlimited())
			rep := oracle.Run(t, func(in *instance.Instance, rep *search.Reporter) {
				a := NewAnnealer(in, 1<<20)
				for run := 0; run < 4 && oracle.Seed(in, rep); run++ {
					if ends := a.Improve(rep.Best(), 5e5, rep.Stop); ends != nil {
						rep.Offer(ends)
					}
				}
			}, in, oracle.Unlimited())
			if rep.Best() != nil {
				if cases++; rep.Value() == oracle.Optimum(in) {
					found++
				}
			}
		})
		if found < cases*9/10 {
			t.Errorf("%s: only %d of %d optima", name, found, cases)
		}
	}
}
