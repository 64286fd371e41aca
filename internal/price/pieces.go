package price

import (
	"slices"

	"github.com/takt/takt/internal/instance"
)

// A lot is some time that a job has bought in one bucket.
type lot struct {
	price  int64
	amount instance.Time
	bucket int
}

// walkPieces moves the completion of a preemptive job j forward, while the job holds the cheapest
// time between its release and that completion in t.bought. It visits each completion at which the
// cost, prices included, may change its slope, until visit returns false.
func (t *Table) walkPieces(j int, visit func(end instance.Time, cost int64) bool) {
	job, last := &t.in.Jobs[j], t.latest(j)
	t.bought = t.bought[:0] // by rising price
	var paid int64
	buy := func(k int, amount instance.Time) {
		at := len(t.bought)
		for at > 0 && t.bought[at-1].price > t.prices[k] {
			at--
		}
		if at > 0 && t.bought[at-1].bucket == k {
			t.bought[at-1].amount += amount
		} else {
			t.bought = slices.Insert(t.bought, at, lot{t.prices[k], amount, k})
		}
		paid += t.prices[k] * amount
		t.work += 15
	}
	stretch := func(from, limit instance.Time) (k int, to instance.Time) {
		if k = t.bucket(from); k < t.buckets {
			limit = min(limit, t.edge(k+1))
		}
		return k, limit
	}
	now := job.R
	for now < job.R+job.P {
		k, to := stretch(now, job.R+job.P)
		buy(k, to-now)
		now = to
	}
	for visit(now, t.Scale.Up(t.in.Cost(j, now))+paid) && now < last {
		k, to := stretch(now, last)
		if now < job.D {
			to = min(to, job.D)
		} else if now == job.D && t.in.Objective == instance.Late {
			to = now + 1
		}
		if top := len(t.bought) - 1; top >= 0 && t.bought[top].price > t.prices[k] {
			dearest := &t.bought[top]
			to = min(to, now+dearest.amount)
			paid -= dearest.price * (to - now)
			if dearest.amount -= to - now; dearest.amount == 0 {
				t.bought = t.bought[:top]
			}
			buy(k, to-now)
		}
		now = to
		t.work += 10
	}
}

// placePieces finds the best completion of job j with preemption, and adds the time that it buys
// to used.
func (t *Table) placePieces(j int, used []float64) {
	best, least := int64(2*instance.Never), t.in.Jobs[j].P*t.floor
	t.walkPieces(j, func(end instance.Time, cost int64) bool {
		if cost < best {
			best, t.Ends[j], t.held = cost, end, append(t.held[:0], t.bought...)
		}
		return t.Scale.Up(t.in.Cost(j, end))+least < best
	})
	t.Costs[j] = best
	for _, l := range t.held {
		if l.bucket < t.buckets {
			used[l.bucket] += float64(l.amount)
		}
	}
}
