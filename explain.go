package takt

import (
	"fmt"

	"github.com/takt/takt/internal/dispatch"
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
	machines := "the machine has"
	if p.Machines > 1 {
		machines = fmt.Sprintf("%d machines have", p.Machines)
	}
	switch {
	case c.Kind == dispatch.Chain && len(c.Jobs) == 1:
		return ids, fmt.Sprintf("Job %q is released at %s and takes %s, so it misses its deadline at %s by %s.",
			ids[0], t(c.From), t(c.Work), t(c.To), t(c.From+c.Work-c.To))
	case c.Kind == dispatch.Chain:
		return ids, fmt.Sprintf("Jobs %s must run one after another. The first is released at %s and together they take %s, "+
			"so %q misses its deadline at %s by %s.", p.listIDs(c.Jobs, " → "), t(c.From), t(c.Work), ids[len(ids)-1], t(c.To), t(c.From+c.Work-c.To))
	case c.Kind == dispatch.Overload:
		room := int64(p.Machines) * (c.To - c.From)
		return ids, fmt.Sprintf("Jobs %s must all run between %s and %s. They need %s, but %s only %s there: %s too little.%s",
			p.listIDs(c.Jobs, ", "), t(c.From), t(c.To), t(c.Work), machines, t(room), t(c.Work-room), implied)
	}
	return ids, fmt.Sprintf("Jobs %s must all run between %s and %s. That is time enough for their total of %s, "+
		"but in any arrangement one of them misses its own deadline.", p.listIDs(c.Jobs, ", "), t(c.From), t(c.To), t(c.Work))
}
