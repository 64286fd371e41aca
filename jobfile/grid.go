package jobfile

import (
	"io"
	"slices"
	"strings"

	"github.com/takt/takt"
)

// A Grid is a job list of any format as cells of text, for an editor to show.
type Grid struct {
	Header []string
	Rows   [][]string // each as wide as Header
	// Columns gives the place in Header, from 0, of each of the Fields that was found.
	Columns map[string]int
	// Separator is the one to use in writing the cells as CSV, so that their numbers read the same.
	Separator rune
	// Problem has no jobs, only the objective, machines and preemption that the file names.
	Problem takt.Problem
	// Notes tells the user what is not in Rows, such as a row of totals.
	Notes []string
}

// ReadGrid reads a job list without judging its headings or its cells, so that it succeeds on lists
// that [Read] refuses. It fails only if the file cannot be cut into rows and columns.
func ReadGrid(name string, r io.Reader, options Options) (*Grid, error) {
	data, err := readAll(name, r)
	if err != nil {
		return nil, err
	}
	t, err := readTable(name, data, &options, options.score)
	if err != nil {
		return nil, err
	}
	if err := t.errs.joined(); err != nil {
		return nil, err
	}
	g := &Grid{Header: t.header, Columns: map[string]int{}, Separator: t.separator, Notes: slices.Clone(t.notes)}
	g.Problem = takt.Problem{Objective: t.settings.Objective, Machines: t.settings.Machines, Preemptive: t.settings.Preemptive}
	if g.Separator == 0 {
		g.Separator = ','
	}
	s, err := recognise(t, &options)
	recognised := err == nil
	if !recognised {
		s = guess(t, &options)
	}
	for f, at := range s.places {
		if at >= 0 {
			g.Columns[fieldNames[f]] = at
		}
	}
	numbers := newReader(t, s.places[:weight+1], &options)
	g.Rows = t.texts(numbers.mark)
	if recognised && t.headerLine > 0 {
		t.notes = g.Notes
		// A total that does not add up stays, for the user to mend.
		if s.dropTotals(numbers); t.rows() < len(g.Rows) && t.errs.joined() == nil {
			g.Rows, g.Notes = t.texts(numbers.mark), t.notes
		}
	}
	return g, nil
}

// guess gives each field the first column that could be it, where recognise has given up.
func guess(t *table, o *Options) *sheet {
	s := &sheet{table: t}
	for f, name := range fieldNames {
		wanted, chosen := o.Columns[name]
		s.places[f] = slices.IndexFunc(t.header, func(heading string) bool {
			if chosen {
				return wanted != "" && strings.EqualFold(heading, wanted)
			}
			m, known := meaningOf(heading)
			return known && m.field == field(f)
		})
	}
	return s
}

// texts returns the rows as the user would write them, with the given decimal mark.
func (t *table) texts(mark string) [][]string {
	rows := make([][]string, t.rows())
	for r := range rows {
		rows[r] = slices.Clone(t.row(r))
		for c, cell := range rows[r] {
			if rows[r][c] = shown(cell); mark == "," && strings.HasPrefix(cell, typed) {
				rows[r][c] = strings.Replace(rows[r][c], ".", ",", 1)
			}
		}
	}
	return rows
}
