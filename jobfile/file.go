// Package jobfile reads job lists and results from files, and writes them.
package jobfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/takt/takt"
)

// maxBytes is the size of the largest file that is read.
const maxBytes = 512 << 20

// Options says how to read a file. The zero value works it out from the file.
type Options struct {
	Format   string // one of Formats
	Instance int    // counted from 1, in a file that holds several
	Jobs     int    // in each instance of an orlib file; 0 means that it holds 125 instances
}

// Formats returns the names of the formats that Read knows.
func Formats() []string { return []string{"csv", "orlib", "stg", "wfcommons", "dot"} }

// A File is a job list as read.
type File struct {
	Name string
	// Problem holds the jobs and their units. Decimals are scaled to integers.
	Problem takt.Problem
	// Notes tells the user what was left out or assumed.
	Notes []string

	lines   []int             // of each job
	columns map[string]string // the file's own heading for each field
}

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

// Read reads a job list. The name serves in messages, and to tell the format. Bad input gives one
// or more [*Error] values, joined.
func Read(name string, r io.Reader, options Options) (*File, error) {
	b, err := readRecords(name, r, options)
	if err != nil {
		return nil, err
	}
	return b.finish()
}

func readRecords(name string, r io.Reader, options Options) (*builder, error) {
	if options.Format != "" && !slices.Contains(Formats(), options.Format) {
		return nil, &Error{File: name, Cause: fmt.Sprintf("the format %q is not one of %s", options.Format, strings.Join(Formats(), ", "))}
	}
	data, err := readAll(name, r)
	if err != nil {
		return nil, err
	}
	format := options.Format
	if format == "" {
		format = formatOf(name, data)
	}
	switch format {
	case "orlib":
		return readORLib(name, data, options)
	case "dot":
		return readDOT(name, data, options)
	}
	if _, err := pickInstance(name, options.Instance, 1); err != nil {
		return nil, err
	}
	switch format {
	case "stg":
		return readSTG(name, data)
	case "wfcommons":
		return readWorkflow(name, data)
	}
	return readCSV(name, data)
}

// pickInstance returns the place, from 0, of the wanted one among count instances.
func pickInstance(name string, wanted, count int) (int, error) {
	switch {
	case wanted == 0 && count > 1:
		return 0, &Error{File: name, Cause: fmt.Sprintf("the file holds %d instances; choose one with --instance", count)}
	case wanted < 0 || wanted > count:
		return 0, &Error{File: name, Cause: fmt.Sprintf("there is no instance %d; the file holds %d", wanted, count)}
	}
	return max(0, wanted-1), nil
}

func readAll(name string, r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxBytes+1))
	if err != nil {
		return nil, &Error{File: name, Cause: "cannot be read: " + err.Error()}
	}
	if len(data) > maxBytes {
		return nil, &Error{File: name, Cause: fmt.Sprintf("the file is beyond the limit of %d MiB", maxBytes>>20)}
	}
	return bytes.TrimPrefix(data, []byte("\xef\xbb\xbf")), nil
}

// Locate gives an error of [takt.Solve] or [takt.Check] its place in the file.
func (f *File) Locate(err error) error {
	var bad *takt.InputError
	if !errors.As(err, &bad) {
		return err
	}
	located := &Error{File: f.Name, Column: f.heading(bad.Field), Cause: bad.Cause}
	if bad.Job >= 0 && bad.Job < len(f.lines) && f.lines[bad.Job] > 0 {
		located.Line = f.lines[bad.Job]
	} else if bad.Job >= 0 {
		located.Column, located.Cause = "", bad.Error()
	}
	return located
}

func (f *File) heading(field string) string {
	if heading, ok := f.columns[field]; ok {
		return heading
	}
	return field
}
