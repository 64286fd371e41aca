package jobfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"strings"

	"github.com/takt/takt"
)

// maxDepth is how deeply JSON may be nested.
const maxDepth = 64

// settings are what a file may say about the problem besides its jobs.
type settings struct {
	Version    int
	Objective  takt.Objective
	Machines   int
	Preemptive bool
}

// A span is a value within valid JSON. Package json has no quick way to walk objects in order, with
// their places.
type span struct {
	text   string
	offset int
}

// valueEnd returns the length of the value at the beginning of valid JSON, and its depth.
func valueEnd(text string) (end, deepest int) {
	for depth := 0; ; end++ {
		switch c := text[end]; c {
		case '"':
			for end++; text[end] != '"'; end++ {
				if text[end] == '\\' {
					end++
				}
			}
		case '[', '{':
			depth++
			deepest = max(deepest, depth)
		case ']', '}':
			depth--
		default:
			if depth == 0 {
				if at := strings.IndexAny(text, ",]} \t\n"); at >= 0 {
					return at, 0
				}
				return len(text), 0
			}
		}
		if depth == 0 {
			return end + 1, deepest
		}
	}
}

// items yields the elements of an array, or the keys and values of an object in turn.
func (s span) items() iter.Seq[span] {
	return func(yield func(span) bool) {
		for at := 1; at < len(s.text)-1; {
			if strings.IndexByte(",: \t\n", s.text[at]) >= 0 {
				at++
				continue
			}
			length, _ := valueEnd(s.text[at:])
			if !yield(span{s.text[at : at+length], s.offset + at}) {
				return
			}
			at += length
		}
	}
}

func (s span) members() iter.Seq2[string, span] {
	return func(yield func(string, span) bool) {
		key, haveKey := "", false
		for item := range s.items() {
			if haveKey = !haveKey; haveKey {
				key = item.cell()
			} else if !yield(key, item) {
				return
			}
		}
	}
}

// cell returns a value as a table holds it.
func (s span) cell() string {
	switch c := s.text[0]; {
	case c == '"' && !strings.Contains(s.text, `\`):
		return s.text[1 : len(s.text)-1]
	case c == '"':
		var text string
		_ = json.Unmarshal([]byte(s.text), &text) // It is valid.
		return strings.ReplaceAll(text, "\x00", "\ufffd")
	case c == '-' || c >= '0' && c <= '9':
		if _, whole := digitsOnly(s.text); !whole {
			return typed + s.text
		}
	case c == 'n':
		return ""
	case c == '[':
		var ids []string
		for item := range s.items() {
			ids = append(ids, shown(item.cell()))
		}
		return listCell(ids)
	}
	return s.text
}

// readJSON reads a list of jobs, an object that has one under "jobs", or a WfCommons trace.
func readJSON(name string, data []byte) (*table, error) {
	if !json.Valid(data) {
		return nil, jsonError(name, data, json.Unmarshal(data, &struct{}{}))
	}
	text := string(data)
	jobs := span{text: strings.TrimSpace(text), offset: len(text) - len(strings.TrimLeft(text, " \t\n"))}
	if _, depth := valueEnd(jobs.text); depth > maxDepth {
		return nil, fileError(name, "the JSON is nested beyond the limit of %d", maxDepth)
	}
	var own settings
	var notes []string
	if top := jobs; top.text[0] == '{' {
		seen := map[string]bool{}
		for key, value := range top.members() {
			key = strings.ToLower(key)
			target := map[string]any{"version": &own.Version, "objective": &own.Objective, "machines": &own.Machines, "preemptive": &own.Preemptive}[key]
			switch {
			case seen[key]:
				return nil, fileError(name, "%q is given twice", key)
			case key == "workflow":
				return readWorkflow(name, data)
			case key == "jobs":
				jobs = value
			case target != nil && json.Unmarshal([]byte(value.text), target) != nil:
				return nil, &Error{name, 1 + strings.Count(text[:value.offset], "\n"), key, fmt.Sprintf("cannot be %.40s", value.text)}
			case target == nil && key != "$schema":
				notes = append(notes, fmt.Sprintf("%q is not used", key))
			}
			seen[key] = true
		}
	}
	switch {
	case own.Version > 1:
		return nil, fileError(name, "the file has version %d; this takt reads up to 1", own.Version)
	case jobs.text[0] != '[':
		return nil, fileError(name, `there is no list of jobs; write [{"duration": 3}, …] or {"jobs": […]}`)
	}
	t, err := readObjects(name, text, jobs)
	if err == nil {
		t.settings, t.notes = own, notes
	}
	return t, err
}

// readObjects makes a column of each key.
func readObjects(name, text string, jobs span) (*table, error) {
	var header []string
	columns, count := map[string]int{}, 0
	for job := range jobs.items() {
		if count++; job.text[0] != '{' {
			return nil, &Error{File: name, Line: 1 + strings.Count(text[:job.offset], "\n"), Cause: fmt.Sprintf("job %d is %.40s, not an object", count, job.text)}
		}
		for key := range job.members() {
			if _, known := columns[key]; !known {
				if columns[key], header = len(header), append(header, key); len(header) > maxColumns {
					return nil, fileError(name, "the jobs have keys beyond the limit of %d", maxColumns)
				}
			}
		}
	}
	if count == 0 {
		header = []string{"duration"}
	}
	t, row, given := newTable(name, header, 0, count), make([]string, len(header)), make([]bool, len(header))
	line, counted, oneLine := 1, 0, !strings.Contains(jobs.text, "\n")
	for job := range jobs.items() {
		line, counted = line+strings.Count(text[counted:job.offset], "\n"), job.offset
		clear(row)
		clear(given)
		for key, value := range job.members() {
			if at := columns[key]; given[at] {
				t.errs.add(line, key, "is given twice in one job")
			} else {
				row[at], given[at] = trim(value.cell()), true
			}
		}
		if err := t.add(map[bool]int{false: line}[oneLine], row); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// jsonError gives an error of package json its line.
func jsonError(name string, data []byte, err error) error {
	lineAt := func(offset int64) int { return 1 + bytes.Count(data[:min(offset, int64(len(data)))], []byte("\n")) }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return &Error{File: name, Line: lineAt(syntax.Offset), Cause: "this is not JSON: " + syntax.Error()}
	}
	if kind, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if kind.Field == "" {
			return &Error{File: name, Line: lineAt(kind.Offset), Cause: "this is a JSON " + kind.Value + ", not an object"}
		}
		return &Error{name, lineAt(kind.Offset), kind.Field, "cannot be a JSON " + kind.Value}
	}
	return fileError(name, "%v", err)
}
