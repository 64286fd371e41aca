package takt

import "github.com/takt/takt/internal/instance"

// A Baseline is what a schedule made without a solver costs.
type Baseline struct {
	Feasible bool  // it meets all deadlines
	Value    int64 // if it does
}

// Baselines returns what two everyday plans cost, to show what a solve gains.
//
// In the first the jobs start in the order listed, except that each waits for those that it comes
// after. In the second a free machine always takes the ready job whose due date or deadline is first.
// Neither interrupts a job.
func Baselines(problem Problem) (listed, byDueDate Baseline, err error) {
	p, err := validate(problem)
	if err != nil || len(p.Jobs) == 0 {
		return Baseline{Feasible: err == nil}, Baseline{Feasible: err == nil}, err
	}
	in := p.instance()
	in.Preemptive = false
	of := func(order []int) Baseline {
		if value := in.Value(in.Schedule(order)); value != instance.Never {
			return Baseline{true, value}
		}
		return Baseline{}
	}
	urgency := func(j int) int64 {
		if due := p.Jobs[j].Due; due.set {
			return min(due.time, in.Jobs[j].Deadline)
		}
		return in.Jobs[j].Deadline
	}
	return of(in.Respecting(instance.Identity(len(p.Jobs)))), of(in.Dispatch(urgency)), nil
}
