package takt

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/takt/takt/internal/dispatch"
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// bytesPerJob is roughly what a job takes outside the engines: in the problem, the instance and
// the result.
const bytesPerJob = 512

// finishPerJob is the time kept back from the limit, for laying out and checking the schedule.
const finishPerJob = 2 * time.Microsecond

// Solve finds the best schedule and proves it best.
//
// If a limit or the context ends the search first, Solve still returns the best schedule so far
// and a true bound, with a nil error. Bad input gives an [*InputError]. Every schedule has passed
// [Check], and a solve that finishes gives the same one every time, with any number of threads.
func Solve(ctx context.Context, problem Problem, options Options) (*Result, error) {
	began := time.Now()
	options, err := options.withDefaults()
	if err != nil {
		return nil, err
	}
	if options.TimeLimit > 0 {
		size := len(problem.Jobs)
		for _, job := range problem.Jobs {
			size += len(job.After) / 8
		}
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, max(options.TimeLimit/2, options.TimeLimit-finishPerJob*time.Duration(size)))
		defer cancel()
	}
	p, err := validate(problem)
	if err != nil {
		return nil, err
	}
	in := p.instance()
	plan, err := dispatch.New(in, options.Method)
	if err != nil {
		return nil, p.errorAt(-1, "method", "%v", err)
	}

	var stopped atomic.Bool
	stopped.Store(ctx.Err() != nil)
	defer context.AfterFunc(ctx, func() { stopped.Store(true) })()
	limits := search.Limits{
		Stop: stopped.Load, Threads: options.Threads,
		Memory: max(0, options.MemoryLimit-bytesPerJob*int64(len(p.Jobs))),
	}
	closeEnough := false
	rep := search.NewReporter(in, limits, func(ends []instance.Time, value, bound int64) {
		if bound <= -instance.Never || bound >= instance.Never {
			return
		}
		progress := Progress{Objective: p.Objective, Bound: bound, Elapsed: time.Since(began)}
		if ends != nil {
			progress.HasSchedule, progress.Value = true, value
		}
		if options.Gap > 0 && progress.HasSchedule && progress.Gap() <= options.Gap {
			closeEnough = true
			stopped.Store(true)
		}
		if options.Progress != nil {
			options.Progress(progress)
		}
	})
	if len(options.Start) > 0 && len(p.Jobs) > 0 {
		rep.OfferOrder(p.orderFrom(options.Start, in))
	}
	plan.Run(rep)

	result, err := p.result(in, rep)
	if err != nil {
		return nil, err
	}
	switch {
	case result.Status == Optimal:
	case result.Status == Infeasible:
		result.Conflict, result.Reason = p.describe(dispatch.Explain(in, limits))
	case closeEnough:
		result.Stopped = GapReached
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		result.Stopped = TimeLimit
	case ctx.Err() != nil:
		result.Stopped = Interrupted
	default:
		result.Stopped = MemoryLimit
	}
	if result.HasSchedule() && p.Objective == Makespan && p.Machines > 1 {
		result.BoundReason = p.describeBound(in, result.Bound)
	}
	result.Method, result.Elapsed = plan.Method, time.Since(began)
	return result, nil
}

// orderFrom returns the jobs in the order of an earlier schedule. A new job goes where it would just
// be on time, or else to the end.
func (p *validProblem) orderFrom(earlier []ScheduledJob, in *instance.Instance) []int {
	ends := make([]instance.Time, len(p.Jobs))
	for j, job := range p.Jobs {
		if ends[j] = in.Jobs[j].Deadline; job.Due.set {
			ends[j] = min(ends[j], max(job.Due.time, job.Release+job.Duration))
		}
	}
	for _, s := range earlier {
		if j, known := p.places[s.ID]; known && p.Preemptive {
			ends[j] = max(0, min(s.End, instance.Never))
		} else if known {
			ends[j] = max(0, min(s.Start, instance.Never)) + p.Jobs[j].Duration
		}
	}
	return in.Sequence(ends)
}

// result lays out the reporter's schedule and has it checked.
func (p *validProblem) result(in *instance.Instance, rep *search.Reporter) (*Result, error) {
	r := &Result{Class: p.class(), Objective: p.Objective, Machines: p.Machines, Preemptive: p.Preemptive}
	switch {
	case len(p.Jobs) == 0:
		r.Status, r.Jobs = Optimal, []ScheduledJob{}
		return r, nil
	case rep.Best() == nil && rep.Proved():
		r.Status = Infeasible
		return r, nil
	case rep.Best() == nil:
		r.Status, r.Bound = Unknown, rep.Bound()
		return r, nil
	}
	r.Jobs = make([]ScheduledJob, len(p.Jobs))
	firstPieces := make([]Piece, len(p.Jobs))
	in.Pieces(rep.Best(), func(piece instance.Piece) {
		job := &r.Jobs[piece.Job]
		if job.Pieces == nil {
			job.ID, job.Start, job.Pieces = p.id(piece.Job), piece.Start, firstPieces[piece.Job:piece.Job:piece.Job+1]
		}
		job.End = piece.End
		job.Pieces = append(job.Pieces, Piece{Machine: piece.Machine + 1, Start: piece.Start, End: piece.End})
	})
	report := p.check(r.Jobs)
	if !report.Valid() {
		return nil, fmt.Errorf("takt: internal error: the schedule fails its check: %v", report.Violations[0])
	}
	if report.Value < rep.Bound() || report.Value > rep.Value() {
		return nil, fmt.Errorf("takt: internal error: the schedule costs %d, outside %d to %d", report.Value, rep.Bound(), rep.Value())
	}
	r.Status, r.Value, r.Bound = Feasible, report.Value, rep.Bound()
	if r.Value == r.Bound {
		r.Status = Optimal
	}
	return r, nil
}
