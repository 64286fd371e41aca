package describe

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/takt/takt"
)

// Objectives names each objective within a sentence.
var Objectives = map[takt.Objective]string{
	takt.WeightedCompletion: "weighted completion time",
	takt.WeightedTardiness:  "weighted tardiness",
	takt.WeightedLate:       "weight of late jobs",
	takt.Completion:         "total completion time",
	takt.Late:               "number of late jobs",
	takt.Makespan:           "makespan",
	takt.MaxLateness:        "maximum lateness",
}

// Stops says when or how a search ended.
var Stops = map[takt.StopReason]string{
	takt.TimeLimit:   "at the time limit",
	takt.MemoryLimit: "at the memory limit",
	takt.Interrupted: "when interrupted",
	takt.MethodEnded: "by this method",
	takt.GapReached:  "within the wanted gap",
}

// Summary returns the verdict, and under it what backs it up.
func Summary(p takt.Problem, r *takt.Result) ([]string, error) {
	gains, err := gains(p, r)
	lines := verdict(p, r)
	if r.BoundReason != "" {
		lines = append(lines, "  "+r.BoundReason)
	}
	return slices.Concat(lines, gains, details(p, r)), err
}

// Footer says what was solved and how, and what the times mean.
func Footer(p takt.Problem, r *takt.Result) []string {
	lines := []string{fmt.Sprintf("%s on %s, %s; --objective %s; method %s; %s.",
		Count(len(p.Jobs), "job"), Count(r.Machines, "machine"), r.Class, r.Objective, r.Method, ShortTime(r.Elapsed))}
	if !p.Units.Origin.IsZero() {
		lines = append(lines, fmt.Sprintf("Times count in %s from %s (%s). Machines run round the clock, with no breaks or weekends.",
			p.Units.UnitName(), p.Units.Moment(0), p.Units.Origin.Location()))
	} else if p.Units.Unit != 0 {
		lines = append(lines, fmt.Sprintf("Times are in %s.", p.Units.UnitName()))
	}
	return lines
}

func verdict(p takt.Problem, r *takt.Result) []string {
	goal, value, bound := Objectives[r.Objective], p.Units.Value(r.Objective, r.Value), p.Units.Value(r.Objective, r.Bound)
	switch r.Status {
	case takt.Optimal:
		return []string{fmt.Sprintf("Proved optimal: %s %s.", goal, value)}
	case takt.Feasible:
		return []string{fmt.Sprintf("Best found %s: %s %s. The optimum is at least %s (gap %s).",
			Stops[r.Stopped], goal, value, bound, Percent(r.Gap()))}
	case takt.Infeasible:
		return []string{"Infeasible: no schedule meets all deadlines.", r.Reason}
	default:
		return []string{fmt.Sprintf("No schedule found %s. If there is one, its %s is at least %s.", Stops[r.Stopped], goal, bound)}
	}
}

// details tells what only some methods find out.
func details(p takt.Problem, r *takt.Result) (lines []string) {
	if r.Nodes != nil {
		var total int64
		for _, nodes := range r.Nodes {
			total += nodes
		}
		lines = append(lines, fmt.Sprintf("  Nodes: %d; by level %s.", total, strings.Trim(fmt.Sprint(r.Nodes), "[]")))
	}
	if lp := r.Relaxation; lp != nil {
		point := map[bool]string{true: "an integral", false: "a fractional"}[lp.Integral]
		lines = append(lines, fmt.Sprintf("  LP value: %s, at %s point, with %s.", Approximate(p.Units, r.Objective, lp.Value), point, Count(lp.Cuts, "cut")))
	}
	return lines
}

// gains compares the schedule with what a planner might do without a solver.
func gains(p takt.Problem, r *takt.Result) (lines []string, err error) {
	if len(r.Jobs) < 2 {
		return nil, nil
	}
	listed, byDueDate, err := takt.Baselines(p)
	if err != nil {
		return nil, err
	}
	compare := func(name string, b takt.Baseline) {
		text, saved := p.Units.Value(r.Objective, b.Value), b.Value-r.Value
		switch {
		case !b.Feasible:
			text = "misses a deadline"
		case saved == 0:
			text += ", the same"
		case saved > 0 && r.Value >= 0:
			text += fmt.Sprintf("; this schedule saves %s (%.1f%%)", p.Units.Value(r.Objective, saved), 100*float64(saved)/float64(b.Value))
		case saved > 0:
			text += "; this schedule saves " + p.Units.Value(r.Objective, saved)
		}
		lines = append(lines, fmt.Sprintf("  %s: %s.", name, text))
	}
	compare("In the file's order", listed)
	if slices.ContainsFunc(p.Jobs, func(job takt.Job) bool { return job.Due != takt.OptionalTime{} || job.Deadline != takt.OptionalTime{} }) {
		compare("Earliest due date first", byDueDate)
	}
	return lines, nil
}

// Approximate writes a value that an outside solver computed in floating point, to 12 digits.
func Approximate(u takt.Units, o takt.Objective, v float64) string {
	one, _ := strconv.ParseFloat(u.Value(o, 1), 64)
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v*one, 'e', 11, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}
