package batch

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/google/shlex"

	"github.com/takt/takt/internal/decimal"
	"github.com/takt/takt/internal/describe"
)

// A Table holds known optima.
type Table struct {
	path    string
	hasArgs bool
	rows    []*row
	byFile  map[string][]*row // by real path
}

type row struct {
	place      string // such as expected.csv:14
	path, real string
	settings   Settings
	value      *big.Rat // nil if it is not known
	planned    bool     // it has a task, in some shard
}

// ReadTable reads a CSV file with the columns file and value, and perhaps args and instance.
// settings turns the args of a row into its settings.
func ReadTable(path string, settings func(args []string) (Settings, error)) (*Table, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, describe.PathError(path, "cannot be read", err)
	}
	r := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(data, []byte("\xef\xbb\xbf"))))
	header, err := r.Read()
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, csvError(path, err)
	}
	for i, heading := range header {
		if header[i] = strings.ToLower(strings.TrimSpace(heading)); header[i] != "" && slices.Contains(header[:i], header[i]) {
			return nil, fmt.Errorf("%s:1: there are two columns %q", path, header[i])
		}
	}
	if !slices.Contains(header, "file") || !slices.Contains(header, "value") {
		return nil, fmt.Errorf(`%s:1: the header needs the columns "file" and "value", with commas between them; it may also have "args" and "instance"`, path)
	}
	t := &Table{path: path, hasArgs: slices.Contains(header, "args"), byFile: map[string][]*row{}}
	for {
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			return t, nil
		} else if err != nil {
			return nil, csvError(path, err)
		}
		if strings.TrimSpace(strings.Join(cells, "")) == "" {
			continue
		}
		line, _ := r.FieldPos(0)
		one := &row{place: fmt.Sprintf("%s:%d", path, line)}
		err = one.fill(filepath.Dir(path), settings, func(heading string) string {
			if i := slices.Index(header, heading); i >= 0 {
				return strings.TrimSpace(cells[i])
			}
			return ""
		})
		if err != nil {
			return nil, fmt.Errorf("%s: %w", one.place, err)
		}
		t.rows, t.byFile[one.real] = append(t.rows, one), append(t.byFile[one.real], one)
	}
}

func csvError(path string, err error) error {
	if bad, ok := errors.AsType[*csv.ParseError](err); ok {
		return fmt.Errorf("%s:%d: %w", path, bad.Line, bad.Err)
	}
	return describe.PathError(path, "cannot be read", err)
}

func (r *row) fill(folder string, settings func([]string) (Settings, error), cell func(heading string) string) error {
	if r.path = filepath.FromSlash(cell("file")); r.path == "" {
		return errors.New(`"file" is empty`)
	}
	if !filepath.IsAbs(r.path) {
		r.path = filepath.Join(folder, r.path)
	}
	r.real = realPath(r.path)
	args, err := shlex.Split(cell("args"))
	if err != nil {
		return errors.New(`"args" ends within quotes or with a backslash`)
	}
	if text := cell("instance"); text != "" {
		if k, err := strconv.Atoi(text); err != nil || k < 1 || k > 1e9 {
			return fmt.Errorf(`"instance" is %q, which is not a whole number from 1`, text)
		}
		args = append([]string{"--instance", text}, args...)
	}
	if r.settings, err = settings(args); err != nil {
		return fmt.Errorf(`"args": %w`, err)
	}
	if k, err := strconv.Atoi(cell("instance")); err == nil && k != r.settings.Input.Instance {
		return fmt.Errorf(`"instance" is %d, but "args" names instance %d`, k, r.settings.Input.Instance)
	}
	if text := cell("value"); text != "" {
		if r.value = parseExact(text); r.value == nil {
			return fmt.Errorf(`"value" is %q, which is not a number; leave it empty if it is not known`, text)
		}
		if r.settings.MostMachines > r.settings.Machines {
			return errors.New("one value cannot be the optimum for a range of machines; give each count a row, with --machines in its args")
		}
	}
	return nil
}

// parseExact returns nil unless the text is a decimal number.
func parseExact(text string) *big.Rat {
	if _, err := decimal.Parse(text); errors.Is(err, decimal.ErrSyntax) {
		return nil
	}
	number, _ := new(big.Rat).SetString(text)
	return number
}

// rowsOf also works on a nil table.
func (t *Table) rowsOf(path string) []*row {
	if t == nil {
		return nil
	}
	return t.byFile[realPath(path)]
}

// match marks the rows that have a task, and fails if there would be nothing to compare.
func (t *Table) match(tasks []*Task) error {
	for _, task := range tasks {
		for _, r := range task.rows {
			r.planned = true
		}
	}
	if !slices.ContainsFunc(tasks, (*Task).hasKnownValue) {
		return fmt.Errorf(`%s: nothing to compare: no row has a value for these files; "file" is relative to the table's folder`, t.path)
	}
	return nil
}
