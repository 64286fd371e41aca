// Package decimal reads and writes decimal numbers exactly.
package decimal

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// MaxPlaces is the most decimal places that a number may have.
const MaxPlaces = 18

// Errors of Parse.
var (
	ErrSyntax = errors.New("not a number")
	ErrRange  = errors.New("more than 18 digits")
)

// A Number is Digits / 10^Places, with as few places as possible.
type Number struct {
	Digits int64
	Places int
}

// Parse reads a number such as 12, -0.50 or 1.5e3.
func Parse(text string) (Number, error) {
	var n Number
	negative := strings.HasPrefix(text, "-")
	if negative || strings.HasPrefix(text, "+") {
		text = text[1:]
	}
	digits, zeros, point, tooLong := 0, 0, false, false
scan:
	for i := range len(text) {
		switch c := text[i]; {
		case c >= '0' && c <= '9':
			digits++
			zeros++ // Trailing zeros wait, so that 1.5000… never overflows.
			if point {
				n.Places++
			}
			if c != '0' {
				shifted, ok := Shift(n.Digits, zeros)
				tooLong = tooLong || !ok || shifted >= 1e18
				n.Digits, zeros = shifted+int64(c-'0'), 0
			}
		case c == '.' && !point:
			point = true
		case c == 'e' || c == 'E':
			exponent, err := strconv.ParseInt(text[i+1:], 10, 16)
			if err != nil {
				return Number{}, ErrSyntax
			}
			n.Places -= int(exponent)
			break scan
		default:
			return Number{}, ErrSyntax
		}
	}
	if digits == 0 {
		return Number{}, ErrSyntax
	}
	if n.Digits == 0 && !tooLong {
		return Number{}, nil
	}
	n.Places -= zeros
	whole, ok := Shift(n.Digits, -n.Places)
	if tooLong || !ok || whole > 1e18 || n.Places > MaxPlaces {
		return Number{}, ErrRange
	}
	if negative {
		whole = -whole
	}
	return Number{whole, max(0, n.Places)}, nil
}

// Shift returns v·10^places, or v if places is negative. It reports false on overflow.
func Shift(v int64, places int) (int64, bool) {
	for ; places > 0 && v != 0; places-- {
		if v > math.MaxInt64/10 || v < math.MinInt64/10 {
			return 0, false
		}
		v *= 10
	}
	return v, true
}

// At returns the number as an integer with the given places, no fewer than its own.
func (n Number) At(places int) (int64, bool) { return Shift(n.Digits, places-n.Places) }

// Append writes v / 10^places without trailing zeros.
func Append(out []byte, v int64, places int) []byte {
	for ; places > 0 && v%10 == 0; places-- {
		v /= 10
	}
	if places <= 0 {
		return strconv.AppendInt(out, v, 10)
	}
	digits, negative := strings.CutPrefix(strconv.FormatInt(v, 10), "-")
	if negative {
		out = append(out, '-')
	}
	digits = strings.Repeat("0", max(0, places+1-len(digits))) + digits
	point := len(digits) - places
	return append(append(append(out, digits[:point]...), '.'), digits[point:]...)
}

// Format returns v / 10^places without trailing zeros.
func Format(v int64, places int) string { return string(Append(nil, v, places)) }

// Times returns a·b, and false on overflow.
func Times(a, b int64) (int64, bool) {
	product := a * b
	return product, a == 0 || product/a == b && product != math.MinInt64
}

// Plus returns n + m·factor, and false if that has more than 18 digits.
func (n Number) Plus(m Number, factor int64) (Number, bool) {
	places := max(n.Places, m.Places)
	a, okA := n.At(places)
	b, okB := m.At(places)
	b, ok := Times(b, factor)
	if !ok || !okA || !okB || max(a, -a, b, -b) > 1e18 {
		return Number{}, false
	}
	for n = (Number{a + b, places}); n.Places > 0 && n.Digits%10 == 0; {
		n = Number{n.Digits / 10, n.Places - 1}
	}
	return n, true
}
