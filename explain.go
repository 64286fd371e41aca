package takt

import (
	"fmt"
	"slices"

	"github.com/takt/takt/internal/dispatch"
	"github.com/takt/takt/internal/instance"
)

// describe puts a conflict in the user's terms.
func (p *validProblem) describe(c dispatch.Conflict) (ids []string, reason string) {
	t, implied := p.Units.Time, ""
	for _, j := range c.Jobs {
		ids = append(ids, p.id(j))
		if job := p.Jobs[j]; job.Release < c.From || !job.Deadline.set || job.Deadline.time > c.To {
			implied = " That window allows for the jobs that must run before or after them."
		}
	}
	switch {
	case c.Kind == dispatch.Chain && len(c.Jobs) == 1:
		return ids, fmt.Sprintf("Job %q is released at %s and takes %s, so it misses its deadline at %s by %s.",
			ids[0], p.Units.Moment(c.From), t(c.Work), p.Units.Moment(c.To), t(c.From+c.Work-c.To))
	case c.Kind == dispatch.Chain:
		return ids, fmt.Sprintf("Jobs %s must run one after another. The first is released at %s and together they take %s, "+
			"so %q misses its deadline at %s by %s.", p.listIDs(c.Jobs, " → "), p.Units.Moment(c.From), t(c.Work), ids[len(ids)-1], p.Units.Moment(c.To), t(c.From+c.Work-c.To))
	case c.Kind == dispatch.Overload:
		room := int64(p.Machines) * (c.To - c.From)
		return ids, fmt.Sprintf("Jobs %s must all run between %s and %s. They need %s, but %s only %s there: %s too little.%s",
			p.listIDs(c.Jobs, ", "), p.Units.Moment(c.From), p.Units.Moment(c.To), t(c.Work), p.machinesHave(), t(room), t(c.Work-room), implied)
	}
	return ids, fmt.Sprintf("Jobs %s must all run between %s and %s. That is time enough for their total of %s, "+
		"but in any arrangement one of them misses its own deadline.", p.listIDs(c.Jobs, ", "), p.Units.Moment(c.From), p.Units.Moment(c.To), t(c.Work))
}

func (p *validProblem) machinesHave() string {
	if p.Machines == 1 {
		return "the machine has"
	}
	return fmt.Sprintf("%d machines have", p.Machines)
}

// describeBound says why no schedule ends before the bound on the makespan, if the reason is simple.
func (p *validProblem) describeBound(in *instance.Instance, bound int64) string {
	var step int64 // Some shortest schedule ends at a multiple of it.
	for _, job := range in.Jobs {
		step = instance.GCD(instance.GCD(step, job.P), job.R)
	}
	if step == 0 {
		return ""
	}
	shorter, t := *in, p.Units.Time
	shorter.Jobs = slices.Clone(in.Jobs)
	target := (bound - 1) / step * step
	for j := range shorter.Jobs {
		shorter.Jobs[j].Deadline = min(in.Jobs[j].Deadline, target)
	}
	c, ok := dispatch.SimpleConflict(&shorter)
	if !ok || c.Kind == dispatch.Chain && c.To != target {
		return ""
	}
	if c.Kind == dispatch.Chain {
		return fmt.Sprintf("The chain %s alone takes from %s to %s.", p.listIDs(c.Jobs, " → "), p.Units.Moment(c.From), p.Units.Moment(c.From+c.Work))
	}
	jobs := "all jobs"
	if len(c.Jobs) < len(slices.DeleteFunc(shorter.Jobs, func(job instance.Job) bool { return job.P == 0 })) {
		jobs = "jobs " + p.listIDs(c.Jobs, ", ")
	}
	return fmt.Sprintf("To end by %s, %s would have to run between %s and %s. They need %s, but %s only %s there.",
		p.Units.Moment(target), jobs, p.Units.Moment(c.From), p.Units.Moment(c.To), t(c.Work), p.machinesHave(), t(int64(p.Machines)*(c.To-c.From)))
}
