package timeindexed

import (
	"cmp"
	"slices"

	"github.com/takt/takt/internal/instance"
)

// offenders returns up to 64 of the jobs that recent paths left out or repeated most. Their windows
// do not overlap, so refining for them at most doubles the graph.
func (s *solver) offenders() (chosen []int) {
	s.windowsFromGraph()
	order := instance.Identity(len(s.errors))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(s.errors[b], s.errors[a]) })
	for _, j := range order {
		overlaps := func(i int) bool { return s.earliest[j] <= s.latest[i] && s.earliest[i] <= s.latest[j] }
		if s.errors[j] > 0 && len(chosen) < 64 && !slices.ContainsFunc(chosen, overlaps) {
			chosen = append(chosen, j)
		}
	}
	return chosen
}

// refine returns a graph in which no path of the one machine repeats one of the given
// jobs or leaves it out. Each node is split by which of them came before it and could still come after.
// Only the arcs on paths up to limit are made; the lengths must be current. It returns nil if it is
// stopped or the graph grows beyond maxBytes.
func (s *solver) refine(jobs []int, limit, maxBytes int64) *graph {
	old, g := s.graph, newGraph(s.pause)
	g.reserve(2*len(old.nodes), 2*len(old.from))
	bitOf := slices.Repeat([]int32{-1}, len(s.in.Jobs)+1)
	var required uint64
	for bit, j := range jobs {
		if bitOf[j] = int32(bit); !s.optional[j] {
			required |= 1 << bit
		}
	}
	reach := old.reach(bitOf, 1)
	if required&^reach[0] != 0 {
		g.closeAnyway(old.nodes[old.sink()])
		return g
	}
	type split struct {
		seen uint64
		to   int64
	}
	splits := make([]split, 1, 2*len(old.nodes)) // by new node
	copies := make([]int32, 2, len(old.nodes)+1) // old node v has become copies[v] to copies[v+1]−1
	copies[1] = 1
	var fresh []split
	var arcs [][]int32
	for v := 1; v < len(old.nodes); v++ {
		if v%1024 == 0 && (s.rep.Stop() || g.bytes() > maxBytes) {
			return nil
		}
		nd, own := old.nodes[v], uint64(0)
		if bit := bitOf[nd.job]; bit >= 0 {
			own = 1 << bit
		}
		length := nd.length(s.rewards)
		fresh = fresh[:0]
		for _, u := range old.into(v) {
			lastChance := required & reach[u] &^ reach[v] &^ own
			for c := copies[u]; c < copies[u+1]; c++ {
				from := splits[c]
				if from.seen&own != 0 || lastChance&^from.seen != 0 || from.to+length+s.onward[v] > limit {
					continue
				}
				seen := (from.seen | own) & reach[v]
				at := slices.IndexFunc(fresh, func(sp split) bool { return sp.seen == seen })
				if at < 0 {
					if at, fresh = len(fresh), append(fresh, split{seen, far}); at == len(arcs) {
						arcs = append(arcs, nil)
					}
					arcs[at] = arcs[at][:0]
				}
				fresh[at].to, arcs[at] = min(fresh[at].to, from.to+length), append(arcs[at], c)
			}
		}
		for at := range fresh {
			g.from = append(g.from, arcs[at]...)
			g.close(nd)
		}
		splits, copies = append(splits, fresh...), append(copies, int32(len(g.nodes)))
	}
	if len(fresh) == 0 {
		g.closeAnyway(old.nodes[old.sink()])
	}
	s.rep.Spend(8 * (old.size() + g.size()))
	return g
}
