// Package timeindexed solves the sum objectives without preemption, on a grid of times.
//
// One machine's work is a path in a graph of (job, completion time) nodes. With a reward for each
// job in place of "each job once", the shortest path gives a bound, and arcs on no short enough
// path can go. The graph is then tightened step by step, as in the successive sublimation of
// Tanaka, Fujikuma and Araki: first against pairs of jobs in the wrong order, then against leaving
// out or repeating chosen jobs. On one machine a search over sets of jobs ends it; on several,
// branching on completion times does.
package timeindexed

import (
	"github.com/takt/takt/internal/emmons"
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/price"
	"github.com/takt/takt/internal/search"
)

type solver struct {
	*graph
	grid
	in        *instance.Instance
	rep       *search.Reporter
	pause     int32   // the job number of a pause
	steps     []int32 // each job's duration on the grid
	rank      []int
	optional  []bool
	mayGiveUp []bool         // the optional jobs that the current branch does not insist on
	ancestors []instance.Set // nil without precedence
	settled   []instance.Set // the jobs known to come before each; nil unless emmons.Applies
	scale     search.Scale
	ceiling   int64 // on the rewards, so that no path overflows
	width     int   // of the first beam
	round     int   // steps of the ascent between two prunings
	links     []link
	centres   []int64 // each job's completion, in steps, from which the links count
	linkShift int
	evaluation
}

// An evaluation is what the last rewards gave.
type evaluation struct {
	offsets    []int64  // of the path's completions from the centres, by job
	rewards    []reward // one more than there are jobs, for pauses
	to, onward []int64
	path       []int32
	base       int64     // the bound, less the machines' paths
	errors     []float64 // how often recent paths left out or repeated each job
	usage      []usage
	paths      float64 // the weight of all paths in usage
	emphasis   float64
}

func newEvaluation(n int) evaluation {
	return evaluation{rewards: make([]reward, n+1), offsets: make([]int64, n), errors: make([]float64, n), usage: make([]usage, n), emphasis: 1}
}

// Size returns the most nodes that the graph of an instance can have.
func Size(in *instance.Instance) float64 {
	g := newGrid(in)
	return float64(len(in.Jobs)) * float64(g.horizon/g.step)
}

// Solve is an engine for a normalized and tightened instance with positive durations and a sum
// objective, with precedence only on one machine. The reporter must hold a schedule, and the
// prices must have been evaluated.
func Solve(in *instance.Instance, rep *search.Reporter, prices *price.Table) {
	if g := newGrid(in); 200*(g.horizon/g.step) > min(rep.Memory, 1<<33) {
		return
	}
	newSolver(in, rep).solve(prices)
}

func newSolver(in *instance.Instance, rep *search.Reporter) *solver {
	n := len(in.Jobs)
	s := &solver{
		grid: newGrid(in), in: in, rep: rep, pause: int32(n), ancestors: in.Graph.Ancestors(n), round: 10 + (n+min(2*n, in.Graph.Arcs()))/5, width: 500,
		evaluation: newEvaluation(n),
	}
	shortest := s.horizon + 1
	for j, job := range in.Jobs {
		s.steps, s.optional = append(s.steps, int32(min(job.P/s.step, 1<<30))), append(s.optional, in.Optional(j))
		shortest = min(shortest, job.P)
	}
	s.rank = emmons.Ranks(in)
	s.mayGiveUp = s.optional
	s.chooseLinks()
	terms, worst := in.Machines*int(s.horizon/shortest)+n, in.WorstValue()
	terms *= 1 + len(s.links)<<(linkBits+2)
	s.scale = search.NewScale(worst, 2*terms)
	s.ceiling = min(s.scale.Up(worst), instance.Never/4/int64(terms))
	return s
}

func (s *solver) solve(prices *price.Table) {
	if s.graph = s.buildByTime(prices); s.graph == nil {
		return
	}
	multipliers := make([]int64, len(s.in.Jobs)+len(s.links))
	for j, cost := range prices.Costs {
		multipliers[j] = int64(max(0, min(float64(s.ceiling), float64(cost)/float64(prices.Scale.Up(1))*float64(s.scale.Up(1)))))
	}
	ascent, share := s.newAscent(multipliers), 0.5
	if len(s.links) > 0 { // The prices knew nothing of the links.
		share = 0.1
	}
	if !s.tighten(ascent, share, instance.Never, func() bool { return s.pairCount() < 3*s.size() }) {
		return
	}
	if s.settled != nil {
		s.windowsFromGraph()
		s.settleOrder()
	}
	switch s.graph = s.buildByPairs(s.measure(ascent)); {
	case s.graph == nil:
	case s.in.Machines > 1:
		s.branchAndBound(ascent)
	default:
		s.sublimate(ascent)
	}
}

