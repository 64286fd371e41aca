package timeindexed

import (
	"math/rand/v2"
	"testing"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/oracle"
	"github.com/takt/takt/internal/price"
	"github.com/takt/takt/internal/search"
)

// engine starts from the given schedule. With few steps in a round and a narrow beam, even small
// instances are refined and branched on.
func engine(start []instance.Time, round, width int) search.Engine {
	return func(in *instance.Instance, rep *search.Reporter) {
		rep.Offer(start)
		prices := price.NewLadder(in, rep).Table
		s := newSolver(in, rep)
		s.round, s.width = round, width
		s.solve(prices)
	}
}

func TestMeetsOracle(t *testing.T) {
	for name, shape := range map[string]oracle.Shape{
		"plain":             {MaxJobs: 11, NoReleases: true},
		"releases":          {MaxJobs: 10, Objectives: oracle.Sums},
		"everything":        {MaxJobs: 10, Objectives: oracle.Sums, Deadlines: true, Precedence: true},
		"completion":        {MaxJobs: 10, Linear: true, Deadlines: true, Precedence: true},
		"machines":          {MaxJobs: 7, Machines: 3, Objectives: oracle.Sums, NoReleases: true, Deadlines: true},
		"like jobs":         {MaxJobs: 8, Machines: 3, Equal: true, Deadlines: true},
		"machines released": {MaxJobs: 7, Machines: 3, Objectives: oracle.Sums, Deadlines: true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			shape.Short = true
			oracle.Each(t, 400, shape, func(raw *instance.Instance, rng *rand.Rand) {
				in, _ := raw.Normalize()
				in = in.Tightened()
				optimum := oracle.Optimum(in)
				if start := oracle.SecondBest(in, optimum, rng); start != nil {
					oracle.Verify(t, engine(start, 12, 500), in, optimum, rng)
					oracle.Verify(t, engine(start, 1, 1), in, optimum, rng)
				}
			})
		})
	}
}
