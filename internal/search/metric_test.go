package search

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/takt/takt/internal/instance"
)

// Small integers keep all sums exact, in any order.
func smallIntegers(rng *rand.Rand, v []float64) []float64 {
	for i := range v {
		v[i] = float64(rng.IntN(9) - 4)
	}
	return v
}

func TestMetricMatchesAFullMatrix(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for n := 1; n < 40; n++ {
		rep := NewReporter(&instance.Instance{}, Limits{Threads: 2, Grain: 1 + n%2*1e6}, nil)
		m, full := newSymmetric(n), make([]float64, n*n)
		m.setIdentity()
		for i := range n {
			full[i*n+i] = 1
		}
		for range 5 {
			r, x, got, want := m.vector(), m.vector(), smallIntegers(rng, m.vector()), m.vector()
			smallIntegers(rng, r[:n])
			smallIntegers(rng, x[:n])
			m.updateAndMultiply(-3, r, x, got, rep)
			for at := range full {
				full[at] -= 3 * r[at/n] * r[at%n]
				want[at/n] += full[at] * x[at%n]
			}
			if !slices.Equal(got, want) {
				t.Fatalf("n = %d: product %v, want %v", n, got, want)
			}
		}
	}
}

type rowPass = func(row []block, scaled, own *[4]float64, r, x, y []float64, sums *block)

func TestPortableTwinAgrees(t *testing.T) {
	run := func(pass rowPass) string {
		rng, row, sums := rand.New(rand.NewPCG(2, 2)), make([]block, 7), block{}
		draw := func(n int) []float64 { return smallIntegers(rng, make([]float64, n)) }
		for i := range row {
			row[i] = block(draw(16))
		}
		y := draw(28)
		pass(row, (*[4]float64)(draw(4)), (*[4]float64)(draw(4)), draw(28), draw(28), y, &sums)
		for i, sum := range sums {
			y[i/4] += 1000 * sum
		}
		return fmt.Sprint(row, y)
	}
	if fast, portable := run(passRow), run(passRowPortable); fast != portable {
		t.Errorf("got\n%s\nwant\n%s", fast, portable)
	}
}

// BenchmarkMetric is for comparing with -tags purego.
func BenchmarkMetric(b *testing.B) {
	m, rep := newSymmetric(500), NewReporter(&instance.Instance{}, Limits{Threads: 1}, nil)
	r, x, y := m.vector(), m.vector(), m.vector()
	for b.Loop() {
		m.updateAndMultiply(1, r, x, y, rep)
	}
}
