package timeindexed

import (
	"slices"

	"github.com/takt/takt/internal/instance"
)

// A graph holds, as paths from its first node to its last, what one machine may do. A node is a
// job that completes at some time, or a pause. Nodes stand in an order in which all arcs lead forward.
type graph struct {
	nodes []node
	first []int32 // the arcs into node v come from the nodes from[first[v]:first[v+1]]
	from  []int32

	halves *halves // made on demand
}

type node struct {
	cost int64 // in fixed point
	job  int32 // the number of jobs, for a pause
	end  int32 // in steps of the grid
}

// far is the length of a path that does not exist. Sums of two lengths are compared with it safely.
const far = 2 * instance.Never

func newGraph(pause int32) *graph {
	return &graph{nodes: []node{{job: pause}}, first: []int32{0, 0}}
}

func (g *graph) reserve(nodes, arcs int) {
	g.nodes, g.first, g.from = slices.Grow(g.nodes, nodes), slices.Grow(g.first, nodes), slices.Grow(g.from, arcs)
}

func (g *graph) into(v int) []int32 { return g.from[g.first[v]:g.first[v+1]] }
func (g *graph) sink() int          { return len(g.nodes) - 1 }
func (g *graph) size() int          { return 4*len(g.nodes) + len(g.from) }

// bytes returns the memory that the graph and the search on it need.
func (g *graph) bytes() int64 { return 76*int64(len(g.nodes)) + 14*int64(len(g.from)) }

// close adds a node with the arcs appended to g.from since the last one, and returns its number.
// Without any arcs it adds nothing and returns −1.
func (g *graph) close(nd node) int32 {
	if int(g.first[len(g.nodes)]) == len(g.from) {
		return -1
	}
	return g.closeAnyway(nd)
}

func (g *graph) closeAnyway(nd node) int32 {
	g.nodes, g.first = append(g.nodes, nd), append(g.first, int32(len(g.from)))
	return int32(g.sink())
}

// forward sets the length of the shortest path to each node, that node included, for as many
// nodes as there are lengths.
func (g *graph) forward(rewards []reward, to []int64) {
	first := g.first[:len(to)+1]
	to[0] = 0
	a, nodes, from := 0, g.nodes[:len(to)], g.from
	for v := 1; v < len(to); v++ {
		best := int64(far)
		for stop := int(first[v+1]); a < stop; a++ {
			best = min(best, to[from[a]])
		}
		to[v] = best + nodes[v].length(rewards)
	}
}

// backward sets the length of the shortest path from each node, that node left out.
func (g *graph) backward(rewards []reward, onward []int64) {
	for v := range g.sink() {
		onward[v] = far
	}
	onward[g.sink()] = 0
	for v := g.sink(); v > 0; v-- {
		if onward[v] < instance.Never {
			length := onward[v] + g.nodes[v].length(rewards)
			for _, u := range g.into(v) {
				onward[u] = min(onward[u], length)
			}
		}
	}
}

// shortest appends the nodes of a shortest path to node v, from the last to the second.
func (g *graph) shortest(to []int64, v int32, path []int32) []int32 {
	for v != 0 {
		path = append(path, v)
		arcs := g.into(int(v))
		v = arcs[0]
		for _, u := range arcs[1:] {
			if to[u] < to[v] {
				v = u
			}
		}
	}
	return path
}

// prune keeps the arcs that lie on a path no longer than limit. The lengths must be current.
func (g *graph) prune(rewards []reward, to, onward []int64, limit int64) {
	old := *g
	g.halves = nil
	renamed := make([]int32, len(old.nodes))
	g.nodes, g.first, g.from = g.nodes[:1], g.first[:2], g.from[:0]
	a := int32(0)
	for v := 1; v < len(renamed); v++ {
		nd, stop := old.nodes[v], old.first[v+1]
		renamed[v] = -1
		if to[v]+onward[v] <= limit {
			most := limit - onward[v] - nd.length(rewards)
			for _, u := range old.from[a:stop] {
				if to[u] <= most && renamed[u] >= 0 {
					g.from = append(g.from, renamed[u])
				}
			}
			renamed[v] = g.close(nd)
		}
		if a = stop; v == len(renamed)-1 && renamed[v] < 0 {
			g.closeAnyway(nd)
		}
	}
}

// keeping returns a copy without the nodes that fail the test. It must pass all pauses.
func (g *graph) keeping(keep func(node) bool) *graph {
	out := newGraph(g.nodes[0].job)
	out.reserve(len(g.nodes), len(g.from))
	renamed := slices.Repeat([]int32{-1}, len(g.nodes))
	renamed[0] = 0
	for v := 1; v < len(g.nodes); v++ {
		if keep(g.nodes[v]) {
			for _, u := range g.into(v) {
				if renamed[u] >= 0 {
					out.from = append(out.from, renamed[u])
				}
			}
			renamed[v] = out.close(g.nodes[v])
		}
	}
	if renamed[g.sink()] < 0 {
		out.closeAnyway(g.nodes[g.sink()])
	}
	return out
}

// arcs lists the other ends of each node's arcs.
type arcs struct{ first, ends []int32 }

func (a *arcs) of(v int) []int32 { return a.ends[a.first[v]:a.first[v+1]] }

// byTails returns the arcs that leave each node.
func (g *graph) byTails() arcs {
	out := arcs{make([]int32, len(g.nodes)+2), make([]int32, len(g.from))}
	for _, u := range g.from {
		out.first[u+2]++
	}
	for v := range g.nodes {
		out.first[v+2] += out.first[v+1]
	}
	for v := range g.nodes {
		for _, u := range g.into(v) {
			out.ends[out.first[u+1]] = int32(v)
			out.first[u+1]++
		}
	}
	return out
}

// reach returns, for each node, the set of the jobs that come later on some path. Job j is bit
// bitOf[j] of the given number of words, or is left out if that is negative.
func (g *graph) reach(bitOf []int32, words int) []uint64 {
	sets, own := make([]uint64, len(g.nodes)*words), make([]uint64, words)
	for v := g.sink(); v > 0; v-- {
		copy(own, sets[v*words:])
		if bit := bitOf[g.nodes[v].job]; bit >= 0 {
			own[bit/64] |= 1 << (bit % 64)
		}
		for w, word := range own {
			for _, u := range g.into(v) {
				sets[int(u)*words+w] |= word
			}
		}
	}
	return sets
}
