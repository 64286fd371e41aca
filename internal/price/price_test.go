package price

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/oracle"
	"github.com/takt/takt/internal/search"
)

// eachTable checks instances with random prices, some of them negative.
func eachTable(t *testing.T, check func(in *instance.Instance, table *Table)) {
	for _, preemptive := range []bool{false, true} {
		shape := oracle.Shape{MaxJobs: 7, Objectives: oracle.Sums, Zeros: true, Deadlines: true, Short: true, Preemptive: preemptive}
		if !preemptive {
			shape.Machines = 3
		}
		oracle.Each(t, 250, shape, func(raw *instance.Instance, rng *rand.Rand) {
			in, _ := raw.Normalize()
			if !in.All(func(job instance.Job) bool { return job.R+job.P <= job.Deadline }) {
				return
			}
			table := newTable(in, search.NewReporter(in, oracle.Unlimited(), nil), 4, in.Horizon()+1, uint(rng.IntN(4)), make([]instance.Time, len(in.Jobs)))
			prices, size := make([]int64, table.buckets), 1+in.Jobs[0].W<<rng.IntN(6)
			for k := range prices {
				prices[k] = rng.Int64N(size)*int64(len(prices)-k) - size/4
			}
			table.evaluate(prices, make([]float64, len(prices)))
			check(in, table)
		})
	}
}

func TestAnyPricesGiveABound(t *testing.T) {
	eachTable(t, func(in *instance.Instance, table *Table) {
		if bound, optimum := table.Scale.Bound(table.Bound()), oracle.Optimum(in); bound > optimum {
			t.Errorf("bound %d is above the optimum %d", bound, optimum)
		}
	})
}

func TestCostsCurvesAndWindowsMatchTheDefinition(t *testing.T) {
	eachTable(t, func(in *instance.Instance, table *Table) {
		for j, job := range in.Jobs {
			curve, least, room := table.Curve(j), int64(instance.Never), 20*job.W
			first, last := table.Window(j, room)
			for end := min(job.Deadline, in.Horizon()+2*job.P+20); end >= job.R+job.P; end-- {
				var units []int64
				for time := job.R; time < end; time++ {
					units = append(units, -table.prices[table.bucket(time)])
				}
				if in.Preemptive {
					slices.Sort(units)
				}
				cost := table.Scale.Up(in.Cost(j, end))
				for _, price := range units[len(units)-int(job.P):] {
					cost -= price
				}
				if least = min(least, cost); curve.From(end) != least {
					t.Fatalf("job %d from %d costs %d, want %d", j, end, curve.From(end), least)
				}
				if !in.Preemptive && cost-table.Costs[j] <= room && (end < first || end > last) {
					t.Fatalf("job %d: %d is outside the window from %d to %d", j, end, first, last)
				}
			}
		}
	})
}

func TestBusyTimeBound(t *testing.T) {
	for _, shape := range []oracle.Shape{{Machines: 3, Linear: true}, {Preemptive: true, Linear: true}, {Machines: 2}} {
		shape.MaxJobs, shape.Zeros = 7, true
		oracle.Each(t, 1000, shape, func(raw *instance.Instance, _ *rand.Rand) {
			in, _ := raw.Normalize()
			bound, optimum := BusyTimeBound(in), oracle.Optimum(in)
			smith := shape.Linear && in.Machines == 1 && in.All(func(job instance.Job) bool { return job.R == 0 })
			if bound > optimum || smith && float64(bound) < 0.999*float64(optimum)-1 {
				t.Errorf("bound %d; the optimum is %d", bound, optimum)
			}
		})
	}
}

// A long list is steered by a sample, which must never be taken for a bound.
func TestLongListsGetACloseTrueBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	raw := &instance.Instance{Jobs: make([]instance.Job, 4000), Machines: 1}
	for j := range raw.Jobs {
		raw.Jobs[j] = instance.Job{P: 1 + rng.Int64N(100), W: 1 + rng.Int64N(10), Deadline: instance.Never}
	}
	in, _ := raw.Normalize()
	rep := search.NewReporter(in, oracle.Unlimited(), nil)
	oracle.Seed(in, rep)
	NewLadder(in, rep).Climb(64)
	if optimum := in.Value(in.Schedule(in.ByRatio())); rep.Bound() > optimum || rep.Bound() < optimum/100*97 || rep.Value() > optimum/100*101 {
		t.Errorf("value %d, bound %d; the optimum is %d", rep.Value(), rep.Bound(), optimum)
	}
}
