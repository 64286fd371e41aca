package search

import "github.com/takt/takt/internal/instance"

// A Helper looks for a schedule better than best, and returns its own best or nil. It does about
// the given work, unless stop says to end.
type Helper func(best []instance.Time, work int64, stop func() bool) []instance.Time

// helper runs a Helper in shifts beside an engine. A shift begins and is collected at fixed
// amounts of the engine's work, so the engine sees the same schedules at the same points whether
// or not a second thread runs the shift.
type helper struct {
	run     Helper
	share   float64
	due     int64 // the engine's work at which the shift is collected
	pending chan shift
}

type shift struct {
	ends  []instance.Time
	cause any // of a panic
}

// WithHelper runs an engine's body with a Helper beside it, which gets share times the work that
// the body spends. The first shift begins once the body has spent delay.
func (r *Reporter) WithHelper(run Helper, share float64, delay int64, body func()) {
	r.helper = &helper{run: run, share: share, due: r.spent.Load() + delay}
	body()
	r.collect()
	r.helper = nil
}

// Spend records work done, in units of about a nanosecond. It may bring in a better schedule from
// a Helper. Only the engine's own goroutine may call it.
func (r *Reporter) Spend(work int) {
	const shortest, longest = 2e6, 400e6
	spent, h := r.spent.Add(int64(work)), r.helper
	if h == nil || spent < h.due {
		return
	}
	r.collect()
	if r.Done() {
		return
	}
	length := min(max(shortest, spent/2, int64(work)), max(longest, 2000*int64(len(r.in.Jobs))))
	best, result := r.Best(), make(chan shift, 1)
	h.due, h.pending = spent+length, result
	run := func() {
		var s shift
		defer func() {
			s.cause = recover()
			r.helping.Store(0)
			result <- s
		}()
		s.ends = h.run(best, int64(h.share*float64(length)), func() bool { return r.Proved() || r.outerStop() })
	}
	if r.Threads > 1 {
		r.helping.Store(1)
		go run()
	} else {
		run()
	}
}

// Spent returns the work spent so far.
func (r *Reporter) Spent() int64 { return r.spent.Load() }

func (r *Reporter) collect() {
	if h := r.helper; h.pending != nil {
		s := <-h.pending
		if h.pending = nil; s.cause != nil {
			panic(s.cause)
		}
		if s.ends != nil {
			r.Offer(s.ends)
		}
	}
}
