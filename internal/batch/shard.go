package batch

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A Shard is one of Count parts of the work, counted from 1.
type Shard struct{ Index, Count int }

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

// ParseShard reads 2/8.
func ParseShard(text string) (Shard, error) {
	index, count, _ := strings.Cut(text, "/")
	i, errIndex := strconv.Atoi(index)
	n, errCount := strconv.Atoi(count)
	if errIndex != nil || errCount != nil || i < 1 || i > n {
		return Shard{}, errors.New("write it like 2/8; shards count from 1")
	}
	return Shard{i, n}, nil
}

// InArray reports whether the environment is that of a task in a Slurm job array.
func InArray(getenv func(string) string) bool { return getenv("SLURM_ARRAY_TASK_ID") != "" }

// ArrayShard returns the place of this task in its Slurm job array, whose ids must be evenly spaced.
func ArrayShard(getenv func(string) string) (Shard, error) {
	var id, least, most, count, step int
	for _, v := range []struct {
		name, byDefault string
		target          *int
	}{{"ID", "", &id}, {"MIN", "", &least}, {"MAX", "", &most}, {"COUNT", "", &count}, {"STEP", "1", &step}} {
		name := "SLURM_ARRAY_TASK_" + v.name
		n, err := strconv.ParseUint(cmp.Or(getenv(name), v.byDefault), 10, 31)
		if err != nil {
			return Shard{}, fmt.Errorf("this is a Slurm job array, but %s is %q; give --shard i/N", name, getenv(name))
		}
		*v.target = int(n)
	}
	if step < 1 || id < least || id > most || (id-least)%step != 0 || (most-least)/step+1 != count {
		return Shard{}, fmt.Errorf("the Slurm job array has %d tasks from %d to %d, which is not a range with step %d that holds task %d; "+
			"use an array such as 1-8 or 0-14:2, or give --shard i/N", count, least, most, step, id)
	}
	return Shard{(id-least)/step + 1, count}, nil
}

const shardLabel = ".%d-of-%d"

// LogPath returns a name of the shard's own, such as runs.2-of-8.jsonl for runs.jsonl.
func (s Shard) LogPath(path string) string {
	if s.Count == 1 {
		return path
	}
	stem, extension := cutExtension(path)
	return stem + fmt.Sprintf(shardLabel, s.Index, s.Count) + extension
}

func cutExtension(path string) (stem, extension string) {
	extension = filepath.Ext(path)
	return strings.TrimSuffix(path, extension), extension
}

// Select returns the shard's tasks. The problems are dealt out in the order of their hashes, which
// spreads the hard ones, keeps equal files together, and depends on neither paths, limits nor logs.
func (s Shard) Select(tasks []*Task) []*Task {
	problems := make([]string, len(tasks))
	for i, t := range tasks {
		problems[i] = problemOf(t.head.Key)
	}
	slices.Sort(problems)
	problems = slices.Compact(problems)
	return slices.DeleteFunc(slices.Clone(tasks), func(t *Task) bool {
		place, _ := slices.BinarySearch(problems, problemOf(t.head.Key))
		return place%s.Count != s.Index-1
	})
}
