package search

import (
	"math/bits"

	"github.com/takt/takt/internal/instance"
)

// Scale is the number of binary places in a fixed-point cost. Multipliers are fixed-point
// integers, so a Lagrangian bound is computed exactly, whatever rounding led to them.
type Scale uint

// NewScale returns the finest useful scale at which a sum of the given number of terms, each up
// to worst in size, stays below Never. The scale is 0 if there is no room for binary places.
func NewScale(worst int64, terms int) Scale {
	return Scale(max(0, min(48, 59-bits.Len64(uint64(worst))-bits.Len(uint(terms)))))
}

// Up converts a cost to fixed point.
func (s Scale) Up(cost int64) int64 { return cost << s }

// Bound converts a fixed-point bound. Costs are integers, so it may round up.
func (s Scale) Bound(fixed int64) int64 {
	if fixed >= instance.Never {
		return instance.Never
	}
	return (fixed + 1<<s - 1) >> s
}

// Cutoff returns the highest fixed-point bound that leaves room for a schedule below value.
func (s Scale) Cutoff(value int64) int64 {
	if value > instance.Never>>s-1 {
		return instance.Never - 1
	}
	return (value - 1) << s
}
