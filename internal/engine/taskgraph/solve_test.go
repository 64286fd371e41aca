package taskgraph

import (
	"math/rand/v2"
	"testing"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/oracle"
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
