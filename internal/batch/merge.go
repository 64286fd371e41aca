package batch

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/takt/takt"
)

// A mergedLine is an entry with the place of its log among the others.
type mergedLine struct {
	*entry
	log int
}

// Merge sums up the logs that the study's paths name. It solves nothing and writes nothing.
func (s *Study) Merge() (*Summary, error) {
	var lines []mergedLine
	for i, path := range s.Paths {
		c, err := readLog(path)
		if err != nil {
			return nil, err
		}
		if c.cut {
			s.Note(path, path+": note: the last line is cut, and does not count")
		}
		for _, e := range c.entries {
			lines = append(lines, mergedLine{e, i})
		}
	}
	if absent := absentShard(s.Paths); absent != "" {
		s.Note(absent, "takt: note: the log "+absent+" is not among these")
	}
	tasks, err := s.tasksOfTable()
	if err != nil {
		return nil, err
	}
	summary := newSummary(s.Table, s.Paths...)
	for _, e := range onceEach(withoutMended(lines)) {
		if summary.add(e.head, outcome{entry: e}); e.Status == Failed {
			s.Note(e.File, e.Error)
		}
	}
	byProblem := map[string][]*entry{} // Limits and methods do not change an optimum.
	for _, l := range lines {
		byProblem[problemOf(l.Key)] = append(byProblem[problemOf(l.Key)], l.entry)
	}
	for _, t := range tasks {
		if t.err != nil && byProblem[problemOf(t.head.Key)] == nil {
			s.Note(t.path, t.err.Error())
		}
		summary.Expect.compare(t.rows[0], t, byProblem[problemOf(t.head.Key)])
	}
	return summary, nil
}

func readLog(path string) (contents, error) {
	file, err := openPlain(path)
	if err != nil {
		return contents{}, err
	}
	defer func() { _ = file.Close() }()
	return scanLog(path, file)
}

// tasksOfTable returns the tasks of the table's rows, each with its one row.
func (s *Study) tasksOfTable() (tasks []*Task, _ error) {
	if s.Table == nil {
		return nil, nil
	}
	for _, r := range s.Table.rows {
		if s.selects(r) {
			tasks = append(tasks, &Task{source: source{path: r.path}, settings: r.settings, rows: []*row{r}})
		}
	}
	tasks = s.identify(tasks)
	return tasks, s.Table.match(tasks)
}

// withoutMended leaves out each error whose file went on to have a result: with the same key, with other
// content, or read in another way.
func withoutMended(lines []mergedLine) []mergedLine {
	results := map[string][]mergedLine{}
	for _, l := range lines {
		if isResult(l.entry) {
			results[l.File] = append(results[l.File], l)
		}
	}
	return slices.DeleteFunc(slices.Clone(lines), func(bad mergedLine) bool {
		return !isResult(bad.entry) && slices.ContainsFunc(results[bad.File], func(good mergedLine) bool {
			changed := good.SHA256 != bad.SHA256 || !bytes.Equal(encode(good.Settings.readSettings), encode(bad.Settings.readSettings))
			return good.Key == bad.Key || changed && (good.log != bad.log || good.offset > bad.offset)
		})
	})
}

// onceEach takes the lines of a key from one log: one for each file with that content. It prefers the log
// with a result, then the one with the most files, then the one with a proof.
func onceEach(lines []mergedLine) (kept []*entry) {
	byKey := map[string][][]*entry{} // and then by log
	lastLog := map[string]int{}
	for _, l := range lines {
		logs := byKey[l.Key]
		if len(logs) == 0 || lastLog[l.Key] != l.log {
			logs = append(logs, nil)
		}
		if own := &logs[len(logs)-1]; !slices.ContainsFunc(*own, func(e *entry) bool { return e.File == l.File }) {
			*own = append(*own, l.entry)
		}
		byKey[l.Key], lastLog[l.Key] = logs, l.log
	}
	rank := map[takt.Status]int{takt.Unknown: 1, takt.Feasible: 2, takt.Optimal: 3, takt.Infeasible: 3}
	for _, logs := range byKey {
		kept = append(kept, slices.MaxFunc(logs, func(a, b []*entry) int {
			x, y := rank[a[0].Status], rank[b[0].Status]
			return cmp.Or(min(x, 1)-min(y, 1), len(a)-len(b), x-y)
		})...)
	}
	slices.SortFunc(kept, func(a, b *entry) int {
		return cmp.Or(strings.Compare(a.File, b.File), a.Instance-b.Instance, a.Settings.Machines-b.Settings.Machines, strings.Compare(a.Key, b.Key))
	})
	return kept
}

// absentShard returns the name of a log that belongs with these, as Shard.LogPath names them, or "".
func absentShard(paths []string) string {
	named := map[string]bool{}
	for _, path := range paths {
		named[path] = true
	}
	for _, path := range paths {
		var own Shard
		rest, extension := cutExtension(path)
		stem, label := cutExtension(rest)
		if _, err := fmt.Sscanf(label, shardLabel, &own.Index, &own.Count); err != nil || own.Count < 1 || own.LogPath(stem+extension) != path {
			continue
		}
		// If each has its successor, none is absent.
		if next := (Shard{own.Index%own.Count + 1, own.Count}).LogPath(stem + extension); !named[next] {
			return next
		}
	}
	return ""
}
