package jobfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/decimal"
)

// A field is a column that takt knows. The numeric ones come first.
type field int

const (
	duration field = iota
	release
	due
	deadline
	weight
	id
	after
	fieldCount
)

var fieldNames = [fieldCount]string{"duration", "release", "due", "deadline", "weight", "id", "after"}

// maxErrors is how many errors in one file are reported.
const maxErrors = 10

// A builder turns rows of text into jobs.
type builder struct {
	file    *File
	places  [fieldCount]int // of each field in a row, or −1
	width   int
	numbers [][weight + 1]number // by job, until the decimals are known
	lineOf  map[string]int       // by id
	errs    []error
	dropped int // errors beyond maxErrors
}

type number struct {
	digits int64
	places int8
	given  bool
}

// newBuilder reads the header, and makes room for about the given number of rows.
func newBuilder(name string, line int, header []string, rows int) (*builder, error) {
	b := &builder{file: &File{Name: name, columns: map[string]string{}}, width: len(header), lineOf: make(map[string]int, rows)}
	b.numbers, b.file.lines, b.file.Problem.Jobs = make([][weight + 1]number, 0, rows), make([]int, 0, rows), make([]takt.Job, 0, rows)
	for f := range b.places {
		b.places[f] = -1
	}
	for i, heading := range header {
		f := slices.Index(fieldNames[:], strings.ToLower(heading))
		switch {
		case f < 0 && heading == "":
			b.file.Notes = append(b.file.Notes, fmt.Sprintf("column %d has no heading and is not used", i+1))
		case f < 0:
			b.file.Notes = append(b.file.Notes, fmt.Sprintf("column %q is not used", heading))
		case b.places[f] >= 0:
			return nil, &Error{name, line, heading, fmt.Sprintf("is the heading of both column %d and column %d", b.places[f]+1, i+1)}
		default:
			b.places[f], b.file.columns[fieldNames[f]] = i, heading
		}
	}
	if b.places[duration] < 0 {
		return nil, &Error{File: name, Line: line, Cause: fmt.Sprintf(
			`there is no "duration" column among %.200q; the first row must name the columns, with commas between them`, header[:min(len(header), 12)])}
	}
	return b, nil
}

func (b *builder) fail(line int, column, format string, args ...any) {
	if len(b.errs) == maxErrors {
		b.dropped++
		return
	}
	b.errs = append(b.errs, &Error{b.file.Name, line, column, fmt.Sprintf(format, args...)})
}

func (b *builder) heading(f field) string { return b.file.heading(fieldNames[f]) }

func (b *builder) addRow(line int, cells []string) {
	if len(cells) > b.width && strings.Join(cells[b.width:], "") != "" {
		b.fail(line, "", "the row has %d cells, but the header has %d; write decimals with a point, and put text with commas in quotes",
			len(cells), b.width)
		return
	}
	cell := func(f field) string {
		if at := b.places[f]; at >= 0 && at < len(cells) {
			return cells[at]
		}
		return ""
	}
	var numbers [weight + 1]number
	for f := range numbers {
		numbers[f] = b.parseNumber(line, field(f), cell(field(f)))
	}
	job := takt.Job{ID: cell(id)}
	if job.ID == "" {
		job.ID = strconv.Itoa(len(b.numbers) + 1)
	}
	if first, taken := b.lineOf[job.ID]; taken {
		b.fail(line, b.heading(id), "is %q, as on line %d; each job needs its own id", job.ID, first)
	} else {
		b.lineOf[job.ID] = line
	}
	for name := range strings.SplitSeq(cell(after), ";") {
		if name = strings.TrimSpace(name); name != "" {
			job.After = append(job.After, name)
		}
	}
	b.numbers = append(b.numbers, numbers)
	b.file.lines = append(b.file.lines, line)
	b.file.Problem.Jobs = append(b.file.Problem.Jobs, job)
}

func (b *builder) parseNumber(line int, f field, text string) number {
	if text == "" {
		if f == duration {
			b.fail(line, b.heading(f), "is empty; every job needs one")
		}
		return number{}
	}
	n, err := decimal.Parse(text)
	switch {
	case errors.Is(err, decimal.ErrRange):
		b.fail(line, b.heading(f), "is %.40q, beyond the limit of 18 digits", text)
	case err != nil:
		b.fail(line, b.heading(f), "is %.40q, which is not a number", text)
	case n.Digits < 0 && f != due && f != deadline:
		b.fail(line, b.heading(f), "is %s; it cannot be negative", text)
	}
	return number{n.Digits, int8(n.Places), true}
}

// finish scales all times by one power of ten, and all weights by another.
func (b *builder) finish() (*File, error) {
	p, weighted := &b.file.Problem, false
	for _, numbers := range b.numbers {
		for _, n := range numbers[:weight] {
			p.Units.TimeDecimals = max(p.Units.TimeDecimals, int(n.places))
		}
		p.Units.WeightDecimals = max(p.Units.WeightDecimals, int(numbers[weight].places))
		weighted = weighted || numbers[weight].given
	}
	for j, numbers := range b.numbers {
		job := &p.Jobs[j]
		scaled := func(f field, places int) int64 {
			n := decimal.Number{Digits: numbers[f].digits, Places: int(numbers[f].places)}
			v, ok := n.At(places)
			if !ok {
				b.fail(b.file.lines[j], b.heading(f), "is %s, which with the file's %d decimals is beyond the limit of 18 digits",
					decimal.Format(n.Digits, n.Places), places)
			}
			return v
		}
		job.Duration, job.Release = scaled(duration, p.Units.TimeDecimals), scaled(release, p.Units.TimeDecimals)
		if numbers[due].given {
			job.Due = takt.At(scaled(due, p.Units.TimeDecimals))
		}
		if numbers[deadline].given {
			job.Deadline = takt.At(scaled(deadline, p.Units.TimeDecimals))
		}
		if weighted {
			if !numbers[weight].given {
				numbers[weight].digits = 1
			}
			job.Weight = scaled(weight, p.Units.WeightDecimals)
			job.Weightless = job.Weight == 0
		}
	}
	if b.dropped > 0 {
		b.errs = append(b.errs, &Error{File: b.file.Name, Cause: fmt.Sprintf("and %d more errors", b.dropped)})
	}
	if len(b.errs) > 0 {
		return nil, errors.Join(b.errs...)
	}
	return b.file, nil
}
