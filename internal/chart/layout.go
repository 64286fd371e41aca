// Package chart draws schedules and intervals. One layout serves the terminal and SVG.
package chart

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/describe"
)

// Options say what a Gantt chart shows.
type Options struct {
	Width    int     // in pixels or terminal cells; 0 means 960 pixels
	Rows     string  // "machine", "job", or "" to choose by size
	From, To float64 // the part of the time axis to show, as fractions; both 0 means all
	Wrap     bool    // break a crowded time axis into several lines
}

// A bar is a piece of a job.
type bar struct {
	job        int
	start, end int64
}

// A row has its bars in order of time.
type row struct {
	label string
	job   int // −1 for a machine
	bars  []bar
}

// A span is a stretch of the time axis.
type span struct{ from, to float64 }

// share returns where a time lies in the span, from 0 to 1 if it is within.
func (s span) share(t int64) float64 { return (float64(t) - s.from) / (s.to - s.from) }

func (s span) part(from, to float64) span {
	return span{s.from + from*(s.to-s.from), s.from + to*(s.to-s.from)}
}

// A layout is a chart without a size.
type layout struct {
	takt.Problem
	result *takt.Result
	rows   []row
	byJob  bool
	span
}

// newLayout gives each job its own row if there are no more than few, on one machine.
func newLayout(p takt.Problem, r *takt.Result, o Options, few int) *layout {
	l := &layout{Problem: p, result: r, byJob: o.Rows == "job" || o.Rows == "" && r.Machines <= 1 && len(r.Jobs) <= few}
	switch {
	case !r.HasSchedule():
		l.byJob, l.rows = true, l.conflictRows()
	case l.byJob:
		l.rows = l.jobRows()
	default:
		l.rows = l.machineRows()
	}
	l.span = l.extent()
	if zoomed := l.part(max(0, o.From), min(1, o.To)); zoomed.from < zoomed.to {
		l.span = zoomed
	}
	return l
}

func (l *layout) name(j int) string {
	return describe.Printable(cmp.Or(l.Jobs[j].ID, strconv.Itoa(j+1)))
}

// lateFrom returns the job's due date, if it ends after it.
func (l *layout) lateFrom(j int) (int64, bool) {
	due, ok := l.Jobs[j].Due.Get()
	return due, ok && l.result.HasSchedule() && l.result.Jobs[j].End > due
}

func (l *layout) jobRows() []row {
	rows := make([]row, len(l.result.Jobs))
	for j, job := range l.result.Jobs {
		rows[j] = row{label: l.name(j), job: j}
		for _, piece := range job.Pieces {
			rows[j].bars = append(rows[j].bars, bar{j, piece.Start, piece.End})
		}
	}
	slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(a.bars[0].start, b.bars[0].start) })
	return rows
}

func (l *layout) machineRows() (rows []row) {
	bars := map[int][]bar{}
	for j, job := range l.result.Jobs {
		for _, piece := range job.Pieces {
			bars[piece.Machine] = append(bars[piece.Machine], bar{j, piece.Start, piece.End})
		}
	}
	for _, machine := range slices.Sorted(maps.Keys(bars)) {
		slices.SortStableFunc(bars[machine], func(a, b bar) int { return cmp.Compare(a.start, b.start) })
		rows = append(rows, row{"Machine " + strconv.Itoa(machine), -1, bars[machine]})
	}
	return rows
}

// conflictRows shows each job at fault as early as its release and its predecessors allow.
func (l *layout) conflictRows() (rows []row) {
	places, starts := map[string]int{}, map[int]int64{}
	for j, job := range l.Jobs {
		places[cmp.Or(job.ID, strconv.Itoa(j+1))] = j
	}
	var earliest func(j int) int64
	earliest = func(j int) int64 {
		if _, known := starts[j]; !known {
			starts[j] = l.Jobs[j].Release
			for _, id := range l.Jobs[j].After {
				starts[j] = max(starts[j], earliest(places[id])+l.Jobs[places[id]].Duration)
			}
		}
		return starts[j]
	}
	for _, id := range l.result.Conflict {
		if j, known := places[id]; known {
			rows = append(rows, row{l.name(j), j, []bar{{j, earliest(j), earliest(j) + l.Jobs[j].Duration}}})
		}
	}
	return rows
}

// extent covers the bars, and the marks that are near enough not to squeeze them.
func (l *layout) extent() span {
	if len(l.rows) == 0 {
		return span{0, 1}
	}
	from, to := int64(math.MaxInt64), int64(0)
	for _, r := range l.rows {
		for _, b := range r.bars {
			from, to = min(from, b.start, l.Jobs[b.job].Release), max(to, b.end)
		}
	}
	reach := to + (to-from)/4
	for _, r := range l.rows {
		for k := 0; k < 2 && l.byJob; k++ {
			if t, ok := [...]takt.OptionalTime{l.Jobs[r.job].Due, l.Jobs[r.job].Deadline}[k].Get(); ok && (t <= reach || k == 1 && !l.result.HasSchedule()) {
				to = max(to, t)
			}
		}
	}
	return span{float64(from), float64(max(to, from+1))}
}
