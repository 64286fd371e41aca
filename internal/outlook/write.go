package outlook

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/takt/takt/internal/decimal"
	"github.com/takt/takt/uncertain"
)

// The most entries in the JSON lists that are not about every job.
const (
	maxPairs  = 2_000_000
	maxDoubts = 1000
)

type regretJSON struct {
	Order   []string    `json:"order"`
	Regret  json.Number `json:"regret"`
	Exact   bool        `json:"regret_exact"`
	AtLeast json.Number `json:"regret_at_least"`
}

type judgedJSON struct {
	regretJSON
	Scenario json.RawMessage `json:"scenario"`
	Box      []rangeJSON     `json:"box"`
}

type rangeJSON struct {
	ID  string      `json:"id"`
	Min json.Number `json:"min_duration"`
	Max json.Number `json:"max_duration"`
}

type doubtJSON struct {
	ID     string      `json:"id"`
	Rivals int         `json:"rivals"`
	Saving json.Number `json:"saving"`
}

type listedJSON struct {
	Order     []string      `json:"order"`
	Durations []json.Number `json:"durations"`
}

func (o *Outlook) regretJSON(order []string, r uncertain.Regret) regretJSON {
	return regretJSON{order, json.Number(o.Value(r.AtMost)), r.Exact(), json.Number(o.Value(r.AtLeast))}
}

func (o *Outlook) scenarioJSON(r uncertain.Regret) json.RawMessage {
	out := []byte{'['}
	for j, t := range r.Scenario {
		if j > 0 {
			out = append(out, ',')
		}
		out = decimal.Append(out, t, o.Units.TimeDecimals)
	}
	return append(out, ']')
}

// WriteJSON writes one member to a line.
func (o *Outlook) WriteJSON(w io.Writer) error {
	out, separator := bufio.NewWriterSize(w, 1<<16), "{"
	member := func(name string, value any) {
		text, raw := value.(json.RawMessage)
		if !raw {
			text, _ = json.Marshal(value) // None of the values here lacks an encoding.
		}
		_, _ = fmt.Fprintf(out, "%s\n  %q: ", separator, name) // Flush returns the first error.
		_, _ = out.Write(text)
		separator = ","
	}
	member("version", 1)
	member("verdict", o.Verdict)
	if o.OnlyCertain {
		member("groups", append([][]string{}, o.Groups()...))
		_, _ = out.WriteString("\n}\n")
		return out.Flush()
	}
	member("orders", o.Orders())
	member("orders_exact", o.Count.Exact != nil)
	if o.Count.Exact == nil {
		member("orders_log10", [2]float64{o.Count.Low, o.Count.High})
	}
	best := o.regretJSON(o.Best.Order, o.Best.Regret)
	member("status", o.Best.Status)
	member("regret", best.Regret)
	member("regret_exact", best.Exact)
	member("regret_at_least", best.AtLeast)
	member("bound", json.Number(o.Value(o.Best.Bound)))
	member("seconds", json.Number(decimal.Format(o.Elapsed.Microseconds(), 6)))
	member("order", best.Order)
	jobs := o.Jobs()
	ids := make([]string, len(jobs))
	for j, job := range jobs {
		ids[j] = job.ID
	}
	member("ids", ids)
	member("scenario", o.scenarioJSON(o.Best.Regret))
	member("midpoint", o.regretJSON(o.Best.MidpointOrder, o.Best.MidpointRegret))
	if o.Order != nil {
		member("judged", o.judgedJSON())
	}
	next, safe := o.Next()
	member("next", append([]string{}, next...))
	member("next_is_safe", safe)
	member("groups", append([][]string{}, o.Groups()...))
	doubts := []doubtJSON{}
	for _, d := range o.Doubts[:min(len(o.Doubts), maxDoubts)] {
		doubts = append(doubts, doubtJSON{d.ID, d.Rivals, json.Number(o.Saving(d))})
	}
	member("estimate_better", doubts)
	if o.List > 0 {
		member("list", o.listJSON())
	}
	var pairs [][2]string
	count := o.DominanceCount()
	if member("dominance_pairs", count); count <= maxPairs {
		pairs = make([][2]string, 0, count)
		for first, second := range o.Dominance() {
			pairs = append(pairs, [2]string{first, second})
		}
	}
	member("dominance", pairs)
	_, _ = out.WriteString("\n}\n")
	return out.Flush()
}

func (o *Outlook) judgedJSON() judgedJSON {
	j := judgedJSON{regretJSON: o.regretJSON(o.Order, o.Judged), Scenario: o.scenarioJSON(o.Judged)}
	for k, r := range o.Box {
		least, most := o.Range(r)
		j.Box = append(j.Box, rangeJSON{o.Order[k], json.Number(least), json.Number(most)})
	}
	return j
}

func (o *Outlook) listJSON() (list []listedJSON) {
	for order, durations := range o.Analysis.Orders() {
		entry := listedJSON{order, make([]json.Number, len(order))}
		for k, t := range durations {
			entry.Durations[k] = json.Number(o.Duration(t))
		}
		if list = append(list, entry); len(list) == o.List {
			break
		}
	}
	return list
}

// WriteDOT writes the dominance order for Graphviz. Nodes are numbered and ids are only labels, so
// that no id can be taken for syntax.
func (o *Outlook) WriteDOT(w io.Writer) error {
	out, escape := bufio.NewWriter(w), strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\r", "", "&", "&amp;")
	_, _ = out.WriteString("digraph dominance {\n  rankdir=LR\n") // Flush returns the first error.
	numbers := map[string]int{}
	for j, job := range o.Jobs() {
		numbers[job.ID] = j + 1
		_, _ = fmt.Fprintf(out, "  %d [label=\"%s\"]\n", j+1, escape.Replace(job.ID))
	}
	for first, second := range o.Dominance() {
		if _, err := fmt.Fprintf(out, "  %d -> %d\n", numbers[first], numbers[second]); err != nil {
			return err
		}
	}
	_, _ = out.WriteString("}\n")
	return out.Flush()
}
