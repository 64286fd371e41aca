//go:build unix

package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// A study is a folder with many easy instances, and a hard one that keeps a run alive until it is stopped.
type study struct {
	t   *testing.T
	dir string
}

const easyInstances = 300

func newStudy(t *testing.T) study {
	t.Parallel()
	s := study{t, t.TempDir()}
	var graphs strings.Builder
	for k := range easyInstances {
		fmt.Fprintf(&graphs, "digraph { a [duration=%d] }\n", k+1)
	}
	s.write("easy.dot", graphs.String())
	if err := s.takt("generate", "--variant=rising", "-n3000", "-p30", "-o", "hard.csv").Run(); err != nil {
		t.Fatal(err)
	}
	return s
}

func (s study) write(name, text string) {
	if err := os.WriteFile(filepath.Join(s.dir, name), []byte(text), 0o666); err != nil {
		s.t.Fatal(err)
	}
}

func (s study) takt(args ...string) *exec.Cmd {
	cmd := exec.CommandContext(s.t.Context(), "takt", args...)
	cmd.Dir = s.dir
	return cmd
}

func (s study) batch(files ...string) *exec.Cmd {
	return s.takt(append([]string{"batch", "-o", "runs.jsonl", "--preemptive", "--time-limit=0"}, files...)...)
}

// wholeLines returns the log up to its last line break.
func (s study) wholeLines() []byte {
	log, _ := os.ReadFile(filepath.Join(s.dir, "runs.jsonl")) // It may not exist yet.
	return log[:bytes.LastIndexByte(log, '\n')+1]
}

// runUntil starts a run that does not end, and returns once the log has so many lines.
func (s study) runUntil(lines int) (cmd *exec.Cmd, out *bytes.Buffer, wait func()) {
	cmd, out = s.batch("easy.dot", "hard.csv"), &bytes.Buffer{}
	cmd.Stdout, cmd.Stderr = out, out
	if err := cmd.Start(); err != nil {
		s.t.Fatal(err)
	}
	ended := make(chan struct{})
	go func() {
		_ = cmd.Wait() // cmd.ProcessState says how it ended.
		close(ended)
	}()
	for bytes.Count(s.wholeLines(), []byte("\n")) < lines {
		select {
		case <-ended:
			s.t.Fatalf("the run ended: %v\n%s", cmd.ProcessState, out)
		case <-time.After(time.Millisecond):
		}
	}
	return cmd, out, func() { <-ended }
}

// checkEachOnce wants one line for each easy instance, and no other.
func (s study) checkEachOnce() {
	seen := map[int]bool{}
	for line := range bytes.Lines(s.wholeLines()) {
		var got struct {
			File            string
			Instance, Value int
		}
		if err := json.Unmarshal(line, &got); err != nil || got.File != "easy.dot" || got.Value != got.Instance || seen[got.Instance] {
			s.t.Fatalf("a wrong or doubled line: %v: %.400s", err, line)
		}
		seen[got.Instance] = true
	}
	if len(seen) != easyInstances {
		s.t.Errorf("%d lines, want %d", len(seen), easyInstances)
	}
}

func TestBatchSurvivesKill(t *testing.T) {
	s := newStudy(t)
	var finished []byte
	for lines := 1; lines < easyInstances; lines += 40 {
		cmd, _, wait := s.runUntil(lines)
		if err := cmd.Process.Kill(); err != nil {
			t.Fatal(err)
		}
		if wait(); !bytes.HasPrefix(s.wholeLines(), finished) {
			t.Fatal("finished lines were lost")
		}
		finished = s.wholeLines()
	}
	out, err := s.batch("easy.dot").CombinedOutput()
	skipped := fmt.Sprintf(" %d skipped", bytes.Count(finished, []byte("\n")))
	if err != nil || !bytes.HasPrefix(s.wholeLines(), finished) || !bytes.Contains(out, []byte(skipped)) {
		t.Fatalf("want%s: %v\n%s", skipped, err, out)
	}
	s.checkEachOnce()
}

func TestBatchKeepsOutASecondRunAndEndsAtCtrlC(t *testing.T) {
	s := newStudy(t)
	cmd, out, wait := s.runUntil(easyInstances)
	if second, err := s.batch("easy.dot").CombinedOutput(); err == nil || !bytes.Contains(second, []byte("another takt batch is writing")) {
		t.Errorf("the second run: %v\n%s", err, second)
	}
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	if wait(); cmd.ProcessState.ExitCode() != exitInterrupted || !strings.Contains(out.String(), "300 optimal, 1 pending") {
		t.Errorf("%v\n%s", cmd.ProcessState, out)
	}
	s.checkEachOnce()
}

func TestBatchQuotesControlCharacters(t *testing.T) {
	t.Parallel()
	s := study{t, t.TempDir()}
	s.write("good\x1b[2J.csv", "duration\n1\n")
	s.write("bad\x1b[2J\n.csv", "duration\nx\n")
	s.write("other\x1b[2J.txt", "")
	s.write("known\x1b.csv", "file,value\ngood\x1b[2J.csv,2\n")
	for want, args := range map[string][]string{
		`"bad\x1b[2J\n.csv":2:`:       {"batch", ".", "-o", "log\x1b.jsonl", "--expect", "known\x1b.csv"},
		`"no\x1b.jsonl": cannot be r`: {"batch", "--summary", "no\x1b.jsonl"},
	} {
		if out, _ := s.takt(args...).CombinedOutput(); bytes.ContainsRune(out, 0x1b) || !bytes.Contains(out, []byte(want)) {
			t.Errorf("want %s and no escape in %q", want, out)
		}
	}
}

func TestBatchFollowsLinksOnce(t *testing.T) {
	t.Parallel()
	s := study{t, t.TempDir()}
	s.write("a.csv", "duration\n1\n")
	for name, target := range map[string]string{"loop": ".", "log.csv": "runs.jsonl"} {
		if err := os.Symlink(target, filepath.Join(s.dir, name)); err != nil {
			t.Fatal(err)
		}
	}
	s.write("runs.jsonl", "")
	if out, err := s.batch(".").CombinedOutput(); err != nil || !bytes.Contains(out, []byte("1 task: 1 optimal")) {
		t.Errorf("%v\n%s", err, out)
	}
}
