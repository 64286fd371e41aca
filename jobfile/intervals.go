package jobfile

import (
	"io"

	"github.com/takt/takt/uncertain"
)

// An IntervalFile is a list of jobs with uncertain durations, as read.
type IntervalFile struct {
	Name    string
	Problem uncertain.Problem
	Notes   []string

	sheet *sheet
}

// ReadIntervals is Read for the columns min_duration and max_duration. A job may have a plain
// duration in their place. Releases, deadlines and precedence are refused.
func ReadIntervals(name string, r io.Reader, options Options) (*IntervalFile, error) {
	l, err := readList(name, r, &options)
	if err != nil {
		return nil, err
	}
	p := uncertain.Problem{Jobs: make([]uncertain.Job, l.rows()), Units: l.units}
	const unsupported = `is given, but the theory of uncertain durations holds only when %s; remove the column, or use "takt solve" with fixed durations`
	var unused [fieldCount]bool
	for row := range p.Jobs {
		least, most, fixed := l.at(row, minDuration), l.at(row, maxDuration), l.at(row, duration)
		switch {
		case least.kind != absent && most.kind != absent:
			unused[duration] = unused[duration] || fixed.kind != absent
		case fixed.kind != absent && least.kind == absent && most.kind == absent:
			least, most = fixed, fixed
		case least.kind != absent:
			l.fail(row, maxDuration, "is empty; an interval needs both ends")
		default:
			l.fail(row, minDuration, "is empty; an interval needs both ends")
		}
		switch {
		case l.at(row, release).digits != 0:
			l.fail(row, release, unsupported, "all jobs are ready at time 0")
		case l.at(row, deadline).kind != absent:
			l.fail(row, deadline, unsupported, "jobs may end at any time")
		case len(l.predecessors(row)) > 0:
			l.fail(row, after, unsupported, "jobs may run in any order")
		}
		unused[due] = unused[due] || l.at(row, due).kind != absent
		p.Jobs[row] = uncertain.Job{ID: l.ids[row], Min: least.digits, Max: most.digits}
		p.Jobs[row].Weight, p.Jobs[row].Weightless = l.weightOf(row)
	}
	if err := l.errs.joined(); err != nil {
		return nil, err
	}
	if s := l.settings; s.Machines > 1 || s.Preemptive {
		return nil, fileError(name, "uncertain durations are planned on one machine without preemption")
	}
	if unused[duration] {
		l.note("column %q is not used for the jobs that have an interval", l.heading(duration))
	}
	if unused[due] {
		l.note("column %q is not used; the objective is weighted completion time", l.heading(due))
	}
	return &IntervalFile{Name: name, Problem: p, Notes: l.notes, sheet: l.sheet}, nil
}

// Locate gives an error of package uncertain its place in the file.
func (f *IntervalFile) Locate(err error) error { return f.sheet.locate(err) }
