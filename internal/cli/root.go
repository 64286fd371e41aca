// Package cli is the takt command: one file for each subcommand.
package cli

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"
)

// Exit codes.
const (
	exitBadInput   = 1
	exitUsage      = 2
	exitInfeasible = 3
	exitNoSchedule = 4
)

// An exit ends the program with a code, after its message if it has one.
type exit struct {
	code int
	err  error
}

func (e exit) Error() string { return fmt.Sprint(e.err) }

func usageErrorf(format string, args ...any) error {
	return exit{exitUsage, fmt.Errorf(format, args...)}
}

// action marks the errors of a command as bad input, unless they say otherwise. All other errors
// come from cobra and are bad usage.
func action(run func(cmd *cobra.Command, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		err := run(cmd, args)
		if _, marked := errors.AsType[exit](err); err != nil && !marked {
			return exit{exitBadInput, err}
		}
		return err
	}
}

// needs accepts exactly the named arguments.
func needs(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != len(names) {
			return fmt.Errorf("%s takes %s, but got %d arguments", cmd.Name(), strings.Join(names, " and "), len(args))
		}
		return nil
	}
}

// Main runs the command line and returns the exit code.
func Main() int {
	root := &cobra.Command{
		Use:   "takt",
		Short: "takt finds the best schedule for a list of jobs, and proves that it is the best",
		Example: `  takt solve jobs.csv
  takt solve jobs.csv --preemptive --json > plan.json
  takt check jobs.csv plan.json
  takt generate equal-tardiness --jobs 100 | takt solve -`,
		Version: version(), SilenceErrors: true, SilenceUsage: true,
	}
	root.SetVersionTemplate("takt {{.Version}}\n")
	root.AddCommand(solveCommand(), checkCommand(), uncertainCommand(), worstCommand(), modelCommand(), methodsCommand(), generateCommand(), batchCommand(), serveCommand())
	cmd, err := root.ExecuteC()
	if err == nil {
		return 0
	}
	e, marked := errors.AsType[exit](err)
	if !marked {
		e = exit{exitUsage, err}
	}
	switch {
	case e.code == exitUsage:
		fmt.Fprintf(os.Stderr, "takt: %v\nSee '%s --help'.\n", e.err, cmd.CommandPath())
	case e.err != nil:
		fmt.Fprintln(os.Stderr, e.err)
	}
	return e.code
}

// release is the one place that holds the version. The builds of wheels and archives read this line.
const release = "0.1.0"

// stamp is set by those builds, through the linker.
var stamp string

// version returns the stamp, or else the module's version as the Go tool recorded it.
func version() string {
	if stamp != "" {
		return stamp
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "v" + release + "-dev"
}
