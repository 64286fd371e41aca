// Package report writes a result as one HTML file that needs nothing else and prints well.
package report

import (
	"cmp"
	_ "embed" // for the template
	"errors"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/chart"
	"github.com/takt/takt/internal/describe"
	"github.com/takt/takt/internal/outlook"
)

//go:embed report.html
var source string

// Input is what a report tells of.
type Input struct {
	Name    string
	Problem takt.Problem
	Result  *takt.Result
	History []takt.Progress // as Record keeps it; may be empty
	Rows    string          // as in chart.Options
	Verdict []string        // nil for the usual one
	Notes   []string
}

// A page is what the template shows.
type page struct {
	Name, Headline string
	Lines, Footer  []string
	Sections       []section
}

// A section has a picture, a table or preformatted text.
type section struct {
	Title, Text string
	Picture     template.HTML
	Columns     []describe.Column
	Rows        int
}

func (p *page) addPicture(title string, draw func(io.Writer) error) error {
	var svg strings.Builder
	err := draw(&svg)
	p.Sections = append(p.Sections, section{Title: title, Picture: template.HTML(svg.String())}) // Package chart escapes all text.
	return err
}

func (p *page) write(w io.Writer) error {
	t, err := template.New("report").Parse(source)
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}

// Record adds a step to a history, and thins it so that it stays short however long the solve runs.
func Record(history []takt.Progress, p takt.Progress) []takt.Progress {
	if n := len(history); n > 2 && p.Elapsed-history[n-2].Elapsed < p.Elapsed/100 {
		history = history[:n-1]
	}
	return append(history, p)
}

// HTML writes the report on a schedule.
func HTML(w io.Writer, in Input) (err error) {
	p, r := in.Problem, in.Result
	if in.Verdict == nil {
		if in.Verdict, err = describe.Summary(p, r); err != nil {
			return err
		}
	}
	out := &page{Name: in.Name, Headline: in.Verdict[0], Lines: in.Verdict[1:], Footer: describe.Footer(p, r)}
	for _, note := range in.Notes {
		out.Footer = append(out.Footer, "Note: "+note+".")
	}
	if len(r.Jobs) > 0 || len(r.Conflict) > 0 {
		err = out.addPicture("Chart", func(w io.Writer) error { return chart.Gantt(w, p, r, chart.Options{Rows: in.Rows, Wrap: true}) })
	}
	if len(r.Jobs) > 0 {
		if s := drivers(p, r); s.Rows > 0 {
			out.Sections = append(out.Sections, s)
		}
		out.Sections = append(out.Sections, section{Title: "Schedule", Columns: describe.Columns(p, r), Rows: len(r.Jobs)})
	}
	if len(r.Jobs) > 0 && len(in.History) > 0 {
		history := append(slices.Clip(in.History), takt.Progress{Objective: r.Objective, HasSchedule: true, Value: r.Value, Bound: r.Bound, Elapsed: r.Elapsed})
		err = errors.Join(err, out.addPicture("How the search went", func(w io.Writer) error { return chart.History(w, p.Units, history) }))
	}
	return errors.Join(err, out.write(w))
}

// drivers lists the ten jobs that cost most.
func drivers(p takt.Problem, r *takt.Result) section {
	type share struct {
		id   string
		cost int64
	}
	summed := r.Objective != takt.Makespan && r.Objective != takt.MaxLateness
	var shares []share
	for j, job := range r.Jobs {
		if cost, counts := p.Jobs[j].Cost(r.Objective, job.End); counts && (cost > 0 || !summed) {
			shares = append(shares, share{job.ID, cost})
		}
	}
	slices.SortStableFunc(shares, func(a, b share) int { return cmp.Compare(b.cost, a.cost) })
	heading := cmp.Or(map[takt.Objective]string{takt.Makespan: "Ends at", takt.MaxLateness: "Lateness"}[r.Objective], "Cost")
	s := section{Title: "Which jobs drive the cost", Rows: min(10, len(shares)), Columns: []describe.Column{
		{Heading: "Job", Left: true, Cell: func(k int) string { return describe.Printable(shares[k].id) }},
		{Heading: heading, Cell: func(k int) string { return p.Units.Value(r.Objective, shares[k].cost) }},
	}}
	if summed {
		s.Columns = append(s.Columns, describe.Column{Heading: "Share", Cell: func(k int) string {
			return fmt.Sprintf("%.1f%%", 100*float64(shares[k].cost)/float64(r.Value))
		}})
	}
	return s
}

// OutlookHTML writes the report on uncertain durations, with the findings as the given text.
func OutlookHTML(w io.Writer, name, text string, o *outlook.Outlook) error {
	out := &page{Name: name, Headline: "Planning with uncertain durations", Sections: []section{{Title: "Findings", Text: text}}}
	return errors.Join(
		out.addPicture("Intervals", func(w io.Writer) error { return chart.Intervals(w, o, 0) }),
		out.addPicture("Dominance", func(w io.Writer) error { return chart.Dominance(w, o, 0) }),
		out.write(w))
}
