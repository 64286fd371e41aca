package uncertain

import (
	"math"
	"slices"

	"github.com/takt/takt/internal/instance"
)

// A Doubt says what knowing one job's duration would be worth.
type Doubt struct {
	ID string
	// Rivals is the number of jobs whose order with this one is in doubt.
	Rivals int
	// Saving is the cost that knowing the duration saves on average, if all durations are spread
	// evenly over their intervals and the plan is otherwise the midpoint order. It is not exact.
	Saving float64
}

// Doubts ranks the jobs whose duration is worth a better estimate, by Saving and then by Rivals.
func (a *Analysis) Doubts() []Doubt {
	n := len(a.members)
	// Midpoints in order of level, with running sums of weight times their powers 0, 1 and 2.
	keys := make([]int64, n)
	for j, job := range a.jobs {
		keys[j] = int64(math.Float64bits(float64(job.Min+job.Max+1-min(job.Weight, 1)) / float64(2*job.Weight)))
	}
	middles, sums := make([]float64, n), make([][3]float64, n+1)
	for k, j := range instance.SortedBy(keys) {
		middles[k], sums[k+1] = math.Float64frombits(uint64(keys[j])), sums[k]
		for power, term := 0, float64(a.jobs[j].Weight); power < 3 && term > 0; power, term = power+1, term*middles[k] {
			sums[k+1][power] += term
		}
	}
	// squares returns Σ weight·(midpoint − end)² over the midpoints from one level up to another.
	squares := func(from, to, end float64) float64 {
		first, _ := slices.BinarySearch(middles, from)
		last, _ := slices.BinarySearch(middles, to)
		s, t := sums[first], sums[last]
		return t[2] - s[2] - 2*end*(t[1]-s[1]) + end*end*(t[0]-s[0])
	}
	doubts := make([]Doubt, 0, len(a.blocks)-len(a.parts)+1)
	closedBefore, opened, closed := make([]int32, len(a.blocks)), int32(0), int32(0)
	for _, e := range a.events {
		blk := a.blocks[e.block()]
		if !e.closes() {
			closedBefore[e.block()], opened = closed, blk.end
			continue
		}
		closed += blk.end - blk.first
		job, rivals := a.jobs[a.members[blk.first]], int(opened-closedBefore[e.block()])-1
		if !isPoint(job) && rivals > 0 {
			w := float64(job.Weight)
			low, middle, high := float64(job.Min)/w, float64(job.Min+job.Max)/(2*w), float64(job.Max)/w
			total := squares(low, middle, low) + squares(middle, high, high) - w*(high-middle)*(high-middle)
			if total < 1e-9*w*(high-low)*(high-low) || high == low {
				total = 0
			}
			doubts = append(doubts, Doubt{job.ID, rivals, w * total / max(2*(high-low), 1e-300)})
		}
	}
	keys = keys[:len(doubts)]
	for i, d := range doubts {
		keys[i] = -int64(math.Float32bits(float32(d.Saving)))<<31 - int64(d.Rivals)
	}
	ranked := make([]Doubt, len(doubts))
	for k, i := range instance.SortedBy(keys) {
		ranked[k] = doubts[i]
	}
	return ranked
}
