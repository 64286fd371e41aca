package dispatch

import (
	"fmt"

	"github.com/takt/takt/internal/engine/equal"
	"github.com/takt/takt/internal/engine/equalpmtn"
	"github.com/takt/takt/internal/engine/lateness"
	"github.com/takt/takt/internal/engine/packing"
	"github.com/takt/takt/internal/engine/rules"
	"github.com/takt/takt/internal/engine/timeindexed"
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/price"
	"github.com/takt/takt/internal/search"
)

// About describes a method to users.
type About struct{ Name, Problems, Complexity string }

// A method is an engine with the instances that it takes.
type method struct {
	About
	needs  []need
	engine search.Engine
}

// A need is a condition on a normalized instance.
type need struct {
	words string
	met   func(*instance.Instance) bool
}

var (
	oneMachine     = need{"one machine", func(in *instance.Instance) bool { return in.Machines == 1 }}
	preemption     = need{"preemption", func(in *instance.Instance) bool { return in.Preemptive }}
	noPreemption   = need{"no preemption", func(in *instance.Instance) bool { return !in.Preemptive }}
	equalDurations = need{"equal durations above 0", func(in *instance.Instance) bool {
		return in.EqualDurations() && positiveDurations.met(in)
	}}
	noDeadlines       = need{"no deadlines", func(in *instance.Instance) bool { return !in.HasDeadlines() }}
	noPrecedence      = need{"no precedence", func(in *instance.Instance) bool { return in.Graph == nil }}
	completion        = need{"weighted completion", (*instance.Instance).Linear}
	sum               = need{"a weighted objective", func(in *instance.Instance) bool { return in.Objective != instance.Lateness }}
	maximum           = need{"makespan or max-lateness", func(in *instance.Instance) bool { return in.Objective == instance.Lateness }}
	lateJobs          = need{"weighted-late", func(in *instance.Instance) bool { return in.Objective == instance.Late }}
	earlyDues         = need{"smaller due dates", func(in *instance.Instance) bool { return rules.LawlerMooreCells(in) < 2e9 }}
	precedenceOnOne   = need{"one machine or no precedence", func(in *instance.Instance) bool { return in.Machines == 1 || in.Graph == nil }}
	twoMachines       = need{"two machines", func(in *instance.Instance) bool { return in.Machines == 2 }}
	forest            = need{"precedence in the shape of trees", rules.IsForest}
	smallGraph        = need{"at most 30,000 jobs", func(in *instance.Instance) bool { return len(in.Jobs) <= 30_000 }}
	oneDueDate        = forAll("the makespan", func(job instance.Job) bool { return job.D == 0 })
	unitDurations     = forAll("equal durations", func(job instance.Job) bool { return job.P == 1 })
	noReleases        = forAll("no releases", func(job instance.Job) bool { return job.R == 0 })
	equalWeights      = forAll("equal weights", func(job instance.Job) bool { return job.W == 1 })
	positiveDurations = forAll("no jobs of duration 0 in the precedence", func(job instance.Job) bool { return job.P > 0 })
)

func forAll(words string, ok func(instance.Job) bool) need {
	return need{words, func(in *instance.Instance) bool { return in.All(ok) }}
}

