package packing

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// halfJobs is the most jobs in each half of a filling.
const halfJobs = bits.UintSize - 1

// A filling is a set of jobs that nearly fills a bin. Its jobs are bits of two halves.
type filling struct {
	jobs  [2]uint
	waste instance.Time
}

// A coverer chooses fillings that hold each job once.
type coverer struct {
	rep    *search.Reporter
	work   int64     // that is left
	open   []filling // for each depth, those that can still be chosen
	chosen []filling
}

// cover decides what complete does, by listing every way to fill a bin so well that the others can
// hold the rest. In a fine unit of time these are few, and they are found by meeting in the middle.
func cover(in *instance.Instance, longestFirst []int, capacity, work int64, rep *search.Reporter) (search.Verdict, [][]int) {
	spare := int64(in.Machines)*capacity - in.Horizon()
	if spare < 0 {
		return search.Refuted, nil
	}
	if len(longestFirst) > 2*halfJobs || spare >= capacity {
		return search.Undecided, nil
	}
	var halves [2][]int
	var all [2]uint
	for k, j := range longestFirst {
		halves[k%2], all[k%2] = append(halves[k%2], j), all[k%2]<<1|1
	}
	c := &coverer{rep: rep, work: work}
	verdict := search.Undecided
	if c.list(in, halves, capacity, spare, int(min(work/100, rep.Memory/400, 1<<21))) {
		verdict = c.choose(0, all, spare)
	}
	rep.Spend(int(work - c.work))
	bins := make([][]int, len(c.chosen))
	for i, f := range c.chosen {
		for k, j := range longestFirst {
			if f.jobs[k%2]>>(k/2)&1 != 0 {
				bins[i] = append(bins[i], j)
			}
		}
	}
	return verdict, bins
}

// list finds the fillings that waste at most spare. It reports false if there are more than most.
func (c *coverer) list(in *instance.Instance, halves [2][]int, capacity, spare instance.Time, most int) bool {
	low := instance.SubsetSums(in.Durations(halves[0]), capacity, most)
	if low == nil || c.rep.Stop() {
		return false
	}
	high := instance.SubsetSums(in.Durations(halves[1]), capacity, most)
	if high == nil {
		return false
	}
	c.work -= int64(20 * (len(low) + len(high)))
	for _, l := range low {
		for l.Key+high[len(high)-1].Key > capacity {
			high = high[:len(high)-1]
		}
		for i := len(high) - 1; i >= 0 && l.Key+high[i].Key >= capacity-spare; i-- {
			if len(c.open) > most/8 {
				return false
			}
			c.open = append(c.open, filling{[2]uint{uint(l.Index), uint(high[i].Index)}, capacity - l.Key - high[i].Key})
		}
	}
	slices.SortStableFunc(c.open, func(a, b filling) int { return cmp.Compare(a.waste, b.waste) })
	return true
}

// choose tries each filling in open[from:] for the job that is in the fewest.
func (c *coverer) choose(from int, left [2]uint, spare instance.Time) search.Verdict {
	if left == [2]uint{} {
		return search.Reached
	}
	to := len(c.open)
	if c.work -= int64(100 + 10*(to-from)); c.work < 0 || c.rep.Stop() || 72*int64(to) > c.rep.Memory {
		return search.Undecided
	}
	half, bit := rarest(c.open[from:], left)
	for _, f := range c.open[from:to] {
		if f.jobs[half]&bit == 0 {
			continue
		}
		for _, next := range c.open[from:to] {
			if next.waste > spare-f.waste {
				break
			}
			if next.jobs[0]&f.jobs[0]|next.jobs[1]&f.jobs[1] == 0 {
				c.open = append(c.open, next)
			}
		}
		c.work -= int64(2 * (to - from))
		verdict := c.choose(to, [2]uint{left[0] &^ f.jobs[0], left[1] &^ f.jobs[1]}, spare-f.waste)
		if c.open = c.open[:to]; verdict == search.Reached {
			c.chosen = append(c.chosen, f)
		}
		if verdict != search.Refuted {
			return verdict
		}
	}
	return search.Refuted
}

// rarest returns the job, of those left, that the fewest fillings hold.
func rarest(fillings []filling, left [2]uint) (half int, bit uint) {
	fewest := len(fillings) + 1
	for h, jobs := range left {
		var counts [bits.UintSize]int
		for _, f := range fillings {
			for rest := f.jobs[h]; rest != 0; rest &= rest - 1 {
				counts[bits.TrailingZeros(rest)]++
			}
		}
		for ; jobs != 0; jobs &= jobs - 1 {
			if count := counts[bits.TrailingZeros(jobs)]; count < fewest {
				half, bit, fewest = h, jobs&-jobs, count
			}
		}
	}
	return half, bit
}
