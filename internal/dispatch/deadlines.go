package dispatch

import (
	"slices"

	"github.com/takt/takt/internal/engine/lateness"
	"github.com/takt/takt/internal/engine/taskgraph"
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// meetDeadlines offers some schedule that meets the deadlines, or proves that there is none.
func meetDeadlines(in *instance.Instance, rep *search.Reporter) {
	ends, verdict := anySchedule(in, rep.Limits)
	switch verdict {
	case search.Reached:
		rep.Offer(ends)
	case search.Refuted:
		rep.Prove()
	case search.Undecided:
	}
}

// anySchedule asks an engine for maximum lateness, and stops it at its first schedule.
func anySchedule(in *instance.Instance, limits search.Limits) ([]instance.Time, search.Verdict) {
	question, horizon := *in, in.Horizon()
	question.Objective, question.Jobs = instance.Lateness, slices.Clone(in.Jobs)
	for j := range question.Jobs {
		question.Jobs[j].D = horizon
	}
	rep := search.NewReporter(&question, limits, nil)
	rep.Raise(max(0, question.EarliestValue()))
	switch {
	case rep.Proved():
	case in.Machines == 1:
		lateness.Solve(&question, rep)
	default:
		taskgraph.Solve(&question, rep)
	}
	switch {
	case rep.Best() != nil:
		return rep.Best(), search.Reached
	case rep.Proved():
		return nil, search.Refuted
	}
	return nil, search.Undecided
}
