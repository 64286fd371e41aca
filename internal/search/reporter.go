// Package search holds the tools that the engines share: limits, the reporter, ascent on
// Lagrangian multipliers, and tables of states.
package search

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/takt/takt/internal/instance"
)

// An Engine reports schedules and bounds for an instance. It returns once the reporter is done,
// or earlier if it can do no more within the memory limit.
type Engine func(in *instance.Instance, rep *Reporter)

// A Reporter keeps the best schedule and the best bound. It is safe for concurrent use.
type Reporter struct {
	Limits
	in       *instance.Instance
	onChange func(ends []instance.Time, value, bound int64)

	helper    *helper
	helping   atomic.Int32 // 1 while a thread runs the Helper
	crew      *crew
	outerStop func() bool // Stop without the limit on work

	mu           sync.Mutex
	sealed       bool // see RunOrLeave
	ends         []instance.Time
	value, bound atomic.Int64
	spent        atomic.Int64
}

// NewReporter returns a reporter that calls onChange, unless it is nil, after each improvement.
// The calls do not overlap. A schedule handed to onChange never changes afterwards.
func NewReporter(in *instance.Instance, limits Limits, onChange func(ends []instance.Time, value, bound int64)) *Reporter {
	r := &Reporter{Limits: limits, in: in, onChange: onChange, outerStop: limits.Stop, crew: &crew{}}
	if limits.Work > 0 {
		r.Stop = func() bool { return r.spent.Load() >= limits.Work || limits.Stop() }
	}
	r.value.Store(instance.Never)
	r.bound.Store(in.NoCost())
	return r
}

// Offer keeps a copy of the schedule if it meets the deadlines and beats the best one so far.
// It returns the schedule's value.
func (r *Reporter) Offer(ends []instance.Time) int64 {
	value := r.in.Value(ends)
	r.mu.Lock()
	defer r.mu.Unlock()
	if value < r.Value() && !r.sealed {
		r.ends = slices.Clone(ends)
		r.value.Store(value)
		r.changed()
	}
	return value
}

// OfferOrder offers the schedule of an order that respects precedence, and returns its value.
// Jobs that are late anyway go to the end.
func (r *Reporter) OfferOrder(order []int) int64 {
	return r.Offer(r.in.Schedule(r.in.OnTimeFirst(order)))
}

// Raise records that no schedule better than the best one so far costs less than bound.
func (r *Reporter) Raise(bound int64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if bound = min(bound, r.Value()); bound > r.Bound() && !r.sealed {
		r.bound.Store(bound)
		r.changed()
	}
}

// Prove records that no schedule beats the best one so far. If there is none, none exists.
func (r *Reporter) Prove() { r.Raise(instance.Never) }

func (r *Reporter) changed() {
	if r.onChange != nil {
		r.onChange(r.ends, r.Value(), r.Bound())
	}
}

// Value returns the cost of the best schedule, or Never.
func (r *Reporter) Value() int64 { return r.value.Load() }

// Bound returns a value that no schedule goes below. Never means that there is no schedule.
func (r *Reporter) Bound() int64 { return r.bound.Load() }

// Best returns the best schedule, or nil. The caller must not change it.
func (r *Reporter) Best() []instance.Time {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.ends
}

// Proved reports whether the bound has met the value.
func (r *Reporter) Proved() bool { return r.Bound() >= r.Value() }

// Done reports whether the engine must return.
func (r *Reporter) Done() bool { return r.Proved() || r.Stop() }
