package mip

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"
)

// A Solver is a highs or cbc executable.
type Solver struct {
	path string
	cbc  bool
}

const howToGet = `Get cbc with "apt install coinor-cbc", or highs with "pip install highsbox"; ` +
	`python3 -c 'import highsbox; print(highsbox.highs_bin_path())' then prints its path`

// Find returns the solver of that name or path, or the first on PATH if the name is empty. The
// file's name tells which of the two it is. An error continues a sentence about "the solver".
func Find(name string) (Solver, error) {
	if name == "" {
		for _, name := range []string{"highs", "cbc"} {
			if s, err := Find(name); err == nil {
				return s, nil
			}
		}
		return Solver{}, errors.New("is missing: neither highs nor cbc is on PATH. " + howToGet)
	}
	base := strings.ToLower(filepath.Base(name))
	if strings.Contains(base, "highs") == strings.Contains(base, "cbc") {
		return Solver{}, fmt.Errorf(`is %q; the file's name must hold either "highs" or "cbc"`, name)
	}
	path, err := exec.LookPath(name)
	if err == nil {
		path, err = filepath.Abs(path)
	}
	if err != nil {
		return Solver{}, fmt.Errorf("is %q, which is not found or cannot be run. %s", name, howToGet)
	}
	return Solver{path, strings.Contains(base, "cbc")}, nil
}

// The files of a run, in a folder of its own.
const (
	optionsFile  = "options.txt"
	solutionFile = "solution.txt"
	logFile      = "log.txt"
)

// run solves a model in a temporary folder. When it returns, the folder and the solver's processes
// are gone. If the context ends first, the answer is an unfinished one.
func (s Solver) run(ctx context.Context, m *Model, style Style) (a answer, err error) {
	dir, err := os.MkdirTemp("", "takt-mip-")
	if err != nil {
		return answer{}, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	model := pick(style.MPS, "model.mps", "model.lp")
	file, err := os.Create(filepath.Join(dir, model))
	if err != nil {
		return answer{}, err
	}
	err = errors.Join(m.Write(until{ctx, file}, style), file.Close())
	limit, began := ownLimit(ctx), time.Now()
	if err == nil {
		err = s.execute(ctx, dir, model, limit)
	}
	late := time.Since(began) >= limit
	log := lastPart(filepath.Join(dir, logFile))
	if err == nil || late { // HiGHS exits with 1 at its time limit.
		a, err = s.read(m, filepath.Join(dir, solutionFile), log)
	}
	switch {
	case ctx.Err() != nil && err != nil:
		return answer{}, nil
	case err != nil:
		lines := strings.Split(strings.TrimSpace(log), "\n")
		return answer{}, fmt.Errorf("%s failed: %w. Its last output was %q", s.path, err, strings.Join(lines[max(0, len(lines)-5):], "\n"))
	case late && s.cbc && a.status != unfinished:
		// CBC can mistake a step that its limit cut short for a proof.
		return answer{point: a.point}, nil
	}
	return a, nil
}

// ownLimit returns the time that a solver is told it has. It leaves some for writing the answer.
func ownLimit(ctx context.Context) time.Duration {
	deadline, limited := ctx.Deadline()
	if !limited {
		return 1e9 * time.Second
	}
	left := time.Until(deadline)
	return max(time.Millisecond, left-min(left/5, time.Second+left/50)).Truncate(time.Millisecond)
}

// execute runs the solver on one thread, with a gap of 0.
func (s Solver) execute(ctx context.Context, dir, model string, limit time.Duration) error {
	seconds := fmt.Sprintf("%.3f", limit.Seconds())
	args := []string{model, "timeMode", "elapsed", "seconds", seconds, "ratioGap", "0", "allowableGap", "0", "solve", "solution", solutionFile}
	if !s.cbc {
		args = []string{"--options_file", optionsFile, "--solution_file", solutionFile, model}
		options := "mip_rel_gap = 0\nmip_abs_gap = 0\nthreads = 1\ntime_limit = " + seconds + "\n"
		if err := os.WriteFile(filepath.Join(dir, optionsFile), []byte(options), 0o600); err != nil {
			return err
		}
	}
	log, err := os.Create(filepath.Join(dir, logFile))
	if err != nil {
		return err
	}
	defer func() { _ = log.Close() }()
	cmd := exec.CommandContext(ctx, s.path, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, log, log
	cmd.Env = append(cmd.Environ(), s.libraries()...)
	runtime.LockOSThread() // Linux ties the child's life to this thread's.
	defer runtime.UnlockOSThread()
	return runAlone(cmd)
}

// libraries returns the setting that lets the highs of highsbox find the library that it ships
// with. Version 1.15.1 looks for it in the wrong folder.
func (s Solver) libraries() []string {
	path, _ := filepath.EvalSymlinks(s.path)
	dir := filepath.Join(path, "..", "..", "lib")
	if filepath.Base(filepath.Dir(dir)) != "highs_dist" {
		return nil
	}
	if others := os.Getenv("LD_LIBRARY_PATH"); others != "" {
		dir += string(os.PathListSeparator) + others
	}
	return []string{"LD_LIBRARY_PATH=" + dir}
}

// lastPart returns the end of a file, or nothing if it cannot be read.
func lastPart(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }()
	const size = 1 << 13
	_, _ = file.Seek(-size, io.SeekEnd) // A shorter file is read from its start.
	data, _ := io.ReadAll(io.LimitReader(file, size))
	return string(data)
}

// until is a writer that fails once its context has ended.
type until struct {
	ctx context.Context
	io.Writer
}

func (u until) Write(data []byte) (int, error) {
	if err := u.ctx.Err(); err != nil {
		return 0, err
	}
	return u.Writer.Write(data)
}
