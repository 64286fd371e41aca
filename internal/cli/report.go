package cli

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/chart"
	"github.com/takt/takt/internal/describe"
)

// printSchedule prints the table, the chart and the verdict.
func printSchedule(w io.Writer, p takt.Problem, r *takt.Result, rows string, verdict []string) error {
	if len(r.Jobs) > 0 {
		if err := printTable(w, describe.Columns(p, r), len(r.Jobs)); err != nil {
			return err
		}
		width, terminal := terminalWidth(os.Stdout)
		picture := chart.Text(p, r, chart.Options{Width: width, Rows: rows}, terminal && os.Getenv("NO_COLOR") == "")
		if picture != "" {
			picture += "\n"
		}
		if _, err := fmt.Fprint(w, "\n", picture); err != nil {
			return err
		}
	}
	_, err := fmt.Fprintln(w, strings.Join(append(verdict, describe.Footer(p, r)...), "\n"))
	return err
}
