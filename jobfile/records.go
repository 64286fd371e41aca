package jobfile

import (
	"slices"

	"github.com/takt/takt"
)

// A record is one job of a format that has no columns of its own.
type record struct {
	line  int
	cells [after]string
	after []string
}

// tableOf makes a table of records, whose default objective is given.
func tableOf(name string, records []record, objective takt.Objective) (*table, error) {
	var used []field
	var header []string
	for _, f := range []field{id, duration, minDuration, maxDuration, release, due, deadline, weight} {
		if f == duration || slices.ContainsFunc(records, func(r record) bool { return r.cells[f] != "" }) {
			used, header = append(used, f), append(header, fieldNames[f])
		}
	}
	t := newTable(name, append(header, "after"), 0, len(records))
	t.settings.Objective = objective
	row := make([]string, len(used)+1)
	for _, r := range records {
		for i, f := range used {
			row[i] = r.cells[f]
		}
		row[len(used)] = listCell(r.after)
		if err := t.add(r.line, row); err != nil {
			return nil, err
		}
	}
	return t, nil
}
