package jobfile

import (
	"cmp"
	"math"
	"strings"
	"time"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/decimal"
	"github.com/takt/takt/internal/instance"
)

// amounts holds the numeric columns of a sheet. A column that the sheet lacks is nil.
type amounts [weight + 1][]amount

func (a *amounts) at(row int, f field) amount {
	if a[f] == nil {
		return amount{}
	}
	return a[f][row]
}

// newReader settles the decimal mark and the order of day and month, from the given columns.
func newReader(t *table, columns []int, o *Options) reader {
	r := reader{mark: map[string]string{"point": ".", "comma": ","}[o.Decimal]}
	r.calendar = calendar{dayFirst: o.DateOrder == "dmy", monthFirst: o.DateOrder == "mdy", settled: o.DateOrder != "", zone: o.Timezone}
	seen, doubtfulComma := [128]bool{}, false
	for _, column := range columns {
		for row := 0; column >= 0 && row < t.rows(); row++ {
			text := t.cell(row, column)
			if _, whole := digitsOnly(text); whole || text == "" || strings.HasPrefix(text, typed) {
				continue
			}
			if _, mark, ok := simpleDecimal(text); ok {
				seen[mark] = true
			} else if d, ok := parseDate(text); ok {
				r.observe(d)
			} else if mark := decimalMarkIn(bare(strings.TrimRightFunc(text, func(r rune) bool { return r < '0' || r > '9' }))); mark != "" {
				seen[mark[0]], doubtfulComma = true, doubtfulComma || mark == "?" && strings.Contains(text, ",")
			}
		}
	}
	switch {
	case r.mark != "" || seen['.'] && seen[',']:
	case seen[',']:
		r.mark = ","
	case seen['.'] || !doubtfulComma && (t.separator == ',' || t.separator == 0): // as in a clean file
		r.mark = "."
	}
	return r
}

// parse reads the numeric columns.
func (s *sheet) parse(r *reader) (all amounts) {
	for f := range field(len(all)) {
		if s.places[f] < 0 {
			continue
		}
		all[f], r.midnights = make([]amount, s.rows()), 0
		dates := 0
		for row := range all[f] {
			a, err := r.amount(s.text(row, f), f)
			if err != nil {
				s.fail(row, f, "is %.40q, %v", shown(s.text(row, f)), err)
				a = amount{kind: plain}
			} else if a.digits < 0 && a.kind != moment && f != due && f != deadline {
				s.fail(row, f, "is %s; it cannot be negative", shown(s.text(row, f)))
			}
			if all[f][row] = a; a.kind == moment {
				dates++
			}
		}
		if f != release && dates > 0 && r.midnights == dates {
			s.note("every %q is at 00:00, the beginning of its day; for the end of the day, give dates without a time", s.heading(f))
		}
	}
	if r.rounded > 0 {
		s.note("numbers with 15 digits or more were taken for spreadsheet fractions and rounded, %d in all: %s", r.rounded, r.firstRound)
	}
	return all
}

// origin returns the time that counts as 0, or the zero Time if the plan has no dates.
func (s *sheet) origin(all *amounts, r *reader, o *Options) (time.Time, error) {
	switch d, ok := parseDate(o.Origin); {
	case o.Origin == "now":
		return time.Now().In(cmp.Or(o.Timezone, time.Local)).Truncate(time.Minute), nil
	case ok:
		if r.observe(d); d.zone == nil && d.sinceMidnight >= 0 {
			d.zone = r.location()
		}
		t, err := r.moment(d, false)
		if err != nil {
			return t, fileError(s.name, "the origin is %q, %v", o.Origin, err)
		}
		return t.In(r.location()), nil
	case o.Origin != "":
		return time.Time{}, fileError(s.name, `the origin is %q, which is not a date such as "2026-12-31 08:00"`, o.Origin)
	}
	first := int64(instance.Never)
	for _, a := range all[release] {
		if a.kind == moment {
			first = min(first, a.digits)
		}
	}
	if first != instance.Never {
		return time.UnixMilli(first).In(r.location()), nil
	}
	for f := due; f <= deadline; f++ {
		for row, a := range all[f] {
			if a.kind == moment {
				s.fail(row, f, `is a date, so the plan needs a time to begin; give one with --origin "2026-12-31 08:00" or --origin now`)
				return time.Time{}, s.errs.joined()
			}
		}
	}
	return time.Time{}, nil
}

// toSeconds expresses every time in seconds from the origin. Plain numbers have the unit of their
// column, or else the given one.
func (s *sheet) toSeconds(all *amounts, origin time.Time, unit time.Duration) {
	for f, column := range all[:weight] {
		dated := false
		for _, a := range column {
			dated = dated || a.kind == moment
		}
		for row, a := range column {
			n, factor, ok := a.number(), int64(cmp.Or(s.units[f], unit)/time.Second), true
			switch {
			case a.kind == absent || a.kind == plain && a.digits == 0:
				continue
			case dated && a.kind != moment:
				s.fail(row, field(f), "is %q, but other cells of the column are dates; write it as a date too", shown(s.text(row, field(f))))
			case a.kind == moment:
				if n, _ = (decimal.Number{}).Plus(decimal.Number{Digits: a.digits - origin.UnixMilli(), Places: 3}, 1); field(f) == release && n.Digits < 0 {
					n = decimal.Number{}
				}
			case a.kind == clock && field(f) >= release && !origin.IsZero():
				s.fail(row, field(f), "is %q, which could be a time of day or a time from the start; add the date", s.text(row, field(f)))
			case a.kind == plain && factor == 0:
				s.fail(row, field(f), "is %s, but other times have units or dates; say what plain numbers mean with --unit h, min, s or d", shown(s.text(row, field(f))))
				return
			case a.kind == plain:
				n, ok = decimal.Number{}.Plus(n, factor)
			}
			if column[row] = amountOf(n, seconds); !ok {
				s.fail(row, field(f), "is beyond the limit of 18 digits, counted in seconds")
			}
		}
	}
}

