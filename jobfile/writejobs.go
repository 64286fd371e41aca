package jobfile

import (
	"encoding/csv"
	"io"
	"slices"
	"strings"

	"github.com/takt/takt"
)

// WriteJobs writes a problem's jobs as CSV, with the columns that it uses.
func WriteJobs(w io.Writer, p takt.Problem) error {
	optional := func(t takt.OptionalTime) string {
		if time, ok := t.Get(); ok {
			return p.Units.Time(time)
		}
		return ""
	}
	type column struct {
		name, absent string
		cell         func(takt.Job) string
	}
	columns := slices.DeleteFunc([]column{
		{"id", "", func(job takt.Job) string { return job.ID }},
		{"duration", "", func(job takt.Job) string { return p.Units.Time(job.Duration) }},
		{"release", "0", func(job takt.Job) string { return p.Units.Time(job.Release) }},
		{"due", "", func(job takt.Job) string { return optional(job.Due) }},
		{"deadline", "", func(job takt.Job) string { return optional(job.Deadline) }},
		{"weight", "", func(job takt.Job) string {
			if job.Weight == 0 && !job.Weightless {
				return ""
			}
			return p.Units.Weight(job.Weight)
		}},
		{"after", "", func(job takt.Job) string { return strings.Join(job.After, ";") }},
	}, func(c column) bool {
		return c.name != "duration" && !slices.ContainsFunc(p.Jobs, func(job takt.Job) bool { return c.cell(job) != c.absent })
	})
	out, row := csv.NewWriter(w), make([]string, len(columns))
	for j := -1; j < len(p.Jobs); j++ {
		for i, c := range columns {
			if row[i] = c.name; j >= 0 {
				row[i] = asText(c.cell(p.Jobs[j]))
			}
		}
		if err := out.Write(row); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
