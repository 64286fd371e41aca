package uncertain

import (
	"iter"
	"math/big"
	"slices"
)

// Orders yields the orders of S(T) one at a time, in O(n) memory. With each come durations for
// which it is optimal, in the same order. They are finite decimals. Apart from the order among
// glued fixed jobs, it is the only optimum for them.
func (a *Analysis) Orders() iter.Seq2[[]string, []*big.Rat] {
	return func(yield func([]string, []*big.Rat) bool) {
		order := make([]int, len(a.blocks))
		for b := range order {
			order[b] = b
		}
		for more := true; more; more = a.advance(order) {
			jobs := make([]int, 0, len(a.jobs))
			for _, b := range order {
				jobs = append(jobs, a.jobsOf(b, b+1)...)
			}
			if !yield(a.ids(jobs), a.witness(jobs)) {
				return
			}
		}
	}
}

// advance turns an order of the blocks into the next linear extension, as in a dictionary.
func (l *line) advance(order []int) bool {
	firstClose := int32(len(l.events))
	for k := len(order) - 1; k >= 0; k-- {
		firstClose = min(firstClose, l.blocks[order[k]].closes)
		rest := order[k+1:] // rising, since the steps before have sorted it
		at, _ := slices.BinarySearch(rest, order[k])
		if at < len(rest) && l.blocks[rest[at]].opens < firstClose {
			order[k], rest[at] = rest[at], order[k]
			return true
		}
		b := order[k]
		copy(order[k:], rest[:at])
		order[k+at] = b
	}
	return false
}

// witness gives each job the shortest duration that puts it above the job before, with as few
// decimals as that takes. Some number of decimals will do, because the intervals of an order of S(T)
// overlap with room to spare wherever they overlap.
func (a *Analysis) witness(order []int) []*big.Rat {
	durations, ten := make([]*big.Rat, len(order)), big.NewInt(10)
refine:
	for scale := big.NewInt(1); ; scale.Mul(scale, ten) {
		before, beforeWeight, beforeFixed := big.NewInt(-1), big.NewInt(1), false
		for k, j := range order {
			job := a.jobs[j]
			length, weight := new(big.Int).Mul(big.NewInt(job.Min), scale), big.NewInt(job.Weight)
			longest := new(big.Int).Mul(big.NewInt(job.Max), scale)
			if job.Weight == 0 {
				length = longest
			} else {
				above := new(big.Int).Mul(before, weight)
				above.Add(above.Div(above, beforeWeight), big.NewInt(1))
				if glued := beforeFixed && isPoint(job); !glued && above.Cmp(length) > 0 {
					length = above
				}
				if length.Cmp(longest) > 0 {
					continue refine
				}
				before, beforeWeight, beforeFixed = length, weight, isPoint(job)
			}
			durations[k] = new(big.Rat).SetFrac(length, scale)
		}
		return durations
	}
}

// A Range of durations, with both ends included.
type Range struct{ Min, Max *big.Rat }

// Box returns a range for each job of an order, such that the order is optimal for any durations
// within them. It returns nil if the order is optimal in no scenario.
//
// The ranges hold those of the optimality box of Sotskov and Egorova. That box leaves out the levels
// that neighbours both reach; here the neighbours share them out, so no range is empty.
func (a *Analysis) Box(ids []string) ([]Range, error) {
	order, err := a.lookUpOrder(ids)
	if err != nil {
		return nil, err
	}
	box := make([]Range, len(order))
	var weighted []int // places in the order
	for k, j := range slices.Backward(order) {
		switch job := a.jobs[j]; {
		case job.Weight > 0:
			weighted = append(weighted, k)
			box[k] = Range{big.NewRat(job.Min, job.Weight), big.NewRat(job.Max, job.Weight)}
		case len(weighted) == 0:
			box[k] = Range{big.NewRat(job.Min, 1), big.NewRat(job.Max, 1)}
		case job.Min == 0: // It is in the way unless it takes no time.
			box[k] = Range{new(big.Rat), new(big.Rat)}
		default:
			return nil, nil
		}
	}
	slices.Reverse(weighted)
	levels := make([]Range, len(weighted))
	for i, k := range weighted {
		levels[i] = box[k]
	}
	if !shareOut(levels) {
		return nil, nil
	}
	for i, k := range weighted {
		weight := big.NewRat(a.jobs[order[k]].Weight, 1)
		box[k] = Range{new(big.Rat).Mul(levels[i].Min, weight), new(big.Rat).Mul(levels[i].Max, weight)}
	}
	return box, nil
}

// shareOut narrows ranges until each ends where the next begins or sooner, if that can be done.
func shareOut(levels []Range) bool {
	n := len(levels)
	for i := 1; i < n; i++ {
		if levels[i].Min.Cmp(levels[i-1].Min) < 0 {
			levels[i].Min = levels[i-1].Min
		}
		if levels[n-1-i].Max.Cmp(levels[n-i].Max) > 0 {
			levels[n-1-i].Max = levels[n-i].Max
		}
	}
	if slices.ContainsFunc(levels, func(r Range) bool { return r.Min.Cmp(r.Max) > 0 }) {
		return false
	}
	for first, last := 0, 0; first < n; first, last = last+1, last+1 {
		for last+1 < n && levels[last].Max.Cmp(levels[last+1].Min) > 0 {
			last++
		}
		for i := first; i < last; i++ { // The borders move up through the overlaps in even steps.
			border := new(big.Rat).Sub(levels[i].Max, levels[i+1].Min)
			border.Add(border.Mul(border, big.NewRat(int64(i+1-first), int64(last+1-first))), levels[i+1].Min)
			levels[i].Max, levels[i+1].Min = border, border
		}
	}
	return true
}
