package timeindexed

import (
	"math"
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// usage sums up where recent shortest paths completed a job.
type usage struct{ count, ends, endSquares, costs, costSquares float64 }

func (u *usage) mean() float64 { return u.ends / u.count }

func spread(count, sum, squares float64) float64 {
	return math.Sqrt(max(0, squares/count-sum*sum/count/count))
}

// noteUsage adds the last path, with a little more weight than the one before.
func (s *solver) noteUsage() {
	s.emphasis *= 1.01
	s.paths += s.emphasis
	for _, v := range s.path {
		if nd := s.nodes[v]; nd.job != s.pause {
			u, end, cost := &s.usage[nd.job], float64(nd.end), float64(nd.cost>>s.scale)
			u.count += s.emphasis
			u.ends, u.endSquares = u.ends+s.emphasis*end, u.endSquares+s.emphasis*end*end
			u.costs, u.costSquares = u.costs+s.emphasis*cost, u.costSquares+s.emphasis*cost*cost
		}
	}
	if s.emphasis > 1e100 {
		clear(s.usage)
		s.emphasis, s.paths = 1, 0
	}
}

// A branch is the part of its parent's graph in which a job completes from first to last, in steps.
type branch struct {
	parent           *graph
	job, first, last int32
	mayGiveUp        []bool
	rewards          []int64
}

// branchAndBound gives each branch a solver of its own.
func (s *solver) branchAndBound(ascent search.Ascent) {
	visit := func(rep *search.Reporter, b search.Branch[branch], others int64) []search.Branch[branch] {
		own := *s
		own.rep, own.graph, own.mayGiveUp = rep, s.graphOf(b.Node), b.Node.mayGiveUp
		own.earliest, own.latest, own.evaluation = slices.Clone(s.earliest), slices.Clone(s.latest), newEvaluation(len(s.in.Jobs))
		rep.Spend(10 * own.size())
		return own.visit(own.newAscent(b.Node.rewards), b.Bound, others)
	}
	search.BranchAndBound(s.rep, s.visit(ascent, 0, instance.Never), visit, s.rep.Done)
}

func (s *solver) visit(ascent search.Ascent, bound, others int64) (children []search.Branch[branch]) {
	// The paths say where to branch only once the rewards are nearly the best.
	if s.tighten(ascent, 0.002, others, nil) {
		for _, b := range s.split(ascent) {
			children = append(children, search.Branch[branch]{Node: b, Bound: max(bound, s.scale.Bound(ascent.Value())), Bytes: b.parent.bytes() / 4})
		}
	}
	return children
}

// graphOf returns the graph of a branch. The limits on its job also hold for the jobs that are
// known to end before or after it, so that like jobs are not branched on one by one.
func (s *solver) graphOf(b branch) *graph {
	first, last := make([]int32, s.pause+1), slices.Repeat([]int32{math.MaxInt32}, int(s.pause)+1)
	for j := range s.in.Jobs {
		if j == int(b.job) || s.endsFirst(int(b.job), j) {
			first[j] = b.first
		}
		if j == int(b.job) || s.endsFirst(j, int(b.job)) {
			last[j] = b.last
		}
	}
	return b.parent.keeping(func(nd node) bool { return first[nd.job] <= nd.end && nd.end <= last[nd.job] })
}

// endsFirst reports whether job i ends no later than job j, because the two are equally long and
// could otherwise trade places at no cost. Like the swaps of mayFollow, that trade lowers Σε_jC_j
// for any ε_j/p_j that fall with the rank, so one optimal schedule obeys both rules.
func (s *solver) endsFirst(i, j int) bool {
	a, b := &s.in.Jobs[i], &s.in.Jobs[j]
	return s.rank[i] < s.rank[j] && a.P == b.P && a.W >= b.W && a.R <= b.R && a.Deadline <= b.Deadline &&
		s.in.Objective == instance.Tardiness
}

// split offers the schedule that the recent paths suggest, and branches on what they disagree
// about most: when a job completes, or whether it is given up. If nothing is left open, that
// schedule is all there is.
func (s *solver) split(ascent search.Ascent) []branch {
	s.windowsFromGraph()
	starts := make([]int64, len(s.usage))
	job, cut, best := -1, int32(0), -1.0 // A cut of 0 asks whether the job is given up.
	for j, u := range s.usage {
		if s.earliest[j] > s.latest[j] {
			if starts[j] = instance.Never; !s.mayGiveUp[j] {
				return nil
			}
			continue
		}
		first, last := int32(s.earliest[j]/s.step), int32(s.latest[j]/s.step)
		mean, score, share := float64(first+last)/2, 0.0, 0.0
		if u.count > 0 {
			mean, share = max(float64(first), min(float64(last), u.mean())), min(1, float64(s.in.Machines)*u.count/s.paths)
			score = spread(u.count, u.costs, u.costSquares) + 0.01*spread(u.count, u.ends, u.endSquares)
		}
		if starts[j] = int64(16 * (mean - float64(s.steps[j]))); first < last && score > best {
			job, cut, best = j, min(int32(mean), last-1), score
		}
		if score = float64(s.in.Jobs[j].W) * spread(1, share, share); s.mayGiveUp[j] && score > best {
			job, cut, best = j, 0, score
		}
		if s.mayGiveUp[j] && share < 0.5 {
			starts[j] += instance.Never
		}
	}
	s.rep.OfferOrder(instance.SortedBy(starts))
	if job < 0 {
		return nil
	}
	early := branch{
		parent: s.keeping(func(node) bool { return true }), job: int32(job), last: cut,
		mayGiveUp: s.mayGiveUp, rewards: ascent.Best(),
	}
	late := early
	if late.first, late.last = cut+1, math.MaxInt32; s.mayGiveUp[job] { // Giving it up is part of the other branch.
		late.mayGiveUp = slices.Clone(s.mayGiveUp)
		late.mayGiveUp[job] = false
	}
	return []branch{late, early}
}
