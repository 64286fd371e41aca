package batch

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/takt/takt/internal/describe"
)

// A source is a file to solve.
type source struct {
	path       string
	found      bool  // in a folder, rather than named
	unreadable error // of a folder that cannot be listed
}

// A walker finds the job files under some paths.
type walker struct {
	table     *Table // or nil
	log       string
	anyFormat bool // --format is given, so an extension need not tell it

	sources []source
	passed  []string // files that may have been meant as jobs
	refused []string // logs and the table, among the named paths
	folders []string // the real paths of those that were named
	seen    map[string]bool
}

// walk returns the files in the order of the paths, and by name within a folder.
func (w *walker) walk(paths []string) []source {
	w.seen = map[string]bool{}
	for _, path := range paths {
		path = filepath.Clean(path)
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			w.folders = append(w.folders, realPath(path))
			w.folder(path)
		} else if w.isOwn(path) {
			w.refused = append(w.refused, path)
		} else {
			w.add(source{path: path})
		}
	}
	if w.table != nil {
		w.addAbsent()
	}
	return w.sources
}

func (w *walker) folder(path string) {
	if !w.firstVisit(realPath(path)) { // Links may form a loop.
		return
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		w.sources = append(w.sources, source{path: path, unreadable: describe.PathError(path, "cannot be read", err)})
	}
	for _, entry := range entries {
		name, inner := strings.ToLower(entry.Name()), filepath.Join(path, entry.Name())
		info, err := os.Stat(inner)
		switch {
		case err == nil && info.IsDir():
			if !isHidden(name) {
				w.folder(inner)
			}
		case w.isOwn(inner):
		case len(w.table.rowsOf(inner)) > 0:
			w.add(source{path: inner})
		case isHidden(name) || isPaperwork(name):
		case w.hasJobExtension(name):
			w.add(source{path: inner, found: true})
		default:
			w.passed = append(w.passed, inner)
		}
	}
}

// addAbsent adds the files that the table places in a named folder and that the walk did not find, so
// that a lost file is an error.
func (w *walker) addAbsent() {
	found := map[string]bool{}
	for _, s := range w.sources {
		found[realPath(s.path)] = true
	}
	for _, r := range w.table.rows {
		inside := slices.ContainsFunc(w.folders, func(folder string) bool {
			relative, err := filepath.Rel(folder, r.real)
			return err == nil && filepath.IsLocal(relative)
		})
		if inside && !found[r.real] && !w.isOwn(r.path) {
			w.add(source{path: r.path})
		}
	}
}

// add takes a file once, however its folder is spelled. A link to it is a file of its own.
func (w *walker) add(s source) {
	if w.firstVisit(filepath.Join(realPath(filepath.Dir(s.path)), filepath.Base(s.path))) {
		w.sources = append(w.sources, s)
	}
}

func (w *walker) firstVisit(path string) bool {
	seen := w.seen[path]
	w.seen[path] = true
	return !seen
}

// isOwn reports whether the file is a log or the table, which a shell's * names with the rest.
func (w *walker) isOwn(path string) bool {
	return IsLog(path) || sameFile(path, w.log) || w.table != nil && sameFile(path, w.table.path)
}

func (w *walker) hasJobExtension(name string) bool {
	switch filepath.Ext(name) {
	case ".csv", ".tsv", ".xlsx", ".json", ".stg", ".dot", ".gv":
		return true
	case ".txt", ".dat", "":
		return w.anyFormat
	}
	return false
}

// isHidden also knows the lock files of Excel.
func isHidden(name string) bool { return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") }

func isPaperwork(name string) bool {
	stem, extension := cutExtension(name)
	return name == "expected.csv" || stem == "readme" || stem == "license" && slices.Contains([]string{"", ".txt", ".md"}, extension)
}

func sameFile(a, b string) bool {
	x, errA := os.Stat(a)
	y, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(x, y)
}

// realPath returns the absolute path without links, as far as the path exists.
func realPath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(realPath(parent), filepath.Base(path))
	}
	return path
}
