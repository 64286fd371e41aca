package jobfile

import (
	"archive/zip"
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// maxUnpacked is the most that a workbook may hold once it is unpacked.
const maxUnpacked = 256 << 20

// maxCalculated is how many formulas without a result are tried, to see if the workbook was ever calculated.
const maxCalculated = 20

// A workbook is an open xlsx file.
type workbook struct {
	*excelize.File
	name   string
	epoch  time.Time
	styles map[int]style

	calculated int
}

// A style is what a cell's number format says about its meaning.
type style struct{ date, time, padded bool }

func readWorkbook(name string, data []byte, wanted string, score scorer) (t *table, err error) {
	defer func() { // The library does not expect every kind of damage.
		if cause := recover(); cause != nil {
			t, err = nil, fileError(name, "the workbook is damaged: %v", cause)
		}
	}()
	w, err := openWorkbook(name, data)
	if err != nil {
		return nil, err
	}
	defer func() { _ = w.Close() }()
	sheet, err := w.chooseSheet(wanted, score)
	if err != nil {
		return nil, err
	}
	if t, err = w.readSheet(sheet, score); err == nil && len(w.GetSheetList()) > 1 && wanted == "" {
		t.note("read the sheet %q; --sheet chooses another", sheet)
	}
	return t, err
}

func openWorkbook(name string, data []byte) (*workbook, error) {
	if bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return nil, fileError(name, "this is an old .xls workbook, or one with a password; save it as plain .xlsx")
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fileError(name, "this is not a whole xlsx workbook: %v", err)
	}
	var size uint64
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, maxUnpacked+1); size > maxUnpacked {
			return nil, fileError(name, "unpacked, the workbook is beyond the limit of %d MiB; save the sheet as CSV", maxUnpacked>>20)
		}
	}
	if !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return strings.HasSuffix(strings.ToLower(part.Name), "workbook.xml") }) {
		return nil, fileError(name, "this archive is not an xlsx workbook; save the sheet as .xlsx or CSV")
	}
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxUnpacked})
	if err != nil {
		return nil, fileError(name, "the workbook cannot be read: %v", err)
	}
	w := &workbook{File: file, name: name, epoch: time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC), styles: map[int]style{}}
	if props, err := file.GetWorkbookProps(); err == nil && props.Date1904 != nil && *props.Date1904 {
		w.epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	return w, nil
}

// findHeader returns the row, from 0, that looks most like a header, and its score.
func (w *workbook) findHeader(sheet string, score scorer) (row, best int) {
	rows, err := w.Rows(sheet)
	if err != nil {
		return -1, 0
	}
	defer func() { _ = rows.Close() }()
	row = -1
	for r := 0; r < headerSearch && rows.Next(); r++ {
		cells, _ := rows.Columns()
		if cells = tidy(cells); len(cells) > 0 && (row < 0 || score(cells) > best) {
			row, best = r, score(cells)
		}
	}
	return row, best
}

// chooseSheet takes the wanted sheet, or else the one visible sheet that has a header.
func (w *workbook) chooseSheet(wanted string, score scorer) (string, error) {
	all := w.GetSheetList()
	if wanted != "" {
		at := slices.IndexFunc(all, func(sheet string) bool { return strings.EqualFold(sheet, wanted) })
		if number, err := strconv.Atoi(wanted); at < 0 && err == nil {
			at = number - 1
		}
		if at < 0 || at >= len(all) {
			return "", fileError(w.name, "there is no sheet %q among %s", wanted, quoted(all))
		}
		return all[at], nil
	}
	fitting := slices.DeleteFunc(slices.Clone(all), func(sheet string) bool {
		visible, _ := w.GetSheetVisible(sheet)
		_, best := w.findHeader(sheet, score)
		return !visible || best == 0
	})
	switch {
	case len(fitting) > 1:
		return "", fileError(w.name, "the sheets %s could each be meant; choose one with --sheet", quoted(fitting))
	case len(all) == 0:
		return "", fileError(w.name, "the workbook has no sheet")
	}
	return append(fitting, all...)[0], nil
}

