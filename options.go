package takt

import (
	"cmp"
	"context"
	"errors"
	"math"
	"time"

	"github.com/takt/takt/internal/search"
)

// DefaultMemoryLimit is the memory limit when Options gives none.
const DefaultMemoryLimit = 2 << 30

// Options says how to solve. The zero value searches on all cores until it has a proof.
type Options struct {
	// TimeLimit ends the search, as the context does. 0 means none.
	TimeLimit time.Duration
	// MemoryLimit is the number of bytes that the solve may hold. 0 means DefaultMemoryLimit.
	// Go's collector may keep as much again in garbage, unless the program also calls
	// [runtime/debug.SetMemoryLimit].
	MemoryLimit int64
	// Threads is the most cores to use. 0 means all.
	Threads int
	// Method is one of Methods. The empty name and "auto" choose the best one for the problem.
	Method string
	// MIP is for the methods "mip" and "cuts", which run an outside solver.
	MIP MIPOptions
	// Gap ends the search once Result.Gap is no more than this: 0.01 is 1%. 0 asks for a proof.
	Gap float64
	// Start is an earlier schedule to begin from. Only its order counts, so jobs may have been
	// added, removed or changed since.
	Start []ScheduledJob
	// Order, unless nil, lists every job's ID. Solve then searches nothing, and returns the schedule in
	// which the jobs start in this order or, with preemption, end in it.
	Order []string
	// Progress, unless nil, is called whenever the schedule or the bound improves. The calls do not
	// overlap, but may come from any goroutine, and the search waits for them.
	Progress func(Progress)
}

// MIPOptions says how an outside solver is run.
type MIPOptions struct {
	// Formulation is one of Formulations. If it is empty, the problem decides.
	Formulation string
	// Solver is the name or path of a highs or cbc executable. If it is empty, PATH is searched.
	Solver string
	// Relax solves only the LP relaxation.
	Relax bool
}

// Progress is the state of a running solve.
type Progress struct {
	Objective    Objective
	HasSchedule  bool
	Value, Bound int64 // as in Result
	Elapsed      time.Duration

	layOut *func() []ScheduledJob
}

// Jobs returns the best schedule so far, checked and as in Result, or nil if there is none. It may
// be called only while the callback of Solve runs, and takes O(n log n).
func (p Progress) Jobs() []ScheduledJob {
	if p.layOut == nil {
		return nil
	}
	return (*p.layOut)()
}

// Gap is as in Result.
func (p Progress) Gap() float64 {
	switch {
	case !p.HasSchedule:
		return math.Inf(1)
	case p.Bound == p.Value:
		return 0
	}
	return math.Abs(float64(p.Value-p.Bound) / float64(p.Value))
}

// bytesPerJob is roughly what a job takes outside the engines: in the problem, the instance and
// the result.
const bytesPerJob = 512

// finishPerJob is the time kept back from the limit, for laying out and checking the schedule.
const finishPerJob = 2 * time.Microsecond

// limits returns a context that ends at the time limit, the limits for the engines, and the function
// that releases both.
func (o Options) limits(ctx context.Context, p Problem) (context.Context, search.Limits, func(), error) {
	if o.Gap < 0 || math.IsNaN(o.Gap) {
		return nil, search.Limits{}, nil, errors.New("takt: Gap cannot be negative")
	}
	size := len(p.Jobs)
	for _, job := range p.Jobs {
		size += len(job.After) / 8
	}
	timeLimit := o.TimeLimit
	if timeLimit > 0 {
		timeLimit = max(1, timeLimit/2, timeLimit-finishPerJob*time.Duration(size))
	}
	ctx, limits, end, err := search.NewLimits(ctx, timeLimit, cmp.Or(o.MemoryLimit, DefaultMemoryLimit), o.Threads)
	limits.Memory = max(0, limits.Memory-bytesPerJob*int64(len(p.Jobs)))
	return ctx, limits, end, err
}

// stopReason says why a search that has no other reason ended without a proof.
func stopReason(ctx context.Context) StopReason {
	switch {
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return TimeLimit
	case ctx.Err() != nil:
		return Interrupted
	}
	return MemoryLimit
}
