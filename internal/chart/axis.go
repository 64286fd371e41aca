package chart

import (
	"math"
	"time"

	"github.com/takt/takt"
)

// A tick is a round value on an axis.
type tick struct {
	share float64
	label string
}

// numberTicks returns at most room + 1 multiples of 1, 2 or 5 times a power of ten.
func numberTicks(s span, room int, write func(int64) string) (ticks []tick) {
	step := int64(1)
	for k := 0; float64(step)*float64(max(1, room)) < s.to-s.from; k++ {
		step = step * [...]int64{4, 5, 4}[k%3] / 2
	}
	for t := int64(math.Ceil(s.from/float64(step))) * step; float64(t) <= s.to && len(ticks) <= room; t += step {
		ticks = append(ticks, tick{s.share(t), write(t)})
	}
	return ticks
}

// timeTicks returns ticks that fit the given number of characters, as dates if the plan has them.
func timeTicks(u takt.Units, s span, characters int) []tick {
	first, dated := u.Date(int64(s.from))
	if _, ok := u.Date(int64(s.to) + 1); !dated || !ok {
		return numberTicks(s, characters/max(8, len(u.Time(int64(s.to)))+3), u.Time)
	}
	const day = 86400
	perTime := u.Unit.Seconds() / math.Pow10(u.TimeDecimals)
	least := (s.to - s.from) * perTime / float64(max(1, characters/11))
	at, layout := func(k int) time.Time {
		return time.Date(first.Year()+k*int(math.Ceil(least/365/day)), 1, 1, 0, 0, 0, 0, first.Location())
	}, "2006"
	for _, months := range []int{6, 3, 1} {
		if least <= float64(months*30*day) {
			at, layout = func(k int) time.Time {
				return time.Date(first.Year(), time.Month(1+k*months), 1, 0, 0, 0, 0, first.Location())
			}, "Jan 2006"
		}
	}
	for _, step := range []int{14 * day, 7 * day, 2 * day, day, 43200, 21600, 10800, 7200, 3600, 1800, 900, 300, 60, 15, 5, 1} {
		if least <= float64(step) {
			skipped := (first.Hour()*3600 + first.Minute()*60) / step
			at = func(k int) time.Time {
				return time.Date(first.Year(), first.Month(), first.Day(), 0, 0, (skipped+k)*step, 0, first.Location())
			}
			layout = map[bool]string{true: "15:04", false: "15:04:05"}[step >= 60]
		}
	}
	var ticks []tick
	for k := range 1000 {
		date := at(k)
		share := (float64(date.Unix()-u.Origin.Unix())/perTime - s.from) / (s.to - s.from)
		label := date.Format(layout)
		if layout[0] == '1' && date.Format(time.TimeOnly) == "00:00:00" {
			label = date.Format("Mon 2 Jan")
		}
		if share > 1+1e-9 {
			break
		} else if share >= 0 && (len(ticks) == 0 || share > ticks[len(ticks)-1].share) {
			ticks = append(ticks, tick{share, label})
		}
	}
	return ticks
}
