package batch

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/takt/takt/internal/describe"
	"github.com/takt/takt/internal/search"
)

// A Study says what to solve.
type Study struct {
	Paths    []string
	Settings Settings
	Table    *Table // the known values, or nil
	Log      string
	Cores    int
	// Note is told what the user should know at once. Its calls do not overlap.
	Note func(file, message string)
}

// Plan reads every file, and returns the tasks in a fixed order. A bad file is a task too.
func (s *Study) Plan() ([]*Task, error) {
	w := walker{table: s.Table, log: s.Log, anyFormat: s.Settings.Input.Format != ""}
	var tasks []*Task
	for _, src := range w.walk(s.Paths) {
		tasks = append(tasks, s.tasksOf(src)...)
	}
	tasks = slices.DeleteFunc(distinct(s.identify(tasks)), func(t *Task) bool {
		aside := t.found && t.err != nil && listsFiles(t.path)
		if aside {
			s.Note(t.path, t.path+": note: passed over, since it lists files and not jobs")
		}
		return aside
	})
	for _, path := range w.refused {
		s.Note(path, path+": note: passed over, since a log or the table of known values is not a job file")
	}
	if len(w.passed) > 0 {
		s.Note(w.passed[0], fmt.Sprintf("takt: note: passed over %s without the extension of a job file, such as %s; name a file or its --format to solve it",
			describe.Count(len(w.passed), "file"), w.passed[0]))
	}
	if len(tasks) == 0 {
		return nil, errors.New("takt: the paths hold no job file; to read logs, use --summary")
	}
	if s.Table != nil {
		return tasks, s.Table.match(tasks)
	}
	return tasks, nil
}

// tasksOf returns a task for each of the file's rows in the table, and those that the flags ask for
// unless the rows have flags of their own.
func (s *Study) tasksOf(src source) (tasks []*Task) {
	rows := s.Table.rowsOf(src.path)
	if len(rows) == 0 || !s.Table.hasArgs {
		tasks = eachCount(Task{source: src, settings: s.Settings})
	}
	for _, r := range rows {
		if s.selects(r) {
			tasks = append(tasks, eachCount(Task{source: src, settings: r.settings, rows: []*row{r}})...)
		}
	}
	return tasks
}

// selects reports whether the row is about the instance that the flags ask for.
func (s *Study) selects(r *row) bool {
	wanted := s.Settings.Input.Instance
	return wanted == 0 || wanted == r.settings.Input.Instance
}

func eachCount(t Task) (tasks []*Task) {
	for m := t.settings.Machines; m <= max(t.settings.Machines, t.settings.MostMachines); m++ {
		one := t
		one.settings.Machines = m
		tasks = append(tasks, &one)
	}
	return tasks
}

// identify finds the keys, and puts a task for each instance in place of one for a file of several.
// A known value cannot be that of several instances, so such a task stays, with its error.
func (s *Study) identify(tasks []*Task) (all []*Task) {
	search.Parallel(s.Cores, len(tasks), func(i int) { tasks[i].identify() })
	var added []*Task
	for _, t := range tasks {
		switch count := t.instances(); {
		case count == 1:
			all = append(all, t)
		case t.hasKnownValue():
			t.err = fmt.Errorf("%s: the file holds %d instances, and %s does not say which one its value is for", t.path, count, t.rows[0].place)
			all = append(all, t)
		default:
			for k := range count {
				one := *t
				one.settings.Input.Instance = k + 1
				all, added = append(all, &one), append(added, &one)
			}
		}
	}
	search.Parallel(s.Cores, len(added), func(i int) { added[i].identify() })
	return all
}

func (t *Task) hasKnownValue() bool {
	return slices.ContainsFunc(t.rows, func(r *row) bool { return r.value != nil })
}

// distinct joins the tasks that have the same file and key.
func distinct(tasks []*Task) (kept []*Task) {
	first := map[[2]string]*Task{}
	for _, t := range tasks {
		id := [2]string{t.path, t.head.Key}
		if earlier := first[id]; earlier != nil {
			earlier.rows = slices.Concat(earlier.rows, t.rows)
		} else {
			first[id], kept = t, append(kept, t)
		}
	}
	return kept
}

// listsFiles reports whether a file begins like a table of known values.
func listsFiles(path string) bool {
	const heading = "file,"
	r, err := openPlain(path)
	if err != nil {
		return false
	}
	defer func() { _ = r.Close() }()
	begin, _ := io.ReadAll(io.LimitReader(r, int64(len(heading))))
	return string(begin) == heading
}
