package price

import "github.com/takt/takt/internal/search"

// smoothing returns a metric that moves neighbouring prices together, over all distances. It adds
// up the slopes of pairs of buckets, of pairs of pairs, and so on.
func smoothing(buckets int) search.Metric {
	sums := make([]float64, 2*buckets+64)
	var spread func(level, scratch []float64, weight float64)
	spread = func(level, scratch []float64, weight float64) {
		var coarser []float64
		if len(level) > 1 {
			coarser = scratch[:(len(level)+1)/2]
			clear(coarser)
			for k, x := range level {
				coarser[k/2] += x
			}
			spread(coarser, scratch[len(coarser):], weight*0.6)
		}
		for k := range level {
			if level[k] *= weight; coarser != nil {
				level[k] += coarser[k/2]
			}
		}
	}
	return func(slope, direction []float64) {
		copy(direction, slope)
		spread(direction, sums, 1)
	}
}
