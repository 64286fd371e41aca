package search

import "math"

// A block is four rows and four columns of a matrix, row by row.
type block = [16]float64

// A symmetric matrix holds its blocks on and below the diagonal, one row of blocks after another.
// The vectors that go with it are padded with zeros to whole blocks.
type symmetric struct {
	blocks []block
	size   int       // in blocks
	spare  []float64 // for the second half of a product
}

func newSymmetric(n int) *symmetric {
	size := (n + 3) / 4
	return &symmetric{blocks: make([]block, size*(size+1)/2), size: size, spare: Apart[float64](4 * size)}
}

func (m *symmetric) vector() []float64 { return make([]float64, 4*m.size) }

func (m *symmetric) setIdentity() {
	clear(m.blocks)
	for i := range m.size {
		m.blocks[i*(i+1)/2+i] = block{0: 1, 5: 1, 10: 1, 15: 1}
	}
}

// updateAndMultiply adds factor·r·rᵀ to the matrix, and then sets y to the matrix times x. Doing both
// in one pass halves the traffic to memory.
func (m *symmetric) updateAndMultiply(factor float64, r, x, y []float64, rep *Reporter) {
	if !rep.WorthSharing(8 * len(m.blocks)) {
		m.pass(0, m.size, factor, r, x, y)
		return
	}
	middle := int(float64(m.size) / math.Sqrt2)
	rep.Share(2, func(half int) {
		if half == 0 {
			m.pass(middle, m.size, factor, r, x, y)
		} else {
			m.pass(0, middle, factor, r, x, m.spare[:4*middle])
		}
	})
	for i, part := range m.spare[:4*middle] {
		y[i] += part
	}
}

// pass handles some rows of blocks, and sets y to their part of the product.
func (m *symmetric) pass(from, to int, factor float64, r, x, y []float64) {
	clear(y)
	for i := from; i < to; i++ {
		row, own := m.blocks[i*(i+1)/2:][:i+1], 4*i
		var scaled [4]float64
		for k := range scaled {
			scaled[k] = factor * r[own+k]
		}
		var sums block
		// The block on the diagonal is stored whole, so what its mirror image adds to y is overwritten.
		passRow(row, &scaled, (*[4]float64)(x[own:]), r, x, y, &sums)
		for k := range 4 {
			y[own+k] = sums[4*k] + sums[4*k+1] + sums[4*k+2] + sums[4*k+3]
		}
	}
}

// passRowPortable adds scaled·rᵀ to a row of blocks. It then sets each row of sums to terms of that row
// times x, and adds to y the mirror image times own.
func passRowPortable(row []block, scaled, own *[4]float64, r, x, y []float64, sums *block) {
	a0, a1, a2, a3 := scaled[0], scaled[1], scaled[2], scaled[3]
	var s0, s1, s2, s3 float64
	for i := range row {
		b, r, x, y := &row[i], (*[4]float64)(r[4*i:]), (*[4]float64)(x[4*i:]), (*[4]float64)(y[4*i:])
		for c := range 4 {
			v0, v1, v2, v3 := b[c]+a0*r[c], b[4+c]+a1*r[c], b[8+c]+a2*r[c], b[12+c]+a3*r[c]
			b[c], b[4+c], b[8+c], b[12+c] = v0, v1, v2, v3
			s0, s1, s2, s3 = s0+v0*x[c], s1+v1*x[c], s2+v2*x[c], s3+v3*x[c]
			y[c] += v0*own[0] + v1*own[1] + v2*own[2] + v3*own[3]
		}
	}
	*sums = block{0: s0, 4: s1, 8: s2, 12: s3}
}
