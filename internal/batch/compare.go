package batch

import (
	"encoding/json"
	"fmt"
	"math/big"
	"slices"

	"github.com/takt/takt"
)

// A Comparison counts the rows of a table by how the results stand to them.
type Comparison struct {
	Table      string    `json:"table"`
	Matched    int       `json:"matched"`    // the value is proved
	Consistent int       `json:"consistent"` // it lies between the bound and the best schedule
	Mismatched int       `json:"mismatched"`
	Missing    int       `json:"missing"`    // it has no result
	Open       int       `json:"open"`       // the row has no value
	Unselected int       `json:"unselected"` // the row is about other files or instances
	Failures   []Failure `json:"failures"`
}

// A Failure is a row that is mismatched or missing.
type Failure struct {
	Row      string      `json:"row"`
	File     string      `json:"file"`
	Instance int         `json:"instance"`
	Expected json.Number `json:"expected"`
	Missing  bool        `json:"missing"`
	Message  string      `json:"message"`
}

func newComparison(t *Table) *Comparison {
	c := &Comparison{Table: t.path, Failures: []Failure{}}
	for _, r := range t.rows {
		if !r.planned {
			c.Unselected++
		}
	}
	return c
}

// compare holds a row against every line about its task.
func (c *Comparison) compare(r *row, t *Task, lines []*entry) {
	if r.value == nil {
		c.Open++
		return
	}
	places, _ := r.value.FloatPrec()
	f := Failure{Row: r.place, File: t.head.File, Instance: t.head.Instance, Expected: json.Number(r.value.FloatString(places))}
	lines = slices.DeleteFunc(slices.Clone(lines), func(e *entry) bool { return e.Status == Failed || e.Status == Pending })
	for _, e := range lines {
		if f.Message = contradiction(e, r.value); f.Message != "" {
			c.Mismatched, c.Failures = c.Mismatched+1, append(c.Failures, f)
			return
		}
	}
	switch {
	case len(lines) == 0:
		f.Missing, f.Message = true, "there is no result"
		c.Missing, c.Failures = c.Missing+1, append(c.Failures, f)
	case slices.ContainsFunc(lines, func(e *entry) bool { return e.Status == takt.Optimal }):
		c.Matched++
	default:
		c.Consistent++
	}
}

// contradiction says why the optimum cannot be the given one, or returns "".
func contradiction(e *entry, optimum *big.Rat) string {
	against := func(n json.Number) int { return parseExact(n.String()).Cmp(optimum) }
	switch {
	case e.Status == takt.Infeasible:
		return "the problem is proved infeasible"
	case e.Status == takt.Optimal && against(e.Value) != 0:
		return fmt.Sprintf("the proved optimum is %s", e.Value)
	case e.Status == takt.Feasible && against(e.Value) < 0:
		return fmt.Sprintf("a schedule has the lower value %s", e.Value)
	case against(e.Bound) > 0:
		return fmt.Sprintf("the optimum is at least %s", e.Bound)
	}
	return ""
}
