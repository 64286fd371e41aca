package dispatch

import (
	"math/rand/v2"
	"testing"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/oracle"
)

func TestSeriesCutsMatchTheDefinition(t *testing.T) {
	shape := oracle.Shape{MaxJobs: 8, Machines: 3, Objectives: oracle.Maximum, Linear: true, NoReleases: true, Zeros: true}
	oracle.Each(t, 1000, shape, func(raw *instance.Instance, rng *rand.Rand) {
		n := len(raw.Jobs)
		var arcs []instance.Arc
		for to := range int32(n) {
			for from := range to {
				if rng.IntN(5) > 1 {
					arcs = append(arcs, instance.Arc{From: from, To: to})
				}
			}
		}
		raw.Graph, _ = instance.NewGraph(n, arcs)
		in, _ := raw.Normalize()
		order, ancestors, want := in.Graph.Order(n), in.Graph.Ancestors(n), 1
		for k := 1; k < n && in.Graph != nil; k++ {
			cut := 1
			for _, i := range order[:k] {
				for _, j := range order[k:] {
					if !ancestors[j].Has(i) {
						cut = 0
					}
				}
			}
			want += cut
		}
		if groups := cutInSeries(in); len(groups) != want {
			t.Errorf("got %v, want %d groups", groups, want)
		}
		oracle.Verify(t, inSeries, in, oracle.Optimum(in), rng)
	})
}
