package jobfile

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/decimal"
)

// WriteXLSX is WriteCSV for a workbook, whose cells are numbers, dates and text, and never formulas.
func (f *File) WriteXLSX(w io.Writer, r *takt.Result) error {
	const sheet = "Plan"
	order, err := inOrderOfTime(r)
	if err != nil {
		return err
	}
	if len(order) >= excelize.TotalRows {
		return fmt.Errorf("a sheet holds at most %d jobs; write CSV instead", excelize.TotalRows-1)
	}
	book, columns := excelize.NewFile(), f.planColumns(r)
	defer func() { _ = book.Close() }()
	bold, boldErr := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	minutes, minutesErr := book.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm")})
	if err := errors.Join(boldErr, minutesErr, book.SetSheetName(book.GetSheetName(0), sheet)); err != nil {
		return err
	}
	out, err := book.NewStreamWriter(sheet)
	if err != nil {
		return err
	}
	row := make([]any, len(columns))
	for i, c := range columns {
		width := len([]rune(c.heading))
		for _, j := range order[:min(len(order), 200)] {
			text, isText := c.cell(j).(string)
			if !isText {
				text = "2026-12-31 08:00"
			}
			width = max(width, len([]rune(text)))
		}
		row[i], err = excelize.Cell{StyleID: bold, Value: c.heading}, errors.Join(err, out.SetColWidth(i+1, i+1, float64(min(width+3, 60))))
	}
	err = errors.Join(err, out.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}), out.SetRow("A1", row))
	for k := 0; k < len(order) && err == nil; k++ {
		for i, c := range columns {
			if row[i] = workbookCell(c.cell(order[k]), minutes); tooLong(row[i]) {
				return fmt.Errorf("%q of job %.40q is too long for a cell; write CSV instead", c.heading, r.Jobs[order[k]].ID)
			}
		}
		err = out.SetRow("A"+strconv.Itoa(k+2), row)
	}
	if err := errors.Join(err, out.Flush()); err != nil {
		return err
	}
	return book.Write(w)
}

func tooLong(cell any) bool {
	text, ok := cell.(string)
	return ok && len(text) > excelize.TotalCellChars && len([]rune(text)) > excelize.TotalCellChars
}

// workbookCell keeps as text what a spreadsheet's number or date could not hold exactly.
func workbookCell(cell any, dateStyle int) any {
	if date, ok := cell.(time.Time); ok {
		text := takt.Units{Unit: time.Second, Origin: date}.Moment(0)
		wall, err := time.Parse("2006-01-02 15:04", text)
		if err != nil || wall.Year() <= 1900 {
			return text
		}
		return excelize.Cell{StyleID: dateStyle, Value: wall}
	}
	text := cell.(string)
	if n, err := decimal.Parse(shown(text)); err == nil && strings.HasPrefix(text, typed) && max(n.Digits, -n.Digits) < 1e14 && (shown(text)[0] != '0' || n.Places > 0 || n.Digits == 0) {
		number, _ := strconv.ParseFloat(shown(text), 64)
		return number
	}
	if text == "" {
		return nil
	}
	return shown(text)
}
