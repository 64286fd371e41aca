package equal

import (
	"math"
	"slices"

	"github.com/takt/takt/internal/instance"
)

// An envelope is the minimum of a growing set of lines, read at times that never go back.
// The lines stand by rising slope, so the lowest one at present is the last.
type envelope []line

type line struct {
	slope, offset int64
	until         instance.Time // from then on the line before it is no higher
	job           int32
}

// overtakes returns the first time at which the flatter line is no higher than the steeper one.
func overtakes(flatter, steeper line) instance.Time {
	gap, closing := flatter.offset-steeper.offset, steeper.slope-flatter.slope
	if gap > 0 {
		return (gap-1)/closing + 1
	}
	return gap / closing
}

// advance drops the lines that are no longer the lowest at time now, or ever after.
func (e *envelope) advance(now instance.Time) {
	for n := len(*e); n > 0 && (*e)[n-1].until <= now; n-- {
		*e = (*e)[:n-1]
	}
}

// add puts in a line, unless it is never the lowest from time now on.
func (e *envelope) add(l line, now instance.Time) {
	lines := *e
	low, high := 0, len(lines) // l replaces lines[low:high]
	for low < high {
		if middle := (low + high) / 2; lines[middle].slope < l.slope {
			low = middle + 1
		} else {
			high = middle
		}
	}
	if high < len(lines) && lines[high].slope == l.slope {
		if lines[high].offset <= l.offset {
			return
		}
		high++
	}
	l.until = math.MaxInt64
	for ; low > 0; low-- {
		if l.until = overtakes(lines[low-1], l); l.until < lines[low-1].until {
			break
		}
	}
	from := now
	for ; high < len(lines); high++ {
		from = max(now, overtakes(l, lines[high]))
		if high+1 == len(lines) || from > lines[high+1].until {
			break
		}
	}
	if from >= l.until {
		return
	}
	if high < len(lines) {
		lines[high].until = from
	}
	*e = slices.Replace(lines, low, high, l)
}
