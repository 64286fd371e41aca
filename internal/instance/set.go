package instance

import (
	"iter"
	"math/bits"
)

// A Set of jobs, one bit for each.
type Set []uint64

// NewSet returns an empty set with room for n jobs.
func NewSet(n int) Set { return make(Set, (n+63)/64) }

// Has reports whether job j is in the set.
func (s Set) Has(j int) bool { return s[j>>6]>>(j&63)&1 != 0 }

// Add puts job j into the set.
func (s Set) Add(j int) { s[j>>6] |= 1 << (j & 63) }

// Remove takes job j out of the set.
func (s Set) Remove(j int) { s[j>>6] &^= 1 << (j & 63) }

// AddAll puts all jobs of another set into this one.
func (s Set) AddAll(other Set) {
	for w, word := range other {
		s[w] |= word
	}
}

// Covers reports whether all jobs of another set are in this one.
func (s Set) Covers(other Set) bool {
	for w, word := range other {
		if word&^s[w] != 0 {
			return false
		}
	}
	return true
}

// Ancestors returns, for each of the n jobs, all jobs that must end before it. That takes n²/8
// bytes. Without arcs it returns nil.
func (g *Graph) Ancestors(n int) []Set {
	if g == nil {
		return nil
	}
	sets := make([]Set, n)
	for _, j := range g.order {
		sets[j] = NewSet(n)
		for _, i := range g.Preds(j) {
			sets[j].AddAll(sets[i])
			sets[j].Add(int(i))
		}
	}
	return sets
}

// Completed returns the order followed by the others of the n jobs.
func Completed(order []int, n int) []int {
	listed := NewSet(n)
	for _, j := range order {
		listed.Add(j)
	}
	for j := range n {
		if !listed.Has(j) {
			order = append(order, j)
		}
	}
	return order
}

// All yields the set's jobs in rising order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for w, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(w<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// Reduced returns the graph of n jobs without the arcs that others imply. That takes n²/8 bytes.
func (g *Graph) Reduced(n int) *Graph {
	var arcs []Arc
	ancestors, implied := g.Ancestors(n), NewSet(n)
	for j := range ancestors {
		clear(implied)
		for _, i := range g.Preds(j) {
			implied.AddAll(ancestors[i])
		}
		for _, i := range g.Preds(j) {
			if !implied.Has(int(i)) {
				arcs = append(arcs, Arc{i, int32(j)})
			}
		}
	}
	reduced, _ := NewGraph(n, arcs)
	return reduced
}
