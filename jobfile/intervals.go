package jobfile

import (
	"fmt"
	"io"

	"github.com/takt/takt/uncertain"
)

// An IntervalFile is a list of jobs with uncertain durations, as read.
type IntervalFile struct {
	Name    string
	Problem uncertain.Problem
	Notes   []string

	file *File
}

// ReadIntervals is Read for the columns min_duration and max_duration. A job may have a plain
// duration in their place. Releases, deadlines and precedence are refused.
func ReadIntervals(name string, r io.Reader, options Options) (*IntervalFile, error) {
	b, err := readRecords(name, r, options)
	if err != nil {
		return nil, err
	}
	return b.finishIntervals()
}

// Locate gives an error of package uncertain its place in the file.
func (f *IntervalFile) Locate(err error) error { return f.file.Locate(err) }

func (b *builder) finishIntervals() (*IntervalFile, error) {
	b.scale()
	f := &IntervalFile{Name: b.file.Name, Notes: b.file.Notes, file: b.file}
	f.Problem = uncertain.Problem{Jobs: make([]uncertain.Job, len(b.numbers)), Units: b.file.Problem.Units}
	const unsupported = "is given, but the theory of uncertain durations holds only when %s; remove the column, or use \"takt solve\" with fixed durations"
	var unused [fieldCount]bool
	for j, job := range b.file.Problem.Jobs {
		least, most := b.numbers[j][minDuration], b.numbers[j][maxDuration]
		switch plain := b.numbers[j][duration].given; {
		case least.given && most.given:
			unused[duration] = unused[duration] || plain
		case plain && !least.given && !most.given:
			least.digits, most.digits = job.Duration, job.Duration
		case least.given:
			b.failJob(j, maxDuration, "is empty; an interval needs both ends")
		default:
			b.failJob(j, minDuration, "is empty; an interval needs both ends")
		}
		switch {
		case job.Release != 0:
			b.failJob(j, release, unsupported, "all jobs are ready at time 0")
		case b.numbers[j][deadline].given:
			b.failJob(j, deadline, unsupported, "jobs may end at any time")
		case len(job.After) > 0:
			b.failJob(j, after, unsupported, "jobs may run in any order")
		}
		unused[due] = unused[due] || b.numbers[j][due].given
		f.Problem.Jobs[j] = uncertain.Job{ID: job.ID, Min: least.digits, Max: most.digits, Weight: job.Weight, Weightless: job.Weightless}
	}
	if len(b.errs) > 0 {
		return nil, b.failure()
	}
	if unused[duration] {
		f.Notes = append(f.Notes, fmt.Sprintf("column %q is not used for the jobs that have an interval", b.heading(duration)))
	}
	if unused[due] {
		f.Notes = append(f.Notes, fmt.Sprintf("column %q is not used; the objective is weighted completion time", b.heading(due)))
	}
	b.file.Problem.Jobs = nil
	return f, nil
}
