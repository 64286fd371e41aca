package chart

import (
	"io"
	"math"
	"time"

	"github.com/takt/takt"
)

// History writes the best value and the bound over the time of a solve, which must have found a
// schedule.
func History(w io.Writer, u takt.Units, history []takt.Progress) error {
	const width, right, top, bottom = 960, 936, 32, 220
	last := history[len(history)-1]
	values := span{float64(last.Bound), float64(last.Value)}
	for _, p := range history {
		if values.from = min(values.from, float64(p.Bound)); p.HasSchedule {
			values.to = max(values.to, float64(p.Value))
		}
	}
	values.to = max(values.to, values.from+1, math.Nextafter(values.from, math.Inf(1)))
	times, left := span{0, float64(max(time.Microsecond, last.Elapsed))}, 24+max(textWidth(u.Value(last.Objective, int64(values.from))), textWidth(u.Value(last.Objective, int64(values.to))))
	y := func(v int64) float64 { return bottom - max(0, min(1, values.share(v)))*(bottom-top-8) }
	var c canvas
	c.axis(numberTicks(times, 8, func(t int64) string { return time.Duration(t).String() }), left, right, top, bottom)
	for _, t := range numberTicks(values, 5, func(v int64) string { return u.Value(last.Objective, v) }) {
		height := bottom - t.share*(bottom-top-8)
		c.line(left, height, right, height, grid, 1)
		c.text(left-8, height, "end", grey, t.label)
	}
	steps := func(style string, of func(takt.Progress) (int64, bool)) {
		c.add(`<path fill="none" stroke-width="2" %s d="`, style)
		format := "M%.1f %.1f"
		for _, p := range history {
			if v, ok := of(p); ok {
				c.add(format, left+times.share(int64(p.Elapsed))*(right-left), y(v))
				format = "H%.1fV%.1f"
			}
		}
		c.add(`"/>`)
	}
	const solid, dashed = `stroke="` + blue + `"`, `stroke="` + red + `" stroke-dasharray="5 3"`
	steps(solid, func(p takt.Progress) (int64, bool) { return p.Value, p.HasSchedule })
	steps(dashed, func(p takt.Progress) (int64, bool) { return p.Bound, true })
	sample := func(style string) func(x, y float64) {
		return func(x, y float64) { c.add(`<path d="M%.1f %.1fh14" stroke-width="2" %s/>`, x-7, y, style) }
	}
	height := c.legend(left, right, bottom+22, []key{{"best schedule found", sample(solid)}, {"no schedule costs less", sample(dashed)}})
	return c.write(w, width, height, "The best value and the bound over time", "")
}
