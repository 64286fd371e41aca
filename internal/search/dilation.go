package search

import "math"

// shrink is the factor by which each turn contracts the space across the ridge.
const shrink = 6.0

// dilation is Shor's r-algorithm. It walks along a line until the Dual falls, and then shrinks
// the space across the ridge that it met. That takes O(n²) for n multipliers, and in return the
// error falls by a constant factor every n steps or so, however badly the Dual is scaled.
type dilation struct {
	peak
	ceiling        int64
	rep            *Reporter
	metric         *symmetric // lacks the last turn's change, factor·ridge·ridgeᵀ
	factor         float64
	ridge          []float64
	origin         []float64 // the supergradient at which the line began
	image          []float64 // metric·origin, the line's direction
	next, padded   []float64 // scratch
	norm           float64   // √(origin·image)
	stride, travel float64
	walked         int // steps along the line
}

func newDilation(rep *Reporter, dual Dual, start []int64, ceiling int64, reach float64) *dilation {
	m := newSymmetric(len(start))
	d := &dilation{
		peak: newPeak(dual, start), ceiling: ceiling, rep: rep, metric: m,
		ridge: m.vector(), origin: m.vector(), image: m.vector(), next: m.vector(), padded: m.vector(),
	}
	d.restart(reach)
	return d
}

// restart forgets the metric and begins a line at the current point.
func (d *dilation) restart(stride float64) {
	d.metric.setIdentity()
	clear(d.ridge)
	clear(d.image)
	d.factor = 0
	copy(d.image, d.slope)
	copy(d.origin, d.slope)
	d.norm, d.stride, d.travel, d.walked = math.Sqrt(dot(d.origin, d.image)), max(stride, 4), max(stride, 4), 0
}

// Step implements Ascent.
func (d *dilation) Step(int64) {
	length, moved := d.stride/max(d.norm, 1e-150), 0.0
	for i, x := range d.image[:len(d.point)] {
		to := max(-d.ceiling, min(d.ceiling, d.point[i]+toFixed(length*x)))
		moved += float64(to-d.point[i]) * float64(to-d.point[i])
		d.point[i] = to
	}
	d.travel += (math.Sqrt(moved) - d.travel) / 16
	d.try()
	d.walked++
	switch {
	case moved == 0: // The metric has collapsed, or the line leaves the box.
		d.restart(64 * d.travel)
	case dot(d.slope, d.image) <= 0:
		d.turn()
	case d.walked%3 == 0:
		d.stride *= 1.2
	}
}

// turn shrinks the space along the difference of two supergradients, and begins a new line.
func (d *dilation) turn() {
	copy(d.padded, d.slope)
	d.metric.updateAndMultiply(d.factor, d.ridge, d.padded, d.next, d.rep)
	for i := range d.ridge {
		d.ridge[i] = d.next[i] - d.image[i]
	}
	along := dot(d.slope, d.ridge)
	d.factor = (1/(shrink*shrink) - 1) / (along - dot(d.origin, d.ridge))
	for i, x := range d.ridge {
		d.next[i] += d.factor * along * x
	}
	d.image, d.next = d.next, d.image
	copy(d.origin, d.slope)
	d.norm, d.walked = math.Sqrt(dot(d.origin, d.image)), 0
	if !(d.factor < 0 && d.norm > 1e-60 && d.norm < 1e60) { // Rounding has spoilt the metric.
		d.restart(4 * d.travel)
	}
}

func dot(a, b []float64) (sum float64) {
	for i, x := range b[:len(a)] {
		sum += a[i] * x
	}
	return sum
}
