package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/takt/takt"
)

var objectiveWords = map[takt.Objective]string{
	takt.WeightedCompletion: "weighted completion time",
	takt.WeightedTardiness:  "weighted tardiness",
	takt.WeightedLate:       "weight of late jobs",
	takt.Completion:         "total completion time",
	takt.Late:               "number of late jobs",
	takt.Makespan:           "makespan",
	takt.MaxLateness:        "maximum lateness",
}

var stopWords = map[takt.StopReason]string{
	takt.TimeLimit:   "at the time limit",
	takt.MemoryLimit: "at the memory limit",
	takt.Interrupted: "when interrupted",
	takt.MethodEnded: "by this method",
	takt.GapReached:  "within the wanted gap",
}

// printResult prints the schedule in order of time, and under it the verdict.
func printResult(w io.Writer, p takt.Problem, r *takt.Result) error {
	gains, err := gains(p, r)
	if err != nil {
		return err
	}
	lines := verdict(p, r)
	if r.BoundReason != "" {
		lines = append(lines, "  "+r.BoundReason)
	}
	return printSchedule(w, p, r, slices.Concat(lines, gains, details(p, r)))
}

func printSchedule(w io.Writer, p takt.Problem, r *takt.Result, verdict []string) error {
	if len(r.Jobs) > 0 {
		if err := printTable(w, scheduleColumns(p, r), len(r.Jobs)); err != nil {
			return err
		}
		if _, err := fmt.Fprintln(w); err != nil {
			return err
		}
	}
	lines := append(verdict, fmt.Sprintf("%s on %s, %s; --objective %s; method %s; %s.",
		count(len(p.Jobs), "job"), count(r.Machines, "machine"), r.Class, r.Objective, r.Method, shortTime(r.Elapsed)))
	if !p.Units.Origin.IsZero() {
		lines = append(lines, fmt.Sprintf("Times count in %s from %s (%s). Machines run round the clock, with no breaks or weekends.",
			p.Units.UnitName(), p.Units.Moment(0), p.Units.Origin.Location()))
	} else if p.Units.Unit != 0 {
		lines = append(lines, fmt.Sprintf("Times are in %s.", p.Units.UnitName()))
	}
	_, err := fmt.Fprintln(w, strings.Join(lines, "\n"))
	return err
}

func verdict(p takt.Problem, r *takt.Result) []string {
	goal, value, bound := objectiveWords[r.Objective], p.Units.Value(r.Objective, r.Value), p.Units.Value(r.Objective, r.Bound)
	switch r.Status {
	case takt.Optimal:
		return []string{fmt.Sprintf("Proved optimal: %s %s.", goal, value)}
	case takt.Feasible:
		return []string{fmt.Sprintf("Best found %s: %s %s. The optimum is at least %s (gap %s).",
			stopWords[r.Stopped], goal, value, bound, percent(r.Gap()))}
	case takt.Infeasible:
		return []string{"Infeasible: no schedule meets all deadlines.", r.Reason}
	default:
		return []string{fmt.Sprintf("No schedule found %s. If there is one, its %s is at least %s.", stopWords[r.Stopped], goal, bound)}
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
		lines = append(lines, fmt.Sprintf("  LP value: %s, at %s point, with %s.", p.Units.Approximate(r.Objective, lp.Value), point, count(lp.Cuts, "cut")))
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

// scheduleColumns returns the columns that say something about this problem.
func scheduleColumns(p takt.Problem, r *takt.Result) []column {
	order := make([]int, len(r.Jobs))
	for j := range order {
		order[j] = j
	}
	slices.SortFunc(order, func(a, b int) int {
		x, y := &r.Jobs[a], &r.Jobs[b]
		if x.Start != y.Start {
			return cmp.Compare(x.Start, y.Start)
		}
		return cmp.Or(x.Pieces[0].Machine-y.Pieces[0].Machine, cmp.Compare(x.End, y.End), a-b)
	})
	var columns []column
	add := func(heading string, left, wanted bool, cell func(takt.Job, takt.ScheduledJob) string) {
		c := column{heading, left, func(row int) string { return cell(p.Jobs[order[row]], r.Jobs[order[row]]) }}
		for row := range order {
			if wanted && c.cell(row) != "" {
				columns = append(columns, c)
				return
			}
		}
	}
	t := p.Units.Moment
	optional := func(o takt.OptionalTime) string {
		if time, ok := o.Get(); ok {
			return t(time)
		}
		return ""
	}
	released := slices.ContainsFunc(p.Jobs, func(job takt.Job) bool { return job.Release > 0 })
	add("Job", true, true, func(_ takt.Job, s takt.ScheduledJob) string { return printable(s.ID) })
	add("Machine", false, r.Machines > 1, func(_ takt.Job, s takt.ScheduledJob) string { return strconv.Itoa(s.Pieces[0].Machine) })
	add("Release", false, released, func(job takt.Job, _ takt.ScheduledJob) string { return t(job.Release) })
	add("Start", false, true, func(_ takt.Job, s takt.ScheduledJob) string { return t(s.Start) })
	add("End", false, true, func(_ takt.Job, s takt.ScheduledJob) string { return t(s.End) })
	add("Due", false, true, func(job takt.Job, _ takt.ScheduledJob) string { return optional(job.Due) })
	add("Late by", false, true, func(job takt.Job, s takt.ScheduledJob) string {
		if due, ok := job.Due.Get(); ok && s.End > due {
			return p.Units.Time(s.End - due)
		}
		return ""
	})
	add("Deadline", false, true, func(job takt.Job, _ takt.ScheduledJob) string { return optional(job.Deadline) })
	add("Weight", false, true, func(job takt.Job, _ takt.ScheduledJob) string {
		if job.Weight == 0 && !job.Weightless {
			return ""
		}
		return p.Units.Weight(job.Weight)
	})
	add("Paused", true, r.Preemptive, func(_ takt.Job, s takt.ScheduledJob) string {
		var pauses []string
		for k, piece := range s.Pieces[1:] {
			pauses = append(pauses, t(s.Pieces[k].End)+" to "+t(piece.Start))
		}
		return strings.Join(pauses, ", ")
	})
	return columns
}
