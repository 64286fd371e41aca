package mip

import "slices"

// A cut is a t-partite inequality, for t ≥ 2 sets of jobs, each wholly before the next. It counts
// the jobs of the first part that run in the step or later, those of the middle parts that run in
// it, and those of the last part that run in it or earlier. A schedule counts jobs of one part
// only, so the count is at most the size of the largest.
type cut struct {
	parts [][]int
	step  int
}

// width returns α, the right side. The paper leaves the last part out of this maximum, in error.
func (c cut) width() (alpha int) {
	for _, part := range c.parts {
		alpha = max(alpha, len(part))
	}
	return alpha
}

// complete reports whether the parts make an inequality, by the transitive closure.
func (s *steps) complete(parts [][]int) bool {
	for at, part := range parts {
		if len(part) == 0 || slices.ContainsFunc(part, func(j int) bool { return !s.between(parts[:at], j, nil) }) {
			return false
		}
	}
	return len(parts) >= 2
}

// between reports whether job j comes after all of the last earlier part, and before all of the
// first later one.
func (s *steps) between(earlier [][]int, j int, later [][]int) bool {
	if len(earlier) > 0 && slices.ContainsFunc(earlier[len(earlier)-1], func(i int) bool { return !s.before(i, j) }) {
		return false
	}
	return len(later) == 0 || !slices.ContainsFunc(later[0], func(l int) bool { return !s.before(j, l) })
}

// counted returns the terms that job j has as a member of the given part.
func (s *steps) counted(c cut, part, j int) []term {
	switch part {
	case 0:
		return s.during(1, j, c.step, s.horizon)
	case len(c.parts) - 1:
		return s.during(1, j, 1, c.step)
	}
	return s.during(1, j, c.step, c.step)
}

// terms returns the left side.
func (s *steps) terms(c cut) (terms []term) {
	for at, part := range c.parts {
		for _, j := range part {
			terms = append(terms, s.counted(c, at, j)...)
		}
	}
	return terms
}

func evaluate(terms []term, point []float64) (total float64) {
	for _, t := range terms {
		total += float64(t.factor) * point[t.variable]
	}
	return total
}

// violation returns the left side at a point, less the right side.
func (s *steps) violation(c cut, point []float64) float64 {
	return evaluate(s.terms(c), point) - float64(c.width())
}

// dominates reports whether a has every term of b and no greater right side, so that it cuts off
// every point that b does.
func (s *steps) dominates(a, b cut) bool {
	has := map[term]bool{}
	for _, t := range s.terms(a) {
		has[t] = true
	}
	return a.width() <= b.width() && !slices.ContainsFunc(s.terms(b), func(t term) bool { return !has[t] })
}

// extend puts new parts of one job between the parts, for as long as any fit. The result dominates
// the cut. A new first or last part would not: the old one would lose its terms of other steps.
func (s *steps) extend(c cut) cut {
	c.parts = slices.Clone(c.parts)
	for at := 1; at < len(c.parts); at++ {
		for j := range s.first {
			if s.first[j] <= c.step && c.step <= s.last(j) && s.between(c.parts[:at], j, c.parts[at:]) {
				c.parts = slices.Insert(c.parts, at, []int{j})
			}
		}
	}
	return c
}
