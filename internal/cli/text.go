package cli

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/mattn/go-runewidth"
)

// printable quotes a user's text if a terminal would act on it instead of showing it.
func printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) }) {
		return strconv.Quote(text)
	}
	return text
}

// percent writes a share with two significant digits or more. It rounds up, so that a gap never
// looks smaller than it is.
func percent(share float64) string {
	if math.IsInf(share, 1) {
		return "unbounded"
	}
	places := 1
	for share > 0 && share*math.Pow10(places+2) < 10 {
		places++
	}
	return strconv.FormatFloat(math.Ceil(share*math.Pow10(places+2)*(1-1e-12))/math.Pow10(places), 'f', places, 64) + "%"
}

func shortTime(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// A column of a table.
type column struct {
	heading string
	left    bool // text stands left, numbers right
	cell    func(row int) string
}

// printTable lines the columns up by the width that their text takes on a terminal.
func printTable(w io.Writer, columns []column, rows int) error {
	cell := func(c column, row int) string {
		if row < 0 {
			return c.heading
		}
		return c.cell(row)
	}
	const widest = 60 // One long name should not push all rows apart.
	widths := make([]int, len(columns))
	for i, c := range columns {
		for row := -1; row < rows; row++ {
			widths[i] = min(widest, max(widths[i], runewidth.StringWidth(cell(c, row))))
		}
	}
	out, spaces := bufio.NewWriter(w), strings.Repeat(" ", widest)
	for row := -1; row < rows; row++ {
		var line strings.Builder
		for i, c := range columns {
			text := cell(c, row)
			padding := spaces[:max(0, widths[i]-runewidth.StringWidth(text))]
			if c.left {
				line.WriteString(text + padding + "  ")
			} else {
				line.WriteString(padding + text + "  ")
			}
		}
		_, _ = out.WriteString(strings.TrimRight(line.String(), " ") + "\n") // Flush returns the first error.
	}
	return out.Flush()
}
