package batch

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/takt/takt"
	"github.com/takt/takt/jobfile"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// logWith returns the path of a new file.
func logWith(t *testing.T, content []byte) string {
	path := filepath.Join(t.TempDir(), "runs.jsonl")
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func studyOf(path string, settings Settings) *Study {
	return &Study{Paths: []string{path}, Settings: settings, Cores: 2, Note: func(string, string) {}}
}

func run(ctx context.Context, s *Study, path string) *Summary {
	log := must(OpenLog(path))
	defer func() { _ = log.Close() }()
	return must(s.Run(ctx, must(s.Plan()), log, quiet))
}

func quiet(int) {}

// TestOldLogIsSkipped guards the format and the keys. If it fails, mend the code and not the log.
func TestOldLogIsSkipped(t *testing.T) {
	old := must(os.ReadFile("testdata/v1.jsonl"))
	path := logWith(t, old)
	if s := run(t.Context(), studyOf("testdata/jobs", Settings{Options: takt.Options{TimeLimit: time.Minute}}), path); s.Skipped != 4 || s.Errors != 1 {
		t.Errorf("with the defaults: %+v", s)
	}
	if s := run(t.Context(), studyOf("testdata/jobs/shop.csv", Settings{
		Machines: 2, Objective: takt.Makespan, Input: jobfile.Options{Unit: time.Hour},
		Options: takt.Options{Gap: 0.01, TimeLimit: 1500 * time.Millisecond, MemoryLimit: 1 << 30, Order: []string{"cut", "weld", "полка"}},
	}), path); s.Skipped != 1 {
		t.Errorf("with flags: %+v", s)
	}
	if now := must(os.ReadFile(path)); !bytes.Equal(now, old) {
		t.Errorf("the log has become:\n%s", now)
	}
}

func TestCutAtEveryByteOfTheLastLine(t *testing.T) {
	for _, jobs := range []string{"testdata/jobs/shop.csv", "testdata/jobs/two.dot"} { // One line, and two.
		study, path := studyOf(jobs, Settings{}), logWith(t, nil)
		lines := run(t.Context(), study, path).Total
		whole := must(os.ReadFile(path))
		last := bytes.LastIndexByte(whole[:len(whole)-1], '\n') + 1
		for size := last; size <= len(whole); size++ {
			if err := os.WriteFile(path, whole[:size], 0o666); err != nil {
				t.Fatal(err)
			}
			kept, solved := whole[:last], 1
			if size >= len(whole)-1 { // No more than the line break is lost.
				kept, solved = whole, 0
			}
			s := run(t.Context(), study, path)
			now, c := must(os.ReadFile(path)), must(readLog(path))
			if s.Solved != solved || !bytes.HasPrefix(now, kept) || len(c.entries) != lines || c.cut || c.unended {
				t.Fatalf("%s cut at %d: solved %d, and the log is\n%s", jobs, size, s.Solved, now)
			}
		}
	}
}

func TestZerosAfterAPowerCut(t *testing.T) {
	old := string(must(os.ReadFile("testdata/v1.jsonl")))
	for _, tail := range []string{"\x00\x00", old[:50] + "\x00\x00"} {
		path := logWith(t, []byte(old+tail))
		log := must(OpenLog(path))
		if err := log.Close(); err != nil || !log.Repaired || string(must(os.ReadFile(path))) != old {
			t.Errorf("%q was not taken off: %v", tail, err)
		}
	}
}

func TestOtherDamageIsLeftAlone(t *testing.T) {
	old := string(must(os.ReadFile("testdata/v1.jsonl")))
	for _, c := range []struct{ text, want string }{
		{"my notes", ":1: this is not"},
		{`{"name": "cut`, ":1: this is not"},
		{`{"version":1,"status":"optimal","value":1,"bound":1}`, ":1: this is not"},
		{"\x00\x00", ":1: this is not"},
		{old + "my notes", ":7: this is not"},
		{old + old[:50] + "\n", ":7: this is not"},
		{old[:50] + "\n" + old + old[:50], ":1: this is not"},
		{strings.Replace(old, `"status":"error"`, `"status":"optimal"`, 1), ":1: this is not"},
		{old + `{"version":2,"key":"k"}`, ":7: the line has version 2"},
	} {
		path := logWith(t, []byte(c.text))
		if _, err := OpenLog(path); err == nil || !strings.Contains(err.Error(), c.want) || string(must(os.ReadFile(path))) != c.text {
			t.Errorf("%.60q: got %v, want %q and no change", c.text, err, c.want)
		}
	}
}
