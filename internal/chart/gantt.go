package chart

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/takt/takt"
)

// A gantt draws one line of the time axis at a time.
type gantt struct {
	canvas
	*layout
	shown               span
	left, right, height float64 // of the time axis, and of a row
}

// Gantt writes a schedule as SVG. Without one, it draws the jobs whose deadlines clash. Each job is a
// group of the class "job", with its place in p.Jobs in data-job and a title. The root's data-left
// and data-right give the ends of the time axis.
func Gantt(w io.Writer, p takt.Problem, r *takt.Result, o Options) error {
	g, width := &gantt{layout: newLayout(p, r, o, 60), height: 34}, pixels(o.Width)
	if len(g.rows) == 0 {
		return remark(w, width, "There is no schedule to draw.")
	}
	bars := 0
	for _, r := range g.rows {
		g.left, bars = max(g.left, min(width/5, textWidth(r.label))), bars+len(r.bars)
	}
	g.left, g.right = g.left+24, width-24
	lines, y := 1, 8.0
	if g.byJob {
		g.height = map[bool]float64{true: 26, false: 17}[len(g.rows) <= 25]
	} else if o.Wrap { // An average bar should have room for a short name.
		lines = max(1, min(80/len(g.rows), int(math.Round(float64(bars/len(g.rows))*36/(g.right-g.left)))))
	}
	for k := range lines {
		g.shown, y = g.part(float64(k)/float64(lines), float64(k+1)/float64(lines)), y+24
		g.axis(timeTicks(p.Units, g.shown, int((g.right-g.left)/characterWidth)), g.left, g.right, y, y+g.height*float64(len(g.rows)))
		for _, r := range g.rows {
			g.row(r, y+g.height/2)
			y += g.height
		}
	}
	y = g.legend(g.left, g.right, y+22, g.keys())
	return g.write(w, width, y, fmt.Sprintf("Gantt chart of %d jobs", len(p.Jobs)), fmt.Sprintf(` data-left="%.1f" data-right="%.1f"`, g.left, g.right))
}

func (g *gantt) x(t int64) float64 { return g.left + max(0, min(1, g.shown.share(t)))*(g.right-g.left) }

func (g *gantt) visible(from, to int64) bool {
	if from == to {
		return g.shown.share(from) >= 0 && g.shown.share(to) <= 1
	}
	return g.shown.share(to) > 0 && g.shown.share(from) < 1
}

func (g *gantt) group(j int, draw func()) {
	g.add(`<g class="job" data-job="%d"><title>%s</title>`, j, escape(g.facts(j)))
	draw()
	g.add("</g>\n")
}

func (g *gantt) row(r row, y float64) {
	g.text(g.left-12, y, "end", ink, shorten(r.label, g.left-24))
	if g.byJob {
		g.group(r.job, func() { g.jobRow(r, y) })
		return
	}
	for k, b := range r.bars {
		if g.visible(b.start, b.end) {
			g.group(b.job, func() { g.namedBar(b, y, k%2) })
		}
	}
}

// bar draws a piece, or a diamond for a job that takes no time.
func (g *gantt) bar(from, to int64, y float64, colour string) {
	if height := g.height * 0.66; from == to && g.visible(from, to) {
		g.add(`<path d="M%.1f %.1fl5 6l-5 6l-5 -6z" fill="%s" stroke="%s"/>`, g.x(from), y-6, colour, white)
	} else if width := g.x(to) - g.x(from); g.visible(from, to) {
		g.box(g.x(from), y-height/2, max(0.8, width-min(1, width/4)), height, colour)
	}
}

func (g *gantt) namedBar(b bar, y float64, shade int) {
	colours, width := []string{blue, sky}, g.x(b.end)-g.x(b.start)
	if _, late := g.lateFrom(b.job); late {
		colours = []string{red, orange}
		g.line(g.x(b.start), y+g.height*0.42, g.x(b.end), y+g.height*0.42, red, 2)
	}
	g.bar(b.start, b.end, y, colours[shade])
	if name := g.name(b.job); textWidth(name) <= width-3 || width > 6*characterWidth {
		g.text(g.x(b.start)+width/2, y, "middle", []string{white, "#000000"}[shade], shorten(name, width-3))
	}
}

