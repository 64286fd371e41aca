package batch

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"

	"github.com/gofrs/flock"

	"github.com/takt/takt/internal/describe"
)

// IsLog reports whether a path has the extension of a log.
func IsLog(path string) bool { return strings.EqualFold(filepath.Ext(path), ".jsonl") }

// A Log is a file of results, locked for one run.
type Log struct {
	// Repaired says that the last line had been cut, and was taken off.
	Repaired bool

	path    string
	file    *os.File
	lock    *flock.Flock
	earlier map[string][]*entry // the lines that were there, by key

	writing sync.Mutex
	size    int64
	broken  error // a write failed, and may have left a cut line that must stay the last
}

// OpenLog opens or creates a log, and repairs a last line that was cut. It fails, with the file
// untouched, if another run has it or if anything else in it is not a line of a log.
func OpenLog(path string) (*Log, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s: cannot be written: it is not a plain file", path)
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, describe.PathError(path, "cannot be written", err)
	}
	locked := path
	if runtime.GOOS == "windows" { // There a lock would keep out this run's own reads and writes.
		locked += ".lock"
	}
	l := &Log{path: path, file: file, earlier: map[string][]*entry{}}
	l.lock = flock.New(locked, flock.SetFlag(os.O_RDWR|os.O_CREATE)) // NFS locks only files that are open for writing.
	if err := l.resume(); err != nil {
		return nil, errors.Join(err, l.Close())
	}
	return l, nil
}

func (l *Log) resume() error {
	if ours, err := l.lock.TryLock(); err != nil {
		return describe.PathError(l.path, "cannot be locked", err)
	} else if !ours {
		return fmt.Errorf("%s: another takt batch is writing this log; wait for it, or choose another name", l.path)
	}
	c, err := scanLog(l.path, l.file)
	if err != nil {
		return fmt.Errorf("%w; the file is left as it is, so mend it or choose another name", err)
	}
	for _, e := range c.entries {
		l.earlier[e.Key] = append(l.earlier[e.Key], e)
	}
	if l.size, l.Repaired = c.size, c.cut; c.cut {
		if err := l.file.Truncate(c.size); err != nil {
			return describe.PathError(l.path, "cannot be repaired", err)
		}
	} else if c.unended {
		_, err = l.write([]byte("\n"))
	}
	return err
}

// Close lets other runs have the log.
func (l *Log) Close() error { return errors.Join(l.file.Close(), l.lock.Close()) }

// add returns once the line is on the disk.
func (l *Log) add(h head, result []byte) (*entry, error) {
	line, err := formatLine(h, result)
	if err != nil {
		return nil, describe.PathError(l.path, "cannot be written", err)
	}
	e, err := parseLine(line)
	if err != nil {
		return nil, describe.PathError(l.path, "cannot be written", err)
	}
	e.length = int64(len(line))
	e.offset, err = l.write(line)
	return e, err
}

// addCopy gives the result of a line to another file with the same content.
func (l *Log) addCopy(h head, from *entry) (*entry, error) {
	line := make([]byte, from.length)
	if _, err := l.file.ReadAt(line, from.offset); err != nil {
		return nil, describe.PathError(l.path, "cannot be read", err)
	}
	return l.add(h, line)
}

func (l *Log) write(text []byte) (offset int64, err error) {
	l.writing.Lock()
	defer l.writing.Unlock()
	if l.broken != nil {
		return 0, l.broken
	}
	if _, err = l.file.WriteAt(text, l.size); err == nil {
		err = l.file.Sync()
	}
	if err != nil {
		l.broken = describe.PathError(l.path, "cannot be written", err)
		return 0, l.broken
	}
	offset, l.size = l.size, l.size+int64(len(text))
	return offset, nil
}

// The contents of a log.
type contents struct {
	entries []*entry
	size    int64 // of the whole lines
	cut     bool  // a part of a line follows them
	unended bool  // the last line lacks only its line break
}

func scanLog(path string, from io.Reader) (c contents, _ error) {
	r := bufio.NewReaderSize(from, 1<<16)
	for number := 1; ; number++ {
		line, err := r.ReadBytes('\n')
		last := errors.Is(err, io.EOF)
		if err != nil && !last {
			return c, describe.PathError(path, "cannot be read", err)
		}
		if len(bytes.TrimSpace(line)) > 0 {
			e, err := parseLine(line)
			if err != nil && last && isCut(line, len(c.entries) > 0) {
				c.cut = true
				return c, nil
			} else if err != nil {
				return c, fmt.Errorf("%s:%d: %w", path, number, err)
			}
			e.offset, e.length = c.size, int64(len(line))
			c.entries, c.unended = append(c.entries, e), last
		}
		if c.size += int64(len(line)); last {
			return c, nil
		}
	}
}

// isCut reports whether the text is an unfinished line. Unless earlier lines prove the file a log,
// the text must begin as takt's own do.
func isCut(text []byte, inLog bool) bool {
	if inLog {
		text = bytes.TrimRight(text, "\x00") // A power cut may leave zeros in place of the last write.
	} else if n := min(len(text), len(lineBegin)); string(text[:n]) != lineBegin[:n] {
		return false
	}
	err := json.NewDecoder(bytes.NewReader(text)).Decode(new(json.RawMessage))
	return len(text) == 0 || text[0] == '{' && errors.Is(err, io.ErrUnexpectedEOF)
}
