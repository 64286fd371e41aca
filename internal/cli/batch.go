package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/batch"
)

// exitInterrupted is what shells report for Ctrl-C.
const exitInterrupted = 130

type batchFlags struct {
	solve         solveFlags
	log, expect   string
	shard         batch.Shard
	summary, json bool
}

func batchCommand() *cobra.Command {
	f := &batchFlags{solve: solveFlags{options: takt.Options{Method: "auto"}}}
	cmd := &cobra.Command{
		Use:   "batch PATH... -o LOG.jsonl",
		Short: "Solve many files, and resume where the last run stopped",
		Long: `Solve every instance in the files and folders, and add one line of JSON for each to the log.

A rerun skips what the log holds for the same content and settings. A bad file does not stop the rest.

The limits of time and memory hold for each solve. --threads is for the whole run: one solve on each
core, or several cores for each if there are fewer solves.

--expect takes a CSV file with the columns file and value, and perhaps instance or args. Each row is
solved with its args, and the run fails if a result contradicts the value.

In a Slurm job array each task takes its own shard, and writes to a log such as runs.2-of-8.jsonl.

Exit codes: 0 all done, 1 a bad file or a mismatch, 2 bad usage, 130 interrupted.`,
		Example: `  takt batch instances/ -o runs.jsonl --time-limit 10s
  takt batch wt40.txt --format orlib -o runs.jsonl
  takt batch testdata/papers --expect testdata/papers/expected.csv -o runs.jsonl
  takt batch instances/ --shard 2/8 -o runs.2-of-8.jsonl
  takt batch --summary runs.*.jsonl --expect expected.csv`,
		RunE: action(func(cmd *cobra.Command, paths []string) error {
			return printableError(f.run(cmd, paths), slices.Concat(paths, []string{f.log, f.expect}))
		}),
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.log, "output", "o", "", "the log, a .jsonl `file` that is added to")
	flags.StringVar(&f.expect, "expect", "", "compare with the known values in this CSV `file`")
	flags.Var(parsed(&f.shard, "i/N", "", batch.ParseShard), "shard", "solve only part i of N, from 1 (default from the Slurm job array)")
	flags.BoolVar(&f.summary, "summary", false, "solve nothing: the paths are logs, to be summed up as one")
	flags.BoolVar(&f.json, "json", false, "print the summary as JSON")
	f.solve.register(cmd)
	flags.Lookup("threads").Usage = "cores for all solves together (default all)"
	flags.Lookup("time-limit").Usage = "stop each solve after this long; 0 for no limit"
	flags.Lookup("memory-limit").Usage = "memory for each solve"
	flags.Lookup("instance").Usage = "only this instance of each file, from 1 (default all)"
	return cmd
}

func (f *batchFlags) run(cmd *cobra.Command, paths []string) error {
	if err := f.check(paths); err != nil {
		return err
	}
	settings, err := batchSettings(&f.solve, cmd.Flags().Changed("preemptive"))
	if err != nil {
		return usageErrorf("%w", err)
	}
	bar, cores := newBar(os.Stderr), runtime.GOMAXPROCS(0)
	study := &batch.Study{Paths: paths, Settings: settings, Cores: min(cores, cmp.Or(f.solve.options.Threads, cores)), Note: bar.note}
	if f.expect != "" {
		if study.Table, err = batch.ReadTable(f.expect, f.rowSettings(cmd, bar)); err != nil {
			return err
		}
	}
	var summary *batch.Summary
	if f.summary {
		summary, err = study.Merge()
	} else {
		summary, err = f.solveStudy(cmd.Context(), study, bar)
	}
	if err != nil {
		return err
	}
	if f.json {
		err = printJSON(os.Stdout, summary)
	} else {
		err = printSummary(os.Stdout, summary, f.summary)
	}
	switch {
	case err != nil || summary.Passed():
		return err
	case summary.Pending > 0:
		return exit{code: exitInterrupted}
	}
	return exit{code: exitBadInput}
}

