package jobfile

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/takt/takt/internal/decimal"
)

// An amount is what a cell says.
type amount struct {
	digits int64
	places int8
	kind   kind
}

type kind uint8

const (
	absent  kind = iota
	plain        // a number
	seconds      // a length of time
	clock        // hours and minutes, in seconds
	moment       // a date, in seconds since 1970
)

func (a amount) number() decimal.Number {
	return decimal.Number{Digits: a.digits, Places: int(a.places)}
}

func amountOf(n decimal.Number, k kind) amount { return amount{n.Digits, int8(n.Places), k} }

var errNotNumber = errors.New("which is not a number")

// digitsOnly reads the commonest kind of cell.
func digitsOnly(text string) (value int64, ok bool) {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return 0, false
		}
		value = 10*value + int64(text[i]-'0')
	}
	return value, text != "" && len(text) <= 18
}

// simpleDecimal reads the next commonest: a few digits around one mark that cannot stand between thousands.
func simpleDecimal(text string) (n decimal.Number, mark byte, ok bool) {
	for i := range len(text) {
		switch c := text[i]; {
		case c >= '0' && c <= '9':
			n.Digits = 10*n.Digits + int64(c-'0')
		case mark == 0 && (c == '.' || c == ','):
			mark, n.Places = c, len(text)-1-i
		default:
			return n, 0, false
		}
	}
	ok = n.Places > 0 && n.Places != 3 && len(text) <= 14
	for ; ok && n.Places > 0 && n.Digits%10 == 0; n.Places-- {
		n.Digits /= 10
	}
	return n, mark, ok
}

// bare returns a number's text in ASCII, without the spaces or apostrophes between groups of three.
func bare(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r <= '\'' || r > '~' }) {
		return text
	}
	text = strings.Map(func(r rune) rune {
		switch {
		case r == '−':
			return '-'
		case r >= '！' && r <= '～':
			return r - '！' + '!'
		case unicode.IsSpace(r) || r == '\'' || r == '’':
			return ' '
		}
		return r
	}, text)
	if end := strings.IndexAny(text+".", ".,"); strings.Contains(text[:end], " ") && grouped(text[:end], " ") {
		return strings.ReplaceAll(text[:end], " ", "") + text[end:]
	}
	return text
}

// grouped reports whether the text is a whole number in groups of three.
func grouped(text, mark string) bool {
	first := true
	for group := range strings.SplitSeq(strings.TrimLeft(text, "+-"), mark) {
		if _, ok := digitsOnly(group); !ok || len(group) > 3 || !first && len(group) < 3 || first && group[0] == '0' {
			return false
		}
		first = false
	}
	return true
}

// decimalMarkIn returns the decimal mark that a number's text shows, "?" if its one mark could also
// stand between thousands, or "" if it has no mark or is no number.
func decimalMarkIn(text string) string {
	point, comma := strings.LastIndexByte(text, '.'), strings.LastIndexByte(text, ',')
	last, other := ".", ","
	if comma > point {
		last, other = ",", "."
	}
	switch at := max(point, comma); {
	case at < 0 || strings.Trim(text, "0123456789.,+-eE") != "":
		return ""
	case min(point, comma) >= 0 && grouped(text[:at], other):
		return last
	case strings.Count(text, last) > 1 && grouped(text, last):
		return other
	case min(point, comma) >= 0 || strings.Count(text, last) > 1:
		return ""
	case grouped(text, last):
		return "?"
	}
	return last
}

// A reader turns cells into amounts, by the conventions of the whole file.
type reader struct {
	midnights int    // the dates read that have the time 00:00
	mark      string // the decimal mark for the cells that do not show theirs; "" if it is not known
	calendar
	rounded    int // cells with more digits than they can mean
	firstRound string
}

func (r *reader) number(text string) (decimal.Number, error) {
	if raw, ok := strings.CutPrefix(text, typed); ok {
		return r.exact(raw)
	}
	if value, ok := digitsOnly(text); ok {
		return decimal.Number{Digits: value}, nil
	}
	text = bare(text)
	mark := decimalMarkIn(text)
	if mark == "?" {
		if mark = r.mark; mark == "" {
			return decimal.Number{}, errors.New("which could be a decimal or a number of thousands; say which mark is the decimal one with --decimal point or --decimal comma")
		}
	}
	switch mark {
	case ",":
		text = strings.ReplaceAll(strings.ReplaceAll(text, ".", ""), ",", ".")
	case ".":
		text = strings.ReplaceAll(text, ",", "")
	}
	return r.exact(text)
}

