package cli

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/takt/takt"
	"github.com/takt/takt/jobfile"
)

// outputFlags say where a schedule goes.
type outputFlags struct {
	json       bool
	path, kind string
}

func (f *outputFlags) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.json, "json", false, "print JSON instead of a table")
	cmd.Flags().StringVarP(&f.path, "output", "o", "", "also write the plan to this .csv, .xlsx or .json `file`")
}

// check reports a path that will not do, before any work is done.
func (f *outputFlags) check(input string, onlyJSON bool) (err error) {
	kinds := []string{".json", ".csv", ".xlsx"}
	if onlyJSON {
		kinds = kinds[:1]
	}
	f.kind, err = outputKind(f.path, input, kinds...)
	return err
}

// write prints the result and writes its file. A failure of one does not hold up the other.
func (f *outputFlags) write(file *jobfile.File, r *takt.Result, printText func(io.Writer) error) (err error) {
	writers := map[string]func(io.Writer, *takt.Result) error{".json": file.WriteJSON, ".csv": file.WriteCSV, ".xlsx": file.WriteXLSX}
	if f.kind != "" && f.kind != ".json" && !r.HasSchedule() {
		fmt.Fprintf(os.Stderr, "%s: not written, since there is no schedule\n", f.path)
	} else if f.kind != "" {
		err = writeFile(f.path, func(w io.Writer) error { return writers[f.kind](w, r) })
	}
	if f.json {
		return errors.Join(err, file.WriteJSON(os.Stdout, r))
	}
	return errors.Join(err, printText(os.Stdout))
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
