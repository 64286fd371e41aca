package batch

import (
	"encoding/json"

	"github.com/takt/takt"
)

// A Summary is the outcome of a run, or of several logs. Its JSON is what --json prints.
type Summary struct {
	Version int      `json:"version"`
	Logs    []string `json:"logs"`
	Shard   string   `json:"shard,omitempty"`

	Total      int `json:"total"`
	Optimal    int `json:"optimal"`
	Feasible   int `json:"feasible"`
	Infeasible int `json:"infeasible"`
	Unknown    int `json:"unknown"`
	Errors     int `json:"errors"`
	Pending    int `json:"pending"`

	Solved  int `json:"solved"`  // in this run
	Skipped int `json:"skipped"` // answered by the log
	Noted   int `json:"-"`       // results with notes on how their file was read

	Expect  *Comparison `json:"expect,omitempty"`
	Results []Result    `json:"results"`
}

// A Result is one task of a summary.
type Result struct {
	File      string         `json:"file"`
	Instance  int            `json:"instance"`
	Key       string         `json:"key"`
	Objective takt.Objective `json:"objective,omitempty"`
	Machines  int            `json:"machines"`
	Status    takt.Status    `json:"status"`
	Value     json.Number    `json:"value,omitempty"`
	Bound     json.Number    `json:"bound,omitempty"`
	Seconds   json.Number    `json:"seconds,omitempty"`
	Error     string         `json:"error,omitempty"`
}

func newSummary(table *Table, logs ...string) *Summary {
	s := &Summary{Version: 1, Logs: logs, Results: []Result{}}
	if table != nil {
		s.Expect = newComparison(table)
	}
	return s
}

func (s *Summary) add(h head, o outcome) {
	s.Results = append(s.Results, Result{
		h.File, h.Instance, h.Key, h.Settings.Objective, h.Settings.Machines, o.Status, o.Value, o.Bound, o.Seconds, o.Error,
	})
	s.Total++
	*map[takt.Status]*int{
		takt.Optimal: &s.Optimal, takt.Feasible: &s.Feasible, takt.Infeasible: &s.Infeasible, takt.Unknown: &s.Unknown,
		Failed: &s.Errors, Pending: &s.Pending,
	}[o.Status]++
	if o.solved {
		s.Solved++
	} else if o.Status != Failed && o.Status != Pending {
		s.Skipped++
	}
	if len(o.Notes) > 0 {
		s.Noted++
	}
}

// Passed reports whether every task has a result, and every known value is met.
func (s *Summary) Passed() bool {
	return s.Errors+s.Pending == 0 && (s.Expect == nil || s.Expect.Mismatched+s.Expect.Missing == 0)
}
