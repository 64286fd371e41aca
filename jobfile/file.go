// Package jobfile reads job lists as people save them, and writes plans back the same way.
//
// Where a file could mean two things, reading fails with a message that names the cause and the
// option that settles it. The messages name the options as the takt command spells them.
package jobfile

import (
	"bytes"
	"cmp"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/takt/takt"
)

// maxBytes is the size of the largest file that is read.
const maxBytes = 512 << 20

// Options says how to read a file. The zero value works it out from the file.
type Options struct {
	Format   string // one of Formats
	Instance int    // counted from 1, in a file that holds several
	Jobs     int    // in each instance of an orlib file; 0 means that it holds 125 instances
	Sheet    string // of a workbook: its name, or its number from 1
	Encoding string // such as "windows-1251"

	// Columns gives the heading of some of the Fields. An empty heading leaves the field out.
	Columns map[string]string
	// Decimal is "point" or "comma". It settles numbers such as 1,234.
	Decimal string
	// DateOrder is "dmy" or "mdy". It settles dates such as 01/02/2026.
	DateOrder string
	// Unit is what plain numbers count, and the unit of the results.
	Unit time.Duration
	// Origin is the date at which the plan begins, or "now". By default it is the first release.
	Origin string
	// Timezone is for the dates that name none. By default the clocks never change.
	Timezone *time.Location
}

// Formats returns the names of the formats that Read knows.
func Formats() []string {
	return []string{"csv", "tsv", "xlsx", "json", "orlib", "stg", "wfcommons", "dot"}
}

func (o *Options) validate(name string) error {
	for field := range o.Columns {
		if !slices.Contains(fieldNames[:], field) {
			return fileError(name, "there is no field %q; choose from %s", field, strings.Join(Fields(), ", "))
		}
	}
	switch {
	case o.Format != "" && !slices.Contains(Formats(), o.Format):
		return fileError(name, "the format %q is not one of %s", o.Format, strings.Join(Formats(), ", "))
	case !slices.Contains([]string{"", "point", "comma"}, o.Decimal):
		return fileError(name, "the decimal mark is %q, not point or comma", o.Decimal)
	case !slices.Contains([]string{"", "dmy", "mdy"}, o.DateOrder):
		return fileError(name, "the order of dates is %q, not dmy or mdy", o.DateOrder)
	case o.Unit != 0 && unitWords[o.Unit] == "":
		return fileError(name, "the unit is %v, not a second, minute, hour, day or week", o.Unit)
	}
	return nil
}

// A File is a job list as read.
type File struct {
	Name string
	// Problem holds the jobs and their units. Decimals and dates are turned into integers.
	Problem takt.Problem
	// Notes tells the user what was left out or assumed.
	Notes []string

	list    *list
	options Options
}

// Read reads a job list. The name serves in messages, and to tell the format. Bad input gives one
// or more [*Error] values, joined.
func Read(name string, r io.Reader, options Options) (*File, error) {
	l, err := readList(name, r, &options)
	if err != nil {
		return nil, err
	}
	problem, err := l.problem()
	if err != nil {
		return nil, err
	}
	l.amounts, l.rowOf = amounts{}, nil
	return &File{Name: name, Problem: problem, Notes: l.notes, list: l, options: options}, nil
}

// Locate gives an error of [takt.Solve] or [takt.Check] its place in the file.
func (f *File) Locate(err error) error {
	if f.list == nil {
		return err
	}
	return f.list.locate(err)
}

func readList(name string, r io.Reader, o *Options) (*list, error) {
	data, err := readAll(name, r)
	if err != nil {
		return nil, err
	}
	t, err := readTable(name, data, o, o.score)
	if err != nil {
		return nil, err
	}
	return newList(t, o)
}

func readAll(name string, r io.Reader) ([]byte, error) {
	var data bytes.Buffer
	tooLarge := fileError(name, "the file is beyond the limit of %d MiB", maxBytes>>20)
	if seeker, ok := r.(io.Seeker); ok { // A file knows its size.
		at, _ := seeker.Seek(0, io.SeekCurrent)
		if end, err := seeker.Seek(0, io.SeekEnd); err == nil {
			if _, err := seeker.Seek(at, io.SeekStart); err == nil && end-at > maxBytes && end < 1<<62 {
				return nil, tooLarge
			}
			data.Grow(int(max(0, min(end-at, maxBytes))%maxBytes) + bytes.MinRead)
		}
	}
	if _, err := data.ReadFrom(io.LimitReader(r, maxBytes+1)); err != nil {
		return nil, fileError(name, "cannot be read: %v", err)
	}
	if data.Len() > maxBytes {
		return nil, tooLarge
	}
	return data.Bytes(), nil
}

func readTable(name string, data []byte, o *Options, score scorer) (t *table, err error) {
	if err := o.validate(name); err != nil {
		return nil, err
	}
	workbook := o.Format == "xlsx" || o.Format == "" && (bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")))
	if o.Sheet != "" && !workbook {
		return nil, fileError(name, "a sheet is chosen, but this is not a workbook")
	}
	var content text
	format := "xlsx"
	if !workbook {
		if content, err = decode(name, data, o.Encoding); err != nil {
			return nil, err
		}
		if format = o.Format; format == "" {
			format = formatOf(name, content.data)
		}
	}
	if format != "orlib" && format != "dot" {
		if _, err := pickInstance(name, o.Instance, 1); err != nil {
			return nil, err
		}
	}
	switch format {
	case "xlsx":
		t, err = readWorkbook(name, data, o.Sheet, score)
	case "json", "wfcommons":
		t, err = readJSON(name, content.data)
	case "orlib":
		t, err = readORLib(name, content.data, o)
	case "dot":
		t, err = readDOT(name, content.data, o)
	case "stg":
		t, err = readSTG(name, content.data)
	default:
		t, err = readCSV(name, content, score)
	}
	if err == nil && content.note != "" {
		t.note("%s", content.note)
	}
	return t, err
}

// pickInstance returns the place, from 0, of the wanted one among count instances.
func pickInstance(name string, wanted, count int) (int, error) {
	switch {
	case wanted == 0 && count > 1:
		return 0, severalError{fileError(name, "the file holds %d instances; choose one with --instance", count), count}
	case wanted < 0 || cmp.Or(wanted, 1) > count:
		return 0, fileError(name, "there is no instance %d; the file holds %d", cmp.Or(wanted, 1), count)
	}
	return max(0, wanted-1), nil
}
