package jobfile

import (
	"errors"
	"fmt"
	"slices"

	"github.com/takt/takt"
)

// An Error says where a file is bad, and why.
type Error struct {
	File   string
	Line   int    // from 1; 0 if it is the file as a whole
	Column string // its heading, or empty
	Cause  string // continues a sentence that begins with the column, if there is one
}

func (e *Error) Error() string {
	place := e.File
	if e.Line > 0 {
		place = fmt.Sprintf("%s:%d", e.File, e.Line)
	}
	if e.Column == "" {
		return place + ": " + e.Cause
	}
	return fmt.Sprintf("%s: %q %s", place, e.Column, e.Cause)
}

func fileError(name, format string, args ...any) error {
	return &Error{File: name, Cause: fmt.Sprintf(format, args...)}
}

// maxErrors is how many errors in one file are reported.
const maxErrors = 10

// An errorList keeps the errors on the first lines, and counts the others.
type errorList struct {
	file    string
	first   []*Error
	dropped int
}

func (l *errorList) add(line int, column, format string, args ...any) {
	if len(l.first) == maxErrors {
		if l.dropped++; line >= l.first[maxErrors-1].Line {
			return
		}
		l.first = l.first[:maxErrors-1]
	}
	at, _ := slices.BinarySearchFunc(l.first, line+1, func(e *Error, line int) int { return e.Line - line })
	l.first = slices.Insert(l.first, at, &Error{l.file, line, column, fmt.Sprintf(format, args...)})
}

// joined returns nil if there are none.
func (l *errorList) joined() error {
	var errs []error
	for _, e := range l.first {
		errs = append(errs, e)
	}
	if l.dropped > 0 {
		errs = append(errs, fileError(l.file, "and %d more errors", l.dropped))
	}
	return errors.Join(errs...)
}

// fail reports a bad cell. Without a line, it names the job.
func (s *sheet) fail(row int, f field, format string, args ...any) {
	if line := s.lines[row]; line > 0 {
		s.errs.add(int(line), s.heading(f), format, args...)
	} else {
		s.errs.add(0, "", "job %q: %q %s", s.id(row), s.heading(f), fmt.Sprintf(format, args...))
	}
}

// locate gives an error of the solver its place in the file.
func (s *sheet) locate(err error) error {
	bad, ok := errors.AsType[*takt.InputError](err)
	if !ok {
		return err
	}
	located := &Error{File: s.name, Column: bad.Field, Cause: bad.Cause}
	if f := slices.Index(fieldNames[:], bad.Field); f >= 0 {
		located.Column = s.heading(field(f))
	}
	if bad.Job >= 0 && bad.Job < s.rows() && s.lines[bad.Job] > 0 {
		located.Line = int(s.lines[bad.Job])
	} else if bad.Job >= 0 {
		located.Cause, located.Column = fmt.Sprintf("job %q: %q %s", bad.ID, located.Column, bad.Cause), ""
	}
	return located
}
