package search

// A Metric turns a supergradient into a direction to move in. It must be linear and positive
// definite.
type Metric func(slope, direction []float64)

// Momentum raises a Dual by stepping along a running mean of its supergradients, with Polyak's
// step length. A step takes O(n) for n multipliers.
type Momentum struct {
	peak
	metric          Metric
	ceilings        []int64
	mean, direction []float64
	stride          float64
	steps, misses   int
}

// NewMomentum starts from the given multipliers. Multiplier i stays within ±ceilings[i], which
// must not exceed 2⁶¹.
func NewMomentum(dual Dual, metric Metric, start, ceilings []int64) *Momentum {
	m := &Momentum{
		peak: newPeak(dual, start), metric: metric, ceilings: ceilings, stride: 0.5,
		mean: make([]float64, len(start)), direction: make([]float64, len(start)),
	}
	copy(m.mean, m.slope)
	return m
}

// Step implements Ascent.
func (m *Momentum) Step(target int64) {
	m.steps++
	share := max(0.01, 10/float64(40+m.steps)) // of the newest supergradient in the mean
	m.metric(m.mean, m.direction)
	n := len(m.point)
	point, slope, mean, direction, ceilings := m.point, m.slope[:n], m.mean[:n], m.direction[:n], m.ceilings[:n]
	norm := 1e-9
	for i, d := range direction {
		norm += d * mean[i]
	}
	length := share * m.stride * float64(target-m.value) / norm
	for i, d := range direction {
		point[i] = max(-ceilings[i], min(ceilings[i], point[i]+toFixed(length*d)))
	}
	rose := m.try()
	var along float64
	for i, g := range slope {
		along += g * direction[i]
		mean[i] += share * (g - mean[i])
	}
	if rose {
		m.misses = 0
		if along >= 0 {
			m.stride = min(2, m.stride*1.2)
		}
	} else if m.misses++; m.misses == 5 {
		m.stride, m.misses = max(0.3, m.stride*0.99), 0
	}
}
