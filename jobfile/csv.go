package jobfile

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/takt/takt"
)

func readCSV(name string, data []byte) (*builder, error) {
	if bytes.Count(data, []byte("\r")) > bytes.Count(data, []byte("\r\n")) { // encoding/csv knows no lone CR.
		data = bytes.ReplaceAll(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	if line := firstLineNotText(data); line > 0 {
		return nil, &Error{File: name, Line: line, Cause: "this is not UTF-8 text; save the file as CSV in UTF-8"}
	}
	r := csv.NewReader(bytes.NewReader(data))
	r.FieldsPerRecord, r.ReuseRecord, r.TrimLeadingSpace = -1, true, true
	var b *table
	for {
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if syntax, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, &Error{File: name, Line: syntax.StartLine, Cause: syntax.Err.Error() + `; put the cell in quotes and double each " in it`}
		}
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		if !slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
			continue
		}
		line, _ := r.FieldPos(0)
		if b != nil {
			b.addRow(line, cells)
		} else if b, err = newTable(name, line, cells, min(bytes.Count(data, []byte("\n")), len(data)/8)); err != nil {
			return nil, err
		}
	}
	if b == nil {
		return nil, &Error{File: name, Cause: `the file is empty; it needs a header with at least "duration"`}
	}
	return b.builder, nil
}

// firstLineNotText returns the number of the first line with a NUL or bad UTF-8, or 0.
func firstLineNotText(data []byte) int {
	isText := func(b []byte) bool { return utf8.Valid(b) && bytes.IndexByte(b, 0) < 0 }
	if isText(data) {
		return 0
	}
	return 1 + slices.IndexFunc(bytes.Split(data, []byte("\n")), func(line []byte) bool { return !isText(line) })
}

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
				row[i] = c.cell(p.Jobs[j])
			}
		}
		if err := out.Write(row); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
