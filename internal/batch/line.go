package batch

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/takt/takt"
)

// logVersion is the version of the result format, of which a line is a case.
const logVersion = 1

// lineBegin is how every line that takt writes begins.
const lineBegin = `{"version":1,"key":"`

// The statuses that a task may have besides those of a result.
const (
	Failed  takt.Status = "error"
	Pending takt.Status = "pending" // never in a log
)

// A head is what a line has besides the result.
type head struct {
	Version  int            `json:"version"`
	Key      string         `json:"key"`
	File     string         `json:"file"`
	Instance int            `json:"instance"`
	SHA256   string         `json:"sha256,omitempty"`
	Settings loggedSettings `json:"settings"`
}

// An entry is a line without its schedule.
type entry struct {
	head
	Status  takt.Status `json:"status"`
	Value   json.Number `json:"value"`
	Bound   json.Number `json:"bound"`
	Seconds json.Number `json:"seconds"`
	Notes   []string    `json:"notes"`
	Error   string      `json:"error"`

	offset, length int64 // in the log
}

// formatLine puts a head before the members of a result, or of another line in place of its own.
// The members are copied as text, so that numbers stay exact.
func formatLine(h head, result []byte) ([]byte, error) {
	line, d := bytes.NewBuffer(bytes.TrimSuffix(encode(h), []byte("}"))), json.NewDecoder(bytes.NewReader(result))
	if _, err := d.Token(); err != nil {
		return nil, err
	}
	for d.More() {
		name, err := d.Token()
		var member json.RawMessage
		if err = errors.Join(err, d.Decode(&member)); err != nil {
			return nil, err
		}
		if !slices.Contains([]json.Token{"version", "key", "file", "instance", "sha256", "settings"}, name) {
			fmt.Fprintf(line, ",%s:", encode(name))
			if err := json.Compact(line, member); err != nil {
				return nil, err
			}
		}
	}
	return append(line.Bytes(), "}\n"...), nil
}

// failure returns what stands in a line in place of a result.
func failure(err error) []byte {
	return fmt.Appendf(nil, `{"status":%q,"error":%s,"value":null,"bound":null}`, Failed, encode(err.Error()))
}

func parseLine(line []byte) (*entry, error) {
	e := &entry{}
	err := json.Unmarshal(line, e)
	switch {
	case e.Key != "" && e.Version > logVersion:
		return nil, fmt.Errorf("the line has version %d, and this takt reads up to %d", e.Version, logVersion)
	case err != nil || e.Version < 1 || e.Key == "" || e.File == "" || !e.complete():
		return nil, errors.New("this is not a line of a takt log")
	}
	return e, nil
}

// complete reports whether the entry has the numbers that go with its status.
func (e *entry) complete() bool {
	switch e.Status {
	case takt.Optimal, takt.Feasible:
		return parseExact(e.Value.String()) != nil && parseExact(e.Bound.String()) != nil
	case takt.Unknown:
		return parseExact(e.Bound.String()) != nil
	default:
		return e.Status == takt.Infeasible || e.Status == Failed
	}
}
