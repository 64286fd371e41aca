package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/takt/takt"
)

type checkFlags struct {
	problem       problemFlags
	input         inputFlags
	json, explain bool
}

func checkCommand() *cobra.Command {
	f := &checkFlags{}
	cmd := &cobra.Command{
		Use:   "check FILE RESULT.json",
		Short: "Say whether a schedule is valid, and what it costs",
		Long: `Check the schedule in RESULT.json against the jobs in FILE, and list every violation by job.

The objective, the machines and preemption are those that RESULT.json names, unless flags say
otherwise. The schedule is not checked for being optimal.

Exit codes: 0 valid, 1 not valid or bad input, 2 bad usage.`,
		Example: `  takt check jobs.csv plan.json
  takt check jobs.csv plan.json --objective makespan`,
		Args: needs("FILE", "RESULT.json"),
		RunE: action(f.run),
	}
	cmd.Flags().SortFlags = false
	f.problem.register(cmd)
	f.input.register(cmd)
	cmd.Flags().BoolVar(&f.json, "json", false, "print JSON")
	cmd.Flags().BoolVar(&f.explain, "explain", false, "for a preemptive schedule of equal durations: show its groups, and the optimality conditions that it breaks")
	return cmd
}

// A judgement is what check prints.
type judgement struct {
	Version    int            `json:"version"`
	Valid      bool           `json:"valid"`
	Objective  takt.Objective `json:"objective"`
	Value      *json.Number   `json:"value"`
	Violations []violation    `json:"violations"`
	Structure  *explanation   `json:"structure,omitempty"`
}

type violation struct {
	ID      string `json:"id,omitempty"`
	Message string `json:"message"`
}

func (f *checkFlags) run(cmd *cobra.Command, args []string) error {
	if args[0] == "-" && args[1] == "-" {
		return usageErrorf("only one of the two files can be standard input")
	}
	if f.problem.machines.several {
		return usageErrorf("check takes one number of machines, not a range")
	}
	file, err := f.input.read(args[0])
	if err != nil {
		return err
	}
	plan, err := readFrom(args[1], file.ReadPlan)
	if err != nil {
		return err
	}
	problem := plan.Problem
	f.problem.apply(cmd, &problem)
	report, err := takt.Check(problem, plan.Jobs)
	if err != nil {
		return file.Locate(err)
	}
	j := judgement{Version: 1, Objective: report.Objective, Violations: []violation{}}
	for _, v := range report.Violations {
		j.Violations = append(j.Violations, violation{v.ID, v.String()})
	}
	if report.Valid() {
		value := json.Number(problem.Units.Value(report.Objective, report.Value))
		j.Value = &value
		if plan.Value != "" && plan.Value != value.String() && problem.Objective == plan.Problem.Objective {
			j.Violations = append(j.Violations, violation{Message: fmt.Sprintf(
				`the result says that its "value" is %s, but the schedule's %s is %s`, plan.Value, objectiveWords[j.Objective], value)})
		}
	}
	j.Valid = len(j.Violations) == 0
	if f.explain && report.Valid() {
		if j.Structure, err = explain(problem, report.Objective, plan.Jobs); err != nil {
			return err
		}
	}
	if f.json {
		err = printJSON(os.Stdout, j)
	} else {
		err = j.print(os.Stdout)
	}
	if err == nil && !f.json && j.Structure != nil {
		err = j.Structure.print(os.Stdout)
	}
	if err == nil && !j.Valid {
		return exit{code: exitBadInput}
	}
	return err
}

func (j *judgement) print(w io.Writer) error {
	if j.Valid {
		_, err := fmt.Fprintf(w, "Valid: %s %s.\n", objectiveWords[j.Objective], *j.Value)
		return err
	}
	out := bufio.NewWriter(w) // Flush returns the first error.
	_, _ = fmt.Fprintf(out, "Not valid: %s.\n", count(len(j.Violations), "violation"))
	for _, v := range j.Violations {
		_, _ = fmt.Fprintf(out, "  %s\n", v.Message)
	}
	return out.Flush()
}

func printJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
