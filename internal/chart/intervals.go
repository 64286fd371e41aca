package chart

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/takt/takt/internal/describe"
	"github.com/takt/takt/internal/outlook"
	"github.com/takt/takt/uncertain"
)

const maxIntervals = 2000

// A ratio is the range of a job's weight over its duration, in logarithms to the base 10.
type ratio struct {
	uncertain.Job
	low, high float64
}

// ratios returns the jobs from the most urgent to the least.
func ratios(o *outlook.Outlook) (all []ratio) {
	of := func(weight, duration int64) float64 {
		if duration == 0 && weight > 0 {
			return math.Inf(1)
		}
		return math.Log10(float64(weight)/float64(max(1, duration))) + float64(o.Units.TimeDecimals-o.Units.WeightDecimals)
	}
	for _, job := range o.Jobs() {
		all = append(all, ratio{job, of(job.Weight, job.Max), of(job.Weight, job.Min)})
	}
	slices.SortStableFunc(all, func(a, b ratio) int { return cmp.Or(cmp.Compare(b.high, a.high), cmp.Compare(b.low, a.low)) })
	return all
}

// colours gives the jobs whose place is in doubt their own colour.
func colours(o *outlook.Outlook) func(id string) string {
	doubtful := map[string]string{}
	for _, group := range o.Groups() {
		for _, id := range group {
			doubtful[id] = orange
		}
	}
	return func(id string) string { return cmp.Or(doubtful[id], sky) }
}

// Intervals writes each job's weight over its duration as SVG. Where two bars overlap, the order is in doubt.
func Intervals(w io.Writer, o *outlook.Outlook, width int) error {
	c, height := drawIntervals(o, pixels(width))
	return c.write(w, pixels(width), height, "Weight over duration of each job", "")
}

func drawIntervals(o *outlook.Outlook, width float64) (*canvas, float64) {
	c := &canvas{}
	if n := len(o.Jobs()); n == 0 || n > maxIntervals {
		c.text(12, 20, "start", grey, fmt.Sprintf("Intervals are drawn for 1 to %d jobs.", maxIntervals))
		return c, 40
	}
	const top, step = 54, 22
	all, colour, left, right := ratios(o), colours(o), 0.0, width-24
	from, to := math.Inf(1), math.Inf(-1)
	for _, r := range all {
		left = max(left, min(width/5, textWidth(describe.Printable(r.ID))))
		for _, v := range []float64{r.low, r.high} {
			if !math.IsInf(v, 0) {
				from, to = min(from, v), max(to, v)
			}
		}
	}
	if left += 24; from > to {
		from, to = 0, 0
	}
	margin := max(0.05, (to-from)/20)
	share := func(v float64) float64 { return max(0, min(1, (to+margin-v)/(to-from+2*margin))) }
	var ticks []tick
	for power := math.Floor(from - margin); power <= to+margin; power++ {
		for _, digit := range []float64{1, 2, 5, 3, 1.5, 7} {
			v := power + math.Log10(digit)
			crowded := slices.ContainsFunc(ticks, func(t tick) bool { return math.Abs(t.share-share(v))*(right-left) < 56 })
			if share(v) > 0 && share(v) < 1 && !crowded && (digit == 1 || to-from < 4) {
				ticks = append(ticks, tick{share(v), strconv.FormatFloat(digit*math.Pow10(int(power)), 'g', 5, 64)})
			}
		}
	}
	c.text(left, 16, "start", ink, "Weight over duration: further left runs earlier")
	bottom := top + step*float64(len(all))
	c.axis(ticks, left, right, top, bottom)
	for k, r := range all {
		y, x := top+step*(float64(k)+0.5), left+share(r.high)*(right-left)
		c.text(left-12, y, "end", ink, shorten(describe.Printable(r.ID), left-24))
		c.add("<g><title>%s</title>", escape(fmt.Sprintf("%s\ntakes %s to %s\nweight %s", r.ID, o.Units.Time(r.Min), o.Units.Time(r.Max), o.Units.Weight(r.Weight))))
		c.box(x-1.5, y-7, (share(r.low)-share(r.high))*(right-left)+3, 14, colour(r.ID))
		c.add("</g>\n")
	}
	return c, c.legend(left, right, bottom+22, []key{{"sure place", c.swatch(sky)}, {"overlaps another, so its place is in doubt", c.swatch(orange)}})
}

// Outlook writes the intervals and the dominance diagram as one picture.
func Outlook(w io.Writer, o *outlook.Outlook) error {
	width := pixels(0)
	c, top := drawIntervals(o, width)
	diagram, height := drawDominance(o, width)
	c.add(`<g transform="translate(0 %.0f)">%s</g>`, top+16, diagram.String())
	return c.write(w, width, top+16+height, "Intervals and dominance order", "")
}
