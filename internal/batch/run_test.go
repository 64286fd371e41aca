package batch

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/takt/takt"
)

func TestThreadsAreShared(t *testing.T) {
	for _, want := range [][]int{{8}, {3, 3, 2}, {1, 1, 1, 1, 1, 1, 1, 1, 1}} {
		var got []int
		for i := range want {
			got = append(got, threadsOf(i, len(want), 8))
		}
		if !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestSolveCutShortIsNotDone(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	path, options := logWith(t, nil), takt.Options{Progress: func(takt.Progress) { cancel() }}
	s := run(ctx, studyOf("../../testdata/equal-tardiness/n500-p30-tight.csv", Settings{Options: options}), path)
	if log := must(os.ReadFile(path)); s.Pending != 1 || s.Passed() || len(log) > 0 {
		t.Errorf("%+v, and the log is %.400s", s, log)
	}
}

func TestFileThatChangesGetsNoResultUnderItsOldKey(t *testing.T) {
	jobs := filepath.Join(t.TempDir(), "a.csv")
	write := func(text string) {
		if err := os.WriteFile(jobs, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	write("duration\n1\n")
	study, log := studyOf(jobs, Settings{}), must(OpenLog(logWith(t, nil)))
	defer func() { _ = log.Close() }()
	tasks := must(study.Plan())
	write("duration\n2\n")
	if s := must(study.Run(t.Context(), tasks, log, quiet)); !strings.Contains(s.Results[0].Error, "changed during the run") {
		t.Errorf("%+v", s)
	}
}

func TestDefaultFormulationHasOneKey(t *testing.T) {
	key := func(formulation string) string {
		options := takt.Options{Method: "mip", MIP: takt.MIPOptions{Formulation: formulation}}
		return must(studyOf("testdata/jobs/two.dot", Settings{Options: options}).Plan())[0].head.Key
	}
	if key("") != key("unit-steps") || key("") == key("time-indexed") {
		t.Errorf("the keys are %s, %s and %s", key(""), key("unit-steps"), key("time-indexed"))
	}
}
