package cli

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/describe"
)

type worstFlags struct {
	objective takt.Objective
	input     inputFlags
	options   takt.Options
	out       outputFlags
}

func worstCommand() *cobra.Command {
	f := &worstFlags{objective: takt.Makespan}
	cmd := &cobra.Command{
		Use:   "worst FILE",
		Short: "Find the worst active schedule",
		Long: `Find the worst schedule among those that never leave the machine idle for as long as a waiting job
would take. The jobs must have equal durations. Weights play no part.`,
		Example: `  takt worst jobs.csv
  takt worst jobs.csv --objective late --json`,
		Args: needs("FILE"),
		RunE: action(f.run),
	}
	cmd.Flags().SortFlags = false
	choiceFlag(cmd, &f.objective, "objective", "what to maximise", []takt.Objective{takt.Makespan, takt.Completion, takt.Late})
	limitFlags(cmd, &f.options.TimeLimit, &f.options.MemoryLimit, &f.options.Threads)
	f.input.register(cmd)
	f.out.register(cmd)
	return cmd
}

func (f *worstFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.out.check(args[0], false); err != nil {
		return err
	}
	defer runtime.KeepAlive(tuneCollector(f.options.MemoryLimit))
	file, err := f.input.read(args[0])
	if err != nil {
		return err
	}
	problem := file.Problem
	problem.Objective = f.objective
	ctx, release := interruptible(cmd.Context())
	var wipe func()
	f.options.Progress, wipe = showProgress(problem.Units)
	r, err := takt.Worst(ctx, problem, f.options)
	wipe()
	if release(); err != nil {
		return file.Locate(err)
	}
	goal, value := describe.Objectives[r.Objective], problem.Units.Value(r.Objective, r.Value)
	verdict := fmt.Sprintf("Proved the worst active schedule: %s %s.", goal, value)
	if r.Status != takt.Optimal {
		verdict = fmt.Sprintf("Worst found %s: %s %s. No active schedule has more than %s.",
			describe.Stops[r.Stopped], goal, value, problem.Units.Value(r.Objective, r.Bound))
	}
	return f.out.write(file, problem, r, []string{verdict})
}
