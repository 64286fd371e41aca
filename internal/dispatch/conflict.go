package dispatch

import (
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
	"github.com/takt/takt/internal/window"
)

// A Conflict is a set of jobs whose deadlines cannot all be met.
type Conflict struct {
	Jobs     []int
	Kind     ConflictKind
	From, To instance.Time // they must all run within this window
	Work     instance.Time // their total duration
}

// ConflictKind says why the jobs of a Conflict do not fit.
type ConflictKind int

// The kinds of conflict.
const (
	Chain    ConflictKind = iota // each waits for the one before it, and together they are too long
	Overload                     // they need more time than the machines have
	Clash                        // there may be time enough, but no arrangement of them
)

// SimpleConflict looks for a chain that is too long, or a window with too much work.
func SimpleConflict(in *instance.Instance) (Conflict, bool) {
	if c, ok := tooLongChain(in); ok {
		return c, true
	}
	// The file's own windows are easier to recognise than those that precedence implies.
	o := window.Find(in.Jobs, in.Machines)
	if o == nil && in.Graph != nil {
		o = window.Find(in.Tightened().Jobs, in.Machines)
	}
	if o == nil {
		return Conflict{}, false
	}
	return Conflict{o.Jobs, Overload, o.From, o.To, o.Work}, true
}

// Explain returns a small conflict in an instance that has no schedule.
func Explain(in *instance.Instance, limits search.Limits) Conflict {
	if c, ok := SimpleConflict(in); ok {
		return c
	}
	tight := in.Tightened()
	c := Conflict{Jobs: shrinkClash(in, tight, limits), Kind: Clash, From: instance.Never}
	for _, j := range c.Jobs {
		job := tight.Jobs[j]
		c.From, c.To, c.Work = min(c.From, job.R), max(c.To, job.Deadline), c.Work+job.P
	}
	return c
}

// tooLongChain finds a job that misses its deadline even with a machine for every job, and the
// jobs that it waits for.
func tooLongChain(in *instance.Instance) (Conflict, bool) {
	ends := make([]instance.Time, len(in.Jobs))
	for _, j := range in.Graph.Order(len(ends)) {
		if ends[j] = in.Ready(j, ends) + in.Jobs[j].P; ends[j] > in.Jobs[j].Deadline {
			chain := in.ChainTo(j, ends)
			from := in.Jobs[chain[0]].R
			return Conflict{chain, Chain, from, in.Jobs[j].Deadline, ends[j] - from}, true
		}
	}
	return Conflict{}, false
}

// shrinkClash drops ever smaller runs of jobs for as long as the rest provably has no schedule. It
// gives up on that after about a second's work.
func shrinkClash(in, tight *instance.Instance, limits search.Limits) []int {
	jobs := slices.DeleteFunc(tight.ByRelease(), func(j int) bool { return tight.Jobs[j].Deadline == instance.Never })
	limits.Work = 2e7
	for run, tries := (len(jobs)+1)/2, 0; run > 0; run /= 2 {
		for at := 0; at < len(jobs) && run < len(jobs) && tries < 5e5 && !limits.Stop(); {
			rest := slices.Concat(jobs[:at], jobs[min(at+run, len(jobs)):])
			_, verdict := anySchedule(in.Subset(rest), limits)
			if tries += len(rest); verdict == search.Undecided {
				tries += 1e4
			}
			if verdict == search.Refuted {
				jobs = rest
			} else {
				at += run
			}
		}
	}
	slices.Sort(jobs)
	return jobs
}
