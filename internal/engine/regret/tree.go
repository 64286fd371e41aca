package regret

import (
	"math"
	"math/bits"
	"slices"

	"github.com/takt/takt/internal/instance"
)

// A node is the set of orders in which some pairs of jobs are settled.
type node struct {
	after   []uint64  // by job, the set of those settled to come after it
	settled []float64 // by job, its own weight and theirs
	open    []pair

	// The average of the scenarios that gave the best bound. No order has less regret than its
	// average regret in them, and taking each open pair its cheaper way makes that average least.
	lengths []float64
	least   float64
	bound   float64
}

// A pair of jobs, with the share of the play in which the first came first.
type pair struct {
	first, second int32
	share         float64
}

// A tree settles one pair after another, those that matter most first. At each node the two sides
// play in turn against the average of the other's earlier moves, which leads the adversary to a
// mixture of scenarios that bounds the node.
type tree struct {
	*adversary
	champion
	words   int
	nodes   []*node // by depth
	weights []float64
	lengths []float64 // scratch
	reply   []float64 // scratch
	limit   int64     // on the work
	left    []*node   // the nodes that the work did not reach
	lowest  float64   // the lowest regret of the orders that could not be judged
}

// newTree returns a tree with its own adversary and its own copy of the best order.
func newTree(s *Search, work int64) *tree {
	n := s.n
	t := &tree{
		adversary: s.clone(), champion: s.champion, words: len(instance.NewSet(n)),
		lengths: make([]float64, n), reply: make([]float64, n), limit: work, lowest: math.Inf(1),
	}
	for _, job := range s.jobs {
		t.weights = append(t.weights, float64(job.W))
	}
	return t
}

// root returns the node of all orders.
func (t *tree) root() *node {
	root, rank := &node{after: make([]uint64, t.n*t.words), settled: slices.Clone(t.weights), least: t.least}, instance.Ranks(t.Order)
	for j := range t.n {
		root.lengths = append(root.lengths, t.length(j))
		for i := range t.n {
			if t.isBetterTwin(i, j) {
				t.settle(root, i, j)
			} else if i < j {
				root.open = append(root.open, pair{int32(i), int32(j), float64(max(0, min(1, rank[j]-rank[i])))})
			}
		}
	}
	t.dropSettled(root)
	return root
}

// isBetterTwin reports whether job i may come before job j because the two weigh the same and its
// interval is no later at either end. They could trade places, and their durations in any scenario.
func (t *tree) isBetterTwin(i, j int) bool {
	twin, job := t.jobs[i], t.jobs[j]
	return twin.W == job.W && twin.Min <= job.Min && twin.Max <= job.Max && (twin != job || i < j)
}

func (t *tree) after(nd *node, j int) instance.Set { return nd.after[j*t.words:][:t.words] }

// settle puts job i before job j, with all that follows. It reports false if that closes a cycle.
func (t *tree) settle(nd *node, i, j int) bool {
	if t.after(nd, i).Has(j) || t.after(nd, j).Has(i) {
		return t.after(nd, i).Has(j)
	}
	for k := range t.n {
		own := t.after(nd, k)
		if k != i && !own.Has(i) || own.Has(j) {
			continue
		}
		own.Add(j)
		nd.settled[k] += t.weights[j]
		for w, word := range t.after(nd, j) {
			for added := word &^ own[w]; added != 0; added &= added - 1 {
				nd.settled[k] += t.weights[w<<6+bits.TrailingZeros64(added)]
			}
			own[w] |= word
		}
	}
	t.work += int64(3 * t.n)
	return true
}

func (t *tree) dropSettled(nd *node) {
	nd.open = slices.DeleteFunc(nd.open, func(p pair) bool {
		return t.after(nd, int(p.first)).Has(int(p.second)) || t.after(nd, int(p.second)).Has(int(p.first))
	})
}

// hopeless reports whether a bound leaves no room below the best order's regret.
func (t *tree) hopeless(bound float64) bool { return bound-t.margin > float64(t.Worst.High-1) }

