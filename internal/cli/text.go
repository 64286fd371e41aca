package cli

import (
	"bufio"
	"io"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/takt/takt/internal/describe"
)

// printTable lines the columns up by the width that their text takes on a terminal.
func printTable(w io.Writer, columns []describe.Column, rows int) error {
	cell := func(c describe.Column, row int) string {
		if row < 0 {
			return c.Heading
		}
		return c.Cell(row)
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
			if c.Left {
				line.WriteString(text + padding + "  ")
			} else {
				line.WriteString(padding + text + "  ")
			}
		}
		_, _ = out.WriteString(strings.TrimRight(line.String(), " ") + "\n") // Flush returns the first error.
	}
	return out.Flush()
}
