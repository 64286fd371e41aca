//go:build !amd64 || purego

package search

func passRow(row []block, scaled, own *[4]float64, r, x, y []float64, sums *block) {
	passRowPortable(row, scaled, own, r, x, y, sums)
}