func (nd *node) bytes() int64 {
	return int64(8*len(nd.after) + 16*len(nd.lengths) + 16*cap(nd.open) + 128)
}

// play improves the node's mixture for some rounds, or until its bound is hopeless.
func (t *tree) play(nd *node, rounds int) {
	lengths, least, weights, reply := t.lengths, nd.least, t.weights, t.reply
	copy(lengths, nd.lengths)
	nd.bound = math.Inf(-1)
	for round := 0; ; round++ {
		step, bound := 2/(float64(round)+12), -least
		for j, weight := range nd.settled {
			bound, reply[j] = bound+lengths[j]*weight, weight
		}
		for k := range nd.open {
			p := &nd.open[k]
			ahead, behind := lengths[p.first]*weights[p.second], lengths[p.second]*weights[p.first]
			choice := float64(math.Float64bits(ahead-behind) >> 63)
			bound += behind + choice*(ahead-behind)
			p.share += step * (choice - p.share)
			expected := p.share + 2*step*(choice-p.share) // Leaning towards the last move makes the play settle sooner.
			reply[p.first] += expected * weights[p.second]
			reply[p.second] += (1 - expected) * weights[p.first]
		}
		if t.work += int64(3*len(nd.open) + 6*t.n); bound > nd.bound {
			nd.bound, nd.least = bound, least
			copy(nd.lengths, lengths)
		}
		if round == rounds || t.hopeless(nd.bound) || round%64 == 63 && t.limits.Stop() {
			return
		}
		t.respond(reply)
		for j := range lengths {
			lengths[j] += step * (t.length(j) - lengths[j])
		}
		least += step * (t.least - least)
	}
}

// settleByCost settles each pair whose dearer way would make the bound hopeless.
func (t *tree) settleByCost(nd *node) bool {
	for _, p := range nd.open {
		i, j := int(p.first), int(p.second)
		extra := nd.lengths[j]*t.weights[i] - nd.lengths[i]*t.weights[j]
		if extra < 0 {
			i, j, extra = j, i, -extra
		}
		if t.hopeless(nd.bound+extra) && !t.settle(nd, i, j) {
			return false
		}
	}
	t.dropSettled(nd)
	return true
}

func (t *tree) visit(depth, rounds int) {
	nd := t.nodes[depth]
	if t.play(nd, rounds); t.hopeless(nd.bound) || !t.settleByCost(nd) {
		return
	}
	if len(nd.open) == 0 {
		keys := make([]int64, t.n)
		for j, weight := range nd.settled {
			keys[j] = -int64(weight)
		}
		if worst := t.consider(t.adversary, instance.SortedBy(keys)); !worst.Exact() && worst.Low < t.Worst.High {
			t.lowest = min(t.lowest, float64(worst.Low))
		}
		return
	}
	var chosen pair
	most := -1.0
	for _, p := range nd.open {
		stake := t.spreads[p.first]*t.weights[p.second] + t.spreads[p.second]*t.weights[p.first]
		if score := stake * stake * (p.share*(1-p.share) + 1e-3); score > most {
			chosen, most = p, score
		}
	}
	if chosen.share < 0.5 {
		chosen.first, chosen.second = chosen.second, chosen.first
	}
	if depth+1 == len(t.nodes) {
		t.nodes = append(t.nodes, &node{})
	}
	for _, way := range [][2]int32{{chosen.first, chosen.second}, {chosen.second, chosen.first}} {
		next, later := t.nodes[depth+1], t.work > t.limit || t.limits.Stop()
		if later {
			next = &node{bound: nd.bound}
			t.left = append(t.left, next)
		}
		next.after, next.settled = append(next.after[:0], nd.after...), append(next.settled[:0], nd.settled...)
		next.open, next.lengths, next.least = append(next.open[:0], nd.open...), append(next.lengths[:0], nd.lengths...), nd.least
		t.settle(next, int(way[0]), int(way[1]))
		if t.dropSettled(next); !later {
			t.visit(depth+1, 6)
		}
	}
}
