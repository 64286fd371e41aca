package equal

import (
	"math"
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// A node is the set of schedules that use only its starts.
type node struct {
	starts  []start
	rewards []int64
	bound   int64
}

func (nd node) branch() search.Branch[node] {
	return search.Branch[node]{Node: nd, Bound: nd.bound, Bytes: int64(24*cap(nd.starts) + 8*len(nd.rewards))}
}

// branchAndBound gives each node a solver of its own.
func (s *solver) branchAndBound(root node) {
	visit := func(rep *search.Reporter, b search.Branch[node], others int64) (children []search.Branch[node]) {
		own := &solver{relaxation: s.on(b.Node.starts, rep), round: s.round}
		if own.tighten(&b.Node, others) {
			for _, child := range own.split(b.Node) {
				children = append(children, child.branch())
			}
		}
		return children
	}
	search.BranchAndBound(s.rep, []search.Branch[node]{root.branch()}, visit, s.overweight)
}

// tighten raises the node's bound and narrows its starts until that stalls. It reports whether the
// node may still hold a better schedule. The lowest bound of all other nodes is others.
func (s *solver) tighten(nd *node, others int64) bool {
	const patience = 4                  // rounds that must bring a fiftieth of the gap
	n, evaluating := len(nd.rewards), 4 // how much more work the bound gets than the assignments
	if s.in.Machines > 1 {              // They are then the only way to a proof.
		evaluating = 2
	}
	cutoff := func() int64 { return s.scale.Cutoff(s.rep.Value()) }
	gap := cutoff() - max(0, s.evaluate(nd.rewards, make([]float64, n)))
	ascent := search.NewAscent(s.rep, s.evaluate, nd.rewards, s.ceiling, 3*float64(gap)/float64(n), s.rep.Memory/8)
	for history := []int64(nil); ; {
		for i := range s.starts {
			s.starts[i].usage = 0
		}
		for step := 0; step < s.round && ascent.Value() <= cutoff() && !s.rep.Stop(); step++ {
			before := s.work
			ascent.Step(s.scale.Up(s.rep.Value()))
			s.rep.Spend(6*(s.work-before) + min(n, 1000)*n/10)
			for _, i := range s.path {
				s.starts[i].usage++
			}
			if s.assigned < s.work/evaluating {
				s.tryPattern(s.suggested(step+1, math.Mod(0.618*float64(step+len(history)), 1)), s.whole(ascent.Best()))
			}
		}
		ascent.Refresh()
		nd.bound = max(nd.bound, s.scale.Bound(ascent.Value()))
		s.rep.Raise(min(others, nd.bound))
		if nd.bound >= s.rep.Value() || s.rep.Stop() {
			return false
		}
		gap = cutoff() - ascent.Value()
		s.narrow(gap)
		nd.starts, nd.rewards = s.starts, ascent.Best()
		history = append(history, ascent.Value())
		k := len(history) - 1 - patience
		stalled := k >= 0 && float64(ascent.Value()-history[k])+ascent.Wobble() <= float64(gap)/50
		if stalled || s.overweight() || k >= 100*patience || s.in.Machines == 1 && !overlapping(s.starts) {
			return true
		}
	}
}

// split cuts a window of length p in two. A schedule starts at most one job in the window, so it
// avoids one of the parts. The cut goes where the recent paths disagree most about a valuable
// start. A node whose starts do not overlap needs no cut: one assignment solves it.
func (s *solver) split(nd node) []node {
	at := func(i int) instance.Time { return nd.starts[i].time }
	if !overlapping(nd.starts) {
		times := make([]instance.Time, len(nd.starts))
		for i := range times {
			times[i] = at(i)
		}
		s.tryPattern(times, s.whole(nd.rewards))
		return nil
	}
	s.priceStarts(nd.rewards)
	before := make([]float64, len(nd.starts)+1)
	for i, st := range nd.starts {
		before[i+1] = before[i] + float64(st.usage) + 1e-3
	}
	best, from, middle, to := -1.0, 0, 0, 0
	for last, st := range nd.starts {
		first := int(st.clear)
		if first == last {
			continue
		}
		half, _ := slices.BinarySearch(before, (before[first]+before[last+1])/2)
		for _, cut := range []int{half - 1, half} {
			cut = max(first+1, min(last, cut))
			score := min(before[cut]-before[first], before[last+1]-before[cut])
			if score *= float64(1 + max(0, -s.offers[cut].cost)); score > best {
				best, from, middle, to = score, first, cut, last
			}
		}
	}
	return []node{
		{without(nd.starts, at(from), at(middle), s.p), nd.rewards, nd.bound},
		{without(nd.starts, at(middle), at(to)+1, s.p), nd.rewards, nd.bound},
	}
}
