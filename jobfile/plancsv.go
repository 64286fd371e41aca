package jobfile

import (
	"cmp"
	"encoding/csv"
	"io"
	"strings"
	"time"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/decimal"
)

// asText keeps a spreadsheet from taking a text for a formula, with the apostrophe that they all know.
func asText(text string) string {
	if text == "" || !strings.ContainsRune("=+-@\t\r", rune(text[0])) || text == "-" {
		return text
	}
	if _, err := decimal.Parse(strings.ReplaceAll(text, ",", ".")); err == nil {
		return text
	}
	return "'" + text
}

// WriteCSV writes the plan in order of time, with all the columns of the job list, and with its
// separator and decimal mark. The result must be for f.Problem.
func (f *File) WriteCSV(w io.Writer, r *takt.Result) error {
	order, err := inOrderOfTime(r)
	if err != nil {
		return err
	}
	if f.list.marked {
		if _, err := io.WriteString(w, byteOrderMark); err != nil {
			return err
		}
	}
	columns, out := f.planColumns(r), csv.NewWriter(w)
	out.Comma, out.UseCRLF = cmp.Or(f.list.separator, ','), f.list.crlf
	row := make([]string, len(columns))
	for i, c := range columns {
		row[i] = asText(c.heading)
	}
	_ = out.Write(row) // Error returns the first error.
	for _, j := range order {
		for i, c := range columns {
			switch cell := c.cell(j).(type) {
			case time.Time:
				row[i] = takt.Units{Unit: time.Second, Origin: cell}.Moment(0)
			case string:
				if row[i] = asText(shown(cell)); f.list.decimalComma && strings.HasPrefix(cell, typed) {
					row[i] = strings.Replace(row[i], ".", ",", 1)
				}
			}
		}
		_ = out.Write(row)
	}
	out.Flush()
	return out.Error()
}
