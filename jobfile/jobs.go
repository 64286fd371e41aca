package jobfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/search"
)

// manyRows is the size from which ids and numbers are read side by side.
const manyRows = 10_000

// A list is a sheet with its numbers read.
type list struct {
	*sheet
	amounts
	units        takt.Units
	decimalComma bool
	weighted     bool
	ids          []string
	rowOf        map[string]int32
}

func (s *sheet) id(row int) string {
	if text := shown(s.text(row, id)); text != "" {
		return text
	}
	return strconv.Itoa(row + 1)
}

func newList(t *table, o *Options) (*list, error) {
	s, err := recognise(t, o)
	if err != nil {
		return nil, err
	}
	r := newReader(t, s.places[:weight+1], o)
	if t.headerLine > 0 {
		s.dropTotals(r)
	}
	l := &list{sheet: s, decimalComma: r.mark == ","}
	var repeated []int
	search.Parallel(1+s.rows()/manyRows, 2, func(task int) {
		if task == 0 {
			repeated = l.index()
			return
		}
		l.amounts = s.parse(&r)
		l.units, err = s.scale(&l.amounts, &r, o)
	})
	if err != nil {
		return nil, err
	}
	l.weighted = slices.ContainsFunc(l.amounts[weight], func(a amount) bool { return a.kind != absent })
	for _, row := range repeated {
		if line := s.lines[l.rowOf[l.ids[row]]]; line > 0 {
			s.fail(row, id, "is %q, as on line %d; each job needs its own id", l.ids[row], line)
		} else {
			s.fail(row, id, "is used twice; each job needs its own id")
		}
	}
	return l, nil
}

// index finds the first row of each id, and returns the other rows.
func (l *list) index() (repeated []int) {
	l.ids, l.rowOf = make([]string, l.rows()), make(map[string]int32, l.rows())
	for row := range l.ids {
		if l.ids[row] = l.id(row); l.known(l.ids[row]) {
			repeated = append(repeated, row)
		} else {
			l.rowOf[l.ids[row]] = int32(row)
		}
	}
	return repeated
}

func (l *list) weightOf(row int) (w int64, weightless bool) {
	if !l.weighted {
		return 0, false
	}
	w = l.amounts[weight][row].digits
	return w, w == 0
}

func (l *list) known(name string) bool {
	_, ok := l.rowOf[name]
	return ok
}

// predecessors reads a cell of ids. Commas and line breaks separate them too, where that is the only
// reading in which all are known.
func (l *list) predecessors(row int) []string {
	cell := l.text(row, after)
	if ids, isList := strings.CutSuffix(cell, listSeparator); isList {
		return tidy(strings.Split(ids, listSeparator))
	}
	if cell = shown(cell); cell == "" || (cell == "-" || cell == "—" || cell == "–") && !l.known(cell) {
		return nil
	}
	ids := make([]string, 0, strings.Count(cell, ";")+1)
	for name := range strings.SplitSeq(cell, ";") {
		if name = trim(name); strings.ContainsAny(name, ",\n") && !l.known(name) {
			parts := tidy(strings.FieldsFunc(name, func(r rune) bool { return r == ',' || r == '\n' }))
			if !slices.ContainsFunc(parts, func(part string) bool { return !l.known(part) }) {
				ids = append(ids, parts...)
				continue
			}
		}
		if name != "" {
			ids = append(ids, name)
		}
	}
	if len(ids) > 1 && strings.Contains(cell, ";") && l.known(cell) && !l.known(ids[0]) { // an id with a semicolon
		return []string{cell}
	}
	return ids
}

func optional(a amount) takt.OptionalTime {
	if a.kind == absent {
		return takt.OptionalTime{}
	}
	return takt.At(a.digits)
}

// problem returns the jobs, each of which must have a duration.
func (l *list) problem() (takt.Problem, error) {
	p := takt.Problem{
		Jobs: make([]takt.Job, l.rows()), Units: l.units,
		Objective: l.settings.Objective, Machines: l.settings.Machines, Preemptive: l.settings.Preemptive,
	}
	arcs := 0
	for row := range p.Jobs {
		job := &p.Jobs[row]
		*job = takt.Job{
			ID: l.ids[row], Duration: l.at(row, duration).digits, Release: l.at(row, release).digits,
			Due: optional(l.at(row, due)), Deadline: optional(l.at(row, deadline)), After: l.predecessors(row),
		}
		job.Weight, job.Weightless = l.weightOf(row)
		switch arcs += len(job.After); {
		case arcs > maxArcs:
			return p, fileError(l.name, "the list is beyond the limit of %d arcs", maxArcs)
		case l.at(row, duration).kind != absent:
		case l.at(row, minDuration).kind != absent || l.at(row, maxDuration).kind != absent:
			return p, &Error{File: l.name, Line: int(l.lines[row]), Cause: `the job's duration is an interval; use "takt uncertain" for this file`}
		default:
			l.fail(row, duration, "is empty; every job needs one")
		}
	}
	if l.places[minDuration] >= 0 && !l.isEmpty(l.places[minDuration]) {
		l.note(`the intervals are not used; "takt uncertain" works with them`)
	}
	return p, l.errs.joined()
}
