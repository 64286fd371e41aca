package mip

import (
	"cmp"
	"slices"

	"github.com/takt/takt/internal/instance"
)

const (
	leastViolation = 1e-3
	seedsPerStep   = 20 // chains that are widened
	cutsPerStep    = 5
)

// separate returns t-partite inequalities that a point breaks; fewer if stop turns true.
//
// For each step it finds the heaviest chains of the transitive closure. These are the cuts of
// width 1, so if one of those is broken, one is found. Each chain is then widened greedily, and the
// deepest cuts that no other dominates are kept. The chains take O(n²) a step.
func (s *steps) separate(in *instance.Instance, point []float64, stop func() bool) (cuts []cut) {
	for k := 1; k <= s.horizon && s.ancestors != nil && !stop(); k++ {
		var broken []weighed
		for _, chain := range s.chains(in.Graph.Order(len(in.Jobs)), k, point) {
			for c, grew := chain.cut, true; grew && c.width() <= in.Machines; c, grew = s.widen(c, point) {
				if depth := s.violation(c, point); depth > leastViolation && s.complete(c.parts) {
					broken = append(broken, weighed{c, depth})
				}
			}
		}
		var kept []cut
		for _, b := range heaviest(broken, len(broken)) {
			if len(kept) < cutsPerStep && !slices.ContainsFunc(kept, func(a cut) bool { return s.dominates(a, b.cut) }) {
				kept = append(kept, s.extend(b.cut))
			}
		}
		cuts = append(cuts, kept...)
	}
	return cuts
}

type weighed struct {
	cut
	weight float64
}

func heaviest(list []weighed, most int) []weighed {
	slices.SortStableFunc(list, func(a, b weighed) int { return cmp.Compare(b.weight, a.weight) })
	return list[:min(most, len(list))]
}

// chains returns the cuts of width 1 at step k with the greatest left sides, at most one for each
// last job. The order has each job after its ancestors.
func (s *steps) chains(order []int, k int, point []float64) []weighed {
	// The heaviest unfinished chain that ends in job j weighs open[j], and has previous[j] before j.
	open, previous := make([]float64, len(order)), make([]int, len(order))
	var found []weighed
	for _, j := range order {
		open[j], previous[j] = evaluate(s.during(1, j, k, s.horizon), point), -1
		best := -1
		for i := range s.ancestors[j].All() {
			if best < 0 || open[i] > open[best] {
				best = i
			}
		}
		if best < 0 || open[best] < slack {
			continue
		}
		if through := open[best] + evaluate(s.during(1, j, k, k), point); through > open[j] {
			open[j], previous[j] = through, best
		}
		if closing := evaluate(s.during(1, j, 1, k), point); closing > slack {
			parts := [][]int{{j}}
			for i := best; i >= 0; i = previous[i] {
				parts = append(parts, []int{i})
			}
			slices.Reverse(parts)
			found = append(found, weighed{cut{parts, k}, open[best] + closing})
		}
	}
	return heaviest(found, seedsPerStep)
}

// widen gives each part the job that fits there and adds most to the left side. It reports whether
// any part has grown.
func (s *steps) widen(c cut, point []float64) (wider cut, grew bool) {
	c.parts = slices.Clone(c.parts)
	for at, part := range c.parts {
		best, gain := -1, slack
		for j := range s.first {
			if !slices.Contains(part, j) && s.between(c.parts[:at], j, c.parts[at+1:]) {
				if adds := evaluate(s.counted(c, at, j), point); adds > gain {
					best, gain = j, adds
				}
			}
		}
		if best >= 0 {
			c.parts[at], grew = append(slices.Clone(part), best), true
		}
	}
	return c, grew
}
