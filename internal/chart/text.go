package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/takt/takt"
)

// Beyond these a terminal shows no chart, or not every machine.
const maxTextJobs, maxTextMachines = 10_000, 32

// A cell is a place on the terminal. The cells under the rest of a longer text are empty.
type cell struct{ text, colour string }

// Colours for two neighbours, on time and late, from the 256 that terminals have.
var textColours = map[bool][2]string{
	false: {"\x1b[48;5;25;38;5;231m", "\x1b[48;5;74;38;5;16m"},
	true:  {"\x1b[48;5;166;38;5;231m", "\x1b[48;5;214;38;5;16m"},
}

// Text returns a schedule as lines no wider than o.Width. Colour only adds to what the characters say.
// It returns "" if there is no room or no schedule.
func Text(p takt.Problem, r *takt.Result, o Options, colour bool) string {
	if len(r.Jobs) == 0 || len(r.Jobs) > maxTextJobs || o.Width < 30 {
		return ""
	}
	l, labelWidth := newLayout(p, r, o, 16), 0
	hidden := 0
	if !l.byJob && len(l.rows) > maxTextMachines {
		hidden, l.rows = len(l.rows)-maxTextMachines, l.rows[:maxTextMachines]
	}
	for _, r := range l.rows {
		labelWidth = max(labelWidth, min(max(11, o.Width/5), runewidth.StringWidth(r.label)))
	}
	width := min(o.Width, 200) - labelWidth - 3
	var out strings.Builder
	line := func(label string, cells []cell) {
		out.WriteString(strings.TrimRight(runewidth.FillRight(runewidth.Truncate(label, labelWidth, "~"), labelWidth+2)+paint(cells, colour), " ") + "\n")
	}
	for _, r := range l.rows {
		line(r.label, l.cells(r, width))
	}
	line("", axisCells(timeTicks(p.Units, l.span, width), width))
	keys := "= runs"
	for j := range p.Jobs {
		if _, late := l.lateFrom(j); late {
			keys = "= on time  # late"
		}
	}
	if l.byJob {
		keys += "  . waits"
	}
	if l.byJob && slices.ContainsFunc(p.Jobs, func(job takt.Job) bool { return job.Due != takt.OptionalTime{} }) {
		keys += "  > due"
	}
	if hidden > 0 {
		keys += fmt.Sprintf("  (%d more machines)", hidden)
	}
	line("", []cell{{text: runewidth.Truncate(keys, width, "")}})
	return out.String()
}

func (l *layout) cells(r row, width int) []cell {
	cells := slices.Repeat([]cell{{text: " "}}, width)
	at := func(t int64) int { return int(math.Round(max(0, min(1, l.share(t))) * float64(width-1))) }
	if l.byJob {
		for x := at(l.Jobs[r.job].Release); x < at(r.bars[len(r.bars)-1].start); x++ {
			cells[x].text = "."
		}
	}
	for k, b := range r.bars {
		due, late := l.lateFrom(b.job)
		from, to := at(b.start), at(b.end)
		if !l.byJob && b.start == b.end {
			continue
		}
		for x := from; x < max(to, from+1); x++ {
			isLate := late && (!l.byJob || x >= min(at(due), at(l.result.Jobs[b.job].End)-1))
			cells[x] = cell{map[bool]string{false: "=", true: "#"}[isLate], textColours[isLate][map[bool]int{false: k % 2}[l.byJob]]}
		}
		if name := l.name(b.job); !l.byJob && to-from >= 2 {
			if runewidth.StringWidth(name) > to-from-2 && to-from < 6 {
				name = ""
			}
			put(cells, from, "|"+runewidth.Truncate(name, to-from-2, "~"))
		}
	}
	if l.byJob {
		if due, ok := l.Jobs[r.job].Due.Get(); ok && l.share(due) >= 0 && l.share(due) <= 1 && cells[at(due)].colour == "" {
			cells[at(due)].text = ">"
		}
	}
	return cells
}

// put writes a text over the cells from x on.
func put(cells []cell, x int, text string) {
	for i := range runewidth.StringWidth(text) {
		cells[x+i].text = ""
	}
	cells[x].text = text
}

func axisCells(ticks []tick, width int) []cell {
	cells, free := slices.Repeat([]cell{{text: " "}}, width), 0
	for _, t := range ticks {
		if x := int(math.Round(t.share * float64(width-1))); x >= free && x+len(t.label) < width {
			put(cells, x, "'"+t.label)
			free = x + len(t.label) + 2
		}
	}
	return cells
}

func paint(cells []cell, colour bool) string {
	var out strings.Builder
	current := ""
	for _, c := range append(cells, cell{}) {
		if colour && c.colour != current {
			current = c.colour
			out.WriteString("\x1b[0m" + current)
		}
		out.WriteString(c.text)
	}
	return out.String()
}
