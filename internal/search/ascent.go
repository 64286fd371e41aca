package search

import (
	"math"
	"slices"
)

// A Dual is a Lagrangian bound as a function of its multipliers, both in fixed point.
// It writes a supergradient to slope.
type Dual func(multipliers []int64, slope []float64) int64

// An Ascent looks for the multipliers at which a Dual is highest. It steers in floating point,
// but each value comes from the Dual itself, at integer multipliers.
type Ascent interface {
	// Step tries one more point. The target is an estimate of the Dual's maximum, above Value.
	Step(target int64)
	// Value returns the highest value so far.
	Value() int64
	// Best returns the multipliers that gave it. They are valid until the next Step.
	Best() []int64
	// Wobble returns how far the recent trial values lay from Value, on average. While it is
	// large, Value may be far from the maximum even if it has not moved for a while.
	Wobble() float64
	// Refresh evaluates Best again. The Dual may have changed since.
	Refresh()
}

// maxDilation is the most multipliers for which space dilation repays its O(n²) steps.
const maxDilation = 4000

// NewAscent returns the ascent that suits the number of multipliers and the memory. They start as
// given, stay within ±ceiling, and are first moved by about reach.
func NewAscent(rep *Reporter, dual Dual, start []int64, ceiling int64, reach float64, memory int64) Ascent {
	if n := int64(len(start)); n <= maxDilation && 4*n*n <= memory {
		return newDilation(rep, dual, start, ceiling, reach)
	}
	return NewPlainMomentum(dual, start, ceiling)
}

// NewPlainMomentum returns a Momentum that treats all multipliers alike.
func NewPlainMomentum(dual Dual, start []int64, ceiling int64) *Momentum {
	identity := func(slope, direction []float64) { copy(direction, slope) }
	return NewMomentum(dual, identity, start, slices.Repeat([]int64{ceiling}, len(start)))
}

// peak keeps the current point of an Ascent, and its best.
type peak struct {
	dual        Dual
	point, best []int64
	slope       []float64
	value       int64
	wobble      float64
}

func newPeak(dual Dual, start []int64) peak {
	p := peak{dual: dual, point: slices.Clone(start), best: slices.Clone(start), slope: make([]float64, len(start))}
	p.Refresh()
	return p
}

func (p *peak) Value() int64    { return p.value }
func (p *peak) Best() []int64   { return p.best }
func (p *peak) Wobble() float64 { return p.wobble }
func (p *peak) Refresh()        { p.value = p.dual(p.best, p.slope) }

// try evaluates the current point and reports whether it is the best so far.
func (p *peak) try() bool {
	value := p.dual(p.point, p.slope)
	p.wobble += (math.Abs(float64(p.value)-float64(value)) - p.wobble) / 32
	if value <= p.value {
		return false
	}
	copy(p.best, p.point)
	p.value = value
	return true
}

// toFixed converts any float, even NaN, to an integer within ±2⁶¹.
func toFixed(x float64) int64 {
	const limit = 1 << 61
	if x > -limit && x < limit {
		return int64(x)
	}
	if x > 0 {
		return limit
	}
	return -limit
}
