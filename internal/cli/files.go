package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // Windows has no zone files.

	"github.com/spf13/cobra"

	"github.com/takt/takt/internal/describe"
	"github.com/takt/takt/jobfile"
)

// inputFlags are the flags that say how to read a job file.
type inputFlags struct{ jobfile.Options }

func (f *inputFlags) register(cmd *cobra.Command) {
	choiceFlag(cmd, &f.Format, "format", "input format, if it cannot be told", jobfile.Formats())
	cmd.Flags().Var(parsed(&f.Instance, "number", "", between[int](1, 1e9)), "instance", "which instance of a file that holds several, from 1")
	cmd.Flags().Var(parsed(&f.Jobs, "count", "", between[int](1, 1e9)), "jobs", "jobs in each instance of an orlib file, unless it holds 125")
	flags := cmd.Flags()
	flags.StringVar(&f.Sheet, "sheet", "", "`name` or number of the workbook's sheet")
	flags.StringVar(&f.Encoding, "encoding", "", "`name` of the text's encoding, such as windows-1251")
	flags.Var(&value{kind: "field=heading", set: f.mapColumn}, "column", `read a column as a field, such as due="Ship by"; may be repeated`)
	choiceFlag(cmd, &f.Decimal, "decimal", "the decimal mark, where 1,234 could mean two things", []string{"point", "comma"})
	choiceFlag(cmd, &f.DateOrder, "date-order", "day or month first, where 01/02 could mean two things", []string{"dmy", "mdy"})
	flags.Var(parsed(&f.Unit, "unit", "", jobfile.ParseUnit), "unit", "what plain numbers count, and the unit of results: s, min, h, d or w")
	flags.StringVar(&f.Origin, "origin", "", "`date` at which the plan begins, or now (default the first release)")
	flags.Var(parsed(&f.Timezone, "zone", "", time.LoadLocation), "timezone", "zone of the dates, such as Europe/Berlin (default: clocks never change)")
}

func (f *inputFlags) mapColumn(text string) error {
	field, heading, ok := strings.Cut(text, "=")
	if field = strings.ToLower(strings.TrimSpace(field)); !ok || !slices.Contains(jobfile.Fields(), field) {
		return errors.New("write it like due=HEADING, with one of " + strings.Join(jobfile.Fields(), ", "))
	}
	if f.Columns == nil {
		f.Columns = map[string]string{}
	}
	f.Columns[field] = strings.TrimSpace(heading)
	return nil
}

// read reads a job file and passes its notes on to the user.
func (f *inputFlags) read(path string) (*jobfile.File, error) {
	file, err := readFrom(path, func(name string, r io.Reader) (*jobfile.File, error) { return jobfile.Read(name, r, f.Options) })
	if err != nil {
		return nil, err
	}
	printNotes(file.Name, file.Notes)
	return file, nil
}

func printNotes(name string, notes []string) {
	for _, note := range notes {
		fmt.Fprintf(os.Stderr, "%s: note: %s\n", name, note)
	}
}

// readFrom hands a file, or standard input for "-", to read.
func readFrom[T any](path string, read func(name string, r io.Reader) (T, error)) (T, error) {
	if path == "-" {
		return read("stdin", os.Stdin)
	}
	file, err := os.Open(path)
	if err != nil {
		var none T
		return none, describe.PathError(path, "cannot be read", err)
	}
	defer func() { _ = file.Close() }()
	return read(path, file)
}

// outputKind returns the extension of an output file, which must be one of the kinds, after
// checkOutput. Without a path it returns "".
func outputKind(path, input string, kinds ...string) (string, error) {
	if path == "" {
		return "", nil
	}
	kind := strings.ToLower(filepath.Ext(path))
	if !slices.Contains(kinds, kind) {
		return "", usageErrorf("the name of the output file must end in %s", strings.Join(kinds, " or "))
	}
	return kind, checkOutput(path, input)
}

// checkOutput reports, before any work is done, a path that is an input or cannot be written.
func checkOutput(path string, inputs ...string) error {
	if target, err := os.Stat(path); err == nil {
		if !target.Mode().IsRegular() {
			return fmt.Errorf("%s: cannot be written: it is not a plain file", path)
		}
		for _, input := range inputs {
			source, err := os.Stat(input)
			if input == "-" {
				source, err = os.Stdin.Stat()
			}
			if err == nil && os.SameFile(source, target) {
				return fmt.Errorf("%s: this is the input file; choose another name for the output", path)
			}
		}
	}
	draft, _, err := createDraft(path)
	if err != nil {
		return describe.PathError(path, "cannot be written", err)
	}
	return errors.Join(draft.Close(), os.Remove(draft.Name()))
}

// createDraft makes a new file beside the one that path leads to, with that one's permissions.
func createDraft(path string) (draft *os.File, target string, err error) {
	if target, err = filepath.EvalSymlinks(path); err != nil {
		target = path
	}
	mode := fs.FileMode(0o666)
	if old, err := os.Stat(target); err == nil {
		mode = old.Mode().Perm()
	}
	name := filepath.Join(filepath.Dir(target), fmt.Sprintf(".takt-%x.tmp", rand.Uint64()))
	draft, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	return draft, target, err
}

// writeFile replaces a file in one step, so that a failure leaves the old one whole.
func writeFile(path string, write func(io.Writer) error) error {
	draft, target, err := createDraft(path)
	if err != nil {
		return describe.PathError(path, "cannot be written", err)
	}
	if err = errors.Join(write(draft), draft.Sync(), draft.Close()); err == nil {
		err = os.Rename(draft.Name(), target)
	}
	if err != nil {
		_ = os.Remove(draft.Name())
		return describe.PathError(path, "cannot be written", err)
	}
	return nil
}
