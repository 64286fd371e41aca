package takt

import (
	"math/big"
	"strconv"
	"time"

	"github.com/takt/takt/internal/decimal"
)

// Units says how people read a problem's integers. It changes messages, never schedules.
// The zero value writes the integers as they are.
type Units struct {
	TimeDecimals   int // with 2, the time 150 is written 1.5
	WeightDecimals int

	// Unit is the length of a time that is written 1: a second, minute, hour, day or week. It is 0 if
	// that is not known.
	Unit time.Duration
	// Origin is the date of time 0, in the zone to write dates in. It counts only with a Unit.
	Origin time.Time
}

// Time writes a time or a duration as a number.
func (u Units) Time(t int64) string { return decimal.Format(t, u.TimeDecimals) }

// UnitName returns "seconds", "minutes", "hours", "days", "weeks" or "".
func (u Units) UnitName() string {
	return map[time.Duration]string{
		time.Second: "seconds", time.Minute: "minutes", time.Hour: "hours", 24 * time.Hour: "days", 7 * 24 * time.Hour: "weeks",
	}[u.Unit]
}

// Date returns the date of a time. It reports false without an Origin, and beyond the year 9999.
func (u Units) Date(t int64) (time.Time, bool) {
	if u.Origin.IsZero() || u.Unit <= 0 {
		return time.Time{}, false
	}
	power, _ := decimal.Shift(1, u.TimeDecimals)
	seconds, nanoseconds := new(big.Int).Mul(big.NewInt(t), big.NewInt(int64(u.Unit))), new(big.Int)
	seconds.Div(seconds, big.NewInt(max(1, power))).DivMod(seconds, big.NewInt(1e9), nanoseconds)
	if seconds.BitLen() > 40 {
		return time.Time{}, false
	}
	date := time.Unix(u.Origin.Unix()+seconds.Int64(), int64(u.Origin.Nanosecond())+nanoseconds.Int64()).In(u.Origin.Location())
	return date, date.Year() > 0 && date.Year() <= 9999
}

// Moment writes a point in time: as a date if there is an Origin, and else as Time does. In the hours
// around a change of the clocks the date has its offset.
func (u Units) Moment(t int64) string {
	date, ok := u.Date(t)
	if !ok {
		return u.Time(t)
	}
	layout := "2006-01-02 15:04"
	if date.Second() != 0 || date.Nanosecond() != 0 {
		layout += ":05.999999999"
	}
	_, before := date.Add(-2 * time.Hour).Zone()
	if _, after := date.Add(2 * time.Hour).Zone(); after < before {
		layout += "-07:00"
	}
	return date.Format(layout)
}

// Weight writes a weight.
func (u Units) Weight(w int64) string { return decimal.Format(w, u.WeightDecimals) }

// Value writes a value or a bound of the objective.
func (u Units) Value(o Objective, v int64) string {
	switch o {
	case WeightedLate:
		return u.Weight(v)
	case Late:
		return strconv.FormatInt(v, 10)
	case Makespan, MaxLateness, Completion:
		return u.Time(v)
	default:
		return decimal.Format(v, u.TimeDecimals+u.WeightDecimals)
	}
}
