package timeindexed

import (
	"slices"
	"sort"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// halves lets two threads look for a shortest path from both ends.
type halves struct {
	middle int // the first node of the second half
	// back is the second half with its arcs turned round, from the sink to the middle. Then comes a
	// pause for each node of the border.
	back   graph
	border []int32 // the nodes of the first half with an arc into the second
}

func newHalves(g *graph) *halves {
	middle := sort.Search(len(g.nodes), func(v int) bool { return 2*(4*v+int(g.first[v])) >= g.size() })
	h := &halves{middle: max(1, min(middle, g.sink()))}
	crossing, second := g.from[g.first[h.middle]:], len(g.nodes)-h.middle
	counts := make([]int32, len(g.nodes))
	for _, u := range crossing {
		counts[u]++
	}
	b := &h.back
	b.nodes, b.first, b.from = make([]node, 0, second+second/8), make([]int32, 1, second+second/8), make([]int32, len(crossing))
	for u, count := range slices.Backward(counts) {
		switch {
		case u >= h.middle:
			b.nodes = append(b.nodes, g.nodes[u])
		case count > 0:
			b.nodes, h.border = append(b.nodes, g.nodes[0]), append(h.border, int32(u))
		default:
			continue
		}
		counts[u] = b.first[len(b.first)-1] // from here on, where its next arc goes
		b.first = append(b.first, counts[u]+count)
	}
	for v := h.middle; v < len(g.nodes); v++ {
		for _, u := range g.into(v) {
			b.from[counts[u]] = int32(g.sink() - v)
			counts[u]++
		}
	}
	return h
}

// shortestPath returns the length of a shortest path, and appends its nodes to path. Without any
// it returns far. It overwrites to and onward, which must have room for all nodes.
func (g *graph) shortestPath(rewards []reward, to, onward []int64, path []int32, rep *search.Reporter) (int64, []int32) {
	if len(g.into(g.sink())) == 0 {
		return far, path
	}
	if !rep.WorthSharing(g.size()) {
		g.forward(rewards, to[:len(g.nodes)])
		return to[g.sink()], g.shortest(to, int32(g.sink()), path)
	}
	if g.halves == nil {
		g.halves = newHalves(g)
	}
	h := g.halves
	rep.Share(2, func(half int) {
		if half == 0 {
			g.forward(rewards, to[:h.middle])
		} else {
			h.back.forward(rewards, onward[:len(h.back.nodes)])
		}
	})
	second, best, length := len(g.nodes)-h.middle, 0, int64(far)
	for i, u := range h.border {
		if rest := onward[second+i]; rest < instance.Never && to[u]+rest < length {
			best, length = i, to[u]+rest
		}
	}
	mark := len(path)
	path = slices.Delete(h.back.shortest(onward, int32(second+best), path), mark, mark+1)
	for i, v := range path[mark:] {
		path[mark+i] = int32(g.sink()) - v
	}
	return length, g.shortest(to, h.border[best], path)
}
