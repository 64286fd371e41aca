package jobfile

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/decimal"
)

// resultVersion is the version of the result format. Fields may be added within a version.
const resultVersion = 1

// WriteResult writes a result as JSON, one job to a line, with exact numbers in the given units.
func WriteResult(w io.Writer, r *takt.Result, units takt.Units) error {
	out := bufio.NewWriterSize(w, 1<<16)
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
		conflict := make([]string, len(r.Conflict))
		for i, id := range r.Conflict {
			conflict[i] = quote(id)
		}
		member("reason", quote(r.Reason))
		member("conflict", "["+strings.Join(conflict, ", ")+"]")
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
		member("relaxation", fmt.Sprintf(`{"value": %s, "integral": %v, "cuts": %d}`, units.Approximate(r.Objective, lp.Value), lp.Integral, lp.Cuts))
	}
	member("method", quote(r.Method))
	member("seconds", decimal.Format(r.Elapsed.Microseconds(), 6))
	_, _ = out.WriteString(`  "jobs": [`)
	for j, job := range r.Jobs {
		line := out.AvailableBuffer()
		if j > 0 {
			line = append(line, ',')
		}
		_, _ = out.Write(appendJob(append(line, "\n    "...), job, units.TimeDecimals))
	}
	if len(r.Jobs) > 0 {
		_, _ = out.WriteString("\n  ")
	}
	_, _ = out.WriteString("]\n}\n")
	return out.Flush()
}

// WriteResults writes several results as a JSON array.
func WriteResults(w io.Writer, results []*takt.Result, units takt.Units) error {
	separator := "[\n"
	for _, r := range results {
		if _, err := io.WriteString(w, separator); err != nil {
			return err
		}
		if err := WriteResult(w, r, units); err != nil {
			return err
		}
		separator = ",\n"
	}
	_, err := io.WriteString(w, strings.TrimPrefix(separator, ",\n")+"]\n")
	return err
}

func appendJob(out []byte, job takt.ScheduledJob, places int) []byte {
	span := func(start, end int64) {
		out = decimal.Append(append(out, `, "start": `...), start, places)
		out = decimal.Append(append(out, `, "end": `...), end, places)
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

// quote returns a JSON string.
func quote(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' || strings.ContainsRune(`"\<>&`, r) }) {
		return `"` + text + `"`
	}
	quoted, _ := json.Marshal(text) // A string always has an encoding.
	return string(quoted)
}
