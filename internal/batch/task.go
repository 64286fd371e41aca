package batch

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/describe"
	"github.com/takt/takt/jobfile"
)

// A Task is one instance of one file with one set of settings.
type Task struct {
	source
	settings Settings
	rows     []*row // the known values for it

	head head  // set by identify
	err  error // why the file yields no jobs
}

// An input is a task's file, ready to be solved.
type input struct {
	file    *jobfile.File
	problem takt.Problem
	start   []takt.ScheduledJob
}

// identify finds the task's key. It does not keep the jobs, since a study may not fit in memory.
func (t *Task) identify() { t.head, _, t.err = t.load() }

// load reads the task's file. The head is complete even if that fails.
func (t *Task) load() (head, *input, error) {
	s := &t.settings
	h := head{Version: logVersion, File: filepath.ToSlash(t.path), Instance: max(1, s.Input.Instance)}
	in, err := t.read(&h)
	if err != nil {
		h.Settings = s.logged(s.apply(takt.Problem{}))
		h.Key = unreadKey(&h)
		return h, nil, err
	}
	// Check names the default objective. What it refuses, Solve refuses too.
	if report, err := takt.Check(in.problem, nil); err == nil {
		in.problem.Objective = report.Objective
	}
	h.Settings = s.logged(in.problem)
	h.Key = resultKey(&h, in.problem, in.start)
	return h, in, nil
}

// read notes the hash of the content in h.
func (t *Task) read(h *head) (*input, error) {
	if t.unreadable != nil {
		return nil, t.unreadable
	}
	r, err := openPlain(t.path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	sum := sha256.New()
	file, err := jobfile.Read(t.path, io.TeeReader(r, sum), t.settings.Input)
	if h.SHA256 = hex.EncodeToString(sum.Sum(nil)); err != nil {
		return nil, err
	}
	in := &input{file: file, problem: t.settings.apply(file.Problem)}
	if t.settings.Start != "" {
		if in.start, err = readStart(t.settings.Start, file); err != nil {
			return nil, fmt.Errorf("%s: --start: %w", t.path, err)
		}
	}
	return in, nil
}

// instances returns how many instances an identified task stands for. A bad file counts as one.
func (t *Task) instances() int {
	if t.err == nil || t.settings.Input.Instance != 0 { // A file of several does not load without a choice.
		return 1
	}
	r, err := openPlain(t.path)
	if err != nil {
		return 1
	}
	defer func() { _ = r.Close() }()
	count, _ := jobfile.Instances(t.path, r, t.settings.Input) // t.err has the cause.
	return max(1, count)
}

func readStart(path string, file *jobfile.File) ([]takt.ScheduledJob, error) {
	r, err := openPlain(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	plan, err := file.ReadPlan(path, r)
	if err != nil {
		return nil, err
	}
	return plan.Rounded(file.Problem.Units), nil
}

// openPlain refuses pipes and the like, which cannot be read a second time.
func openPlain(path string) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s: cannot be read: it is not a plain file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, describe.PathError(path, "cannot be read", err)
	}
	return file, nil
}
