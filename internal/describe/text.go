// Package describe puts results into words and columns, for the terminal and for pages alike.
package describe

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// Printable quotes a user's text if a terminal would act on it instead of showing it.
func Printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) }) {
		return strconv.Quote(text)
	}
	return text
}

// Percent writes a share with two significant digits or more. It rounds up, so that a gap never
// looks smaller than it is.
func Percent(share float64) string {
	if math.IsInf(share, 1) {
		return "unbounded"
	}
	places := 1
	for share > 0 && share*math.Pow10(places+2) < 10 {
		places++
	}
	return strconv.FormatFloat(math.Ceil(share*math.Pow10(places+2)*(1-1e-12))/math.Pow10(places), 'f', places, 64) + "%"
}

// ShortTime writes milliseconds or seconds.
func ShortTime(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}

// Count writes a number with its noun.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
