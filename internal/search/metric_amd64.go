//go:build !purego

package search

var hasFMA = detectFMA()

func passRow(row []block, scaled, own *[4]float64, r, x, y []float64, sums *block) {
	if !hasFMA {
		passRowPortable(row, scaled, own, r, x, y, sums)
		return
	}
	last := 4*len(row) - 1
	_, _, _ = r[last], x[last], y[last]
	passRowFMA(&row[0], len(row), scaled, own, &r[0], &x[0], &y[0], sums)
}

// detectFMA reports whether the processor and the system both support AVX and FMA.
func detectFMA() bool

//go:noescape
func passRowFMA(row *block, blocks int, scaled, own *[4]float64, r, x, y *float64, sums *block)
