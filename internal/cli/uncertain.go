package cli

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"github.com/takt/takt/internal/chart"
	"github.com/takt/takt/internal/outlook"
	"github.com/takt/takt/internal/report"
	"github.com/takt/takt/jobfile"
)

type uncertainFlags struct {
	input     inputFlags
	request   outlook.Request
	json, dot bool
	output    string
}

func uncertainCommand() *cobra.Command {
	f := &uncertainFlags{}
	cmd := &cobra.Command{
		Use:   "uncertain FILE",
		Short: "Plan with durations that are known only as intervals",
		Long: `Plan one machine for the least weighted completion time, when FILE gives each job a min_duration
and a max_duration.

takt says which jobs have a sure place, and finds the order with the least worst-case regret. The
regret of an order is what it costs beyond the best order, once the true durations are known.`,
		Example: `  takt uncertain week.csv
  takt uncertain week.csv --order A,B,C
  takt uncertain week.csv --done A,B
  takt uncertain week.csv --list 5
  takt uncertain week.csv -o dominance.dot`,
		Args: needs("FILE"),
		RunE: action(f.run),
	}
	flags, options := cmd.Flags(), &f.request.Options
	flags.SortFlags = false
	flags.Var(parsed(&f.request.Order, "ids", "", parseIDs), "order", "judge this order too, such as A,B,C")
	flags.Var(parsed(&f.request.Done, "ids", "", parseIDs), "done", "leave out these finished jobs")
	flags.Var(parsed(&f.request.List, "count", "", between[int](0, 1e6)), "list", "list this many of the orders that may be optimal")
	flags.BoolVar(&f.request.OnlyCertain, "verdict", false, "give only the verdict and the groups, which is quick at any size")
	limitFlags(cmd, &options.TimeLimit, &options.MemoryLimit, &options.Threads)
	f.input.register(cmd)
	flags.BoolVar(&f.json, "json", false, "print JSON")
	flags.BoolVar(&f.dot, "dot", false, "print only the dominance order, for Graphviz")
	flags.StringVarP(&f.output, "output", "o", "", "also write a .json, .dot, .svg or .html `file`")
	cmd.MarkFlagsMutuallyExclusive("json", "dot")
	cmd.MarkFlagsMutuallyExclusive("verdict", "order")
	cmd.MarkFlagsMutuallyExclusive("verdict", "list")
	return cmd
}

func (f *uncertainFlags) run(cmd *cobra.Command, args []string) error {
	kind, err := outputKind(f.output, args[0], ".json", ".dot", ".svg", ".html")
	if err != nil {
		return err
	}
	defer runtime.KeepAlive(tuneCollector(f.request.Options.MemoryLimit))
	file, err := readFrom(args[0], func(name string, r io.Reader) (*jobfile.IntervalFile, error) {
		return jobfile.ReadIntervals(name, r, f.input.Options)
	})
	if err != nil {
		return err
	}
	printNotes(file.Name, file.Notes)
	ctx, release := interruptible(cmd.Context())
	var wipe func()
	f.request.Options.Progress, wipe = showProgress(file.Problem.Units)
	f.request.OnlyCertain = f.request.OnlyCertain || f.dot && kind != ".json" && kind != ".html"
	o, err := outlook.New(ctx, file.Problem, f.request)
	wipe()
	if release(); err != nil {
		return file.Locate(err)
	}
	if kind != "" {
		err = writeFile(f.output, map[string]func(io.Writer) error{
			".json": o.WriteJSON, ".dot": o.WriteDOT,
			".svg": func(w io.Writer) error { return chart.Outlook(w, o) },
			".html": func(w io.Writer) error {
				var text strings.Builder
				return errors.Join(printOutlook(&text, o), report.OutlookHTML(w, filepath.Base(file.Name), text.String(), o))
			},
		}[kind])
	}
	switch {
	case f.json:
		return errors.Join(err, o.WriteJSON(os.Stdout))
	case f.dot:
		return errors.Join(err, o.WriteDOT(os.Stdout))
	}
	return errors.Join(err, printOutlook(os.Stdout, o))
}
