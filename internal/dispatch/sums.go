package dispatch

import (
	"slices"

	"github.com/takt/takt/internal/emmons"
	"github.com/takt/takt/internal/engine/subsets"
	"github.com/takt/takt/internal/engine/timeindexed"
	"github.com/takt/takt/internal/improve"
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/price"
	"github.com/takt/takt/internal/search"
)

// Sizes, in jobs, at which the way of working changes.
const (
	fewJobs  = 18   // Up to here, one pass over the subsets is likely to be quicker than any preparation.
	manyJobs = 300  // From here on, annealing gets as much work as bound and proof together.
	maxExact = 2000 // From here on, no proof is tried beyond the prices,
	maxEqual = 4000 // or from here on if the durations are equal.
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
		if n <= fewJobs {
			subsets.Pass(in, rep, price.NewLadder(in, rep).Table, 100)
		}
		if c.tryForNothing(); rep.Done() {
			return
		}
		rep.Memory -= 100 * n // for the prices
		share, memory := 0.2, rep.Memory/4
		if c.annealer = improve.NewAnnealer(in, memory); c.annealer != nil {
			rep.Memory -= c.annealer.Bytes()
		}
		if n >= manyJobs {
			share = 1
		} else {
			work := min(1000, 15*n) * n * n
			if emmons.Applies(in) { // Without idle time, annealing soon comes close.
				work /= 4
			}
			c.offerAnnealed(work)
			for c.in.Overweight(rep.Value()) && c.annealer != nil && !rep.Done() {
				c.in = in.Capped(rep.Value())
				c.annealer = improve.NewAnnealer(c.in, memory)
				c.offerAnnealed(work)
			}
		}
		rep.WithHelper(c.anneal, share, 4e6, func() {
			if c.ladder = price.NewLadder(c.in, rep); n < maxExact {
				prove(c)
			}
			c.ladder.Climb(int(min(16*n, 1<<17)))
		})
		c.annealWhileItHelps()
	})
}

// tryForNothing asks, briefly, whether all jobs can be on time. Prices are slow to tell 0 from 1.
func (c *campaign) tryForNothing() {
	if c.rep.Done() || c.rep.Bound() > 0 || c.in.Linear() {
		return
	}
	strict := *c.in
	strict.Jobs = slices.Clone(c.in.Jobs)
	for j, job := range strict.Jobs {
		if job.W > 0 {
			strict.Jobs[j].Deadline = min(job.Deadline, job.D)
		}
	}
	limits := c.rep.Limits
	limits.Work = 5e4 * int64(len(strict.Jobs))
	switch ends, verdict := anySchedule(&strict, limits); verdict {
	case search.Reached:
		c.rep.Offer(ends)
	case search.Refuted:
		c.rep.Raise(1)
	case search.Undecided:
	}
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

// bySubsets widens the beam until it has spent the given work. It refines the prices whenever a
// pass has cost more than they did.
func (c *campaign) bySubsets(work int64) {
	n, stop := len(c.in.Jobs), c.rep.Spent()+work
	climbing := c.climb(c.firstBuckets())
	for width := 4; !c.rep.Done() && c.rep.Spent() < stop; width *= 3 {
		before := c.rep.Spent()
		if !subsets.Pass(c.in, c.rep, c.ladder.Table, width) {
			return
		}
		if buckets := c.ladder.Buckets(); c.rep.Spent()-before > 3*climbing/2 && buckets < 8*n {
			climbing = c.climb(2 * buckets)
		}
	}
}

// firstBuckets returns how fine the prices should be before a proof is tried.
func (c *campaign) firstBuckets() int {
	if n := len(c.in.Jobs); n < manyJobs {
		return n / 2
	}
	return 4 * len(c.in.Jobs)
}

// climb refines the prices and returns the work that it took.
func (c *campaign) climb(buckets int) int64 {
	before := c.rep.Spent()
	c.ladder.Climb(buckets)
	return c.rep.Spent() - before
}

func proveBySubsets(c *campaign) { c.bySubsets(instance.Never) }

// proveByTimes gives the subsets a try first where they are likely to be quicker.
func proveByTimes(c *campaign) {
	n, size := len(c.in.Jobs), timeindexed.Size(c.in)
	if n <= 60 && size > 1e6 {
		c.bySubsets(int64(100 * size))
	}
	c.climb(c.firstBuckets())
	if !c.rep.Done() && c.in.Machines == 1 && !noReleases.met(c.in) { // Annealing is at its weakest with releases.
		subsets.Pass(c.in, c.rep, c.ladder.Table, 30)
	}
	if !c.rep.Done() {
		timeindexed.Solve(c.in, c.rep, c.ladder.Table)
	}
	proveBySubsets(c)
}
