// Package regret finds the order with the least worst-case regret for weighted completion on one
// machine, when each duration is known only as an interval.
//
// A job's level is its duration over its weight, and Smith's rule orders by level. Let u(t) be the
// weight of the jobs above level t. A scenario's optimum is then ½∫u² + ½Σpw, so an order's regret
// is a concave quadratic function of which jobs take their longest duration.
//
// The best order need not follow the dominance order: with a job of uncertain level between them,
// two fixed jobs may do best the wrong way round. So the search assumes nothing within a group.
package regret

import "github.com/takt/takt/internal/instance"

// A Job takes from Min to Max. Its weight W is positive.
type Job struct{ Min, Max, W int64 }

// A Group is a set of jobs, with the ends of their intervals in order of level.
type Group struct {
	jobs   []Job
	events []int32   // 2j for the lower end of job j, and 2j+1 for the upper
	levels []float64 // of the events
	spans  [][2]int32
	weight int64
	margin float64 // above any rounding error in a sum of costs
}

// NewGroup takes the events in exact order of level, each job's lower end before its upper.
func NewGroup(jobs []Job, events []int32) *Group {
	g := &Group{jobs: jobs, events: events, levels: make([]float64, len(events)), spans: make([][2]int32, len(jobs))}
	for k, e := range events {
		g.levels[k], g.spans[e/2][e%2] = float64(g.duration(e))/float64(jobs[e/2].W), int32(k)
	}
	var work float64
	for _, job := range jobs {
		g.weight, work = g.weight+job.W, work+float64(job.Max)
	}
	g.margin = float64(g.weight) * work * g.roundoff()
	return g
}

// roundoff is above the relative error of any float here: of a sum with a few terms for each job, or
// of an average that forgets its past and is updated a few thousand times.
func (g *Group) roundoff() float64 { return 0x1p-52 * float64(1<<17+16*len(g.jobs)) }

func (g *Group) duration(event int32) int64 {
	if event%2 == 1 {
		return g.jobs[event/2].Max
	}
	return g.jobs[event/2].Min
}

// A Scenario says which jobs take their longest duration. The others take their shortest.
type Scenario []bool

func (s Scenario) has(event int32) bool { return s[event/2] == (event%2 == 1) }

// behind returns, for each job, its own weight and that of the jobs after it in the order. The cost
// of the order is the sum of these times the durations.
func (g *Group) behind(order []int) []int64 {
	weights, left := make([]int64, len(order)), g.weight
	for _, j := range order {
		weights[j], left = left, left-g.jobs[j].W
	}
	return weights
}

// optimum returns the least cost in a scenario.
func (g *Group) optimum(s Scenario) (cost int64) {
	left := g.weight
	for _, e := range g.events {
		if s.has(e) {
			cost, left = cost+g.duration(e)*left, left-g.jobs[e/2].W
		}
	}
	return cost
}

// regretIn returns the regret of an order, given by behind, in a scenario.
func (g *Group) regretIn(behind []int64, s Scenario) int64 {
	regret := -g.optimum(s)
	for j, job := range g.jobs {
		if regret += job.Min * behind[j]; s[j] {
			regret += (job.Max - job.Min) * behind[j]
		}
	}
	return regret
}

// midpointOrder returns Smith's order for the midpoints of the intervals.
func (g *Group) midpointOrder() []int {
	in := instance.Instance{Jobs: make([]instance.Job, len(g.jobs))}
	for j, job := range g.jobs {
		in.Jobs[j] = instance.Job{P: job.Min + job.Max, W: job.W}
	}
	return in.ByRatio()
}

// quickBound bounds the regret of any order in O(n). Take two scenarios that give each job opposite
// ends. No order does better on their average than the midpoint order.
func (g *Group) quickBound(midpoint []int) int64 {
	one, other := make(Scenario, len(g.jobs)), make(Scenario, len(g.jobs))
	for k, j := range midpoint {
		one[j], other[j] = k%2 == 0, k%2 == 1
	}
	behind := g.behind(midpoint)
	return (g.regretIn(behind, one) + g.regretIn(behind, other) + 1) / 2
}
