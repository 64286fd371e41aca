package jobfile

import (
	"errors"
	"fmt"
	"strconv"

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
	minDuration
	maxDuration
	weight
	id
	after
	fieldCount
)

var fieldNames = [fieldCount]string{"duration", "release", "due", "deadline", "min_duration", "max_duration", "weight", "id", "after"}

// maxErrors is how many errors in one file are reported.
const maxErrors = 10

// A builder turns records of text into jobs.
type builder struct {
	file    *File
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

// A record is the text of one job's fields.
type record struct {
	line  int // 0 if it is not known
	cells [after]string
	after []string
}

// newBuilder makes room for about the given number of jobs.
func newBuilder(name string, jobs int) *builder {
	b := &builder{file: &File{Name: name, columns: map[string]string{}}, lineOf: make(map[string]int, jobs)}
	b.numbers, b.file.lines, b.file.Problem.Jobs = make([][weight + 1]number, 0, jobs), make([]int, 0, jobs), make([]takt.Job, 0, jobs)
	return b
}

// failJob reports a bad field of job j.
func (b *builder) failJob(j int, f field, format string, args ...any) {
	if line := b.file.lines[j]; line > 0 {
		b.fail(line, b.heading(f), format, args...)
	} else {
		b.fail(0, "", "job %q: %q %s", b.file.Problem.Jobs[j].ID, b.heading(f), fmt.Sprintf(format, args...))
	}
}

func (b *builder) fail(line int, column, format string, args ...any) {
	if len(b.errs) == maxErrors {
		b.dropped++
		return
	}
	b.errs = append(b.errs, &Error{b.file.Name, line, column, fmt.Sprintf(format, args...)})
}

func (b *builder) heading(f field) string { return b.file.heading(fieldNames[f]) }

func (b *builder) add(r *record) {
	j, job := len(b.numbers), takt.Job{ID: r.cells[id], After: r.after}
	if job.ID == "" {
		job.ID = strconv.Itoa(j + 1)
	}
	b.file.lines, b.file.Problem.Jobs = append(b.file.lines, r.line), append(b.file.Problem.Jobs, job)
	var numbers [weight + 1]number
	for f := range numbers {
		numbers[f] = b.parseNumber(j, field(f), r.cells[f])
	}
	b.numbers = append(b.numbers, numbers)
	if first, taken := b.lineOf[job.ID]; !taken {
		b.lineOf[job.ID] = r.line
	} else if first > 0 {
		b.failJob(j, id, "is %q, as on line %d; each job needs its own id", job.ID, first)
	} else {
		b.failJob(j, id, "is used twice; each job needs its own id")
	}
}

func (b *builder) parseNumber(j int, f field, text string) number {
	if text == "" {
		return number{}
	}
	n, err := decimal.Parse(text)
	switch {
	case errors.Is(err, decimal.ErrRange):
		b.failJob(j, f, "is %.40q, beyond the limit of 18 digits", text)
	case err != nil:
		b.failJob(j, f, "is %.40q, which is not a number", text)
	case n.Digits < 0 && f != due && f != deadline:
		b.failJob(j, f, "is %s; it cannot be negative", text)
	}
	return number{n.Digits, int8(n.Places), true}
}

// finish returns the jobs, each of which must have a duration.
func (b *builder) finish() (*File, error) {
	for j, numbers := range b.numbers {
		switch ranged := numbers[minDuration].given || numbers[maxDuration].given; {
		case ranged && !numbers[duration].given:
			return nil, &Error{File: b.file.Name, Line: b.file.lines[j], Cause: `the job's duration is an interval; use "takt uncertain" for this file`}
		case !numbers[duration].given:
			b.failJob(j, duration, "is empty; every job needs one")
		}
	}
	if _, ranged := b.file.columns[fieldNames[minDuration]]; ranged {
		b.file.Notes = append(b.file.Notes, `the intervals are not used; "takt uncertain" works with them`)
	}
	if b.scale(); len(b.errs) > 0 {
		return nil, b.failure()
	}
	return b.file, nil
}

func (b *builder) failure() error {
	if b.dropped > 0 {
		b.errs = append(b.errs, &Error{File: b.file.Name, Cause: fmt.Sprintf("and %d more errors", b.dropped)})
	}
	return errors.Join(b.errs...)
}

// scale multiplies all times by one power of ten, and all weights by another.
func (b *builder) scale() {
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
				b.failJob(j, f, "is %s, which with the file's %d decimals is beyond the limit of 18 digits",
					decimal.Format(n.Digits, n.Places), places)
			}
			return v
		}
		job.Duration, job.Release = scaled(duration, p.Units.TimeDecimals), scaled(release, p.Units.TimeDecimals)
		for _, f := range [...]field{minDuration, maxDuration} {
			b.numbers[j][f].digits = scaled(f, p.Units.TimeDecimals)
		}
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
}