// sublimate takes turns in raising the bound, searching the graph, and refining it. The search gets
// about as much work as the bound.
func (s *solver) sublimate(ascent search.Ascent) {
	for width, refining := s.width, true; ; {
		before := s.rep.Spent()
		if !s.tighten(ascent, 0.15, instance.Never, nil) {
			return
		}
		budget, limit, value := s.rep.Spent()-before, s.measure(ascent), s.rep.Value()
		dropped, ok := s.sequence(width, limit)
		if !ok {
			return
		}
		if s.rep.Raise(s.scale.Bound(dropped + s.base)); dropped == instance.Never {
			s.rep.Prove()
		}
		if !refining || s.rep.Spent()-before < 5*budget/2 {
			width *= 3
		} else {
			width += 1 + width/4
		}
		// A much better schedule prunes more than refining would.
		if refining && !s.rep.Done() && value-s.rep.Value() <= (value-s.rep.Bound())/8 {
			if g := s.refine(s.offenders(), s.measure(ascent), min(s.rep.Memory/4, 1<<33)); g != nil {
				s.graph = g
			} else {
				refining = false
			}
		}
	}
}

func (s *solver) newAscent(multipliers []int64) search.Ascent {
	n := len(multipliers)
	gap := s.scale.Up(s.rep.Value()) - max(0, s.evaluate(multipliers, make([]float64, n)))
	return search.NewAscent(s.rep, s.evaluate, multipliers, s.ceiling, float64(gap)/float64(n), s.rep.Memory/16)
}

// evaluate is the bound as a search.Dual.
func (s *solver) evaluate(multipliers []int64, slope []float64) int64 {
	if cap(s.to) < len(s.nodes) {
		s.to, s.onward = make([]int64, len(s.nodes)), make([]int64, len(s.nodes))
	}
	s.setRewards(multipliers, slope)
	length, path := s.shortestPath(s.rewards, s.to, s.onward, s.path[:0], s.rep)
	m := int64(s.in.Machines)
	if s.path = path; length >= 2*instance.Never/m {
		return instance.Never
	}
	s.addPathSlope(slope)
	for j, g := range slope[:len(s.errors)] {
		s.errors[j] += min(1, g*g)
	}
	return s.base + m*length
}

// measure makes the lengths current for the ascent's best rewards. It returns the longest that one
// machine's path can be in a schedule better than the best, with all others on shortest paths.
func (s *solver) measure(ascent search.Ascent) (limit int64) {
	ascent.Refresh()
	s.rep.Share(2, func(side int) {
		if side == 0 {
			s.forward(s.rewards, s.to[:len(s.nodes)])
		} else {
			s.backward(s.rewards, s.onward)
		}
	})
	s.rep.Spend(2 * s.size())
	if ascent.Value() >= instance.Never {
		return -far
	}
	return s.to[s.sink()] + s.scale.Cutoff(s.rep.Value()) - ascent.Value()
}

// tighten raises the bound and prunes the graph, until a few rounds gain less than the given share
// of the gap, or enough says so. The lowest bound on the schedules outside the graph is others.
// It reports whether the graph may still hold a better schedule.
func (s *solver) tighten(ascent search.Ascent, share float64, others int64, enough func() bool) bool {
	const patience = 2
	cutoff := func() int64 { return s.scale.Cutoff(s.rep.Value()) }
	ascent.Refresh()
	prunedAt := int64(far)
	for history := []int64(nil); ; {
		s.rep.Raise(min(others, s.scale.Bound(ascent.Value())))
		gap := cutoff() - ascent.Value()
		if gap < 0 || s.rep.Done() {
			return false
		}
		history = append(history, ascent.Value())
		k := len(history) - 1 - patience
		stalled := k >= 0 && float64(ascent.Value()-history[k])+ascent.Wobble() <= share*float64(gap) || k >= 100
		if stalled || gap < prunedAt/10*9 {
			s.prune(s.rewards, s.to, s.onward, s.measure(ascent))
			prunedAt = gap
		}
		if stalled || enough != nil && enough() {
			return true
		}
		clear(s.errors)
		for step := 0; step < s.round && ascent.Value() <= cutoff() && !s.rep.Done(); step++ {
			ascent.Step(s.scale.Up(s.rep.Value()))
			s.rep.Spend(s.size()*2/3 + len(ascent.Best())*len(ascent.Best())/10)
			s.noteUsage()
		}
	}
}
