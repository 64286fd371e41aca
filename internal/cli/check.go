package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/describe"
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

In place of RESULT.json it takes a plan.csv or plan.xlsx that solve wrote, and says what your edits cost.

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
	Version     int            `json:"version"`
	Valid       bool           `json:"valid"`
	Objective   takt.Objective `json:"objective"`
	Value       *json.Number   `json:"value"`
	ValueBefore json.Number    `json:"value_before,omitempty"`
	EditCost    json.Number    `json:"edit_cost,omitempty"`
	Violations  []violation    `json:"violations"`
	Structure   *explanation   `json:"structure,omitempty"`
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
		switch {
		case plan.Value == "" || problem.Objective != plan.Problem.Objective:
		case plan.Editable:
			j.ValueBefore, j.EditCost = json.Number(plan.Value), difference(value.String(), plan.Value)
		case plan.Value != value.String():
			j.Violations = append(j.Violations, violation{Message: fmt.Sprintf(
				`the result says that its "value" is %s, but the schedule's %s is %s`, plan.Value, describe.Objectives[j.Objective], value)})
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
		edit := ""
		if saved, saves := strings.CutPrefix(string(j.EditCost), "-"); saves {
			edit = fmt.Sprintf("As written the plan had %s, so the edit saves %s.\n", j.ValueBefore, saved)
		} else if j.EditCost == "0" {
			edit = "That is what the plan had as written, so any edit costs nothing.\n"
		} else if j.EditCost != "" {
			edit = fmt.Sprintf("As written the plan had %s, so the edit costs %s.\n", j.ValueBefore, j.EditCost)
		}
		_, err := fmt.Fprintf(w, "Valid: %s %s.\n%s", describe.Objectives[j.Objective], *j.Value, edit)
		return err
	}
	out := bufio.NewWriter(w) // Flush returns the first error.
	_, _ = fmt.Fprintf(out, "Not valid: %s.\n", describe.Count(len(j.Violations), "violation"))
	for _, v := range j.Violations {
		_, _ = fmt.Fprintf(out, "  %s\n", v.Message)
	}
	return out.Flush()
}

// difference subtracts two decimals exactly.
func difference(a, b string) json.Number {
	x, _ := new(big.Rat).SetString(a)
	y, _ := new(big.Rat).SetString(b)
	places, _ := x.Sub(x, y).FloatPrec()
	return json.Number(x.FloatString(places))
}

func printJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
