package cli

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/describe"
	"github.com/takt/takt/internal/outlook"
	"github.com/takt/takt/uncertain"
)

// outlookPrinter writes the text of takt uncertain. Its writer keeps the first error for Flush.
type outlookPrinter struct {
	*outlook.Outlook
	out  *bufio.Writer
	jobs []uncertain.Job
}

// The most entries that the text shows of a long list. JSON has them all.
const (
	shownNames = 30
	shownRows  = 2000
)

func printOutlook(w io.Writer, o *outlook.Outlook) error {
	p := &outlookPrinter{o, bufio.NewWriter(w), o.Jobs()}
	if len(p.jobs) == 0 {
		p.line("No jobs are left.")
		return p.out.Flush()
	}
	if p.printVerdict(); o.OnlyCertain {
		return p.out.Flush()
	}
	p.printBest()
	if o.Order != nil {
		p.printJudged()
	}
	p.printAdvice()
	p.printDominance()
	p.printList()
	return p.out.Flush()
}

func (p *outlookPrinter) line(format string, args ...any) {
	_, _ = fmt.Fprintf(p.out, format+"\n", args...)
}

func names(ids []string) string {
	var shown []string
	for _, id := range ids[:min(len(ids), shownNames)] {
		shown = append(shown, describe.Printable(id))
	}
	if len(ids) > shownNames {
		shown = append(shown, fmt.Sprintf("and %d more", len(ids)-shownNames))
	}
	return strings.Join(shown, ", ")
}

func (p *outlookPrinter) printVerdict() {
	orders := p.Orders()
	switch c := p.Count; {
	case p.OnlyCertain:
		orders = "several"
	case c.Exact == nil:
		orders = fmt.Sprintf("about 10^%.0f (an estimate; surely 10^%.0f to 10^%.0f)", c.Estimate, math.Floor(c.Low), math.Ceil(c.High))
	case len(orders) > 60:
		orders = fmt.Sprintf("about 10^%.0f", c.Estimate)
	}
	switch p.Verdict {
	case uncertain.OneOrder:
		p.line("One order is optimal whatever the durations turn out to be.")
	case uncertain.EveryOrder:
		p.line("Every order is needed: each is the best for some durations. There are %s.", orders)
	case uncertain.SomeOrders:
		p.line("It takes %s orders to have an optimal one for all durations. The order is in doubt within:", orders)
		groups := p.Groups()
		for _, group := range groups[:min(len(groups), shownNames)] {
			p.line("  %s", names(group))
		}
		if len(groups) > shownNames {
			p.line("  and %d more groups", len(groups)-shownNames)
		}
	}
}

func (p *outlookPrinter) regret(r uncertain.Regret) string {
	if r.Exact() {
		return p.Value(r.AtMost)
	}
	return fmt.Sprintf("between %s and %s", p.Value(r.AtLeast), p.Value(r.AtMost))
}

// printOrder prints an order with the scenario that hurts it most.
func (p *outlookPrinter) printOrder(order []string, r uncertain.Regret, more ...describe.Column) {
	rows, t := min(len(order), shownRows), p.Units.Time
	places := make(map[string]int, rows)
	for _, id := range order[:rows] {
		places[id] = 0
	}
	for j, job := range p.jobs {
		if _, shown := places[job.ID]; shown {
			places[job.ID] = j
		}
	}
	job := func(row int) uncertain.Job { return p.jobs[places[order[row]]] }
	columns := []describe.Column{
		{Heading: "Job", Left: true, Cell: func(row int) string { return describe.Printable(order[row]) }},
		{Heading: "Min", Cell: func(row int) string { return t(job(row).Min) }},
		{Heading: "Max", Cell: func(row int) string { return t(job(row).Max) }},
		{Heading: "Weight", Cell: func(row int) string { return p.Units.Weight(job(row).Weight) }},
	}
	if r.AtLeast > 0 {
		columns = append(columns, describe.Column{Heading: "Worst case", Cell: func(row int) string { return t(r.Scenario[places[order[row]]]) }})
	}
	_ = printTable(p.out, slices.Concat(columns, more), rows)
	if rows < len(order) {
		p.line("and %d more; --json has them all", len(order)-rows)
	}
}

func (p *outlookPrinter) printBest() {
	best := p.Best
	p.line("\nThe order to run:")
	p.printOrder(best.Order, best.Regret)
	if best.Status == takt.Optimal {
		p.line("\nIts worst-case regret is %s, proved the least possible.", p.regret(best.Regret))
	} else {
		p.line("\nIts worst-case regret is %s. That is not proved the least, but no order has less than %s.",
			p.regret(best.Regret), p.Value(best.Bound))
	}
	if slices.Equal(best.Order, best.MidpointOrder) {
		p.line("It is also the order for the midpoints of the intervals.")
	} else {
		p.line("The order for the midpoints of the intervals has %s.", p.regret(best.MidpointRegret))
	}
}

func (p *outlookPrinter) printJudged() {
	p.line("\nYour order has a worst-case regret of %s:", p.regret(p.Judged))
	if p.Box == nil {
		p.printOrder(p.Order, p.Judged)
		p.line("It is optimal for no durations within the intervals.")
		return
	}
	p.printOrder(p.Order, p.Judged, describe.Column{Heading: "Stays optimal for", Left: true, Cell: func(row int) string {
		least, most := p.Range(p.Box[row])
		return least + " to " + most
	}})
}

func (p *outlookPrinter) printAdvice() {
	switch next, safe := p.Next(); {
	case safe && len(next) == 1:
		p.line("\nNext: %s is a safe choice, best whatever the durations.", names(next))
	case safe:
		p.line("\nNext: any of %s is a safe choice, best whatever the durations.", names(next))
	default:
		p.line("\nNext: no choice is safe. Each of these is best for some durations: %s.", names(next))
	}
	if doubts := p.Doubts[:min(len(p.Doubts), 10)]; len(doubts) > 0 {
		p.line("\nWorth a better estimate:")
		_ = printTable(p.out, []describe.Column{
			{Heading: "Job", Left: true, Cell: func(row int) string { return describe.Printable(doubts[row].ID) }},
			{Heading: "In doubt with", Cell: func(row int) string { return describe.Count(doubts[row].Rivals, "job") }},
			{Heading: "Knowing it saves on average", Cell: func(row int) string { return p.Saving(doubts[row]) }},
		}, len(doubts))
	}
}

func (p *outlookPrinter) printDominance() {
	if pairs := p.DominanceCount(); pairs > 10*shownNames {
		p.line("\nThe dominance order has %d direct pairs; --dot prints them.", pairs)
		return
	} else if pairs > 0 {
		p.line("\nDominance (a job is best before these, whatever the durations):")
	}
	var current string
	var later []string
	flush := func() {
		if len(later) > 0 {
			p.line("  %s → %s", describe.Printable(current), names(later))
		}
	}
	for first, second := range p.Dominance() {
		if first != current {
			flush()
			current, later = first, nil
		}
		later = append(later, second)
	}
	flush()
}

func (p *outlookPrinter) printList() {
	if p.List == 0 {
		return
	}
	p.line("\nOrders, each with durations for which it is optimal:")
	listed := 0
	for order, durations := range p.Analysis.Orders() {
		for k, id := range order {
			order[k] = fmt.Sprintf("%s (%s)", describe.Printable(id), p.Duration(durations[k]))
		}
		listed++
		if p.line("  %d. %s", listed, strings.Join(order, ", ")); listed == p.List {
			break
		}
	}
}
