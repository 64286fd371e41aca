package rules

import (
	"math/rand/v2"
	"testing"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/oracle"
	"github.com/takt/takt/internal/search"
)

func TestRulesMeetOracle(t *testing.T) {
	late := []instance.Objective{instance.Late}
	for name, c := range map[string]struct {
		rule       search.Engine
		shape      oracle.Shape
		unweighted bool
	}{
		"Smith":              {Smith, oracle.Shape{Linear: true, NoReleases: true}, false},
		"shortest first":     {Smith, oracle.Shape{Linear: true, NoReleases: true, Machines: 3}, true},
		"Lawler":             {Lawler, oracle.Shape{Objectives: oracle.Maximum, NoReleases: true, Deadlines: true, Precedence: true}, false},
		"Moore-Hodgson":      {MooreHodgson, oracle.Shape{Objectives: late, NoReleases: true}, true},
		"Lawler-Moore":       {LawlerMoore, oracle.Shape{Objectives: late, NoReleases: true, Short: true}, false},
		"shortest remaining": {ShortestRemaining, oracle.Shape{Linear: true, Preemptive: true}, true},
	} {
		t.Run(name, func(t *testing.T) {
			c.shape.MaxJobs, c.shape.Zeros = 7, true
			oracle.Each(t, 1000, c.shape, func(raw *instance.Instance, rng *rand.Rand) {
				for j := range raw.Jobs {
					if c.unweighted {
						raw.Jobs[j].W = 1
					}
				}
				if in, _ := raw.Normalize(); !c.unweighted || in.All(func(job instance.Job) bool { return job.W == 1 }) {
					oracle.Verify(t, c.rule, in, oracle.Optimum(in), rng)
				}
			})
		})
	}
}

func TestUnitRulesMeetOracle(t *testing.T) {
	shape := oracle.Shape{MaxJobs: 12, Machines: 4, Objectives: oracle.Maximum, Linear: true, NoReleases: true, Equal: true, Precedence: true}
	oracle.Each(t, 1500, shape, func(raw *instance.Instance, rng *rand.Rand) {
		in, _ := raw.Normalize()
		two := *in
		two.Machines = 2
		if rep := oracle.Run(t, CoffmanGraham, &two, oracle.Unlimited()); rep.Value() != oracle.UnitSteps(&two) || !rep.Proved() {
			t.Errorf("Coffman-Graham takes %d steps", rep.Value())
		}
		var arcs []instance.Arc
		for j := 1; j < len(in.Jobs); j++ {
			if rng.IntN(6) > 0 {
				arcs = append(arcs, instance.Arc{From: int32(rng.IntN(j)), To: int32(j)})
			}
		}
		if in.Graph, _ = instance.NewGraph(len(in.Jobs), arcs); rng.IntN(2) == 0 {
			in.Graph = in.Graph.Reversed()
		}
		if !IsForest(in) {
			t.Error("it is not seen as a forest")
		}
		oracle.Verify(t, Hu, in, oracle.UnitSteps(in), rng)
	})
}
