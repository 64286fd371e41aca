package price

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// maxDense is the most buckets for which the ascent keeps a full metric.
const maxDense = 256

// A Ladder finds good prices, first for a few long buckets and then for more and shorter ones.
// It reports its bounds, and the schedules that the prices suggest.
type Ladder struct {
	*Table
	horizon        instance.Time
	ceiling        int64
	climbed        bool
	byRatio, byDue []int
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
	worst, densest, far := 0.0, 0.0, in.Horizon()
	for j, job := range in.Jobs {
		worst += float64(in.Cost(j, max(far, horizon+1<<shift)+job.P))
		densest = max(densest, float64(job.W)/float64(max(1, job.P)))
	}
	worst = max(worst, densest*float64(work))
	l := &Ladder{horizon: horizon}
	l.Table = newTable(in, rep, search.NewScale(int64(min(worst, 1<<61)), 16+len(in.Jobs)/100), horizon, shift, ends)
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
	l.Table = newTable(l.in, l.rep, l.Scale, l.horizon, l.shift-steps, l.Ends)
	prices, parts := make([]int64, l.buckets), float64(int(1)<<steps)
	for i := range prices {
		k := i >> steps
		left, right := coarse.prices[k]-coarse.prices[max(k-1, 0)], coarse.prices[k+1]-coarse.prices[k]
		change := max(min(left, right), min(max(left, right), 0))
		prices[i] = coarse.prices[k] + int64(float64(change)*((float64(i-k<<steps)+0.5)/parts-0.5))
	}
	l.setPrices(prices)
}

// ascend improves the prices until the gains are small beside the gap. While there are many jobs
// to a bucket, a sample of them steers as well as all would.
func (l *Ladder) ascend() {
	steering, stride := l.Table, len(l.in.Jobs)/max(1500, 12*l.buckets)
	if stride > 1 {
		steering = l.sample(stride)
	}
	start := slices.Clone(l.prices[:l.buckets])
	target := func() int64 { return l.Scale.Up(l.rep.Value()) }
	var ascent search.Ascent
	if l.buckets <= maxDense {
		gap := math.Abs(float64(target() - steering.evaluate(start, make([]float64, l.buckets))))
		reach := gap / float64(l.in.Machines) / float64(l.horizon) * math.Sqrt(float64(l.buckets))
		ascent = search.NewAscent(l.rep, steering.evaluate, start, l.ceiling, reach, l.rep.Memory/8)
	} else {
		ascent = search.NewMomentum(steering.evaluate, smoothing(l.buckets), start, slices.Repeat([]int64{l.ceiling}, l.buckets))
	}
	round, gap := 10+min(l.buckets, maxDense)/2, target()-l.Scale.Up(l.rep.Bound())
	for rounds, last := 0, false; !last && !l.rep.Done(); rounds++ {
		before := ascent.Value()
		for step := 0; step < round && !l.rep.Done(); step++ {
			if steering == l.Table {
				if gap = target() - ascent.Value(); ascent.Value() > l.Scale.Cutoff(l.rep.Value()) {
					break
				}
			}
			ascent.Step(ascent.Value() + gap)
			l.rep.Spend(steering.work + min(l.buckets, maxDense)*min(l.buckets, maxDense)/6)
			steering.work = 0
		}
		last = rounds == 16 || float64(ascent.Value()-before)+ascent.Wobble() < float64(gap)/16
		if steering == l.Table || last {
			l.rep.Raise(l.Scale.Bound(l.evaluate(ascent.Best(), make([]float64, l.buckets))))
			l.offerOrder()
		}
	}
}

// sample returns a table for one job in every stride, each of which stands for them all. Its value
// is no bound.
func (l *Ladder) sample(stride int) *Table {
	in, rng := *l.in, rand.New(rand.NewPCG(1, 1))
	in.Jobs, in.Graph = nil, nil
	var ends []instance.Time
	if l.byDue == nil {
		l.byDue = l.in.ByDue()
	}
	for group := range slices.Chunk(l.byDue, stride) {
		j := group[rng.IntN(len(group))]
		in.Jobs, ends = append(in.Jobs, l.in.Jobs[j]), append(ends, l.Ends[j])
	}
	t := newTable(&in, l.rep, l.Scale, l.horizon, l.shift, ends)
	t.copies = int64(stride)
	return t
}

// offerOrder dispatches the jobs by the completions that they chose. A job that chose to be on time
// may have chosen any such time, so it goes by its due date.
func (l *Ladder) offerOrder() {
	if l.rep.Done() {
		return
	}
	in := l.in
	if l.byRatio == nil {
		l.byRatio = in.ByRatio()
	}
	keys := make([]int64, len(l.Ends))
	for k, j := range l.byRatio {
		job, end := &in.Jobs[j], l.Ends[j]
		if end > job.D && in.Optional(j) {
			end = instance.Never
		}
		keys[k] = min(max(end, job.D), job.Deadline) - job.P/2
	}
	for rank, k := range instance.SortedBy(keys) {
		keys[l.byRatio[k]] = int64(rank)
	}
	l.rep.OfferOrder(in.Dispatch(func(j int) int64 { return keys[j] }))
	l.rep.Spend(l.work + 400*len(keys))
	l.work = 0
}
