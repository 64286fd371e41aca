package cli

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/describe"
)

// solveEachCount solves the problem, and then again with each of some more machines. The counts
// share the time limit, and each starts from the schedule before it, so the values never rise.
func solveEachCount(ctx context.Context, problem takt.Problem, options takt.Options, more int) (results []*takt.Result, err error) {
	limit, began := options.TimeLimit, time.Now()
	if problem.Preemptive && more > 0 { // Let Solve refuse it before any work is done.
		problem.Machines += more
	}
	for ; more >= 0; more, problem.Machines = more-1, problem.Machines+1 {
		if limit > 0 {
			options.TimeLimit = max(1, (limit-time.Since(began))/time.Duration(more+1))
		}
		result, err := solve(ctx, problem, options)
		if err != nil {
			return nil, err
		}
		if results = append(results, result); result.HasSchedule() && options.Order == nil {
			options.Start = result.Jobs
		}
	}
	return results, nil
}

// printCounts prints one row for each number of machines.
func printCounts(w io.Writer, p takt.Problem, results []*takt.Result) error {
	last := results[len(results)-1]
	value := func(v int64, known bool) string {
		if !known {
			return ""
		}
		return p.Units.Value(last.Objective, v)
	}
	err := printTable(w, []describe.Column{
		{Heading: "Machines", Cell: func(i int) string { return strconv.Itoa(results[i].Machines) }},
		{Heading: "Value", Cell: func(i int) string { return value(results[i].Value, results[i].HasSchedule()) }},
		{Heading: "Saves", Cell: func(i int) string {
			before := results[max(0, i-1)]
			return value(before.Value-results[i].Value, i > 0 && before.HasSchedule())
		}},
		{Heading: "Bound", Cell: func(i int) string { return value(results[i].Bound, results[i].Status != takt.Infeasible) }},
		{Heading: "Status", Left: true, Cell: func(i int) string { return string(results[i].Status) }},
	}, len(results))
	if err != nil {
		return err
	}
	text := fmt.Sprintf("\nThe value is the %s (--objective %s).\n", describe.Objectives[last.Objective], last.Objective)
	enough := slices.IndexFunc(results, func(r *takt.Result) bool { return r.HasSchedule() && r.Value <= last.Bound })
	if enough >= 0 && enough < len(results)-1 {
		text += fmt.Sprintf("Beyond %s, more do not help, up to %d.\n", describe.Count(results[enough].Machines, "machine"), last.Machines)
	}
	_, err = io.WriteString(w, text)
	return err
}
