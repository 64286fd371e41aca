package cli

import (
	"context"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/takt/takt"
)

type solveFlags struct {
	problem problemFlags
	input   inputFlags
	options takt.Options
	out     outputFlags
	start   string
}

func solveCommand() *cobra.Command {
	f := &solveFlags{options: takt.Options{Method: "auto"}}
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Find the best schedule",
		Long: `Find the best schedule for the jobs in FILE, or on standard input if FILE is -.

FILE is CSV, TSV, xlsx or JSON with a header. Only "duration" is required; the other columns are id, release, due,
deadline, weight and after. It may also be a task graph in DOT, STG or WfCommons JSON.

Without --objective, takt minimises weighted tardiness if there are due dates; else the makespan if
jobs wait for others and have no weights; else weighted completion time.

At a limit or Ctrl-C, takt prints the best schedule so far and a bound on the optimum.

Exit codes: 0 a schedule, 1 bad input, 2 bad usage, 3 infeasible, 4 no schedule within the limits.`,
		Example: `  takt solve jobs.csv
  takt solve jobs.csv --objective weighted-completion --preemptive
  takt solve jobs.csv --time-limit 10s -o plan.xlsx
  takt solve orders.xlsx --unit h --origin "2026-12-21 08:00" --column due="Ship by"
  takt solve jobs.csv --machines 3 --start plan.json --gap 1%
  takt solve build.dot --machines 1-16`,
		Args: needs("FILE"),
		RunE: action(f.run),
	}
	f.register(cmd)
	f.out.register(cmd)
	return cmd
}

// register adds the flags that say what to solve and how.
func (f *solveFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	f.problem.register(cmd)
	limitFlags(cmd, &f.options.TimeLimit, &f.options.MemoryLimit, &f.options.Threads)
	flags.Var(parsed(&f.options.Gap, "share", "", parseGap), "gap", "stop once the schedule is proved this close to the best, such as 1%")
	flags.StringVar(&f.start, "start", "", "begin from the schedule in this result `file`; jobs may have changed since")
	flags.Var(parsed(&f.options.Order, "ids", "", parseIDs), "order", "build the schedule of this order, such as A,B,C, and search nothing")
	choiceFlag(cmd, &f.options.Method, "method", "", methodNames())
	flags.Lookup("method").Usage = "how to solve; takt methods lists them"
	choiceFlag(cmd, &f.options.MIP.Formulation, "formulation", "model for --method mip", takt.Formulations())
	flags.StringVar(&f.options.MIP.Solver, "solver", "", "`path` of highs or cbc, for --method mip or cuts")
	flags.BoolVar(&f.options.MIP.Relax, "relax", false, "solve only the LP, for --method mip or cuts")
	f.input.register(cmd)
}

func (f *solveFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.out.check(args[0], f.problem.machines.several); err != nil {
		return err
	}
	defer runtime.KeepAlive(tuneCollector(f.options.MemoryLimit))
	file, err := f.input.read(args[0])
	if err != nil {
		return err
	}
	problem := file.Problem
	if f.start != "" {
		plan, err := readFrom(f.start, file.ReadPlan)
		if err != nil {
			return err
		}
		f.options.Start = plan.Rounded(problem.Units)
	}
	f.problem.apply(cmd, &problem)
	f.options.Progress = f.out.recorder()
	ctx, release := interruptible(cmd.Context())
	results, err := solveEachCount(ctx, problem, f.options, max(0, f.problem.machines.most-problem.Machines))
	if release(); err != nil {
		return file.Locate(err)
	}
	if f.problem.machines.several {
		err = f.out.writeCounts(file, problem, results)
	} else {
		err = f.out.write(file, problem, results[0], nil)
	}
	if err != nil {
		return err
	}
	// The most machines are the likeliest to have a schedule.
	switch results[len(results)-1].Status {
	case takt.Infeasible:
		return exit{code: exitInfeasible}
	case takt.Unknown:
		return exit{code: exitNoSchedule}
	default:
		return nil
	}
}

// tuneCollector keeps garbage within the memory limit, and collections rare. The first waits until
// the heap has 32 MiB, so that a small solve has none. After it comes ballast, which is never touched
// and so takes no real memory; it works for as long as the result is kept alive.
func tuneCollector(limit int64) *atomic.Pointer[[]byte] {
	debug.SetMemoryLimit(max(16<<20, limit/10*9))
	usual, ballast := debug.SetGCPercent(800), &atomic.Pointer[[]byte]{}
	runtime.AddCleanup(new([64]byte), func(size int64) {
		ballast.Store(new(make([]byte, size)))
		debug.SetGCPercent(usual)
	}, min(32<<20, limit/32))
	return ballast
}

// interruptible lets the first Ctrl-C end the search, and a second the program.
func interruptible(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, release := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, release)
	return ctx, release
}

// solve shows progress on a terminal.
func solve(ctx context.Context, problem takt.Problem, options takt.Options) (*takt.Result, error) {
	show, wipe := showProgress(problem.Units)
	defer wipe()
	if record := options.Progress; record == nil {
		options.Progress = show
	} else if show != nil {
		options.Progress = func(p takt.Progress) { record(p); show(p) }
	}
	return takt.Solve(ctx, problem, options)
}
