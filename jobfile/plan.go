package jobfile

import (
	"bytes"
	"fmt"
	"io"
	"math/big"
	"slices"
	"time"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/decimal"
)

// A Plan is a schedule read from a file, with the problem that it claims to solve.
type Plan struct {
	// Problem has the job file's jobs, and the plan's objective, machines and preemption. Its times
	// have more decimals or a finer unit than the job file's, if the plan needs that.
	Problem takt.Problem
	Jobs    []takt.ScheduledJob
	// Value is what the plan cost when it was written, as [takt.Units.Value] would put it. It is empty
	// if the plan does not say.
	Value string
	// Editable is true for a table, in which people may have changed the times but not the costs.
	Editable bool
}

// Rounded returns the jobs' starts and ends, rounded to the units of the job file. That is close
// enough for [takt.Options.Start].
func (p *Plan) Rounded(units takt.Units) []takt.ScheduledJob {
	own := p.Problem.Units
	power, _ := decimal.Shift(1, own.TimeDecimals-units.TimeDecimals)
	ratio := max(1, power*int64(max(1, units.Unit/max(1, own.Unit))))
	jobs := make([]takt.ScheduledJob, len(p.Jobs))
	for j, job := range p.Jobs {
		jobs[j] = takt.ScheduledJob{ID: job.ID, Start: job.Start / ratio, End: job.End / ratio}
	}
	return jobs
}

// A draft is a plan whose times are still fractions, in the unit of the job file.
type draft struct {
	settings
	jobs  []draftJob
	value *big.Rat
}

type draftJob struct {
	id         string
	start, end *big.Rat // nil if the pieces say it
	pieces     []draftPiece
}

type draftPiece struct {
	machine    int
	start, end *big.Rat
}

// ReadPlan reads a schedule for the file's jobs: a result in JSON, or a table as WriteCSV and
// WriteXLSX write it.
func (f *File) ReadPlan(name string, r io.Reader) (*Plan, error) {
	data, err := readAll(name, r)
	if err != nil {
		return nil, err
	}
	var d *draft
	content, textErr := decode(name, data, "")
	isJSON := textErr == nil && bytes.HasPrefix(bytes.TrimSpace(content.data), []byte("{"))
	switch {
	case isJSON:
		d, err = f.readResult(name, content.data)
	case textErr == nil && formatOf(name, content.data) == "json":
		err = fileError(name, "this is a JSON list; a plan is one result of takt solve")
	default:
		d, err = f.readPlanTable(name, data)
	}
	if err != nil {
		return nil, err
	}
	plan := &Plan{Problem: f.Problem, Editable: !isJSON}
	plan.Problem.Objective, plan.Problem.Machines, plan.Problem.Preemptive = d.Objective, d.Machines, d.Preemptive
	if err := plan.fill(d); err != nil {
		return nil, fileError(name, "%v", err)
	}
	return plan, nil
}

// times returns every time of the draft.
func (d *draft) times() (all []*big.Rat) {
	for _, job := range d.jobs {
		if job.start != nil {
			all = append(all, job.start, job.end)
		}
		for _, piece := range job.pieces {
			all = append(all, piece.start, piece.end)
		}
	}
	return all
}

func rational(n decimal.Number) *big.Rat {
	power, _ := decimal.Shift(1, n.Places)
	return big.NewRat(n.Digits, power)
}

// fit returns the first unit, from the problem's own on, in which all times are finite decimals; how
// many of it make the problem's unit; and the decimals needed.
func (p *Plan) fit(times []*big.Rat) (unit time.Duration, factor int64, places int, ok bool) {
	own := p.Problem.Units
	for _, unit := range []time.Duration{own.Unit, time.Hour, time.Minute, time.Second} {
		if factor = 1; unit > own.Unit {
			continue
		} else if unit != 0 {
			factor = int64(own.Unit / unit)
		}
		places, ok = own.TimeDecimals, true
		for _, t := range times {
			if !t.IsInt() {
				need, finite := new(big.Rat).Mul(t, big.NewRat(factor, 1)).FloatPrec()
				places, ok = max(places, need), ok && finite
			}
		}
		if ok && places <= decimal.MaxPlaces {
			return unit, factor, places, true
		}
	}
	return 0, 0, 0, false
}

// fill turns the draft's times into integers, and the problem's times with them.
func (p *Plan) fill(d *draft) error {
	unit, factor, places, ok := p.fit(d.times())
	power, _ := decimal.Shift(1, places)
	perUnit := new(big.Rat).Mul(big.NewRat(factor, 1), big.NewRat(power, 1))
	whole := func(t *big.Rat) int64 {
		n := new(big.Rat).Mul(t, perUnit).Num()
		ok = ok && n.IsInt64()
		return n.Int64()
	}
	if own := p.Problem.Units; ok && (unit != own.Unit || places != own.TimeDecimals) {
		refined := func(t int64) int64 { return whole(rational(decimal.Number{Digits: t, Places: own.TimeDecimals})) }
		p.Problem.Jobs, p.Problem.Units.Unit, p.Problem.Units.TimeDecimals = slices.Clone(p.Problem.Jobs), unit, places
		for j := range p.Problem.Jobs {
			job := &p.Problem.Jobs[j]
			job.Duration, job.Release = refined(job.Duration), refined(job.Release)
			for _, optional := range []*takt.OptionalTime{&job.Due, &job.Deadline} {
				if t, given := optional.Get(); given {
					*optional = takt.At(refined(t))
				}
			}
		}
	}
	for _, from := range d.jobs {
		job := takt.ScheduledJob{ID: from.id}
		for k, piece := range from.pieces {
			start, end := whole(piece.start), whole(piece.end)
			if job.Pieces = append(job.Pieces, takt.Piece{Machine: piece.machine, Start: start, End: end}); k == 0 {
				job.Start, job.End = start, end
			}
			job.Start, job.End = min(job.Start, start), max(job.End, end)
		}
		if from.start != nil {
			job.Start, job.End = whole(from.start), whole(from.end)
		}
		p.Jobs = append(p.Jobs, job)
	}
	if !ok {
		return fmt.Errorf("the plan's times, with their %d decimals, are beyond the limit of 18 digits", places)
	}
	if d.value != nil {
		if d.Objective != takt.WeightedLate && d.Objective != takt.Late {
			d.value.Mul(d.value, big.NewRat(factor, 1))
		}
		digits, _ := d.value.FloatPrec()
		p.Value = d.value.FloatString(digits)
	}
	return nil
}
