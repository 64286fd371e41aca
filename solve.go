package takt

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/takt/takt/internal/dispatch"
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// Solve finds the best schedule and proves it best.
//
// If a limit or the context ends the search first, Solve still returns the best schedule so far
// and a true bound, with a nil error; the search may then finish its current step in the background.
// Bad input gives an [*InputError]. Every schedule has passed [Check], and a solve that finishes
// gives the same one every time, with any number of threads.
func Solve(ctx context.Context, problem Problem, options Options) (*Result, error) {
	began := time.Now()
	ctx, limits, end, err := options.limits(ctx, problem)
	if err != nil {
		return nil, err
	}
	defer end()
	p, err := validate(problem)
	if err != nil {
		return nil, err
	}
	in := p.instance()
	plan, err := p.plan(in, options)
	if err != nil {
		return nil, err
	}

	var closeEnough atomic.Bool
	outer := limits.Stop
	limits.Stop = func() bool { return outer() || closeEnough.Load() }
	var best []instance.Time
	layOut := func() []ScheduledJob {
		if jobs := p.layOut(in, best, nil); p.check(jobs).Valid() {
			return jobs
		}
		return nil
	}
	rep := search.NewReporter(in, limits, func(ends []instance.Time, value, bound int64) {
		if bound <= -instance.Never || bound >= instance.Never {
			return
		}
		progress := Progress{Objective: p.Objective, Bound: bound, Elapsed: time.Since(began)}
		if ends != nil {
			progress.HasSchedule, progress.Value, progress.layOut, best = true, value, &layOut, ends
		}
		if options.Gap > 0 && progress.HasSchedule && progress.Gap() <= options.Gap {
			closeEnough.Store(true)
		}
		if options.Progress != nil {
			options.Progress(progress)
		}
	})
	if len(options.Start) > 0 && len(p.Jobs) > 0 {
		rep.OfferOrder(p.orderFrom(options.Start, in))
	}
	var extra extras
	if err := plan.run(ctx, rep, &extra); err != nil {
		return nil, err
	}

	result, err := p.result(in, rep, extra.pieces)
	if err != nil {
		return nil, err
	}
	switch {
	case result.Status == Optimal:
	case result.Status == Infeasible:
		result.Conflict, result.Reason = p.describe(dispatch.Explain(in, limits))
	case closeEnough.Load():
		result.Stopped = GapReached
	case extra.ended && ctx.Err() == nil:
		result.Stopped = MethodEnded
	default:
		result.Stopped = stopReason(ctx)
	}
	if result.HasSchedule() && p.Objective == Makespan && p.Machines > 1 {
		result.BoundReason = p.describeBound(in, result.Bound)
	}
	result.Nodes, result.Relaxation = extra.nodes, extra.relaxation
	result.Method, result.Elapsed = plan.method, time.Since(began)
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

// result lays out the reporter's schedule, unless its pieces are given, and has it checked.
func (p *validProblem) result(in *instance.Instance, rep *search.Reporter, pieces []instance.Piece) (*Result, error) {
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
	r.Jobs = p.layOut(in, rep.Best(), pieces)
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

func (p *validProblem) layOut(in *instance.Instance, ends []instance.Time, pieces []instance.Piece) []ScheduledJob {
	jobs, firstPieces := make([]ScheduledJob, len(p.Jobs)), make([]Piece, len(p.Jobs))
	add := func(piece instance.Piece) {
		job := &jobs[piece.Job]
		if job.Pieces == nil {
			job.ID, job.Start, job.Pieces = p.id(piece.Job), piece.Start, firstPieces[piece.Job:piece.Job:piece.Job+1]
		}
		job.End = piece.End
		job.Pieces = append(job.Pieces, Piece{Machine: piece.Machine + 1, Start: piece.Start, End: piece.End})
	}
	if pieces == nil {
		in.Pieces(ends, add)
	}
	for _, piece := range pieces {
		add(piece)
	}
	return jobs
}
