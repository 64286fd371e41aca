package search

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"sync/atomic"
	"time"
)

// Limits says what a solve may use.
//
// Engines decide by counting work, never by the clock or the number of threads, so that a solve
// that finishes gives the same schedule every time.
type Limits struct {
	Stop    func() bool // reports that the solve must end; cheap, and safe for concurrent use
	Memory  int64       // bytes for the engine's tables
	Threads int
	Rivals  *atomic.Int32 // unless nil, how many solves share the threads just now
	Work    int64         // if positive, Stop turns true once the engine has spent this much; see Reporter.Spend
	Grain   int           // the least work that is cut up for several threads, if not the default; for tests
}

func (l *Limits) grain() int { return cmp.Or(l.Grain, 50_000) }

// WorthSharing reports whether so much work is worth cutting up for Reporter.Share. It does not
// depend on the threads.
func (l *Limits) WorthSharing(work int) bool { return work >= l.grain() }

// NewLimits returns limits that stop with the context or after the time limit, a context that ends
// likewise, and the function that releases both. A time limit or a number of threads of 0 is none.
func NewLimits(ctx context.Context, timeLimit time.Duration, memory int64, threads int) (context.Context, Limits, func(), error) {
	if timeLimit < 0 || memory < 0 || threads < 0 {
		return nil, Limits{}, nil, errors.New("takt: TimeLimit, MemoryLimit and Threads cannot be negative")
	}
	cancel := func() {}
	if timeLimit > 0 {
		ctx, cancel = context.WithTimeout(ctx, timeLimit)
	}
	if cores := runtime.GOMAXPROCS(0); threads == 0 || threads > cores {
		threads = cores
	}
	stopped := &atomic.Bool{}
	stopped.Store(ctx.Err() != nil)
	release := context.AfterFunc(ctx, func() { stopped.Store(true) })
	return ctx, Limits{Stop: stopped.Load, Memory: memory, Threads: threads}, func() { release(); cancel() }, nil
}
