package takt

import (
	"strconv"
	"strings"

	"github.com/takt/takt/internal/decimal"
	"github.com/takt/takt/internal/instance"
)

// class returns the problem in the three-field notation of Graham, Lawler, Lenstra and Rinnooy Kan.
func (p *validProblem) class() string {
	machines := "1"
	if p.Machines > 1 {
		machines = "P" + strconv.Itoa(p.Machines)
	}
	var traits []string
	add := func(trait string, present bool) {
		if present {
			traits = append(traits, trait)
		}
	}
	equal := len(p.Jobs) > 0 && !p.any(func(job Job) bool { return job.Duration != p.Jobs[0].Duration })
	one, _ := decimal.Shift(1, p.Units.TimeDecimals)
	add("pmtn", p.Preemptive)
	add("prec", p.graph != nil)
	add("rj", p.any(func(job Job) bool { return job.Release > 0 }))
	add("pj=1", equal && p.Jobs[0].Duration == one)
	add("pj=p", equal && p.Jobs[0].Duration != one)
	add("d̄j", p.any(func(job Job) bool { return job.Deadline.set }))
	goal := map[Objective]string{
		WeightedCompletion: "ΣwjCj", WeightedTardiness: "ΣwjTj", WeightedLate: "ΣwjUj", Makespan: "Cmax", MaxLateness: "Lmax",
		Completion: "ΣCj", Late: "ΣUj",
	}[p.Objective]
	return machines + "|" + strings.Join(traits, ",") + "|" + goal
}

// instance returns the problem as the engines see it.
func (p *validProblem) instance() *instance.Instance {
	in := &instance.Instance{
		Jobs: make([]instance.Job, len(p.Jobs)), Graph: p.graph,
		Machines: max(1, min(p.Machines, len(p.Jobs))), Preemptive: p.Preemptive,
	}
	switch p.Objective.general() {
	case WeightedCompletion, WeightedTardiness:
		in.Objective = instance.Tardiness
	case WeightedLate:
		in.Objective = instance.Late
	case Makespan, MaxLateness:
		in.Objective = instance.Lateness
	}
	orNever := func(t OptionalTime) instance.Time {
		if t.set {
			return t.time
		}
		return instance.Never
	}
	for j, job := range p.Jobs {
		in.Jobs[j] = instance.Job{P: job.Duration, R: job.Release, Deadline: orNever(job.Deadline), W: p.weight(j)}
		if p.Objective.general() != WeightedCompletion && p.Objective != Makespan {
			in.Jobs[j].D = orNever(job.Due)
		}
	}
	return in
}
