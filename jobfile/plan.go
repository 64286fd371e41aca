package jobfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/decimal"
)

// A Plan is a schedule read from a file, with the problem that it claims to solve.
type Plan struct {
	// Problem has the job file's jobs, and the plan's objective, machines and preemption. Its
	// times have more decimals than the job file's if the plan's have.
	Problem takt.Problem
	Jobs    []takt.ScheduledJob
	// Value is what the plan says that it costs, written as [takt.Units.Value] would. It is empty
	// if the plan does not say.
	Value string
}

type resultJSON struct {
	Version    int
	Objective  takt.Objective
	Preemptive bool
	Machines   int
	Status     takt.Status
	Value      json.Number
	Jobs       []struct {
		ID json.RawMessage
		spanJSON
		Pieces []struct {
			Machine int
			spanJSON
		}
	}
}

type spanJSON struct{ Start, End json.Number }

// ReadPlan reads a result in JSON as a schedule for the file's jobs. A job may leave out either
// its pieces or its start and end; without pieces it runs on machine 1.
func (f *File) ReadPlan(name string, r io.Reader) (*Plan, error) {
	data, err := readAll(name, r)
	if err != nil {
		return nil, err
	}
	var doc resultJSON
	if err := json.Unmarshal(data, &doc); err != nil {
		return nil, jsonError(name, data, err)
	}
	switch {
	case doc.Version > resultVersion:
		return nil, &Error{File: name, Cause: fmt.Sprintf("the result has version %d; this takt reads up to %d", doc.Version, resultVersion)}
	case len(doc.Jobs) == 0 && (doc.Status == takt.Infeasible || doc.Status == takt.Unknown):
		return nil, &Error{File: name, Cause: fmt.Sprintf("the result holds no schedule; its status is %q", doc.Status)}
	case doc.Jobs == nil:
		return nil, &Error{File: name, Cause: `there is no "jobs" list; this must be a result of takt solve --json`}
	}
	plan := &Plan{Problem: f.Problem, Value: doc.Value.String()}
	plan.Problem.Objective, plan.Problem.Machines, plan.Problem.Preemptive = doc.Objective, doc.Machines, doc.Preemptive
	if n, err := decimal.Parse(plan.Value); err == nil {
		plan.Value = decimal.Format(n.Digits, n.Places)
	}
	if err := plan.fill(&doc); err != nil {
		return nil, &Error{File: name, Cause: err.Error()}
	}
	return plan, nil
}

// fill converts the document's jobs. It reads their times twice, first to learn the decimals.
func (p *Plan) fill(doc *resultJSON) error {
	places := p.Problem.Units.TimeDecimals
	if err := p.convert(doc, func(n decimal.Number) (int64, bool) {
		places = max(places, n.Places)
		return 0, true
	}); err != nil {
		return err
	}
	if err := refine(&p.Problem, places); err != nil {
		return err
	}
	return p.convert(doc, func(n decimal.Number) (int64, bool) { return n.At(places) })
}

func (p *Plan) convert(doc *resultJSON, scale func(decimal.Number) (int64, bool)) (failure error) {
	p.Jobs = make([]takt.ScheduledJob, len(doc.Jobs))
	for k, from := range doc.Jobs {
		job := &p.Jobs[k]
		var numeric json.Number
		if json.Unmarshal(from.ID, &job.ID) != nil {
			if json.Unmarshal(from.ID, &numeric) != nil {
				return fmt.Errorf(`entry %d of "jobs" needs an "id"`, k+1)
			}
			job.ID = numeric.String()
		}
		time := func(text json.Number) int64 {
			n, err := decimal.Parse(text.String())
			t, ok := scale(n)
			if text == "" {
				failure = fmt.Errorf(`job %q needs a "start" and an "end", and so does each of its pieces`, job.ID)
			} else if err != nil || !ok {
				failure = fmt.Errorf("job %q has the time %.40s, beyond the limit of 18 digits", job.ID, text)
			}
			return t
		}
		for _, piece := range from.Pieces {
			job.Pieces = append(job.Pieces, takt.Piece{Machine: piece.Machine, Start: time(piece.Start), End: time(piece.End)})
		}
		if from.spanJSON == (spanJSON{}) && len(job.Pieces) > 0 {
			job.Start, job.End = job.Pieces[0].Start, job.Pieces[0].End
			for _, piece := range job.Pieces {
				job.Start, job.End = min(job.Start, piece.Start), max(job.End, piece.End)
			}
		} else if job.Start, job.End = time(from.Start), time(from.End); from.Pieces == nil {
			job.Pieces = []takt.Piece{{Machine: 1, Start: job.Start, End: job.End}}
		}
		if failure != nil {
			return failure
		}
	}
	return nil
}

// refine gives the problem's times more decimals, in a copy of its jobs.
func refine(p *takt.Problem, places int) (failure error) {
	more := places - p.Units.TimeDecimals
	if more == 0 {
		return nil
	}
	shift := func(t int64) int64 {
		t, ok := decimal.Shift(t, more)
		if !ok {
			failure = fmt.Errorf("with the plan's %d decimals, the jobs' times are beyond the limit of 18 digits", places)
		}
		return t
	}
	p.Jobs, p.Units.TimeDecimals = slices.Clone(p.Jobs), places
	for j := range p.Jobs {
		job := &p.Jobs[j]
		job.Duration, job.Release = shift(job.Duration), shift(job.Release)
		for _, optional := range []*takt.OptionalTime{&job.Due, &job.Deadline} {
			if t, ok := optional.Get(); ok {
				*optional = takt.At(shift(t))
			}
		}
	}
	return failure
}

// jsonError gives an error of package json its line.
func jsonError(name string, data []byte, err error) error {
	lineAt := func(offset int64) int { return 1 + bytes.Count(data[:min(offset, int64(len(data)))], []byte("\n")) }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return &Error{File: name, Line: lineAt(syntax.Offset), Cause: "this is not JSON: " + syntax.Error()}
	}
	if kind, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if kind.Field == "" {
			return &Error{File: name, Line: lineAt(kind.Offset), Cause: "this is a JSON " + kind.Value + ", not an object"}
		}
		return &Error{name, lineAt(kind.Offset), kind.Field, "cannot be a JSON " + kind.Value}
	}
	return &Error{File: name, Cause: err.Error()}
}
