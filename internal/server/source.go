package server

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/takt/takt"
	"github.com/takt/takt/jobfile"
)

// A table is a job list as the page edits it.
type table struct {
	Header    []string   `json:"header"`
	Rows      [][]string `json:"rows"`
	Separator string     `json:"separator"`
}

// A source is a request's jobs as a file. Its methods return errors that are fit for the client.
type source struct {
	name    string
	data    []byte
	options jobfile.Options
	lines   []int // on which each row begins; nil unless the request held a table
}

// setTable writes the table as CSV, so that it is read by the same rules as any file.
func (s *source) setTable(t *table) error {
	var data bytes.Buffer
	out := csv.NewWriter(&data)
	if len(t.Separator) > 1 || !strings.Contains(",;\t|", t.Separator) {
		return badRequest(`"separator" is %.10q; it must be a comma, a semicolon, a tab or a bar`, t.Separator)
	} else if t.Separator != "" {
		out.Comma = rune(t.Separator[0])
	}
	breaks, line := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x00", "\ufffd"), 1
	write := func(cells []string) {
		cells = slices.Clone(cells)
		for c := range cells {
			cells[c] = breaks.Replace(cells[c])
			line += strings.Count(cells[c], "\n")
		}
		if len(cells) == 1 { // A lone column would not show its separator.
			cells = append(cells, "")
		}
		line++
		_ = out.Write(cells) // A buffer takes everything.
	}
	write(t.Header)
	s.lines = make([]int, len(t.Rows))
	for r, cells := range t.Rows {
		s.lines[r] = line
		write(cells)
	}
	out.Flush()
	s.data = data.Bytes()
	s.options.Format, s.options.Instance, s.options.Sheet, s.options.Encoding = "csv", 0, "", ""
	return nil
}

func (s *source) grid() (*jobfile.Grid, error) {
	grid, err := jobfile.ReadGrid(s.name, bytes.NewReader(s.data), s.options)
	return grid, s.blame(err)
}

func (s *source) file(overrides settings) (*jobfile.File, error) {
	file, err := jobfile.Read(s.name, bytes.NewReader(s.data), s.options)
	if err != nil {
		return nil, s.blame(err)
	}
	return file, overrides.apply(&file.Problem)
}

func (s *source) intervals() (*jobfile.IntervalFile, error) {
	file, err := jobfile.ReadIntervals(s.name, bytes.NewReader(s.data), s.options)
	return file, s.blame(err)
}

// row returns the table's row on a line, from 1, or 0 for the header.
func (s *source) row(line int) int {
	row, _ := slices.BinarySearch(s.lines, line+1)
	return row
}

// rowOfJob returns the table's row that a job came from. Empty rows and totals are no jobs.
func (s *source) rowOfJob(locate func(error) error, job int) int {
	if place, ok := errors.AsType[*jobfile.Error](locate(&takt.InputError{Job: job})); ok {
		return s.row(place.Line)
	}
	return 0
}

// inRows rewords the messages of jobfile that speak of a line, for a table has only rows.
func (s *source) inRows(message string) string {
	if s.lines == nil || !strings.Contains(message, "line ") {
		return message
	}
	at := regexp.MustCompile(`^line (\d+) |line (\d+); each job needs its own id$`).FindStringSubmatchIndex(message)
	if at == nil {
		return message
	}
	from, to := max(at[2], at[4]), max(at[3], at[5])
	line, _ := strconv.Atoi(message[from:to])
	return message[:at[0]] + "row " + strconv.Itoa(s.row(line)) + message[to:]
}

// blame turns the errors of jobfile into a refusal, and returns other errors as they are.
func (s *source) blame(err error) error {
	all := []error{err}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		all = joined.Unwrap()
	}
	r := &refusal{status: http.StatusUnprocessableEntity}
	for _, one := range all {
		e, ok := errors.AsType[*jobfile.Error](one)
		if !ok {
			return err
		}
		f := fault{Message: s.inRows(e.Cause), Line: e.Line, Column: e.Column}
		if e.Column != "" {
			f.Message = fmt.Sprintf("%q %s", e.Column, f.Message)
		}
		if s.lines != nil {
			f.Line, f.Row = 0, s.row(e.Line)
		}
		r.Errors = append(r.Errors, f)
	}
	return r
}