func (f *batchFlags) check(paths []string) error {
	switch {
	case len(paths) == 0 || slices.Contains(paths, ""):
		return usageErrorf("batch takes files and folders, or logs with --summary")
	case slices.Contains(paths, "-"):
		return usageErrorf("batch cannot read standard input; save it to a file")
	case f.summary && (f.log != "" || f.shard.Count > 0):
		return usageErrorf("--summary only reads logs, so it takes neither -o nor --shard")
	case !f.summary && !batch.IsLog(f.log):
		return usageErrorf("batch needs a log whose name ends in .jsonl, as in -o runs.jsonl")
	}
	return nil
}

func (f *batchFlags) solveStudy(ctx context.Context, study *batch.Study, bar *bar) (_ *batch.Summary, err error) {
	shard := cmp.Or(f.shard, batch.Shard{Index: 1, Count: 1})
	if batch.InArray(os.Getenv) {
		if f.shard.Count == 0 {
			if shard, err = batch.ArrayShard(os.Getenv); err != nil {
				return nil, usageErrorf("%w", err)
			}
		}
		f.log = shard.LogPath(f.log)
		bar.note(f.log, fmt.Sprintf("takt: note: in this Slurm job array, this is shard %v, with the log %s", shard, f.log))
	}
	study.Log = f.log
	tasks, err := study.Plan()
	if err != nil {
		return nil, err
	}
	tasks = shard.Select(tasks)
	log, err := batch.OpenLog(f.log)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, log.Close()) }()
	if log.Repaired {
		bar.note(f.log, f.log+": note: the last line was cut, and has been taken off")
	}
	defer runtime.KeepAlive(tuneCollector(study.MemoryLimit(tasks)))
	ctx, release := interruptible(ctx)
	defer release()
	defer bar.start(len(tasks))()
	summary, err := study.Run(ctx, tasks, log, bar.update)
	if err == nil && shard.Count > 1 {
		summary.Shard = shard.String()
	}
	return summary, err
}

// batchSettings is told whether --preemptive was given, since a file may say so too.
func batchSettings(f *solveFlags, preemptiveGiven bool) (batch.Settings, error) {
	if f.input.Origin == "now" {
		return batch.Settings{}, errors.New("with --origin now no two runs would solve the same problem; give a date")
	}
	s := batch.Settings{
		Input: f.input.Options, Options: f.options, Start: f.start,
		Objective: f.problem.objective, Machines: f.problem.machines.least, MostMachines: f.problem.machines.most,
	}
	if preemptiveGiven {
		s.Preemptive = &f.problem.preemptive
	}
	return s, nil
}

// rowSettings returns a function that lays the args of a row of the table over the command line.
func (f *batchFlags) rowSettings(outer *cobra.Command, bar *bar) func([]string) (batch.Settings, error) {
	// Cobra never lets go of a command with completions, so all rows share one.
	cmd, row, noted := &cobra.Command{}, &solveFlags{}, map[string]bool{"instance": true, "column": true, "threads": true}
	row.register(cmd)
	return func(args []string) (batch.Settings, error) {
		*row = f.solve
		row.input.Columns = maps.Clone(row.input.Columns)
		preemptiveGiven := outer.Flags().Changed("preemptive")
		err := cmd.Flags().ParseAll(args, func(flag *pflag.Flag, text string) error {
			switch {
			case flag.Name == "solver":
				return errors.New("a table may not name a program to run; give --solver on the command line")
			case flag.Name == "start" && !filepath.IsAbs(text):
				text = filepath.Join(filepath.Dir(f.expect), text)
			case flag.Name == "preemptive":
				preemptiveGiven = true
			}
			if given := outer.Flags().Lookup(flag.Name); given.Changed && given.Value.String() != text && !noted[flag.Name] {
				noted[flag.Name] = true
				bar.note(f.expect, fmt.Sprintf("%s: note: where a row has its own --%s, that overrules the command line", f.expect, flag.Name))
			}
			return cmd.Flags().Set(flag.Name, text)
		})
		if err != nil {
			return batch.Settings{}, err
		} else if len(args) > 0 && cmd.Flags().NArg() > 0 {
			return batch.Settings{}, fmt.Errorf("%q is not a flag", cmd.Flags().Arg(0))
		}
		own := *row
		return batchSettings(&own, preemptiveGiven)
	}
}
