package regret

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// maxSearch is the most jobs for which a better order than the midpoint's is looked for.
const maxSearch = 400

// A champion is the best order so far.
type champion struct {
	Order  []int
	Worst  Worst // of the order
	limits search.Limits
	effort int64 // the work of the current round
}

// A Search looks for the order of a group with the least worst-case regret.
type Search struct {
	champion
	Bound         int64 // no order has less
	MidpointOrder []int
	Midpoint      Worst // of that order

	*adversary
	group    *Group
	rng      *rand.Rand
	pool     []known
	frontier []*node // the orders still to be searched, once the best one's worst case is exact
	unjudged float64 // the lowest regret of the searched orders that could not be judged
	stuck    bool    // the search is over or out of memory
}

// NewSearch begins with the midpoint order and quick bounds.
func NewSearch(g *Group, limits search.Limits) *Search {
	s := &Search{group: g, champion: champion{limits: limits}, unjudged: math.Inf(1), MidpointOrder: g.midpointOrder()}
	s.Midpoint, s.Bound = g.Judge(s.group.behind(s.MidpointOrder), instance.Never, 1e5, limits), g.quickBound(s.MidpointOrder)
	s.Order, s.Worst = s.MidpointOrder, s.Midpoint
	return s
}

// Done reports whether more work would change nothing.
func (s *Search) Done() bool {
	return s.Bound >= s.Worst.High && (s.Midpoint.Exact() || s.effort > 1e9) || s.stuck || len(s.Order) > maxSearch && (s.Worst.Exact() || s.effort > 1e10 || len(s.Order) > maxSweep)
}

// Advance does about the given work.
func (s *Search) Advance(work int64, threads int) {
	s.effort, s.limits.Threads = work, threads
	if !s.Midpoint.Exact() {
		s.Midpoint = Tighter(s.Midpoint, s.group.Judge(s.group.behind(s.MidpointOrder), instance.Never, work/8, s.limits))
		if s.Midpoint.High < s.Worst.High || slices.Equal(s.Order, s.MidpointOrder) {
			s.Order, s.Worst = s.MidpointOrder, s.Midpoint
		}
	}
	if s.Bound >= s.Worst.High || len(s.Order) > maxSearch {
		return
	}
	if s.adversary == nil {
		s.adversary, s.rng = newAdversary(s.group), rand.New(rand.NewPCG(1, 1))
	}
	if !s.Worst.Exact() {
		s.Worst = Tighter(s.Worst, s.Judge(s.group.behind(s.Order), instance.Never, work/4, s.limits))
	}
	s.remember(s.Worst.Scenario)
	if s.frontier == nil {
		s.improve(work / 2)
		t := newTree(s, 0)
		root := t.root()
		t.play(root, int(min(20000, 100+work/int64(10*s.n*s.n))))
		// Branching waits for a good order, and is of no use while orders cannot be judged exactly.
		if s.raise(root.bound); s.Worst.Exact() && work > 1000*int64(s.n*s.n) {
			s.frontier = []*node{root}
		}
		return
	}
	s.improve(work * int64(min(s.n, 100)) / 400)
	s.branch(work)
}

func (s *Search) raise(bound float64) {
	s.Bound = max(s.Bound, int64(min(math.Ceil(bound-s.margin), float64(instance.Never))))
	s.Bound = min(s.Bound, s.Worst.High)
}

// branch searches the frontier's lowest nodes, in batches that do not depend on the threads.
func (s *Search) branch(work int64) {
	const depth = 20 // to which one tree goes; it may leave two nodes of n²/2 pairs open at each
	batch := max(1, min(32, s.limits.Memory/int64(2*depth*8*s.n*s.n)))
	for share := work / batch / 2; work > 0 && !s.stuck && !s.limits.Stop(); {
		trees, taken := make([]*tree, min(int(batch), len(s.frontier))), s.frontier
		search.Parallel(s.limits.Threads, len(trees), func(i int) {
			trees[i] = newTree(s, share)
			trees[i].nodes = []*node{taken[i]}
			trees[i].visit(0, depth)
		})
		s.frontier = slices.Delete(s.frontier, 0, len(trees))
		for _, t := range trees {
			if t.Worst.High < s.Worst.High {
				s.Order, s.Worst = t.Order, t.Worst
			}
			s.frontier, s.unjudged, work = append(s.frontier, t.left...), min(s.unjudged, t.lowest), work-t.work
		}
		slices.SortStableFunc(s.frontier, func(a, b *node) int { return cmp.Compare(a.bound, b.bound) })
		lowest, bytes := s.unjudged, int64(0)
		for _, nd := range s.frontier {
			lowest, bytes = min(lowest, nd.bound), bytes+nd.bytes()
		}
		s.raise(lowest)
		s.stuck = len(s.frontier) == 0 || bytes > s.limits.Memory
	}
}

// Tighter joins what two searches found about one order.
func Tighter(a, b Worst) Worst {
	if a.Low > b.Low {
		a, b = b, a
	}
	b.High = min(a.High, b.High)
	return b
}

// consider judges an order, and takes it if its worst case is sure to be better.
func (c *champion) consider(a *adversary, order []int) Worst {
	worst := a.Judge(a.behind(order), c.Worst.High, max(c.effort/8, 1e7), c.limits)
	if a.work += int64(3000 * a.n); worst.High < c.Worst.High {
		c.Order, c.Worst = slices.Clone(order), worst
	}
	return worst
}
