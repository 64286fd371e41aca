package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/batch"
	"github.com/takt/takt/internal/describe"
)

// mostListed is the length of the longest list in a summary.
const mostListed = 40

// printSummary prints the tasks of a batch, the rows that fail, and the counts.
func printSummary(w io.Writer, s *batch.Summary, merged bool) error {
	var out strings.Builder
	printTasks(&out, s.Results)
	if s.Expect != nil {
		printFailures(&out, s.Expect.Failures, s.Pending == 0)
	}
	if s.Shard != "" {
		fmt.Fprintf(&out, "Shard %s, ", s.Shard)
	}
	fmt.Fprintf(&out, "%s%s.\n", describe.Count(s.Total, "task"), tally(
		count{s.Optimal, "optimal"}, count{s.Feasible, "feasible"}, count{s.Infeasible, "infeasible"},
		count{s.Unknown, "unknown"}, count{s.Errors, "failed"}, count{s.Pending, "pending"}))
	if merged {
		fmt.Fprintf(&out, "From %s.\n", describe.Count(len(s.Logs), "log"))
	} else {
		fmt.Fprintf(&out, "%d solved now, %d skipped as done. The log is %s.\n", s.Solved, s.Skipped, printableName(s.Logs[0]))
	}
	if s.Noted > 0 {
		fmt.Fprintf(&out, "The \"notes\" of %s say what was assumed or left out in reading.\n", describe.Count(s.Noted, "line"))
	}
	if c := s.Expect; c != nil {
		fmt.Fprintf(&out, "Rows of %s%s.\n", printableName(c.Table), tally(
			count{c.Matched, "matched"}, count{c.Consistent, "consistent but not proved"}, count{c.Mismatched, "mismatched"},
			count{c.Missing, "without a result"}, count{c.Open, "without a value"}, count{c.Unselected, "not selected"}))
		if merged && c.Missing > 0 {
			out.WriteString("A row finds its result by content and problem, so give every log, and the run's flags such as --machines.\n")
		}
	}
	if s.Pending > 0 {
		out.WriteString("Interrupted. Run the same command to go on.\n")
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// printTasks lists a few tasks in full, and of many those that ended without a proof of the optimum.
func printTasks(out *strings.Builder, tasks []batch.Result) {
	all := len(tasks)
	if all > mostListed {
		tasks = slices.DeleteFunc(slices.Clone(tasks), func(r batch.Result) bool { return r.Status == takt.Optimal || r.Status == batch.Pending })
		tasks = tasks[:min(len(tasks), mostListed)]
	}
	if len(tasks) == 0 {
		return
	}
	_ = printTable(out, []describe.Column{ // A Builder does not fail.
		{Heading: "Machines", Cell: func(i int) string { return strconv.Itoa(tasks[i].Machines) }},
		{Heading: "Objective", Left: true, Cell: func(i int) string { return describe.Printable(string(tasks[i].Objective)) }},
		{Heading: "Status", Left: true, Cell: func(i int) string { return string(tasks[i].Status) }},
		{Heading: "Value", Cell: func(i int) string { return tasks[i].Value.String() }},
		{Heading: "Bound", Cell: func(i int) string { return tasks[i].Bound.String() }},
		{Heading: "Instance", Cell: func(i int) string { return strconv.Itoa(tasks[i].Instance) }},
		{Heading: "File", Left: true, Cell: func(i int) string { return printableName(tasks[i].File) }}, // Last, since paths may be long.
	}, len(tasks))
	if len(tasks) < all {
		fmt.Fprintf(out, "and %d more; --json lists all\n", all-len(tasks))
	}
	out.WriteString("\n")
}

// printFailures lists every mismatch and, if asked, the first rows without a result.
func printFailures(out *strings.Builder, failures []batch.Failure, withMissing bool) {
	before, missing := out.Len(), 0
	for _, f := range failures {
		if f.Missing {
			if missing++; !withMissing || missing > mostListed {
				continue
			}
		}
		fmt.Fprintf(out, "%s: %s, instance %d: expected %s, but %s\n", printableName(f.Row), printableName(f.File), f.Instance, f.Expected, f.Message)
	}
	if out.Len() > before {
		out.WriteString("\n")
	}
}

type count struct {
	n    int
	what string
}

// tally writes the counts that are not 0, after a colon.
func tally(counts ...count) string {
	var parts []string
	for _, c := range counts {
		if c.n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", c.n, c.what))
		}
	}
	if len(parts) == 0 {
		return ": none"
	}
	return ": " + strings.Join(parts, ", ")
}

// printableName is describe.Printable for a file's name, which need not be UTF-8.
func printableName(name string) string {
	if !utf8.ValidString(name) {
		return strconv.Quote(name)
	}
	return describe.Printable(name)
}

// printableMessage quotes the names where they need it, and then any line that still does.
func printableMessage(message string, names ...string) string {
	for _, name := range names {
		message = strings.ReplaceAll(message, name, printableName(name))
	}
	lines := strings.Split(message, "\n")
	for i, line := range lines {
		lines[i] = printableName(line)
	}
	return strings.Join(lines, "\n")
}

// printableError is printableMessage for an error, and keeps its exit code.
func printableError(err error, names []string) error {
	e, marked := errors.AsType[exit](err)
	if !marked {
		e = exit{exitBadInput, err}
	}
	if e.err == nil {
		return err
	}
	return exit{e.code, errors.New(printableMessage(e.err.Error(), names...))}
}
