package jobfile

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/decimal"
	"github.com/takt/takt/internal/describe"
)

// resultVersion is the version of the result format. Fields may be added within a version.
const resultVersion = 1

// WriteJSON writes a result for f.Problem, one job to a line, with exact numbers in the file's units.
func (f *File) WriteJSON(w io.Writer, r *takt.Result) error {
	out, units := bufio.NewWriterSize(w, 1<<16), f.Problem.Units
	member := func(name string, value any) { _, _ = fmt.Fprintf(out, "  %q: %v,\n", name, value) }
	value, bound := "null", "null"
	if r.HasSchedule() {
		value = units.Value(r.Objective, r.Value)
	}
	if r.Status != takt.Infeasible {
		bound = units.Value(r.Objective, r.Bound)
	}
	_, _ = out.WriteString("{\n") // The writer keeps its first error for Flush.
	member("version", resultVersion)
	member("problem", quote(r.Class))
	member("objective", quote(string(r.Objective)))
	member("preemptive", r.Preemptive)
	member("machines", r.Machines)
	member("status", quote(string(r.Status)))
	if r.Stopped != "" {
		member("stopped", quote(string(r.Stopped)))
	}
	if r.Status == takt.Infeasible {
		member("reason", quote(r.Reason))
		member("conflict", quoteAll(r.Conflict))
	}
	member("value", value)
	member("bound", bound)
	if r.BoundReason != "" {
		member("bound_reason", quote(r.BoundReason))
	}
	if r.Nodes != nil {
		nodes, _ := json.Marshal(r.Nodes) // Integers always have an encoding.
		member("nodes", string(nodes))
	}
	if lp := r.Relaxation; lp != nil {
		member("relaxation", fmt.Sprintf(`{"value": %s, "integral": %v, "cuts": %d}`, describe.Approximate(units, r.Objective, lp.Value), lp.Integral, lp.Cuts))
	}
	member("method", quote(r.Method))
	member("seconds", decimal.Format(r.Elapsed.Microseconds(), 6))
	if units.Unit != 0 {
		member("unit", quote(units.UnitName()))
	}
	if !units.Origin.IsZero() {
		member("origin", quote(units.Origin.Format(time.RFC3339Nano)))
	}
	if f.list != nil {
		member("columns", f.columnsJSON())
	}
	if len(f.Notes) > 0 {
		member("notes", quoteAll(f.Notes))
	}
	_, _ = out.WriteString(`  "jobs": [`)
	for j, job := range r.Jobs {
		line := out.AvailableBuffer()
		if j > 0 {
			line = append(line, ',')
		}
		_, _ = out.Write(appendJob(append(line, "\n    "...), job, units))
	}
	if len(r.Jobs) > 0 {
		_, _ = out.WriteString("\n  ")
	}
	_, _ = out.WriteString("]\n}\n")
	return out.Flush()
}

func appendJob(out []byte, job takt.ScheduledJob, units takt.Units) []byte {
	places := units.TimeDecimals
	span := func(start, end int64) {
		out = decimal.Append(append(out, `, "start": `...), start, places)
		out = decimal.Append(append(out, `, "end": `...), end, places)
		from, dated := units.Date(start)
		if to, ok := units.Date(end); dated && ok {
			out = from.AppendFormat(append(out, `, "start_date": "`...), time.RFC3339Nano)
			out = append(to.AppendFormat(append(out, `", "end_date": "`...), time.RFC3339Nano), '"')
		}
	}
	out = append(append(out, `{"id": `...), quote(job.ID)...)
	span(job.Start, job.End)
	out = append(out, `, "pieces": [`...)
	for k, piece := range job.Pieces {
		if k > 0 {
			out = append(out, ", "...)
		}
		out = strconv.AppendInt(append(out, `{"machine": `...), int64(piece.Machine), 10)
		span(piece.Start, piece.End)
		out = append(out, '}')
	}
	return append(out, "]}"...)
}

// columnsJSON says under which heading each field was found.
func (f *File) columnsJSON() string {
	var members []string
	for field, at := range f.list.places {
		if at >= 0 {
			members = append(members, quote(fieldNames[field])+": "+quote(f.list.header[at]))
		}
	}
	return "{" + strings.Join(members, ", ") + "}"
}

func quoteAll(texts []string) string {
	all := make([]string, len(texts))
	for i, text := range texts {
		all[i] = quote(text)
	}
	return "[" + strings.Join(all, ", ") + "]"
}

// quote returns a JSON string.
func quote(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' || strings.ContainsRune(`"\<>&`, r) }) {
		return `"` + text + `"`
	}
	quoted, _ := json.Marshal(text) // A string always has an encoding.
	return string(quoted)
}
