package jobfile

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/decimal"
)

// plannedPrefix goes before the plan's headings if the user's table has one of them already.
const plannedPrefix = "planned "

// A planColumn holds, for each job, a cell as in a table or a time.Time.
type planColumn struct {
	heading string
	cell    func(j int) any
}

// planColumns returns the user's columns and then the plan's.
func (f *File) planColumns(r *takt.Result) []planColumn {
	l, u, jobs := f.list, f.Problem.Units, f.Problem.Jobs
	at := func(t int64) any {
		if date, ok := u.Date(t); ok {
			return date
		}
		return typed + u.Time(t)
	}
	lateness := func(j int) (int64, bool) {
		due, ok := jobs[j].Due.Get()
		return r.Jobs[j].End - due, ok
	}
	own := []planColumn{
		{"start", func(j int) any { return at(r.Jobs[j].Start) }},
		{"end", func(j int) any { return at(r.Jobs[j].End) }},
		{"machine", func(j int) any { return typed + strconv.Itoa(r.Jobs[j].Pieces[0].Machine) }},
	}
	if r.Preemptive {
		own = append(own, planColumn{"pieces", func(j int) any { return f.piecesText(r.Jobs[j].Pieces) }})
	}
	if l.places[due] >= 0 {
		own = append(own, planColumn{"late by", func(j int) any {
			if late, ok := lateness(j); ok && late > 0 {
				return typed + u.Time(late)
			}
			return ""
		}})
	}
	var columns []planColumn
	if l.places[id] < 0 || l.hasEmpty(l.places[id]) {
		own = append(own, planColumn{"job id", func(j int) any { return jobs[j].ID }})
	}
	prefix := ""
	for i, heading := range l.header {
		isOwn := func(c planColumn) bool { return squeeze(heading) == squeeze(c.heading) }
		if strings.HasPrefix(heading, plannedPrefix) && slices.Contains(planHeadings, heading[len(plannedPrefix):]) || costHeading().MatchString(heading) || heading == "" && l.isEmpty(i) {
			continue // It is left from an earlier plan.
		}
		if slices.ContainsFunc(own, isOwn) {
			prefix = plannedPrefix
		}
		numeric := slices.Contains(l.places[:weight+1], i)
		columns = append(columns, planColumn{heading, func(j int) any {
			if _, whole := digitsOnly(l.cell(j, i)); numeric && (whole || !l.decimalComma && decimalMarkIn(l.cell(j, i)) == "." && !strings.Contains(l.cell(j, i), ",")) {
				return typed + l.cell(j, i)
			}
			return l.cell(j, i)
		}})
	}
	for _, c := range own {
		columns = append(columns, planColumn{prefix + c.heading, c.cell})
	}
	return append(columns, planColumn{fmt.Sprintf("cost (%s, %s)", r.Objective, machinesText(r.Machines)), func(j int) any {
		if cost, counts := f.Problem.Jobs[j].Cost(r.Objective, r.Jobs[j].End); counts {
			return typed + u.Value(r.Objective, cost)
		}
		return ""
	}})
}

var planHeadings = []string{"start", "end", "machine", "pieces", "late by", "job id"}

func (t *table) hasEmpty(column int) bool {
	for r := range t.rows() {
		if t.cell(r, column) == "" {
			return true
		}
	}
	return false
}

func machinesText(count int) string {
	if count == 1 {
		return "1 machine"
	}
	return strconv.Itoa(count) + " machines"
}

// piecesText lists the pieces of a job that has several.
func (f *File) piecesText(pieces []takt.Piece) string {
	var texts []string
	for k := 0; k < len(pieces) && len(pieces) > 1; k++ {
		texts = append(texts, f.Problem.Units.Moment(pieces[k].Start)+" to "+f.Problem.Units.Moment(pieces[k].End))
	}
	return strings.Join(texts, "; ")
}

// inOrderOfTime returns the jobs by start.
func inOrderOfTime(r *takt.Result) ([]int, error) {
	if !r.HasSchedule() {
		return nil, errors.New("there is no schedule to write")
	}
	order := make([]int, len(r.Jobs))
	for j := range order {
		order[j] = j
	}
	slices.SortFunc(order, func(a, b int) int {
		x, y := &r.Jobs[a], &r.Jobs[b]
		return cmp.Or(cmp.Compare(x.Start, y.Start), x.Pieces[0].Machine-y.Pieces[0].Machine, a-b)
	})
	return order, nil
}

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
