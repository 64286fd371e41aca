package cli

import (
	"errors"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/takt/takt"
)

type modelFlags struct {
	problem problemFlags
	input   inputFlags
	options takt.ModelOptions
	output  string
}

func modelCommand() *cobra.Command {
	f := &modelFlags{}
	cmd := &cobra.Command{
		Use:   "model FILE",
		Short: "Write the problem as an LP or MPS model",
		Long: `Write the jobs in FILE as an integer program for another solver. Its optimum is the value that
takt solve gives. All jobs must have the same duration.

  boolean       preemptive, one variable for each job and time unit; a weak relaxation
  residue       preemptive, with a relaxation that is nearly always integral
  time-indexed  not preemptive, one variable for each job and possible start
  unit-steps    the makespan of a task graph

Without --formulation the problem decides. Without --output the model goes to standard output, as LP.`,
		Example: `  takt model jobs.csv -o jobs.lp
  takt model jobs.csv --preemptive --formulation residue --relax -o jobs.mps
  takt model graph.csv --machines 3 -o graph.mps`,
		Args: needs("FILE"),
		RunE: action(f.run),
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	choiceFlag(cmd, &f.options.Formulation, "formulation", "which model", takt.Formulations())
	flags.BoolVar(&f.options.Relax, "relax", false, "write the LP relaxation")
	f.problem.register(cmd)
	f.input.register(cmd)
	flags.StringVarP(&f.output, "output", "o", "", "write to this .lp or .mps `file`")
	return cmd
}

func (f *modelFlags) run(cmd *cobra.Command, args []string) error {
	if f.problem.machines.several {
		return usageErrorf("a model is for one number of machines, not a range")
	}
	kind, err := outputKind(f.output, args[0], ".lp", ".mps")
	if err != nil {
		return err
	}
	file, err := f.input.read(args[0])
	if err != nil {
		return err
	}
	problem := file.Problem
	f.problem.apply(cmd, &problem)
	f.options.MPS = kind == ".mps"
	write := func(w io.Writer) error { return takt.WriteModel(w, problem, f.options) }
	if f.output == "" {
		return file.Locate(write(os.Stdout))
	}
	err = writeFile(f.output, write)
	if bad, ok := errors.AsType[*takt.InputError](err); ok {
		return file.Locate(bad)
	}
	return err
}
