package batch

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/search"
)

// A runner works through the tasks of one run.
type runner struct {
	*Study
	log      *Log
	progress func(done int)

	reporting sync.Mutex
	outcomes  map[*Task]outcome
}

// An outcome is what became of a task.
type outcome struct {
	*entry
	solved bool // in this run, rather than taken from the log
}

// Run solves the tasks that the log lacks, until the context ends. It tells progress how many tasks are
// done; those calls and the notes do not overlap. It fails only if the log does.
func (s *Study) Run(ctx context.Context, tasks []*Task, log *Log, progress func(done int)) (*Summary, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	r := &runner{Study: s, log: log, progress: progress, outcomes: map[*Task]outcome{}}
	var open [][]*Task
	for _, twins := range byKey(tasks) {
		if twins[0].err == nil && !slices.ContainsFunc(log.earlier[twins[0].head.Key], isResult) {
			open = append(open, twins)
		} else if err := r.settle(ctx, twins, 0); err != nil {
			return nil, err
		}
	}
	var failed error
	var first sync.Once
	search.Parallel(s.Cores, len(open), func(i int) {
		if err := r.settle(ctx, open[i], threadsOf(i, len(open), s.Cores)); err != nil {
			first.Do(func() { failed = err; cancel() })
		}
	})
	if failed != nil {
		return nil, failed
	}
	return r.summary(tasks), nil
}

// MemoryLimit returns the most memory that the solves of a run may hold together.
func (s *Study) MemoryLimit(tasks []*Task) int64 {
	var most int64
	for _, t := range tasks {
		most = max(most, t.head.Settings.MemoryLimit)
	}
	return min(most, 1<<46) * int64(min(s.Cores, len(tasks)))
}

// threadsOf shares the cores among the solves. Each has at least one.
func threadsOf(i, solves, cores int) int { return max(1, (cores+solves-1-i)/solves) }

// byKey groups the tasks that one solve answers.
func byKey(tasks []*Task) (groups [][]*Task) {
	places := map[string]int{}
	for _, t := range tasks {
		if i, seen := places[t.head.Key]; seen {
			groups[i] = append(groups[i], t)
		} else {
			places[t.head.Key], groups = len(groups), append(groups, []*Task{t})
		}
	}
	return groups
}

func isResult(e *entry) bool { return e.Status != Failed }

// settle gives each of the tasks of one key a line. An error is tried again, since its cause may lie
// outside the file, but is logged once.
func (r *runner) settle(ctx context.Context, twins []*Task, threads int) error {
	earlier := r.log.earlier[twins[0].head.Key]
	results := slices.DeleteFunc(slices.Clone(earlier), func(e *entry) bool { return !isResult(e) })
	hasResult, hasError := assign(twins, results), assign(twins, slices.DeleteFunc(slices.Clone(earlier), isResult))
	for _, t := range twins {
		var o outcome
		var err error
		switch {
		case hasResult[t] != nil:
			o.entry = hasResult[t]
		case len(results) > 0:
			o.entry, err = r.log.addCopy(t.head, results[0])
		default:
			result, bad := t.solve(ctx, threads)
			switch {
			case errors.Is(bad, context.Canceled):
				return nil
			case bad == nil:
				o.entry, err = r.log.add(t.head, result)
				o.solved, results = true, append(results, o.entry)
			default:
				if o.entry = (&entry{head: t.head, Status: Failed, Error: bad.Error()}); hasError[t] == nil {
					_, err = r.log.add(t.head, failure(bad))
				}
			}
		}
		if err != nil {
			return err
		}
		r.report(t, o)
	}
	return nil
}

// assign gives each task the line with its name or else one that is left over, which is that of a file
// since moved or spelled otherwise.
func assign(twins []*Task, lines []*entry) map[*Task]*entry {
	own, left := map[*Task]*entry{}, slices.Clone(lines)
	for _, t := range twins {
		named := func(e *entry) bool { return e.File == t.head.File }
		if i := slices.IndexFunc(left, named); i >= 0 {
			own[t] = left[i]
			left = slices.DeleteFunc(left, named)
		}
	}
	for _, t := range twins {
		if own[t] == nil && len(left) > 0 {
			own[t], left = left[0], left[1:]
		}
	}
	return own
}

// solve returns the result as JSON, or context.Canceled if it was cut short.
func (t *Task) solve(ctx context.Context, threads int) ([]byte, error) {
	if t.err != nil {
		return nil, t.err
	} else if ctx.Err() != nil {
		return nil, context.Canceled
	}
	h, in, err := t.load()
	if err != nil || h.Key != t.head.Key {
		return nil, errors.Join(fmt.Errorf("%s: the file changed during the run; run again", t.path), err)
	}
	options := t.settings.Options
	options.Threads, options.Start = threads, in.start
	result, err := takt.Solve(ctx, in.problem, options)
	switch {
	case err != nil && ctx.Err() != nil, err == nil && result.Stopped == takt.Interrupted:
		return nil, context.Canceled
	case err != nil:
		if err = in.file.Locate(err); !strings.HasPrefix(err.Error(), t.path+":") {
			err = fmt.Errorf("%s: %w", t.path, err)
		}
		return nil, err
	}
	var out bytes.Buffer
	err = in.file.WriteJSON(&out, result)
	return out.Bytes(), err
}

func (r *runner) report(t *Task, o outcome) {
	r.reporting.Lock()
	defer r.reporting.Unlock()
	if r.outcomes[t] = o; o.Status == Failed {
		r.Note(t.path, o.Error)
	}
	r.progress(len(r.outcomes))
}

func (r *runner) summary(tasks []*Task) *Summary {
	s := newSummary(r.Table, r.log.path)
	for _, t := range tasks {
		o, done := r.outcomes[t]
		if !done {
			o.entry = &entry{head: t.head, Status: Pending}
		}
		s.add(t.head, o)
		for _, row := range t.rows {
			s.Expect.compare(row, t, append([]*entry{o.entry}, r.log.earlier[t.head.Key]...))
		}
	}
	return s
}
