package jobfile_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/takt/takt"
	"github.com/takt/takt/jobfile"
)

func located(t *testing.T, err error) bool {
	t.Helper()
	if _, ok := errors.AsType[*jobfile.Error](err); err != nil && !ok {
		t.Errorf("the error has no place: %v", err)
	}
	return err != nil
}

// FuzzRead wants an error with a place, or jobs that the checker can judge.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		"id,p,r,d,w,after\na,1.5,0,2,1,\nb,2,1,-3,0,a\nTotal,3.5",
		"Title\nsep=;\nЗаказ;Часы;Срок;r\n1;1 234,5;31.12.2026 8:00 pm;2026-12-01T00:00+01:00",
		"hours\td\n1h30m\t1:30\n0.30000000000000004\t2 days",
		`{"machines": 2, "jobs": [{"id": "a\n", "p": 1e2}, {"p": "1:00", "after": ["a\n"]}]}`,
		`{"workflow": {"specification": {"tasks": [{"id": "a", "children": []}]}, "execution": {"tasks": [{"id": "a", "runtimeInSeconds": 1}]}}}`,
		"digraph { node [duration=2]; a -> {b c} }",
		"1\n0 0 0\n1 5 1 0\n2 0 1 1\n",
		"min,max,w\n1,2,3",
	} {
		f.Add([]byte(seed), false)
	}
	f.Add([]byte("1 2 3 4 5 6"), true)
	f.Fuzz(func(t *testing.T, data []byte, orlib bool) {
		o := options{}
		if orlib {
			o = options{Format: "orlib", Instance: 1, Jobs: 2}
		}
		if file, err := jobfile.Read("jobs", bytes.NewReader(data), o); !located(t, err) {
			report, err := takt.Check(file.Problem, nil)
			if !located(t, file.Locate(err)) && report.Valid() != (len(file.Problem.Jobs) == 0) {
				t.Error("an empty schedule fits only an empty list")
			}
		}
	})
}

func FuzzReadPlan(f *testing.F) {
	f.Add("id,start,end,machine,pieces,\"cost (makespan, 2 machines)\"\na,2027-01-01 00:00,2027-01-01 03:00,1,0 to 2027-01-01 01:00,3", true)
	f.Add("id;start\na;0,5\nb;1:30", false)
	f.Add(`{"version": 1, "value": 3, "jobs": [{"id": "a", "start": 0, "end": 1.5, "pieces": [{"machine": 1, "start": 0, "end": 1}]}]}`, false)
	f.Fuzz(func(t *testing.T, content string, dated bool) {
		file := read(t, "id,hours\na,1\nb,2.5", options{Origin: map[bool]string{true: "2027-01-01"}[dated]})
		if plan, err := file.ReadPlan("plan", strings.NewReader(content)); !located(t, err) {
			_, err := takt.Check(plan.Problem, plan.Jobs)
			located(t, file.Locate(err))
		}
	})
}
