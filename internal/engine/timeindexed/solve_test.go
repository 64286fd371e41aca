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

// secondBest returns a schedule just above the optimum, under which the pruning is at its sharpest.
func secondBest(in *instance.Instance, optimum int64, rng *rand.Rand) (best []instance.Time) {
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

func TestMeetsOracle(t *testing.T) {
	for name, shape := range map[string]oracle.Shape{
		"plain":             {MaxJobs: 11, NoReleases: true},
		"releases":          {MaxJobs: 10, Objectives: oracle.Sums},
		"everything":        {MaxJobs: 10, Objectives: oracle.Sums, Deadlines: true, Precedence: true},
		"completion":        {MaxJobs: 10, Linear: true, Deadlines: true, Precedence: true},
		"machines":          {MaxJobs: 7, Machines: 3, Objectives: oracle.Sums, NoReleases: true, Deadlines: true},
		"machines released": {MaxJobs: 7, Machines: 3, Objectives: oracle.Sums, Deadlines: true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			shape.Short = true
			oracle.Each(t, 400, shape, func(raw *instance.Instance, rng *rand.Rand) {
				in, _ := raw.Normalize()
				in = in.Tightened()
				optimum := oracle.Optimum(in)
				if start := secondBest(in, optimum, rng); start != nil {
					oracle.Verify(t, engine(start, 12, 500), in, optimum, rng)
					oracle.Verify(t, engine(start, 1, 1), in, optimum, rng)
				}
			})
		})
	}
}
