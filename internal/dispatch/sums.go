package dispatch

import (
	"github.com/takt/takt/internal/engine/subsets"
	"github.com/takt/takt/internal/engine/timeindexed"
	"github.com/takt/takt/internal/improve"
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/price"
	"github.com/takt/takt/internal/search"
)

// Sizes, in jobs, at which the way of working changes.
const (
	fewJobs  = 10   // Up to here, one pass over the subsets is quicker than any preparation.
	manyJobs = 300  // From here on, annealing gets as much work as bound and proof together.
	maxExact = 2000 // From here on, no proof is tried beyond the prices.
)

// A campaign solves an instance with a sum objective. Annealing runs beside it all the time.
type campaign struct {
	in       *instance.Instance
	rep      *search.Reporter
	annealer *improve.Annealer
	ladder   *price.Ladder
}

// prepared makes an engine begin with a good schedule and a quick bound. If there are deadlines, it
// first settles whether they can be met.
func prepared(engine search.Engine) search.Engine {
	return func(in *instance.Instance, rep *search.Reporter) {
		in = in.Tightened()
		improve.Construct(in, rep)
		if rep.Best() == nil {
			meetDeadlines(in, rep)
		}
		if !rep.Done() {
			rep.Raise(price.BusyTimeBound(in))
		}
		if !rep.Done() && rep.Best() != nil {
			engine(in, rep)
		}
	}
}

// withPrices returns an engine that finds time prices and then tries for a proof. If that proves
// too much for the memory, it anneals for as long as that helps.
func withPrices(prove func(*campaign)) search.Engine {
	return prepared(func(in *instance.Instance, rep *search.Reporter) {
		c, n := &campaign{in: in, rep: rep}, int64(len(in.Jobs))
		rep.Memory -= 100 * n // for the prices
		if n > fewJobs {
			c.annealer = improve.NewAnnealer(in, rep.Memory/4)
		}
		share := 0.2
		if c.annealer != nil {
			rep.Memory -= c.annealer.Bytes()
		}
		if n >= manyJobs {
			share = 1
		} else {
			c.offerAnnealed(1000 * n * n)
		}
		rep.WithHelper(c.anneal, share, 4e6, func() {
			if c.ladder = price.NewLadder(in, rep); n < maxExact {
				prove(c)
			}
			c.ladder.Climb(int(min(16*n, 1<<17)))
		})
		c.annealWhileItHelps()
	})
}

func (c *campaign) anneal(best []instance.Time, work int64, stop func() bool) []instance.Time {
	if c.annealer == nil {
		return nil
	}
	return c.annealer.Improve(best, work, stop)
}

func (c *campaign) offerAnnealed(work int64) {
	if c.rep.Done() {
		return
	}
	if ends := c.anneal(c.rep.Best(), work, c.rep.Done); ends != nil {
		c.rep.Offer(ends)
	}
	c.rep.Spend(int(work))
}

func (c *campaign) annealWhileItHelps() {
	const patience = 8
	for work, misses := 2e4*int64(len(c.in.Jobs)), 0; misses < patience && !c.rep.Done(); misses++ {
		before := c.rep.Value()
		if c.offerAnnealed(min(work, 2e9)); c.rep.Value() < before {
			misses = -1
		}
		work = min(2*work, 2e9)
	}
}

// bySubsets widens the beam and refines the prices in turn, until it has spent the given work.
func (c *campaign) bySubsets(work int64) {
	n, stop := len(c.in.Jobs), c.rep.Spent()+work
	width, buckets := 4, n/2
	if n <= fewJobs {
		width = 1 << n
	} else if n >= manyJobs {
		buckets = 4 * n
	}
	for ; !c.rep.Done() && c.rep.Spent() < stop; width, buckets = width*4, min(buckets*2, 8*n) {
		if n > fewJobs || width > 1<<n {
			c.ladder.Climb(buckets)
		}
		if !c.rep.Done() && !subsets.Pass(c.in, c.rep, c.ladder.Table, width) {
			return
		}
	}
}

func proveBySubsets(c *campaign) { c.bySubsets(instance.Never) }

// proveByTimes gives the subsets a try first where they are likely to be quicker.
func proveByTimes(c *campaign) {
	n, size := len(c.in.Jobs), timeindexed.Size(c.in)
	if n <= 60 && size > 1e6 {
		c.bySubsets(int64(100 * size))
	}
	if c.ladder.Climb(n / 2); n >= manyJobs {
		c.ladder.Climb(4 * n)
	}
	if !c.rep.Done() {
		timeindexed.Solve(c.in, c.rep, c.ladder.Table)
	}
	proveBySubsets(c)
}
