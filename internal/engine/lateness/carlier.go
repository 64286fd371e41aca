package lateness

import (
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
	"github.com/takt/takt/internal/window"
)

// carlier decides whether jobs fit their windows, by narrowing the windows until they plainly do
// or do not.
type carlier struct {
	*instance.Instance // its own copy, with tightened windows
	rep                *search.Reporter
	work               int64 // that is left
	undo               []change
	nodes              int
	usedAt             []int // the last node whose reasoning read each job's window
}

// A change is a job as it was before its window was narrowed.
type change struct {
	index int
	job   instance.Job
}

func newCarlier(windows *instance.Instance, rep *search.Reporter, work int64) *carlier {
	return &carlier{Instance: windows, rep: rep, work: work, usedAt: make([]int, len(windows.Jobs))}
}

// schrage returns the order in which a machine that never idles by choice takes the earliest deadline.
func schrage(windows *instance.Instance) []int {
	return windows.Dispatch(func(j int) int64 { return windows.Jobs[j].Deadline })
}

func (c *carlier) use(jobs ...int) {
	for _, j := range jobs {
		c.usedAt[j] = c.nodes
	}
}

func (c *carlier) decide() search.Verdict {
	c.nodes++
	c.work -= nodeWork(c.Instance)
	c.rep.Spend(int(nodeWork(c.Instance)))
	if c.work < 0 || c.rep.Stop() {
		return search.Undecided
	}
	if j := slices.IndexFunc(c.Jobs, func(job instance.Job) bool { return job.R+job.P > job.Deadline }); j >= 0 {
		c.use(j)
		return search.Refuted
	}
	if overload := window.Find(c.Jobs, 1); overload != nil {
		c.use(overload.Jobs...)
		return search.Refuted
	}
	blocker, blocked := c.conflict()
	if blocked == nil {
		return search.Reached
	}
	// The blocked jobs have no room for the blocker among them, so it runs before all or after all.
	group := instance.Job{R: instance.Never, Deadline: -instance.Never}
	for _, j := range blocked {
		job := c.Jobs[j]
		group.R, group.P, group.Deadline = min(group.R, job.R), group.P+job.P, max(group.Deadline, job.Deadline)
	}
	after, before := c.Jobs[blocker], c.Jobs[blocker]
	after.R, before.Deadline = group.R+group.P, group.Deadline-group.P
	for _, narrowed := range []instance.Job{after, before} {
		mark, node := len(c.undo), c.nodes
		c.narrow(blocker, narrowed)
		verdict := c.decide()
		mattered := false
		for _, ch := range slices.Backward(c.undo[mark:]) {
			c.Jobs[ch.index], mattered = ch.job, mattered || c.usedAt[ch.index] > node
		}
		c.undo = c.undo[:mark]
		// A refutation that read none of the narrowed windows holds for the other branch too.
		if verdict != search.Refuted || !mattered {
			return verdict
		}
	}
	c.use(blocker)
	c.use(blocked...)
	return search.Refuted
}

// conflict offers Schrage's schedule. If it misses a deadline, conflict returns the job that holds
// up the latest one, and the more urgent jobs that were released just after that job started.
// There is such a job, or the windows would be overloaded.
func (c *carlier) conflict() (blocker int, blocked []int) {
	order := schrage(c.Instance)
	c.rep.OfferOrder(order)
	// Tightened windows already say all that precedence and the jobs of duration 0 do.
	order = slices.DeleteFunc(order, func(j int) bool { return c.Jobs[j].P == 0 })
	worst, most := -1, instance.Time(0)
	var now instance.Time
	for k, j := range order {
		if now = max(now, c.Jobs[j].R) + c.Jobs[j].P; now-c.Jobs[j].Deadline > most {
			worst, most = k, now-c.Jobs[j].Deadline
		}
	}
	if worst < 0 {
		return 0, nil
	}
	k := worst
	for c.Jobs[order[k]].Deadline <= c.Jobs[order[worst]].Deadline {
		k--
	}
	return order[k], slices.Clone(order[k+1 : worst+1])
}

// narrow gives a job a narrower window, and passes that on along the arcs.
func (c *carlier) narrow(j int, narrowed instance.Job) {
	set := func(j int, job instance.Job) {
		c.undo, c.Jobs[j] = append(c.undo, change{j, c.Jobs[j]}), job
	}
	set(j, narrowed)
	if c.Graph == nil {
		return
	}
	order := c.Graph.Order(len(c.Jobs))
	for _, j := range order {
		for _, i := range c.Graph.Preds(j) {
			if job := c.Jobs[j]; job.R < c.Jobs[i].R+c.Jobs[i].P {
				job.R = c.Jobs[i].R + c.Jobs[i].P
				set(j, job)
			}
		}
	}
	for _, j := range slices.Backward(order) {
		for _, s := range c.Graph.Succs(j) {
			if job := c.Jobs[j]; job.Deadline > c.Jobs[s].Deadline-c.Jobs[s].P {
				job.Deadline = c.Jobs[s].Deadline - c.Jobs[s].P
				set(j, job)
			}
		}
	}
}