// align gives the columns one number of decimals, and returns it.
func (s *sheet) align(all *amounts, from, to field) (places int) {
	for _, column := range all[from : to+1] {
		for _, a := range column {
			places = max(places, int(a.places))
		}
	}
	for f := from; f <= to && places > 0; f++ {
		for row, a := range all[f] {
			digits, ok := a.number().At(places)
			if all[f][row].digits = digits; !ok {
				s.fail(row, f, "is %s, which with the file's %d decimals is beyond the limit of 18 digits", shown(s.text(row, f)), places)
			}
		}
	}
	return places
}

// fromSeconds expresses aligned seconds in the wanted unit if they are short decimals there, and else
// in the next finer one in which they are.
func (s *sheet) fromSeconds(all *amounts, places int, wanted time.Duration) takt.Units {
	var common int64
	for _, column := range all[:weight] {
		for _, a := range column {
			common = instance.GCD(common, max(a.digits, -a.digits))
		}
	}
	for _, unit := range []time.Duration{wanted, time.Hour, time.Minute} {
		if unit == 0 || wanted != 0 && unit > wanted {
			continue
		}
		shared := instance.GCD(int64(unit/time.Second), common)
		for more, power := 0, int64(1); more <= 2 || unit == wanted && more <= 6; more, power = more+1, 10*power {
			if divisor := int64(unit/time.Second) / shared; power%divisor == 0 && places+more <= decimal.MaxPlaces {
				s.rescale(all, shared, power/divisor)
				return takt.Units{TimeDecimals: places + more, Unit: unit}
			}
		}
	}
	return takt.Units{TimeDecimals: places, Unit: time.Second}
}

func (s *sheet) rescale(all *amounts, divisor, factor int64) {
	for f, column := range all[:weight] {
		for row, a := range column {
			var ok bool
			if column[row].digits, ok = decimal.Times(a.digits/divisor, factor); !ok {
				s.fail(row, field(f), "is beyond the limit of 18 digits")
			}
		}
	}
}

// watchForSerials speaks up if all releases and due dates look like dates that lost their format. A
// spreadsheet counts those in days since 1900.
func (s *sheet) watchForSerials(all *amounts, refuse bool) {
	const year2020, year2050 = 43831, 54789
	firstRow, firstField := -1, release
	for f := release; f <= deadline; f++ {
		for row, a := range all[f] {
			if a.kind == absent {
				continue
			}
			if days := float64(a.digits) / math.Pow10(int(a.places)); a.kind != plain || days < year2020 || days > year2050 {
				return
			}
			if firstRow < 0 {
				firstRow, firstField = row, f
			}
		}
	}
	if firstRow >= 0 && refuse {
		s.fail(firstRow, firstField, "is %s, which looks like a spreadsheet's number for a date; format the column as dates, or say with --unit what the numbers count",
			shown(s.text(firstRow, firstField)))
	} else if firstRow >= 0 {
		s.note("column %q looks like a spreadsheet's numbers for dates, but was read as plain times; format it as dates if it is", s.heading(firstField))
	}
}

// scale turns all amounts into integers, and returns what those mean.
func (s *sheet) scale(all *amounts, r *reader, o *Options) (u takt.Units, err error) {
	origin, err := s.origin(all, r, o)
	if err != nil {
		return u, err
	}
	unit, mixed := cmp.Or(o.Unit, s.units[duration], s.units[minDuration], s.units[maxDuration]), false
	for f, column := range all[:weight] {
		mixed = mixed || s.units[f] != 0 && s.units[f] != unit
		for _, a := range column {
			mixed = mixed || a.kind > plain
		}
	}
	s.watchForSerials(all, unit >= time.Hour && o.Unit == 0)
	if mixed || !origin.IsZero() {
		s.toSeconds(all, origin, unit)
		u = s.fromSeconds(all, s.align(all, duration, deadline), unit)
		if u.Origin = origin; unit != 0 && u.Unit != unit {
			s.note("some times are no short decimals in %s, so results are in %s", takt.Units{Unit: unit}.UnitName(), u.UnitName())
		}
	} else {
		u = takt.Units{TimeDecimals: s.align(all, duration, deadline), Unit: unit}
	}
	if !origin.IsZero() && o.Origin == "" {
		s.note("the plan begins at the first release, %s; --origin says otherwise", u.Moment(0))
	}
	for row, a := range all[weight] {
		if a.kind == absent {
			all[weight][row].digits = 1
		}
	}
	u.WeightDecimals = s.align(all, weight, weight)
	return u, nil
}
