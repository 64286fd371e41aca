package instance

import "slices"

// Arc says that job From must end before job To starts.
type Arc struct{ From, To int32 }

// Graph is a precedence relation without cycles. The nil Graph has no arcs.
type Graph struct {
	preds, succs adjacency
	order        []int
}

// adjacency holds the neighbours of job j in list[start[j]:start[j+1]].
type adjacency struct{ start, list []int32 }

func (a *adjacency) of(j int) []int32 { return a.list[a.start[j]:a.start[j+1]] }

// newAdjacency lists the heads of the arcs by tail, sorted and without repeats.
func newAdjacency(n int, arcs []Arc, ends func(Arc) (tail, head int32)) adjacency {
	a := adjacency{start: make([]int32, n+2), list: make([]int32, len(arcs))}
	for _, arc := range arcs {
		tail, _ := ends(arc)
		a.start[tail+2]++
	}
	for j := range n {
		a.start[j+2] += a.start[j+1]
	}
	for _, arc := range arcs {
		tail, head := ends(arc)
		a.list[a.start[tail+1]] = head
		a.start[tail+1]++
	}
	kept := 0
	for j := range n {
		heads := a.of(j)
		slices.Sort(heads)
		a.start[j] = int32(kept)
		kept += copy(a.list[kept:], slices.Compact(heads))
	}
	a.start[n] = int32(kept)
	return adjacency{a.start[:n+1], a.list[:kept]}
}

// NewGraph builds the graph of n jobs. If the arcs form a cycle it returns the cycle instead,
// each job before the next and the last before the first.
func NewGraph(n int, arcs []Arc) (g *Graph, cycle []int) {
	if len(arcs) == 0 {
		return nil, nil
	}
	g = &Graph{
		preds: newAdjacency(n, arcs, func(a Arc) (int32, int32) { return a.To, a.From }),
		succs: newAdjacency(n, arcs, func(a Arc) (int32, int32) { return a.From, a.To }),
		order: make([]int, 0, n),
	}
	waiting := g.InDegrees(n)
	for j, count := range waiting {
		if count == 0 {
			g.order = append(g.order, j)
		}
	}
	for k := 0; k < len(g.order); k++ {
		for _, s := range g.Succs(g.order[k]) {
			if waiting[s]--; waiting[s] == 0 {
				g.order = append(g.order, int(s))
			}
		}
	}
	if len(g.order) < n {
		return nil, g.findCycle(waiting)
	}
	return g, nil
}

// findCycle walks backwards through the jobs that still wait for a predecessor until it meets
// one of them again.
func (g *Graph) findCycle(waiting []int32) []int {
	seenAt := map[int]int{}
	var path []int
	j := slices.IndexFunc(waiting, func(count int32) bool { return count > 0 })
	for {
		if at, seen := seenAt[j]; seen {
			slices.Reverse(path[at+1:])
			return path[at:]
		}
		seenAt[j] = len(path)
		path = append(path, j)
		preds := g.Preds(j)
		j = int(preds[slices.IndexFunc(preds, func(i int32) bool { return waiting[i] > 0 })])
	}
}

// Preds returns the jobs directly before j, in rising order.
func (g *Graph) Preds(j int) []int32 {
	if g == nil {
		return nil
	}
	return g.preds.of(j)
}

// Succs returns the jobs directly after j, in rising order.
func (g *Graph) Succs(j int) []int32 {
	if g == nil {
		return nil
	}
	return g.succs.of(j)
}

// Arcs returns the number of arcs.
func (g *Graph) Arcs() int {
	if g == nil {
		return 0
	}
	return len(g.preds.list)
}

// InDegrees returns the number of direct predecessors of each of the n jobs.
func (g *Graph) InDegrees(n int) []int32 {
	degrees := make([]int32, n)
	for j := range degrees {
		degrees[j] = int32(len(g.Preds(j)))
	}
	return degrees
}

// Order returns the n jobs, each after its predecessors. The caller must not change it.
func (g *Graph) Order(n int) []int {
	if g == nil {
		return Identity(n)
	}
	return g.order
}

// induced returns the arcs among the given jobs, numbered by their place in the list.
func (g *Graph) induced(jobs []int) *Graph {
	if g == nil {
		return nil
	}
	place := make(map[int32]int32, len(jobs))
	for k, j := range jobs {
		place[int32(j)] = int32(k)
	}
	var arcs []Arc
	for k, j := range jobs {
		for _, i := range g.Preds(j) {
			if from, ok := place[i]; ok {
				arcs = append(arcs, Arc{from, int32(k)})
			}
		}
	}
	part, _ := NewGraph(len(jobs), arcs)
	return part
}

// Reversed returns the graph with all arcs turned round.
func (g *Graph) Reversed() *Graph {
	if g == nil {
		return nil
	}
	order := slices.Clone(g.order)
	slices.Reverse(order)
	return &Graph{preds: g.succs, succs: g.preds, order: order}
}