// methods stand in the order in which "auto" tries them.
var methods = []method{
	{About{"smith", "1||ΣwjCj", "O(n log n)"},
		[]need{oneMachine, completion, noReleases, noDeadlines, noPrecedence}, rules.Smith},
	{About{"shortest-first", "P||ΣCj", "O(n log n)"},
		[]need{completion, equalWeights, noReleases, noDeadlines, noPrecedence}, rules.Smith},
	{About{"earliest-due-date", "1||Lmax", "O(n log n)"},
		[]need{oneMachine, maximum, noReleases, noDeadlines, noPrecedence}, rules.Lawler},
	{About{"lawler", "1|prec,d̄j|Lmax", "O(n log n)"},
		[]need{oneMachine, maximum, noReleases}, rules.Lawler},
	{About{"moore-hodgson", "1||ΣUj", "O(n log n)"},
		[]need{oneMachine, lateJobs, equalWeights, noReleases, noDeadlines, noPrecedence}, rules.MooreHodgson},
	{About{"lawler-moore", "1||ΣwjUj", "O(Σdj)"},
		[]need{oneMachine, lateJobs, noReleases, noDeadlines, noPrecedence, earlyDues}, orElse(rules.LawlerMoore, general)},
	{About{"shortest-remaining", "1|pmtn,rj|ΣCj", "O(n log n)"},
		[]need{preemption, completion, equalWeights, noDeadlines, noPrecedence}, rules.ShortestRemaining},
	{About{"preemptive-due-date", "1|pmtn,prec,rj,d̄j|Lmax", "O(n log n) per target"},
		[]need{preemption, maximum}, lateness.Solve},
	{About{"carlier", "1|prec,rj,d̄j|Lmax", "exponential"},
		[]need{oneMachine, noPreemption, maximum}, lateness.Solve},
	{About{"hu", "P|tree,pj=p|Cmax", "O(n log n)"},
		append([]need{unitDurations, forest}, plainMakespan...), rules.Hu},
	{About{"coffman-graham", "P2|prec,pj=p|Cmax", "O(n·arcs)"},
		append([]need{unitDurations, twoMachines, smallGraph}, plainMakespan...), orElse(rules.CoffmanGraham, inSeries)},
	{About{"packing", "P||Cmax", "exponential"},
		append([]need{noPrecedence}, plainMakespan...), packing.Solve},
	{About{"task-graph", "P|prec,rj,d̄j|Lmax", "exponential"},
		[]need{noPreemption, maximum}, inSeries},
	{About{"equal-preemptive", "1|pmtn,rj,pj=p|ΣwjCj", "exponential"},
		[]need{preemption, equalDurations, completion, noDeadlines, noPrecedence}, split(orElse(equalpmtn.Solve, general))},
	{About{"equal-length", "P|rj,pj=p|any sum", "exponential"},
		[]need{noPreemption, equalDurations, sum, noDeadlines, noPrecedence}, split(orElse(equalLength, general))},
	{About{"time-indexed", "1|prec,rj,d̄j|any sum; P without prec", "exponential"},
		timeIndexedNeeds, split(general)},
	{About{"subsets", "any problem with a sum", "exponential"},
		[]need{sum}, split(withPrices(proveBySubsets))},
}

var (
	timeIndexedNeeds = []need{sum, noPreemption, positiveDurations, precedenceOnOne}
	plainMakespan    = []need{noPreemption, maximum, oneDueDate, noReleases, noDeadlines}
)

// general takes any instance with a sum objective.
func general(in *instance.Instance, rep *search.Reporter) {
	if lacks(timeIndexedNeeds, in) == "" && suitsGrid(in) {
		withPrices(proveByTimes)(in, rep)
	} else {
		withPrices(proveBySubsets)(in, rep)
	}
}

// suitsGrid reports whether an instance is neither so small nor in so fine a unit that the subsets
// do better than a grid of times.
func suitsGrid(in *instance.Instance) bool {
	return len(in.Jobs) > fewJobs && timeindexed.Size(in)/float64(len(in.Jobs)) < 2e6
}

// equalLength lets the prices go first on a long list, where the first assignment takes a while. On
// a very long one they do all the work.
func equalLength(in *instance.Instance, rep *search.Reporter) {
	switch n := len(in.Jobs); {
	case n <= 2*manyJobs:
		equal.Solve(in, rep)
	case n <= maxEqual:
		prepared(func(in *instance.Instance, rep *search.Reporter) {
			prices := price.NewLadder(in, rep)
			prices.Climb(n / 4)
			costs := make([]int64, n)
			for j, cost := range prices.Costs {
				costs[j] = prices.Scale.Bound(cost)
			}
			equal.SolveFrom(in, rep, costs)
		})(in, rep)
	}
}

// orElse runs a second engine if the first gives up.
func orElse(first, second search.Engine) search.Engine {
	return func(in *instance.Instance, rep *search.Reporter) {
		if first(in, rep); !rep.Proved() && (!rep.Stop() || rep.Best() == nil) {
			second(in, rep)
		}
	}
}

// lacks returns the first of the needs that the instance does not meet, or "".
func lacks(needs []need, in *instance.Instance) string {
	for _, n := range needs {
		if !n.met(in) {
			return n.words
		}
	}
	return ""
}

// Catalogue describes the methods that New accepts besides "auto".
func Catalogue() (all []About) {
	for _, m := range methods {
		all = append(all, m.About)
	}
	return all
}

func choose(in *instance.Instance, name string) (*method, error) {
	auto := name == "" || name == "auto"
	for i := range methods {
		m := &methods[i]
		if !auto && m.Name != name {
			continue
		}
		lack := lacks(m.needs, in)
		if lack == "" && (!auto || m.Name != "time-indexed" || suitsGrid(in)) {
			return m, nil
		}
		if !auto {
			return nil, fmt.Errorf("is %s, which needs %s", name, lack)
		}
	}
	return nil, fmt.Errorf("is %q, which is not known", name)
}
