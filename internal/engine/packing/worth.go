package packing

import (
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// appraise gives each job a worth, and returns the most that fits one bin. If all jobs are worth
// more than all bins hold, they do not fit. It tries for the worths that prove the most, which are
// the duals of the LP of Gilmore and Gomory. Without the work for that, a job is worth its length.
func appraise(lengths []instance.Time, bins, capacity, work int64, rep *search.Reporter) (worths []int64, perBin int64) {
	const unit = 1 << 30 // what a bin should hold
	n := int64(len(lengths))
	if capacity <= 0 || capacity > min(work/n/20, rep.Memory/4/(n/8+8)) {
		return lengths, capacity
	}
	best, taken := make([]int64, capacity+1), make([]instance.Set, n)
	start := make([]int64, n)
	for j, length := range lengths {
		taken[j], start[j] = instance.NewSet(int(capacity)+1), int64(unit*float64(length)/float64(capacity))
	}
	var refuting []int64
	dual := func(worths []int64, slope []float64) (total int64) {
		clear(best)
		for j, length := range lengths {
			clear(taken[j])
			for room := capacity; room >= length; room-- {
				if with := best[room-length] + worths[j]; with > best[room] {
					best[room] = with
					taken[j].Add(int(room))
				}
			}
			total += worths[j]
		}
		if perBin = best[capacity]; total > bins*perBin {
			refuting = slices.Clone(worths)
		}
		for j, room := n-1, capacity; j >= 0; j-- {
			if slope[j] = 1; perBin > unit && taken[j].Has(int(room)) {
				slope[j], room = float64(-bins), room-lengths[j]
			}
		}
		rep.Spend(int(n * capacity))
		return total - (bins+1)*max(0, perBin-unit)
	}
	ascent := search.NewAscent(rep, dual, start, unit, unit/100, rep.Memory/4)
	for step := int64(0); refuting == nil && step < min(work/n/capacity, 30*n) && !rep.Stop(); step++ {
		ascent.Step(unit * (bins + 1))
	}
	if worths = ascent.Best(); refuting != nil {
		worths = refuting
	}
	dual(worths, make([]float64, n))
	return worths, perBin
}