// exact reads a number with a decimal point. One with 15 digits or more, most of them decimals, is a
// spreadsheet's binary fraction. It is rounded to 12 digits if that removes the noise, and else to 6
// decimals or digits.
func (r *reader) exact(text string) (decimal.Number, error) {
	n, err := decimal.Parse(text)
	if errors.Is(err, decimal.ErrSyntax) {
		return n, errNotNumber
	}
	if err == nil && (n.Places < 8 || max(n.Digits, -n.Digits) < 1e14) {
		return n, nil
	}
	x, _ := strconv.ParseFloat(text, 64)
	if math.Abs(x) >= 1e10 {
		return n, errors.New("beyond the limit of 18 digits")
	}
	if n, err = decimal.Parse(strconv.FormatFloat(x, 'e', 11, 64)); math.Abs(x) < 1e-12 {
		n = decimal.Number{}
	} else if err != nil || max(n.Digits, -n.Digits) >= 1e10 {
		n, _ = decimal.Parse(strconv.FormatFloat(x, 'f', min(12, max(6, 5-int(math.Floor(math.Log10(math.Abs(x)))))), 64))
	}
	if r.rounded++; r.rounded == 1 {
		r.firstRound = fmt.Sprintf("%.40s was read as %s", text, decimal.Format(n.Digits, n.Places))
	}
	return n, nil
}

// length reads 1h30m, 90 min or 2 days, in seconds.
func (r *reader) length(text string) (total decimal.Number, err error) {
	text, negative := strings.CutPrefix(strings.ToLower(text), "-")
	for previous := time.Duration(math.MaxInt64); text != ""; {
		from := strings.IndexFunc(text, unicode.IsLetter)
		if from <= 0 {
			return total, errNotNumber
		}
		to := from + strings.IndexFunc(text[from:]+" ", func(r rune) bool { return !unicode.IsLetter(r) })
		unit := units()[text[from:to]]
		n, err := r.number(strings.TrimSpace(text[:from]))
		if unit == 0 || unit >= previous || n.Digits < 0 {
			return total, errNotNumber
		} else if err != nil {
			return total, err
		}
		var ok bool
		if total, ok = total.Plus(n, int64(unit/time.Second)); !ok {
			return total, errors.New("beyond the limit of 18 digits")
		}
		text, previous = strings.TrimLeft(text[to:], ". \u00a0"), unit
	}
	if negative {
		total.Digits = -total.Digits
	}
	return total, nil
}

// clockTime reads h:mm or h:mm:ss, in seconds. The hours may exceed 24.
func clockTime(text string) (total decimal.Number, ok bool) {
	if first := strings.IndexByte(text, ':'); first < 0 || first > 9 || strings.Count(text, ":") > 2 {
		return total, false
	}
	k := -1
	for part := range strings.SplitSeq(text, ":") {
		k++
		whole, _, fraction := strings.Cut(part, ".")
		value, ok := digitsOnly(whole)
		n, err := decimal.Parse(part)
		if !ok || err != nil || fraction && k < 2 || n.Places > 9 || k > 0 && (len(whole) != 2 || value > 59) {
			return total, false
		}
		total, _ = total.Plus(n, [...]int64{3600, 60, 1}[k])
	}
	return total, true
}

// amount reads a cell of a field. An error continues a sentence that quotes the cell.
func (r *reader) amount(text string, f field) (amount, error) {
	if value, ok := digitsOnly(text); ok {
		return amount{value, 0, plain}, nil
	}
	if text == "" || text == "-" || text == "—" || text == "–" {
		return amount{}, nil
	}
	if n, _, ok := simpleDecimal(text); ok {
		return amountOf(n, plain), nil
	}
	if d, ok := parseDate(text); ok && f >= release && f != weight {
		if d.sinceMidnight == 0 {
			r.midnights++
		}
		t, err := r.moment(d, f != release)
		return amount{t.UnixMilli(), 3, moment}, err
	}
	n, err := r.number(text)
	if !errors.Is(err, errNotNumber) || f == weight {
		return amountOf(n, plain), err
	}
	if n, ok := clockTime(text); ok {
		return amountOf(n, clock), nil
	}
	if n, err = r.length(text); !errors.Is(err, errNotNumber) {
		return amountOf(n, seconds), err
	}
	if f >= release {
		return amount{}, errors.New("which is not a number or a date")
	}
	return amount{}, errors.New("which is not a number or a duration such as 1h30m")
}
