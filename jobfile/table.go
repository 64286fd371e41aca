package jobfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// Limits on a table.
const (
	maxRows    = 5_000_000
	maxColumns = 1000
	maxCells   = 100_000_000
	maxArcs    = 20_000_000
)

// typed begins the text of a cell that its format knows to be a number. No convention about points
// and commas applies to it. Text never holds this byte.
const typed = "\x00"

// listSeparator ends each id of a cell that its format knows to be a list.
const listSeparator = "\x00\x00"

// A table is what every format is read into: a header, and rows of text.
type table struct {
	name   string
	header []string
	cells  []string // row after row
	lines  []int32  // of each row; 0 if the format has none
	notes  []string

	headerLine int
	afterGap   map[int]bool // the rows that follow an empty one
	dialect
	settings settings
	errs     errorList
}

// A dialect is how a text file was written, so that a plan can be written the same way.
type dialect struct {
	separator    rune // 0 for the formats that have none
	marked, crlf bool // it began with a byte-order mark, or needs one now; lines end in CR LF
}

func newTable(name string, header []string, line, rows int) *table {
	t := &table{name: name, header: header, headerLine: line, errs: errorList{file: name}, afterGap: map[int]bool{}}
	rows = min(rows, maxRows, maxCells/10/max(1, len(header)))
	t.cells, t.lines = make([]string, 0, rows*len(header)), make([]int32, 0, rows)
	return t
}

func (t *table) rows() int          { return len(t.lines) }
func (t *table) row(r int) []string { return t.cells[r*len(t.header):][:len(t.header)] }
func (t *table) note(format string, args ...any) {
	t.notes = append(t.notes, fmt.Sprintf(format, args...))
}

// cell returns "" for the column −1.
func (t *table) cell(r, column int) string {
	if column < 0 {
		return ""
	}
	return t.cells[r*len(t.header)+column]
}

// add appends a row that is no wider than the header. An error means that the table is too large.
func (t *table) add(line int, cells []string) error {
	if t.rows() == maxRows || len(t.cells) > maxCells {
		return &Error{File: t.name, Line: line, Cause: fmt.Sprintf("the table is beyond the limit of %d rows or %d cells", maxRows, maxCells)}
	}
	t.cells, t.lines = append(t.cells, cells...), append(t.lines, int32(line))
	for range len(t.header) - len(cells) {
		t.cells = append(t.cells, "")
	}
	return nil
}

// addSheetRow adds a row of a sheet as people keep them. It passes over empty rows and repeated headers.
func (t *table) addSheetRow(line int, cells []string) error {
	cells = tidy(cells)
	switch {
	case len(cells) == 0 || len(cells) == 1 && cells[0] == "```":
		return nil
	case len(cells) > len(t.header):
		t.errs.add(line, "", "the row has %d cells, but the header has %d; put text and decimals with a %q in quotes",
			len(cells), len(t.header), string(cmp.Or(t.separator, ',')))
		return nil
	case len(cells) > 1 && slices.Equal(cells, t.header[:len(cells)]) && len(cells) == len(tidy(t.header)):
		t.note("line %d repeats the header and is left out", line)
		return nil
	}
	if last := t.rows() - 1; last >= 0 && int(t.lines[last]) < line-1 && len(t.afterGap) < 1000 {
		t.afterGap[last+1] = true
	}
	return t.add(line, cells)
}

// tidy trims the cells in place, and drops the empty ones at the end.
func tidy(cells []string) []string {
	for i, cell := range cells {
		cells[i] = trim(cell)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// trim removes spaces of all kinds, and the ="…" with which exports keep text from a spreadsheet.
func trim(cell string) string {
	if n := len(cell); n == 0 || cell[0] > ' ' && cell[0] < 0x80 && cell[0] != '=' && cell[n-1] > ' ' && cell[n-1] < 0x80 {
		return cell
	}
	cell = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' })
	if len(cell) > 3 && strings.HasPrefix(cell, `="`) && strings.IndexByte(cell[2:], '"') == len(cell)-3 {
		return cell[2 : len(cell)-1]
	}
	return cell
}

// shown returns a cell as the user would write it.
func shown(cell string) string {
	if !strings.Contains(cell, typed) {
		return cell
	}
	return strings.TrimPrefix(strings.ReplaceAll(strings.TrimSuffix(cell, listSeparator), listSeparator, ";"), typed)
}

// listCell returns the cell for a list of ids.
func listCell(ids []string) string {
	if len(ids) == 0 {
		return ""
	}
	return strings.Join(ids, listSeparator) + listSeparator
}

// without drops the rows that are marked.
func (t *table) without(dropped map[int]bool) {
	kept := 0
	for r := range t.rows() {
		if !dropped[r] {
			copy(t.row(kept), t.row(r))
			t.lines[kept] = t.lines[r]
			kept++
		}
	}
	t.cells, t.lines = t.cells[:kept*len(t.header)], t.lines[:kept]
}
