package price

import (
	"math"
	"math/bits"
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// A Ladder finds good prices, first for a few long buckets and then for more and shorter ones.
// It reports its bounds, and the schedules that the prices suggest.
type Ladder struct {
	*Table
	rep     *search.Reporter
	horizon instance.Time
	ceiling int64
	climbed bool
}

// NewLadder starts from the reporter's best schedule, which must exist. The instance must be
// tightened, and have a sum objective.
func NewLadder(in *instance.Instance, rep *search.Reporter) *Ladder {
	var release, work, longest, lastEnd instance.Time
	ends := rep.Best()
	for j, job := range in.Jobs {
		release, work, longest, lastEnd = max(release, job.R), work+job.P, max(longest, job.P), max(lastEnd, ends[j])
	}
	horizon := max(1, min(lastEnd, release+work/int64(in.Machines)+longest))
	shift := uint(max(0, bits.Len64(uint64(horizon))-4))
	// A bucket may reach past the horizon, and a job past the last bucket.
	worst, far := 0.0, in.Horizon()
	for j, job := range in.Jobs {
		worst += float64(in.Cost(j, max(far, horizon+1<<shift)+job.P))
	}
	l := &Ladder{rep: rep, horizon: horizon}
	l.Table = newTable(in, search.NewScale(int64(min(worst, 1<<61)), 16*len(in.Jobs)), horizon, shift, ends)
	l.ceiling = int64(instance.Never / 2 / (float64(work) + float64(in.Machines)*float64(l.edge(l.buckets))))
	l.evaluate(l.pricesFrom(ends), make([]float64, l.buckets))
	return l
}

// pricesFrom guesses prices from a schedule. While a late job runs, the price falls by its weight
// over its duration, so that the job is content where it is.
func (l *Ladder) pricesFrom(ends []instance.Time) []int64 {
	falls := make([]float64, l.buckets+1)
	for j, job := range l.in.Jobs {
		if ends[j] > job.D && l.in.Objective == instance.Tardiness {
			falls[l.bucket(ends[j]-job.P/2)] += float64(job.W) / float64(l.in.Machines)
		}
	}
	prices, price := make([]int64, l.buckets), 0.0
	for k := l.buckets - 1; k >= 0; k-- {
		prices[k] = int64(min(float64(l.ceiling), (price+falls[k]/2)*float64(l.Scale.Up(1))))
		price += falls[k]
	}
	return prices
}

// Climb shortens the buckets and improves the prices, until there are at least the given number of
// buckets, or they have length 1.
func (l *Ladder) Climb(buckets int) {
	for !l.rep.Done() && (!l.climbed || l.buckets < buckets && l.shift > 0) {
		if l.climbed {
			l.refine(min(l.shift, 2, uint(bits.Len(uint((buckets-1)/l.buckets)))))
		}
		l.ascend()
		l.climbed = true
	}
}

// refine splits each bucket into 1<<steps. Prices follow the smaller of the two neighbouring
// changes, which keeps a ramp a ramp and a jump a jump.
func (l *Ladder) refine(steps uint) {
	coarse := l.Table
	l.Table = newTable(l.in, l.Scale, l.horizon, l.shift-steps, l.Ends)
	prices, parts := make([]int64, l.buckets), float64(int(1)<<steps)
	for i := range prices {
		k := i >> steps
		left, right := coarse.prices[k]-coarse.prices[max(k-1, 0)], coarse.prices[k+1]-coarse.prices[k]
		change := max(min(left, right), min(max(left, right), 0))
		prices[i] = coarse.prices[k] + int64(float64(change)*((float64(i-k<<steps)+0.5)/parts-0.5))
	}
	l.setPrices(prices)
}

// ascend improves the prices until the gains are small beside the gap.
func (l *Ladder) ascend() {
	start := slices.Clone(l.prices[:l.buckets])
	target := func() int64 { return l.Scale.Up(l.rep.Value()) }
	gap := target() - l.evaluate(start, make([]float64, l.buckets))
	reach := float64(gap) / float64(l.in.Machines) / float64(l.horizon) * math.Sqrt(float64(l.buckets))
	ascent := search.NewAscent(l.evaluate, start, l.ceiling, reach, min(l.rep.Memory/8, 8<<16))
	round := 10 + min(l.buckets, 256)/2
	for rounds, before := 0, ascent.Value(); ; rounds++ {
		for step := 0; step < round && ascent.Value() <= l.Scale.Cutoff(l.rep.Value()) && !l.rep.Done(); step++ {
			ascent.Step(target())
			l.rep.Spend(l.work + min(l.buckets, 256)*l.buckets/4)
			l.work = 0
		}
		l.rep.Raise(l.Scale.Bound(ascent.Value()))
		gain := float64(ascent.Value()-before) + ascent.Wobble()
		if before = ascent.Value(); rounds == 16 || l.rep.Done() || gain < float64(target()-before)/12 {
			break
		}
	}
	ascent.Refresh()
	if !l.rep.Done() {
		l.offerOrder()
	}
}

// offerOrder offers the jobs in the order of the midpoints that they chose.
func (l *Ladder) offerOrder() {
	keys := make([]int64, len(l.Ends))
	for j, end := range l.Ends {
		keys[j] = 2*end - l.in.Jobs[j].P
	}
	l.rep.OfferOrder(l.in.Respecting(instance.SortedBy(keys)))
}
