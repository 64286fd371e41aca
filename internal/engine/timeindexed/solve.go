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
	"cmp"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/price"
	"github.com/takt/takt/internal/search"
)

var dbg = os.Getenv("DBG") != ""
var K1, K2, K3, K4, K5, K6, K7 = 0.5, 0.3, 3.0, 0.5, 2.0, 0.0, 500.0
var t0 time.Time

type solver struct {
	*graph
	grid
	in        *instance.Instance
	rep       *search.Reporter
	pause     int32   // the job number of a pause
	steps     []int32 // each job's duration on the grid
	rank      []int
	optional  []bool
	ancestors []instance.Set // nil without precedence
	settled   []instance.Set // the jobs known to come before each; nil unless the instance is plain
	scale     search.Scale
	ceiling   int64 // on the rewards, so that no path overflows
	round     int   // steps of the ascent between two prunings

	// The last evaluation:
	rewards    []int64 // one more than there are jobs, for pauses
	to, onward []int64
	path       []int32
	base       int64     // the bound, less the machines' paths
	errors     []float64 // how often recent paths left out or repeated each job
	usage      []usage
	emphasis   float64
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
	newSolver(in, rep, 10+len(in.Jobs)/5).solve(prices)
}

func newSolver(in *instance.Instance, rep *search.Reporter, round int) *solver {
	n := len(in.Jobs)
	s := &solver{
		grid: newGrid(in), in: in, rep: rep, pause: int32(n), ancestors: in.Graph.Ancestors(n), round: round,
		rewards: make([]int64, n+1), errors: make([]float64, n), usage: make([]usage, n), emphasis: 1,
	}
	shortest := s.horizon + 1
	for j, job := range in.Jobs {
		s.steps, s.optional = append(s.steps, int32(min(job.P/s.step, 1<<30))), append(s.optional, in.Optional(j))
		shortest = min(shortest, job.P)
	}
	order := instance.Identity(n)
	slices.SortFunc(order, func(a, b int) int {
		x, y := in.Jobs[a], in.Jobs[b]
		return cmp.Or(cmp.Compare(x.D, y.D), cmp.Compare(x.P, y.P), cmp.Compare(y.W, x.W), a-b)
	})
	s.rank = instance.Ranks(order)
	terms, worst := in.Machines*int(s.horizon/shortest)+n, in.WorstValue()
	s.scale = search.NewScale(worst, 2*terms)
	s.ceiling = min(s.scale.Up(worst), instance.Never/4/int64(terms))
	return s
}

func (s *solver) solve(prices *price.Table) {
	if s.graph = s.buildByTime(prices); s.graph == nil {
		return
	}
	rewards := make([]int64, len(s.in.Jobs))
	for j, cost := range prices.Costs {
		rewards[j] = int64(max(0, min(float64(s.ceiling), float64(cost)/float64(prices.Scale.Up(1))*float64(s.scale.Up(1)))))
	}
	ascent := s.newAscent(rewards)
	s.log("built", ascent)
	s.tighten(ascent, K1, instance.Never, func() bool { return float64(s.pairCount()) < K3*float64(s.size()) })
	s.log("lr1", ascent)
	if s.rep.Done() {
		return
	}
	if plain(s.in) {
		s.windowsFromGraph()
		s.settleOrder()
	}
	if s.graph = s.buildByPairs(s.measure(ascent)); s.graph == nil {
		return
	}
	s.log("pairs", ascent)
	if s.in.Machines > 1 {
		s.branchAndBound(ascent)
		return
	}
	for width, refining := int(K7), true; !s.rep.Done(); {
		before := s.rep.Spent()
		if K6 > 0 {
			ascent = s.newAscent(ascent.Best())
		}
		s.tighten(ascent, K2, instance.Never, nil)
		s.log("tight", ascent)
		if s.rep.Done() {
			return
		}
		budget, limit := s.rep.Spent()-before, s.measure(ascent)
		before = s.rep.Spent()
		dropped, ok := s.sequence(width, limit)
		if !ok {
			return
		}
		s.rep.Raise(s.scale.Bound(dropped + s.base))
		if dropped == instance.Never {
			s.rep.Prove()
		}
		s.log(fmt.Sprint("beam", width), ascent)
		if !refining || float64(s.rep.Spent()-before) < K4*float64(budget) {
			width *= 3
		} else {
			width += width / 4
		}
		if refining && !s.rep.Done() {
			if g := s.refine(s.offenders(int(K5)), s.measure(ascent), s.rep.Memory/4); g != nil {
				s.graph = g
			} else {
				refining = false
			}
			s.log("refined", ascent)
		}
	}
}

func (s *solver) log(what string, a search.Ascent) {
	if dbg {
		fmt.Println(what, "ub", s.rep.Value(), "gap", s.rep.Value()-s.scale.Bound(a.Value()), "nodes", len(s.nodes), "arcs", len(s.from), "evals", evals, "work", s.rep.Spent()/1e6, time.Since(t0))
	}
}

var evals int

func (s *solver) newAscent(rewards []int64) search.Ascent {
	n := len(rewards)
	gap := s.scale.Up(s.rep.Value()) - max(0, s.evaluate(rewards, make([]float64, n)))
	return search.NewAscent(s.evaluate, rewards, s.ceiling, float64(gap)/float64(n), s.rep.Memory/16)
}

// evaluate is the bound as a search.Dual.
func (s *solver) evaluate(rewards []int64, slope []float64) int64 {
	evals++
	copy(s.rewards, rewards)
	if cap(s.to) < len(s.nodes) {
		s.to, s.onward = make([]int64, len(s.nodes)), make([]int64, len(s.nodes))
	}
	s.forward(s.rewards, s.to)
	s.base, s.path = 0, s.path[:0]
	for j, reward := range rewards {
		slope[j] = 1
		if s.optional[j] && s.scale.Up(s.in.Jobs[j].W) <= reward {
			slope[j], reward = 0, s.scale.Up(s.in.Jobs[j].W)
		}
		s.base += reward
	}
	m, length := int64(s.in.Machines), s.to[s.sink()]
	if length >= instance.Never || length > 2*instance.Never/m {
		return instance.Never
	}
	s.path = s.shortest(s.to, s.path)
	for _, v := range s.path {
		if j := s.nodes[v].job; j != s.pause {
			slope[j] -= float64(m)
		}
	}
	for j, g := range slope {
		s.errors[j] += min(1, g*g)
	}
	return s.base + m*length
}

// measure makes the lengths current for the ascent's best rewards. It returns the longest that one
// machine's path can be in a schedule better than the best, with all others on shortest paths.
func (s *solver) measure(ascent search.Ascent) (limit int64) {
	ascent.Refresh()
	s.backward(s.rewards, s.onward)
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
			s.rep.Spend(s.size()*2/3 + len(s.errors)*len(s.errors)/4)
			s.noteUsage()
		}
	}
}
