package jobfile

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/takt/takt"
)

// A scanner yields the words of a text with their lines, and skips comments from # on.
type scanner struct {
	rest, current string
	line          int
}

// next returns "" at the end of the text.
func (w *scanner) next() string {
	for {
		if w.current = strings.TrimLeft(w.current, " \t\r"); w.current != "" {
			end := strings.IndexAny(w.current, " \t\r")
			if end < 0 {
				end = len(w.current)
			}
			word := w.current[:end]
			w.current = w.current[end:]
			return word
		}
		if w.rest == "" {
			return ""
		}
		w.line++
		w.current, w.rest, _ = strings.Cut(w.rest, "\n")
		w.current, _, _ = strings.Cut(w.current, "#")
	}
}

// readSTG reads the Standard Task Graph format: n, and then n + 2 records of an id, a duration, the
// number of predecessors and their ids. The first and the last record are dummies, and are left out.
func readSTG(name string, data []byte) (*table, error) {
	text := &scanner{rest: string(data)}
	var failure error
	fail := func(format string, args ...any) {
		if failure == nil {
			failure = &Error{File: name, Line: text.line, Cause: fmt.Sprintf(format, args...)}
		}
	}
	whole := func(what string, least, most int) int {
		word := text.next()
		n, err := strconv.Atoi(word)
		switch {
		case word == "":
			fail("the file ends where %s should be", what)
		case least == most && (err != nil || n != least):
			fail("%s is %.40q, but it should be %d", what, word, least)
		case err != nil || n < least || n > most:
			fail("%s is %.40q, but it should be from %d to %d", what, word, least, most)
		default:
			return n
		}
		return least
	}
	n := whole("the number of tasks", 0, min(len(data), maxRows))
	records, ids := make([]record, 0, min(n, len(data)/6)), make([]string, n+1)
	idOf := func(j int) string {
		if ids[j] == "" {
			ids[j] = strconv.Itoa(j)
		}
		return ids[j]
	}
	for j := 0; j <= n+1 && failure == nil; j++ {
		whole("the id of the next task", j, j)
		r, dummy := record{line: text.line}, j == 0 || j == n+1
		if dummy {
			whole("the duration of a dummy task", 0, 0)
		} else {
			r.cells[id], r.cells[duration] = idOf(j), text.next()
		}
		for count := whole("the number of predecessors", 0, min(j, 1)*(n+1)); count > 0 && failure == nil; count-- {
			if i := whole("a predecessor", 0, n); i > 0 {
				r.after = append(r.after, idOf(i))
			}
		}
		if !dummy {
			records = append(records, r)
		}
	}
	if word := text.next(); word != "" {
		fail("%.40q comes after the last of the %d tasks", word, n)
	}
	if failure != nil {
		return nil, failure
	}
	return tableOf(name, records, takt.Makespan)
}
