package jobfile_test

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/takt/takt"
	"github.com/takt/takt/jobfile"
)

type writer = func(*jobfile.File, io.Writer, *takt.Result) error

func planOf(t *testing.T, f *jobfile.File, write writer) (*takt.Result, string) {
	t.Helper()
	r, err := takt.Solve(t.Context(), f.Problem, takt.Options{})
	must(t, err)
	var out bytes.Buffer
	must(t, write(f, &out, r))
	return r, out.String()
}

// cost returns the value of a plan that must be valid, and the value that it claims.
func cost(t *testing.T, f *jobfile.File, content string) (actual, claimed string) {
	t.Helper()
	plan, err := f.ReadPlan("plan", strings.NewReader(content))
	must(t, err)
	report, err := takt.Check(plan.Problem, plan.Jobs)
	if err != nil || !report.Valid() {
		t.Fatalf("%.300q: %v, %v", content, report, err)
	}
	return plan.Problem.Units.Value(report.Objective, report.Value), plan.Value
}

func TestEveryPlanReadsBack(t *testing.T) {
	for _, c := range []struct {
		content string
		options
	}{
		{"p,r,w\n4,0,1\n1,1,9.5\n0,2,1", options{}},
		{"id;p;r;d;start\n=1+1;4,125;0;1;x\n007;1;1;1,5;y\n'q;2;0;9;z\n-a;1;0;9;", options{}},
		{"Order,Hours,Ready,Due\na,4,2027-01-11 06:00,2027-01-11\nb,0:20,2027-01-11 07:00:30,2027-01-11 07:10", options{}},
		{"hours,r,d\n1,2027-10-31 01:30,2027-10-31 01:45\n1,2027-10-31 01:40,2027-10-31 01:45", options{Timezone: zone(t, "Europe/Berlin")}},
		{`[{"id": "a;b", "p": 1.234}, {"id": "c", "p": 1, "after": ["a;b"], "due": 0}]`, options{}},
	} {
		for _, shape := range []takt.Problem{{}, {Machines: 2, Objective: takt.Makespan}, {Preemptive: true, Objective: takt.WeightedCompletion}} {
			f := read(t, c.content, c.options)
			f.Problem.Machines, f.Problem.Preemptive, f.Problem.Objective = shape.Machines, shape.Preemptive, shape.Objective
			for _, write := range []writer{(*jobfile.File).WriteCSV, (*jobfile.File).WriteXLSX, (*jobfile.File).WriteJSON} {
				r, content := planOf(t, f, write)
				want := f.Problem.Units.Value(r.Objective, r.Value)
				if actual, claimed := cost(t, f, content); actual != want || claimed != want {
					t.Errorf("%.300q costs %s and claims %s; want %s", content, actual, claimed, want)
				}
			}
		}
	}
}

func TestAPlanKeepsTheColumnsAndTheDialect(t *testing.T) {
	f := read(t, "\xef\xbb\xbfJob;Note;p\r\n=cmd();@x;2,5\r\n007;-3;1\r\n", options{})
	_, got := planOf(t, f, (*jobfile.File).WriteCSV)
	if want := "\xef\xbb\xbfJob;Note;p;start;end;machine;cost (weighted-completion, 1 machine)\r\n007;-3;1;0;1;1;1\r\n'=cmd();'@x;2,5;1;3,5;1;3,5\r\n"; got != want {
		t.Errorf("got %q", got)
	}
	_, content := planOf(t, f, (*jobfile.File).WriteXLSX)
	book, err := excelize.OpenReader(strings.NewReader(content))
	must(t, err)
	for cell, want := range map[string]string{"A2": "007", "A3": "=cmd()", "E3": "3.5"} {
		value, valueErr := book.GetCellValue("Plan", cell)
		formula, formulaErr := book.GetCellFormula("Plan", cell)
		if must(t, valueErr, formulaErr); value != want || formula != "" {
			t.Errorf("%s has %q and the formula %q", cell, value, formula)
		}
	}
}

func TestAnEditMayBeFinerThanTheJobs(t *testing.T) {
	f := read(t, "id,p\na,1\nb,2", options{})
	if actual, claimed := cost(t, f, "id,start,\"cost (weighted-completion, 1 machine)\"\na,0,1\nb,1.25,3"); actual != "4.25" || claimed != "4" {
		t.Error(actual, claimed)
	}
}
