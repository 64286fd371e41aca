package jobfile_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/takt/takt/jobfile"
)

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func saved(t *testing.T, book *excelize.File) string {
	t.Helper()
	data, err := book.WriteToBuffer()
	must(t, err)
	return data.String()
}

func TestAWorkbookSavedByLibreOfficeEqualsItsCSV(t *testing.T) {
	book, bookErr := os.ReadFile("testdata/libreoffice.xlsx")
	text, textErr := os.ReadFile("../examples/orders.csv")
	must(t, bookErr, textErr)
	if got, want := summary(read(t, string(book), options{})), summary(read(t, string(text), options{})); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestCellFormatsGiveTheMeaning(t *testing.T) {
	for _, in1904 := range []bool{false, true} {
		book := excelize.NewFile()
		must(t, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &in1904}))
		day := time.Date(2027, 1, 11, 0, 0, 0, 0, time.UTC)
		must(t, book.SetSheetRow("Sheet1", "B3", &[]any{"Job", "Duration", "Ready", "Due"}),
			book.SetSheetRow("Sheet1", "B4", &[]any{7, 0.0625, day.Add(6 * time.Hour), day}))
		for cell, format := range map[string]string{"B4": "000", "C4": "[h]:mm", "D4": "dd.mm.yyyy hh:mm", "E4": "m/d/yy"} {
			style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
			must(t, err, book.SetCellStyle("Sheet1", cell, cell, style))
		}
		if got := summary(read(t, saved(t, book), options{})); got != "007:1.5 d18 hours" {
			t.Errorf("1904 dates %v: %s", in1904, got)
		}
	}
}

func TestSheetsAndFormulas(t *testing.T) {
	book := excelize.NewFile()
	for i, sheet := range []string{"March", "April"} {
		_, err := book.NewSheet(sheet)
		must(t, err, book.SetSheetRow(sheet, "A1", &[]any{"p", "due"}), book.SetSheetRow(sheet, "A2", &[]any{1.234 + float64(i)}))
	}
	must(t, book.SetCellFormula("March", "B2", "A2*2"))
	if got := summary(read(t, saved(t, book), options{Sheet: "april"})); got != "1:2.234" {
		t.Error(got)
	}
	for sheet, want := range map[string]string{"": "choose one with --sheet", "May": `no sheet "May"`, "2": `"due" is "=A2*2"`} {
		if _, err := jobfile.Read("jobs", strings.NewReader(saved(t, book)), options{Sheet: sheet}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("sheet %q: %v", sheet, err)
		}
	}
}

func TestAWorkbookThatUnpacksTooFarIsRefused(t *testing.T) {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", Method: zip.Deflate, UncompressedSize64: 1 << 30})
	must(t, err, archive.Close())
	if _, err := jobfile.Read("jobs", &data, options{}); err == nil || !strings.Contains(err.Error(), "limit of 256 MiB") {
		t.Error(err)
	}
}
