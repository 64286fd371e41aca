package jobfile

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// headerSearch is how many rows may stand above the header.
const headerSearch = 50

// A scorer says how much a row looks like the header, or 0 if it cannot be.
type scorer func(row []string) int

func newCSVReader(data []byte, separator rune, lazy bool) *csv.Reader {
	r := csv.NewReader(bytes.NewReader(data))
	r.Comma, r.FieldsPerRecord, r.ReuseRecord, r.TrimLeadingSpace, r.LazyQuotes = separator, -1, true, separator != '\t', lazy
	return r
}

// findHeader returns the separator and the line under which the file has the best header. If there
// is none, it returns the first line with text, and the separator that cuts it most.
func findHeader(data []byte, separators string, score scorer) (separator rune, line, offset int) {
	var best, widest, at, number int
	for text := range bytes.Lines(data) {
		if number++; number > headerSearch {
			break
		}
		for _, candidate := range separators {
			if len(bytes.Trim(text, " \t\n,;")) == 0 {
				break
			}
			row, _ := newCSVReader(data[at:min(len(data), at+1<<16)], candidate, true).Read()
			if value := score(tidy(row)); line == 0 || value > best || value == best && line == number && len(row) > widest {
				best, widest, separator, line, offset = value, len(row), candidate, number, at
			}
		}
		at += len(text)
	}
	return separator, line, offset
}

// readCSV reads text with commas, semicolons or tabs between the cells.
func readCSV(name string, t text, score scorer) (*table, error) {
	separators, skipped := ",;\t|", 0
	if first, rest, _ := bytes.Cut(t.data, []byte("\n")); bytes.HasPrefix(bytes.TrimLeft(first, `"`), []byte("sep=")) {
		if said := bytes.TrimLeft(first, `"`)[4:]; len(said) > 0 && strings.IndexByte(separators+": ", said[0]) >= 0 {
			separators, t.data, skipped = string(said[:1]), rest, 1
		}
	}
	separator, line, offset := findHeader(t.data, separators, score)
	if line == 0 {
		return nil, fileError(name, `the file is empty; it needs a header with at least "duration"`)
	}
	data := t.data[offset:]
	if first, _, _ := bytes.Cut(data, []byte("\n")); len(separators) > 1 && !bytes.ContainsAny(first, separators) {
		separator = ';' // With one column, a comma is a decimal mark.
	}
	tab, err := readRows(name, data, separator, skipped+line-1, false)
	if errors.Is(err, csv.ErrBareQuote) { // An inch mark, as in 5" pipe.
		tab, err = readRows(name, data, separator, skipped+line-1, true)
	}
	if syntax, ok := errors.AsType[*csv.ParseError](err); ok {
		return nil, &Error{File: name, Line: skipped + line - 1 + syntax.StartLine, Cause: syntax.Err.Error() + `; put the cell in quotes and double each " in it`}
	} else if err != nil {
		return nil, err
	}
	if tab.dialect = t.dialect; len(tab.header) > 1 {
		tab.separator = separator
	}
	if len(bytes.Trim(t.data[:offset], " \t\n,;")) > 0 {
		tab.note("the header is on line %d; the text above it is left out", tab.headerLine)
	}
	return tab, nil
}

func readRows(name string, data []byte, separator rune, linesBefore int, lazy bool) (*table, error) {
	r := newCSVReader(data, separator, lazy)
	var t *table
	for {
		cells, err := r.Read()
		if errors.Is(err, io.EOF) && t != nil {
			return t, nil
		} else if err != nil {
			return nil, err
		}
		line, _ := r.FieldPos(0)
		// Read lazily, a quote that is never closed would swallow the rows after it.
		if lazy && slices.ContainsFunc(cells, func(cell string) bool {
			return strings.Contains(cell, "\n") || strings.Contains(cell, `"`+string(separator))
		}) {
			return nil, &csv.ParseError{StartLine: line, Err: csv.ErrQuote}
		}
		if line += linesBefore; t != nil {
			err = t.addSheetRow(line, cells)
		} else if t, err = newSheetTable(name, cells, line, min(bytes.Count(data, []byte("\n")), len(data)/8)); err == nil {
			t.separator = separator
		}
		if err != nil {
			return nil, err
		}
	}
}

// newSheetTable begins a table with a header row as people keep them.
func newSheetTable(name string, header []string, line, rows int) (*table, error) {
	header = slices.Clone(header)
	if used := len(tidy(header)); used > maxColumns {
		return nil, &Error{File: name, Line: line, Cause: fmt.Sprintf("the header is beyond the limit of %d columns", maxColumns)}
	}
	for i := range header {
		header[i] = shown(header[i])
	}
	return newTable(name, header[:min(len(header), maxColumns)], line, rows), nil
}
