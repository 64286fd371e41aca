package cli

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/takt/takt"
)

// A value is a flag that is read by a function.
type value struct {
	kind, text string
	set        func(string) error
}

func (v *value) Type() string   { return v.kind }
func (v *value) String() string { return v.text }
func (v *value) Set(text string) error {
	v.text = text
	return v.set(text)
}

// parsed returns a flag that stores what parse makes of its text, and of the default if any.
func parsed[T any](target *T, kind, byDefault string, parse func(string) (T, error)) *value {
	if byDefault != "" {
		*target, _ = parse(byDefault)
	}
	return &value{kind, byDefault, func(text string) (err error) {
		*target, err = parse(text)
		return err
	}}
}

// choiceFlag adds a flag that takes one of the choices, and completes them in the shell.
func choiceFlag[T ~string](cmd *cobra.Command, target *T, name, usage string, choices []T) {
	var names []string
	for _, choice := range choices {
		names = append(names, string(choice))
	}
	cmd.Flags().Var(parsed(target, "name", string(*target), func(text string) (T, error) {
		if !slices.Contains(names, text) {
			return "", errors.New("choose from " + strings.Join(names, ", "))
		}
		return T(text), nil
	}), name, usage+": "+strings.Join(names, ", "))
	// This fails only for an unknown flag.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp))
}

// between returns a parser for the whole numbers from least to most.
func between[T int | int64](least, most T) func(string) (T, error) {
	return func(text string) (T, error) {
		n, err := strconv.ParseInt(text, 10, 64)
		if err != nil || n < int64(least) || n > int64(most) {
			return 0, fmt.Errorf("it must be a whole number from %d to %d", least, most)
		}
		return T(n), nil
	}
}

// parseTimeLimit reads 10s, 2m30s or a bare number of seconds.
func parseTimeLimit(text string) (time.Duration, error) {
	limit, err := time.ParseDuration(text)
	if seconds, bare := strconv.ParseFloat(text, 64); bare == nil && seconds >= 0 {
		return time.Duration(math.Ceil(min(seconds, 1e9) * 1e9)), nil
	}
	if err != nil || limit < 0 {
		return 0, errors.New("write it like 10s, 500ms, 2m or 1.5 (seconds); 0 means none")
	}
	return limit, nil
}

// parseBytes reads 2GiB, 500MB or a bare number of bytes. K, M, G and T alone are binary.
func parseBytes(text string) (int64, error) {
	lower := strings.ToLower(text)
	digits := strings.TrimRight(lower, "kmgtib ")
	factor, known := map[string]float64{
		"": 1, "b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
		"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40, "kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
	}[strings.TrimSpace(lower[len(digits):])]
	amount, err := strconv.ParseFloat(digits, 64)
	if bytes := amount * factor; err == nil && known && bytes >= 1<<20 && bytes < 1<<60 {
		return int64(bytes), nil
	}
	return 0, errors.New("write it like 2GiB or 500MB, and give at least 1MiB")
}

// parseShare reads 0.25 or 25%.
func parseShare(text string) (float64, error) {
	digits, inPercent := strings.CutSuffix(text, "%")
	share, err := strconv.ParseFloat(digits, 64)
	if inPercent {
		share /= 100
	}
	if err == nil && share >= 0 && share <= 100 {
		return share, nil
	}
	return 0, errors.New("write it like 0.25 or 25%")
}

// parseGap is parseShare, except that a bare 1 or 5 is more likely to be a mistake than 100% or 500%.
func parseGap(text string) (float64, error) {
	share, err := parseShare(text)
	if err != nil || share >= 1 && !strings.HasSuffix(text, "%") {
		return 0, errors.New("write it like 1% or 0.01")
	}
	return share, nil
}

func limitFlags(cmd *cobra.Command, timeLimit *time.Duration, memory *int64, threads *int) {
	flags := cmd.Flags()
	flags.Var(parsed(timeLimit, "time", "60s", parseTimeLimit), "time-limit", "stop after this long; 0 for no limit")
	flags.Var(parsed(memory, "size", "2GiB", parseBytes), "memory-limit", "stay within this much memory")
	flags.Var(parsed(threads, "count", "", between(0, 1<<16)), "threads", "cores to use (default all)")
}

// parseIDs reads ids with commas between them. As in CSV, quotes hold an id with a comma.
func parseIDs(text string) ([]string, error) {
	r := csv.NewReader(strings.NewReader(text))
	r.TrimLeadingSpace = true
	rows, err := r.ReadAll()
	if err != nil {
		return nil, errors.New(`write it like A,B,C, with an id that holds a comma in quotes`)
	}
	ids := []string{}
	for _, id := range slices.Concat(rows...) {
		ids = append(ids, strings.TrimSpace(id))
	}
	return ids, nil
}

// A machineRange is one count of machines, or several.
type machineRange struct {
	least, most int
	several     bool
}

// parseMachines reads 4 or 1-16.
func parseMachines(text string) (machineRange, error) {
	const mostCounts = 1000
	from, to, several := strings.Cut(text, "-")
	if !several {
		to = from
	}
	least, err := between[int](1, 1e9)(from)
	if err != nil {
		return machineRange{}, fmt.Errorf("%w, or a range such as 1-16", err)
	}
	most, err := between(least, least+mostCounts-1)(to)
	if err != nil {
		return machineRange{}, fmt.Errorf("as for the end of the range, %w", err)
	}
	return machineRange{least, most, several}, nil
}

// problemFlags are the flags that say what the problem is.
type problemFlags struct {
	objective  takt.Objective
	machines   machineRange
	preemptive bool
}

func (f *problemFlags) register(cmd *cobra.Command) {
	choiceFlag(cmd, &f.objective, "objective", "what to minimise", takt.Objectives())
	cmd.Flags().Var(parsed(&f.machines, "count", "", parseMachines), "machines", "number of identical machines")
	cmd.Flags().BoolVar(&f.preemptive, "preemptive", false, "jobs may be interrupted (one machine)")
}

// apply puts the flags that were given into the problem.
func (f *problemFlags) apply(cmd *cobra.Command, p *takt.Problem) {
	if f.objective != "" {
		p.Objective = f.objective
	}
	if f.machines.least != 0 {
		p.Machines = f.machines.least
	}
	if cmd.Flags().Changed("preemptive") {
		p.Preemptive = f.preemptive
	}
}
