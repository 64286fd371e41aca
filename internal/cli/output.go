package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/chart"
	"github.com/takt/takt/internal/describe"
	"github.com/takt/takt/internal/report"
	"github.com/takt/takt/jobfile"
)

// outputFlags say where a schedule goes.
type outputFlags struct {
	json       bool
	path, kind string
	rows       string
	history    []takt.Progress // of the solve, for a report
}

func (f *outputFlags) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.json, "json", false, "print JSON instead of a table")
	cmd.Flags().StringVarP(&f.path, "output", "o", "", "also write the plan to this .csv, .xlsx, .json, .svg or .html `file`")
	choiceFlag(cmd, &f.rows, "rows", "what the rows of a chart are (default by size)", []string{"machine", "job"})
}

// check reports a path that will not do, before any work is done.
func (f *outputFlags) check(input string, onlyJSON bool) (err error) {
	kinds := []string{".json", ".csv", ".xlsx", ".svg", ".html"}
	if onlyJSON {
		kinds = kinds[:1]
	}
	f.kind, err = outputKind(f.path, input, kinds...)
	return err
}

// write prints the result and writes its file. A failure of one does not hold up the other.
// Without a verdict it gives the usual one.
func (f *outputFlags) write(file *jobfile.File, p takt.Problem, r *takt.Result, verdict []string) (err error) {
	var summaryErr error
	if verdict == nil && (!f.json || f.kind == ".html") {
		verdict, summaryErr = describe.Summary(p, r)
	}
	writers := map[string]func(io.Writer, *takt.Result) error{
		".json": file.WriteJSON, ".csv": file.WriteCSV, ".xlsx": file.WriteXLSX,
		".svg": func(w io.Writer, r *takt.Result) error {
			return chart.Gantt(w, p, r, chart.Options{Rows: f.rows, Wrap: true})
		},
		".html": func(w io.Writer, r *takt.Result) error {
			return report.HTML(w, report.Input{
				Name: filepath.Base(file.Name), Problem: p, Result: r, History: f.history, Rows: f.rows, Verdict: verdict, Notes: file.Notes,
			})
		},
	}
	if (f.kind == ".csv" || f.kind == ".xlsx") && !r.HasSchedule() {
		fmt.Fprintf(os.Stderr, "%s: not written, since there is no schedule\n", f.path)
	} else if f.kind != "" {
		err = writeFile(f.path, func(w io.Writer) error { return writers[f.kind](w, r) })
	}
	if f.json {
		return errors.Join(err, summaryErr, file.WriteJSON(os.Stdout, r))
	}
	return errors.Join(err, summaryErr, printSchedule(os.Stdout, p, r, f.rows, verdict))
}

// recorder returns a callback that keeps the history, or nil if no report needs it.
func (f *outputFlags) recorder() func(takt.Progress) {
	if f.kind != ".html" {
		return nil
	}
	return func(p takt.Progress) { f.history = report.Record(f.history, p) }
}

// writeCounts is write for a range of machines, whose JSON is an array.
func (f *outputFlags) writeCounts(file *jobfile.File, p takt.Problem, results []*takt.Result) (err error) {
	writeJSON := func(w io.Writer) (err error) {
		for i, separator := 0, "[\n"; i < len(results) && err == nil; i, separator = i+1, ",\n" {
			if _, err = io.WriteString(w, separator); err == nil {
				err = file.WriteJSON(w, results[i])
			}
		}
		_, endErr := io.WriteString(w, "]\n")
		return errors.Join(err, endErr)
	}
	if f.kind != "" {
		err = writeFile(f.path, writeJSON)
	}
	if f.json {
		return errors.Join(err, writeJSON(os.Stdout))
	}
	return errors.Join(err, printCounts(os.Stdout, p, results))
}
