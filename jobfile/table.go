package jobfile

import (
	"fmt"
	"slices"
	"strings"
)

// A table turns rows of cells into records, by the headings of its columns.
type table struct {
	*builder
	places [fieldCount]int // of each field in a row, or −1
	width  int
}

// newTable reads the header, and makes room for about the given number of rows.
func newTable(name string, line int, header []string, rows int) (*table, error) {
	t := &table{builder: newBuilder(name, rows), width: len(header)}
	for f := range t.places {
		t.places[f] = -1
	}
	for i, heading := range header {
		f := slices.Index(fieldNames[:], strings.ToLower(heading))
		switch {
		case f < 0 && heading == "":
			t.file.Notes = append(t.file.Notes, fmt.Sprintf("column %d has no heading and is not used", i+1))
		case f < 0:
			t.file.Notes = append(t.file.Notes, fmt.Sprintf("column %q is not used", heading))
		case t.places[f] >= 0:
			return nil, &Error{name, line, heading, fmt.Sprintf("is the heading of both column %d and column %d", t.places[f]+1, i+1)}
		default:
			t.places[f], t.file.columns[fieldNames[f]] = i, heading
		}
	}
	if t.places[duration] < 0 && t.places[minDuration] < 0 && t.places[maxDuration] < 0 {
		return nil, &Error{File: name, Line: line, Cause: fmt.Sprintf(
			`there is no "duration" column among %.200q; the first row must name the columns, with commas between them`, header[:min(len(header), 12)])}
	}
	return t, nil
}

func (t *table) addRow(line int, cells []string) {
	if len(cells) > t.width && strings.Join(cells[t.width:], "") != "" {
		t.fail(line, "", "the row has %d cells, but the header has %d; write decimals with a point, and put text with commas in quotes",
			len(cells), t.width)
		return
	}
	cell := func(f field) string {
		if at := t.places[f]; at >= 0 && at < len(cells) {
			return cells[at]
		}
		return ""
	}
	r := record{line: line}
	for f := range r.cells {
		r.cells[f] = cell(field(f))
	}
	if list := cell(after); list != "" {
		r.after = make([]string, 0, strings.Count(list, ";")+1)
		for name := range strings.SplitSeq(list, ";") {
			if name = strings.TrimSpace(name); name != "" {
				r.after = append(r.after, name)
			}
		}
	}
	t.add(&r)
}
