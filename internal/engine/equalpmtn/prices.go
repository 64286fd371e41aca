package equalpmtn

import (
	"slices"

	"github.com/takt/takt/internal/search"
)

// newAscent starts from the prices under which the ideal schedule is optimal when each job pays
// for its mean busy time: from any moment to the start of the next lighter piece, the price of a
// unit of time falls by the running job's weight over p.
func (r *relaxation) newAscent() *search.Momentum {
	cells, unit, total := r.cells(), float64(r.scale.Up(1)), r.totalWeight()
	prices, ceilings, owners := make([]int64, cells), make([]int64, cells), make([]int32, cells)
	type point struct {
		job         int
		time, price float64
	}
	lighter := []point{{len(r.jobs), float64(r.times[cells]), 0}}
	for _, piece := range slices.Backward(r.ideal) {
		for lighter[len(lighter)-1].job <= piece.Job {
			lighter = lighter[:len(lighter)-1]
		}
		next, slope := lighter[len(lighter)-1], float64(r.jobs[piece.Job].weight)/float64(r.p)
		from, to := r.cellAt(piece.Start), r.cellAt(piece.End)
		for c := from; c < to; c++ {
			length := r.times[c+1] - r.times[c]
			middle := float64(r.times[c]) + float64(length)/2
			prices[c] = int64(unit * float64(length) * (next.price + slope*(next.time-middle)))
			ceilings[c], owners[c] = r.scale.Up(2*total*length), int32(piece.Job)
		}
		start := float64(r.times[from])
		lighter = append(lighter, point{piece.Job, start, next.price + slope*(next.time-start)})
	}
	return search.NewMomentum(r.evaluate, r.treeMetric(owners), prices, ceilings)
}

// treeMetric lets a change in one price carry over to the prices that rest on it. A cell's price
// rests on that of the next cell of its residue that a lighter job owns in the ideal schedule.
// Plain steps would need hundreds of rounds to pass a change along such a chain.
func (b *block) treeMetric(owners []int32) search.Metric {
	cells := b.cells()
	parent := make([]int32, cells)
	for c := cells - 1; c >= 0; c-- {
		next := min(c+b.residues, cells)
		for next < cells && owners[next] < owners[c] {
			next = int(parent[next])
		}
		parent[c] = int32(next)
	}
	sums := make([]float64, cells+1)
	return func(slope, direction []float64) {
		copy(sums, slope)
		for c, up := range parent {
			sums[up] += sums[c]
		}
		sums[cells] = 0
		for c, up := range slices.Backward(parent) {
			sums[c] += sums[up]
			direction[c] = float64(b.times[c+1]-b.times[c]) * (slope[c] + sums[c])
		}
	}
}
