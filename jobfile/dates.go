package jobfile

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A date is a cell as written. If the year came last, the day and the month may be the other way round.
type date struct {
	year, month, day int
	separator        byte          // between day and month, if their order is open; else 0
	sinceMidnight    time.Duration // −1 without a time of day
	zone             *time.Location
}

var monthNames = []string{"january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december"}

func monthNamed(word string) int {
	return 1 + slices.IndexFunc(monthNames, func(name string) bool { return strings.HasPrefix(name, word) })
}

func parseDate(text string) (d date, ok bool) {
	if len(text) < len("1.1.27") {
		return d, false
	}
	m, ok := cutDate(strings.ToLower(strings.ReplaceAll(strings.ReplaceAll(text, "\u00a0", " "), "\u202f", " ")))
	if !ok {
		return d, false
	}
	first, firstErr := strconv.Atoi(m[1])
	second, secondErr := strconv.Atoi(m[3])
	third, _ := strconv.Atoi(m[4])
	if secondErr != nil {
		second = monthNamed(m[3])
	}
	switch {
	case firstErr == nil && len(m[1]) == 4 && len(m[4]) <= 2:
		d = date{year: first, month: second, day: third}
	case len(m[4])%2 == 1 || firstErr == nil && len(m[1]) > 2:
		return d, false
	case firstErr != nil:
		d = date{year: third, month: monthNamed(m[1]), day: second}
	case secondErr != nil:
		d = date{year: third, month: second, day: first}
	case m[2] == " ":
		return d, false
	default:
		d = date{year: third, month: second, day: first, separator: m[2][0]}
	}
	if d.sinceMidnight = -1; len(m[4]) == 2 && d.year == third {
		d.year += 2000
	}
	if m[5] != "" {
		n, ok := clockTime(m[5])
		nanoseconds, _ := n.At(9)
		d.sinceMidnight = time.Duration(nanoseconds)
		if !ok || d.sinceMidnight > 24*time.Hour || m[6] != "" && d.sinceMidnight >= 13*time.Hour {
			return d, false
		}
		if m[6] != "" {
			d.sinceMidnight = d.sinceMidnight%(12*time.Hour) + map[string]time.Duration{"pm": 12 * time.Hour}[m[6]]
		}
	}
	if m[7] == "z" || m[7] == "utc" {
		d.zone = time.UTC
	} else if m[7] != "" {
		digits := strings.ReplaceAll(m[7], ":", "") + "00"
		hours, _ := strconv.Atoi(digits[:3])
		minutes, _ := strconv.Atoi(digits[:1] + digits[3:5])
		d.zone = time.FixedZone(m[7], 3600*hours+60*minutes)
	}
	return d, d.month > 0
}

// A calendar holds a file's conventions for dates.
type calendar struct {
	dayFirst, monthFirst bool           // what the user or the file's dates show; both, if those disagree
	zone                 *time.Location // for the dates that name none; nil means UTC
	zoneOfFile           *time.Location // of the first date that names one
	settled              bool           // the user has said the order
}

// observe learns from one date of the file.
func (c *calendar) observe(d date) {
	if d.separator != 0 && !c.settled {
		c.dayFirst, c.monthFirst = c.dayFirst || d.day > 12 && d.month <= 12, c.monthFirst || d.month > 12 && d.day <= 12
	}
	if c.zoneOfFile == nil {
		c.zoneOfFile = d.zone
	}
}

func (c *calendar) location() *time.Location {
	for _, zone := range []*time.Location{c.zone, c.zoneOfFile} {
		if zone != nil {
			return zone
		}
	}
	return time.UTC
}

// moment returns the time that a date stands for. Without a time of day that is the day's beginning,
// or its end if so asked. An error continues a sentence that quotes the cell.
func (c *calendar) moment(d date, endOfDay bool) (time.Time, error) {
	switch {
	case d.separator == 0 || d.day == d.month:
	case c.dayFirst && c.monthFirst:
		return time.Time{}, errors.New("but some of the file's dates have the day first and some the month; write them all one way")
	case c.monthFirst:
		d.day, d.month = d.month, d.day
	case !c.dayFirst && d.separator != '.' && max(d.day, d.month) <= 12:
		return time.Time{}, errors.New("and no date in the file shows whether the day or the month comes first; say so with --date-order dmy or mdy")
	}
	wall := time.Date(d.year, time.Month(d.month), d.day, 0, 0, 0, 0, time.UTC)
	if int(wall.Month()) != d.month || wall.Day() != d.day || d.year < 1900 {
		return time.Time{}, errors.New("which is no day of the calendar from 1900 on")
	}
	if d.zone == nil && c.zone == nil && c.zoneOfFile != nil && d.sinceMidnight >= 0 {
		return time.Time{}, errors.New("which names no time zone although other dates do; give one with --timezone")
	}
	if d.zone == nil {
		d.zone = c.location()
	}
	timed := d.sinceMidnight >= 0
	if d.sinceMidnight = max(0, d.sinceMidnight); !timed && endOfDay {
		d.sinceMidnight = 24 * time.Hour
	}
	if d.zone == time.UTC {
		return wall.Add(d.sinceMidnight), nil
	}
	times := timesOf(wall.Add(d.sinceMidnight), d.zone)
	switch {
	case len(times) == 0 && !timed: // The clocks jump at midnight, and the day begins with the jump.
		return timesOf(wall.Add(d.sinceMidnight-time.Second), d.zone)[0].Add(time.Second), nil
	case len(times) == 0:
		return time.Time{}, errors.New("which the clocks skip in " + d.zone.String())
	case len(times) > 1 && timed:
		return time.Time{}, errors.New("which comes twice in " + d.zone.String() + "; add its offset, such as " + times[0].Format("-07:00"))
	}
	return times[0], nil
}

// timesOf returns the times at which the clocks of a zone show what wall shows in UTC.
func timesOf(wall time.Time, zone *time.Location) (times []time.Time) {
	for _, near := range []time.Duration{-24 * time.Hour, 24 * time.Hour} {
		_, offset := wall.Add(near).In(zone).Zone()
		t := wall.Add(-time.Duration(offset) * time.Second).In(zone)
		if _, actual := t.Zone(); actual == offset && !slices.ContainsFunc(times, t.Equal) {
			times = append(times, t)
		}
	}
	return times
}
