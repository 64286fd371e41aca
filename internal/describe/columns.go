package describe

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/takt/takt"
)

// A Column of a table.
type Column struct {
	Heading string
	Left    bool // text stands left, numbers right
	Cell    func(row int) string
}

// Columns returns the schedule in order of time, in the columns that say something about this problem.
func Columns(p takt.Problem, r *takt.Result) []Column {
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
	var columns []Column
	add := func(heading string, left, wanted bool, cell func(takt.Job, takt.ScheduledJob) string) {
		c := Column{heading, left, func(row int) string { return cell(p.Jobs[order[row]], r.Jobs[order[row]]) }}
		for row := range order {
			if wanted && c.Cell(row) != "" {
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
	add("Job", true, true, func(_ takt.Job, s takt.ScheduledJob) string { return Printable(s.ID) })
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
