package cli

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/generate"
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/jobfile"
)

type generateFlags struct {
	generate.Settings
	output string
}

func generateCommand() *cobra.Command {
	f := &generateFlags{}
	cmd := &cobra.Command{
		Use:   "generate [FAMILY]",
		Short: "Make a random instance",
		Long:  "Print a random job file. The same settings and seed always give the same file.\n\nFamilies (the first is the default):",
		Example: `  takt generate equal-preemptive --variant rising --jobs 200 --duration 10
  takt generate equal-tardiness --variant tight --jobs 100 --seed 7 -o jobs.csv
  takt generate release-tardiness --spread 0.5 --slack 0.25`,
		Args: cobra.MaximumNArgs(1),
		RunE: action(f.run),
	}
	for _, family := range generate.Families {
		cmd.ValidArgs = append(cmd.ValidArgs, family.Name)
		cmd.Long += fmt.Sprintf("\n  %-18s %s", family.Name, family.About)
		if len(family.Variants) > 0 {
			cmd.Long += fmt.Sprintf("\n  %-18s variants: %s", "", strings.Join(family.Variants, ", "))
		}
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.VarP(parsed(&f.Jobs, "count", "20", between[int](0, 2e6)), "jobs", "n", "number of jobs")
	flags.Uint64Var(&f.Seed, "seed", 1, "seed of the random numbers")
	flags.StringVar(&f.Variant, "variant", "", "`name` of the family's variant")
	flags.VarP(parsed(&f.Duration, "time", "10", between[int64](1, 1e8)), "duration", "p", "duration of every job, or the longest")
	flags.Var(parsed(&f.Spread, "share", "0.5", parseShare), "spread", "how far releases, due dates or durations spread")
	flags.Var(parsed(&f.Tardy, "share", "0.6", parseShare), "tardy", "about this share of the jobs is late")
	flags.Var(parsed(&f.Slack, "share", "0.25", parseShare), "slack", "due dates leave up to this share of the total work")
	flags.StringVarP(&f.output, "output", "o", "", "write to this `file` instead")
	return cmd
}

func (f *generateFlags) run(cmd *cobra.Command, args []string) error {
	family := &generate.Families[0]
	if len(args) > 0 {
		if family = generate.Find(args[0]); family == nil {
			return usageErrorf("there is no family %q; choose from %s", args[0], strings.Join(cmd.ValidArgs, ", "))
		}
	}
	for _, other := range generate.Families {
		for _, name := range other.Parameters {
			if cmd.Flags().Changed(name) && !slices.Contains(family.Parameters, name) {
				return usageErrorf("%s does not use --%s", family.Name, name)
			}
		}
	}
	in, err := family.Make(f.Settings)
	if err != nil {
		return exit{exitUsage, err}
	}
	write := func(w io.Writer) error { return jobfile.WriteJobs(w, namedJobs(in)) }
	if family.Name == "intervals" {
		write = func(w io.Writer) error { return writeIntervals(w, in) }
	}
	if f.output == "" {
		return write(os.Stdout)
	}
	if err := checkOutput(f.output); err != nil {
		return err
	}
	return writeFile(f.output, write)
}

func writeIntervals(w io.Writer, in *instance.Instance) error {
	out := bufio.NewWriter(w) // Flush returns the first error.
	_, _ = out.WriteString("id,min_duration,max_duration,weight\n")
	for j, job := range in.Jobs {
		_, _ = fmt.Fprintf(out, "J%d,%d,%d,%d\n", j+1, job.P, job.D, job.W)
	}
	return out.Flush()
}

func namedJobs(in *instance.Instance) takt.Problem {
	jobs := make([]takt.Job, len(in.Jobs))
	name := func(j int) string { return "J" + strconv.Itoa(j+1) }
	for j, job := range in.Jobs {
		jobs[j] = takt.Job{ID: name(j), Duration: job.P, Release: job.R, Weight: job.W}
		for _, i := range in.Graph.Preds(j) {
			jobs[j].After = append(jobs[j].After, name(int(i)))
		}
		if job.D != instance.Never {
			jobs[j].Due = takt.At(job.D)
		}
	}
	return takt.Problem{Jobs: jobs}
}
