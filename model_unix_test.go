//go:build unix

package takt_test

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/takt/takt"
)

// twoJobs has the optimum 43 and the simple bound 39. Starting the light job at once costs 57.
var twoJobs = takt.Problem{Jobs: []takt.Job{{Duration: 3, Weight: 1}, {Duration: 3, Release: 1, Weight: 9}}}

// mockSolver returns options that run a shell script as the solver. When the test ends, no temporary
// file may be left.
func mockSolver(t *testing.T, name, script string) takt.Options {
	t.Helper()
	path, temporary := filepath.Join(t.TempDir(), name), t.TempDir()
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+script+"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("TMPDIR", temporary)
	t.Cleanup(func() {
		if left, err := os.ReadDir(temporary); err != nil || len(left) > 0 {
			t.Errorf("left behind: %v, %v", left, err)
		}
	})
	return takt.Options{Method: "mip", MIP: takt.MIPOptions{Solver: path}}
}

func TestAHangingSolverIsEnded(t *testing.T) {
	for _, reason := range []takt.StopReason{takt.TimeLimit, takt.Interrupted} {
		t.Run(string(reason), func(t *testing.T) {
			// The script and its child hold a pipe open for as long as either lives.
			pipe := filepath.Join(t.TempDir(), "pipe")
			if err := syscall.Mkfifo(pipe, 0o600); err != nil {
				t.Fatal(err)
			}
			t.Setenv("PIPE", pipe)
			options := mockSolver(t, "highs", `trap "" INT TERM; exec 3>"$PIPE"; sleep 60 & echo >&3; wait`)
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			if reason == takt.TimeLimit {
				options.TimeLimit = time.Second
			}
			closed := make(chan error, 1)
			go func() {
				file, err := os.Open(pipe)
				if err == nil {
					if _, _ = file.Read(make([]byte, 1)); reason == takt.Interrupted {
						cancel()
					}
					_, _ = io.Copy(io.Discard, file)
					err = file.Close()
				}
				closed <- err
			}()
			r, err := takt.Solve(ctx, twoJobs, options)
			if err != nil || r.Status != takt.Feasible || r.Stopped != reason || r.Elapsed > 10*time.Second {
				t.Fatalf("%+v, %v", r, err)
			}
			select {
			case err := <-closed:
				if err != nil {
					t.Error(err)
				}
			case <-time.After(10 * time.Second):
				t.Error("a process is left")
			}
		})
	}
}

func TestAFailingSolverIsReported(t *testing.T) {
	says := func(text string) string { return "printf '" + text + "' > solution.txt" }
	for name, c := range map[string]struct{ script, want string }{
		"exit":        {"echo out of memory; exit 3", "out of memory"},
		"killed":      {"kill -KILL $$", "killed"},
		"silent":      {"true", "wrote no solution"},
		"garbage":     {says("hello"), "cannot be read"},
		"unbounded":   {says("Unbounded - objective value 0"), `status is "Unbounded"`},
		"no point":    {says("Optimal - objective value 5"), "does not fit the model"},
		"infeasible":  {says("Infeasible - objective value 0"), "rules out a schedule"},
		"high value":  {says(`Optimal - objective value 999\n0 x_1_0 1 0\n1 x_2_3 1 0\n`), "rules out a schedule"},
		"never ended": {says("Stopped on time - objective value 0"), "was given none"},
	} {
		t.Run(name, func(t *testing.T) {
			if _, err := takt.Solve(t.Context(), twoJobs, mockSolver(t, "cbc", c.script)); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want %q", err, c.want)
			}
		})
	}
}

func TestAnUnfinishedLPIsNoBound(t *testing.T) {
	options := mockSolver(t, "highs", `printf 'Model status\nTime limit reached\n\n# Primal solution values\nFeasible\nObjective 57\n`+
		`# Columns 2\nx_1_0 1\nx_2_3 1\n' > solution.txt`)
	options.TimeLimit, options.MIP.Relax = 300*time.Millisecond, true
	if r := solve(t, twoJobs, options); r.Relaxation != nil || r.Bound != 39 || r.Stopped != takt.TimeLimit {
		t.Errorf("%+v", r)
	}
}

func TestAMissingSolverSaysHowToGetOne(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	_, err := takt.Solve(t.Context(), twoJobs, takt.Options{Method: "mip"})
	if err == nil || !strings.Contains(err.Error(), "coinor-cbc") || !strings.Contains(err.Error(), "pip install highsbox") {
		t.Errorf("got %v", err)
	}
}