func (w *workbook) readSheet(sheet string, score scorer) (*table, error) {
	header, _ := w.findHeader(sheet, score)
	rows, err := w.GetRows(sheet, excelize.Options{RawCellValue: true})
	if err == nil { // Streaming stops at damage without a word; loading the sheet reports it.
		_, err = w.GetSheetDimension(sheet)
	}
	merged, mergedErr := w.GetMergeCells(sheet, true)
	if err != nil || mergedErr != nil {
		return nil, fileError(w.name, "the sheet %q is damaged: %v", sheet, []error{err, mergedErr})
	}
	if header < 0 || header >= len(rows) {
		return nil, fileError(w.name, `the sheet %q is empty; it needs a header with at least "duration"`, sheet)
	}
	width := 0
	for r, cells := range rows[header:] {
		for c := range cells {
			cells[c] = w.cell(sheet, c, header+r, cells[c])
		}
		width = max(width, len(tidy(cells)))
	}
	spreadMerged(rows, header, merged)
	t, err := newSheetTable(w.name, append(rows[header], make([]string, max(0, width-len(rows[header])))...), header+1, len(rows))
	for r := header + 1; r < len(rows) && err == nil; r++ {
		err = t.addSheetRow(r+1, rows[r])
	}
	if err == nil && slices.ContainsFunc(rows[:header], func(cells []string) bool { return len(tidy(cells)) > 0 }) {
		t.note("the header is on line %d; the text above it is left out", header+1)
	}
	return t, err
}

// spreadMerged gives a cell that is merged downwards to every row that it spans.
func spreadMerged(rows [][]string, header int, merged []excelize.MergeCell) {
	for _, m := range merged {
		column, first, _ := excelize.CellNameToCoordinates(m.GetStartAxis())
		_, last, _ := excelize.CellNameToCoordinates(m.GetEndAxis())
		for r := first; first > header+1 && column > 0 && r < min(last, len(rows)) && column <= len(rows[first-1]); r++ {
			if len(tidy(rows[r])) > 0 {
				rows[r] = append(rows[r], make([]string, max(0, column-len(rows[r])))...)
				rows[r][column-1] = rows[first-1][column-1]
			}
		}
	}
}

// cell turns a raw value into the text that the other formats would have for it.
func (w *workbook) cell(sheet string, column, row int, raw string) string {
	x, err := strconv.ParseFloat(raw, 64)
	if raw != "" && (err != nil || math.IsNaN(x) || math.IsInf(x, 0)) {
		return strings.ReplaceAll(raw, "\x00", "\ufffd")
	}
	address, _ := excelize.CoordinatesToCellName(column+1, row+1)
	kind, _ := w.GetCellType(sheet, address)
	switch {
	case kind == excelize.CellTypeBool:
		return map[string]string{"0": "FALSE", "1": "TRUE"}[raw]
	case raw == "" && kind == excelize.CellTypeFormula && w.calculated < maxCalculated:
		w.calculated++ // A formula that gives "" looks like one that was never calculated.
		if value, _ := w.CalcCellValue(sheet, address); value == "" {
			return ""
		}
		formula, _ := w.GetCellFormula(sheet, address)
		return "=" + formula
	case kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber:
		return raw
	case raw == "": // A formula that was never calculated must not pass for an empty cell.
		if formula, _ := w.GetCellFormula(sheet, address); formula != "" {
			return "=" + formula
		}
		return ""
	}
	index, _ := w.GetCellStyle(sheet, address)
	s, whole := w.style(index), int64(math.Round(x*86400))
	switch {
	case s.date && x >= 0 && x < 3e6:
		layout := time.DateTime
		if !s.time && whole%86400 == 0 {
			layout = time.DateOnly
		}
		return w.epoch.AddDate(0, 0, int(whole/86400)).Add(time.Duration(whole%86400) * time.Second).Format(layout)
	case s.time && x >= 0 && x < 4e4:
		return fmt.Sprintf("%d:%02d:%02d", whole/3600, whole/60%60, whole%60)
	case s.padded && x == math.Trunc(x):
		formatted, _ := w.GetCellValue(sheet, address)
		return formatted
	}
	return typed + raw
}

func (w *workbook) style(index int) style {
	s, known := w.styles[index]
	if known {
		return s
	}
	if found, err := w.GetStyle(index); err == nil && found.CustomNumFmt != nil {
		literal := regexp.MustCompile(`"[^"]*"|\\.|_.|\[[^hms\]][^\]]*\]|\[magenta\]|general|am/pm`)
		code := literal.ReplaceAllString(strings.ToLower(*found.CustomNumFmt), "")
		s = style{date: strings.ContainsAny(code, "dy"), time: strings.ContainsAny(code, "hs"), padded: len(code) > 1 && strings.Trim(code, "0") == ""}
	} else if err == nil { // the built-in formats
		n := found.NumFmt
		s = style{date: n >= 14 && n <= 17 || n == 22 || n >= 27 && n <= 31 || n == 36 || n >= 50 && n <= 58, time: n >= 18 && n <= 22 || n >= 45 && n <= 47}
	}
	w.styles[index] = s
	return s
}
