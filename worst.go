package takt

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/takt/takt/internal/classic/worst"
	"github.com/takt/takt/internal/instance"
)

// Worst finds the worst active schedule of jobs of equal duration on one machine: how bad things can
// get if nobody lets the machine idle while a whole job would fit.
//
// The objective is Makespan, which is also the default, Completion or Late. The result's Bound is a
// value that no active schedule exceeds. Of the options, only the limits and Progress count.
func Worst(ctx context.Context, problem Problem, options Options) (*Result, error) {
	began := time.Now()
	ctx, limits, end, err := options.limits(ctx, problem)
	if err != nil {
		return nil, err
	}
	defer end()
	if problem.Objective == "" {
		problem.Objective = Makespan
	}
	p, err := validate(problem)
	if err == nil {
		err = p.validateForWorst()
	}
	if err != nil {
		return nil, err
	}
	in := p.instance()
	r := &Result{Class: p.class(), Objective: p.Objective, Machines: 1, Status: Optimal, Method: "latest-starts"}
	r.Class = insertMax(r.Class)
	var order []int
	if p.Objective == Late && len(p.Jobs) > 0 {
		r.Method = "most-late"
		worst.MostLate(in, limits, func(found []int, late, bound int64) {
			if order, r.Bound = found, bound; options.Progress != nil {
				options.Progress(Progress{Objective: Late, HasSchedule: true, Value: late, Bound: bound, Elapsed: time.Since(began)})
			}
		})
	} else {
		order = worst.Latest(in)
	}
	r.Jobs = p.layOut(in, in.Schedule(order), nil)
	report := p.check(r.Jobs)
	if !report.Valid() {
		return nil, fmt.Errorf("takt: internal error: the schedule fails its check: %v", report.Violations[0])
	}
	if !p.isActive(r.Jobs, order) {
		return nil, errors.New("takt: internal error: the schedule is not active")
	}
	if r.Value = report.Value; p.Objective != Late {
		r.Bound = r.Value
	}
	if r.Value != r.Bound {
		r.Status, r.Stopped = Feasible, stopReason(ctx)
	}
	r.Elapsed = time.Since(began)
	return r, nil
}

// insertMax marks the objective of a class as one to maximise.
func insertMax(class string) string {
	at := strings.LastIndex(class, "|") + 1
	return class[:at] + "max " + class[at:]
}

func (p *validProblem) validateForWorst() error {
	const why = "; the worst case is known only for jobs of equal duration on one machine, without preemption, deadlines or precedence"
	switch {
	case !slices.Contains([]Objective{Makespan, Completion, Late}, p.Objective):
		return p.errorAt(-1, "objective", "is %s; the worst case is known for makespan, completion and late", p.Objective)
	case p.Machines > 1:
		return p.errorAt(-1, "machines", "is %d"+why, p.Machines)
	case p.Preemptive:
		return p.errorAt(-1, "preemptive", "is set"+why)
	}
	for j, job := range p.Jobs {
		switch {
		case job.Duration != p.Jobs[0].Duration:
			return p.errorAt(j, "duration", "is %s, but the first job's is %s"+why, p.Units.Time(job.Duration), p.Units.Time(p.Jobs[0].Duration))
		case job.Deadline.set:
			return p.errorAt(j, "deadline", "is given"+why)
		case hasAfter(job):
			return p.errorAt(j, "after", "is given"+why)
		}
	}
	return nil
}

// isActive reports whether each job, in the order of time, starts as soon as it can, and no later one
// would fit before it.
func (p *validProblem) isActive(schedule []ScheduledJob, order []int) bool {
	earliest := int64(instance.Never) // the first release among the later jobs
	for k, j := range slices.Backward(order) {
		var free int64
		job := p.Jobs[j]
		if k > 0 && job.Duration > 0 {
			free = schedule[order[k-1]].End
		}
		if start := schedule[j].Start; start != max(free, job.Release) || job.Duration > 0 && max(free, earliest)+job.Duration <= start {
			return false
		}
		earliest = min(earliest, job.Release)
	}
	return true
}