func (g *gantt) jobRow(r row, y float64) {
	job, end := g.Jobs[r.job], r.bars[len(r.bars)-1].end
	due, late := g.lateFrom(r.job)
	if !late {
		due = end
	}
	g.line(g.x(job.Release), y, g.x(end), y, "#9AA5B1", 1)
	if late {
		g.line(g.x(due), y, g.x(end), y, red, 2)
	}
	for _, b := range r.bars {
		if b.start < due || b.end <= due {
			g.bar(b.start, min(b.end, due), y, blue)
		}
		if b.end > due {
			g.bar(max(b.start, due), b.end, y, red)
		}
	}
	for _, m := range []struct {
		at   takt.OptionalTime
		draw func(x, y float64)
	}{{takt.At(job.Release), g.releaseMark}, {job.Due, g.dueMark}, {job.Deadline, g.deadlineMark}} {
		if t, ok := m.at.Get(); ok && g.visible(t, t) {
			m.draw(g.x(t), y)
		}
	}
}

func (g *gantt) releaseMark(x, y float64) {
	g.add(`<circle cx="%.1f" cy="%.1f" r="3" fill="%s" stroke="%s"/>`, x, y, white, ink)
}

func (g *gantt) dueMark(x, y float64) {
	g.add(`<path d="M%.1f %.1fl-5 -9h10z" fill="%s" stroke="%s" stroke-width="0.7"/>`, x, y, ink, white)
}

func (g *gantt) deadlineMark(x, y float64) {
	g.add(`<path d="M%.1f %.1fh4v15h-4" fill="none" stroke="%s" stroke-width="2"/>`, x-4, y-7.5, ink)
}

func (g *gantt) keys() []key {
	var late, due, deadline bool
	for j, job := range g.Jobs {
		_, isLate := g.lateFrom(j)
		late, due, deadline = late || isLate, due || job.Due != takt.OptionalTime{}, deadline || job.Deadline != takt.OptionalTime{}
	}
	first := "running"
	if !g.result.HasSchedule() {
		first = "at its earliest"
	} else if due {
		first = "on time"
	}
	keys := []key{{first, g.swatch(blue)}}
	for _, k := range []struct {
		wanted bool
		key
	}{
		{late && g.byJob, key{"past the due date", g.swatch(red)}},
		{late && !g.byJob, key{"late", func(x, y float64) { g.swatch(red)(x, y-1); g.line(x-7, y+8, x+7, y+8, red, 2) }}},
		{g.byJob, key{"release", g.releaseMark}},
		{g.byJob && due, key{"due", func(x, y float64) { g.dueMark(x, y+4) }}},
		{g.byJob && deadline, key{"deadline", g.deadlineMark}},
		{g.Units.Unit != 0 && g.Units.Origin.IsZero(), key{"in " + g.Units.UnitName(), func(_, _ float64) {}}},
		{!g.Units.Origin.IsZero(), key{"from " + g.Units.Moment(int64(g.from)), func(_, _ float64) {}}},
	} {
		if k.wanted {
			keys = append(keys, k.key)
		}
	}
	return keys
}

// facts is what a pointer on the job shows.
func (l *layout) facts(j int) string {
	job, u := l.Jobs[j], l.Units
	lines := []string{l.name(j), strings.TrimSpace("takes " + u.Time(job.Duration) + " " + u.UnitName())}
	if l.result.HasSchedule() {
		lines = slices.Insert(lines, 1, u.Moment(l.result.Jobs[j].Start)+" to "+u.Moment(l.result.Jobs[j].End))
	}
	if job.Release > 0 {
		lines = append(lines, "released "+u.Moment(job.Release))
	}
	if due, ok := job.Due.Get(); ok {
		lines = append(lines, "due "+u.Moment(due))
	}
	if due, late := l.lateFrom(j); late {
		lines = append(lines, strings.TrimSpace("late by "+u.Time(l.result.Jobs[j].End-due)+" "+u.UnitName()))
	}
	if deadline, ok := job.Deadline.Get(); ok {
		lines = append(lines, "deadline "+u.Moment(deadline))
	}
	return strings.Join(lines, "\n")
}
