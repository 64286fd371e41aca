// Package batch solves many files into a log from which a later run resumes.
//
//	paths and known values → Plan → Shard → Run → log → Summary
//
// docs/batch.md describes the log, whose format and keys must not change.
package batch

import (
	"cmp"
	"encoding/json"
	"strconv"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/decimal"
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/mip"
	"github.com/takt/takt/jobfile"
)

// Settings are the flags of takt solve. What they leave open about the problem, the file decides.
type Settings struct {
	Input        jobfile.Options // an Instance of 0 means every one
	Objective    takt.Objective
	Machines     int
	MostMachines int // if above Machines, each count up to it is a task
	Preemptive   *bool
	Options      takt.Options // without Threads, Start and Progress
	Start        string       // the path of an earlier result
}

// loggedSettings are the "settings" of a line.
type loggedSettings struct {
	Objective  takt.Objective `json:"objective,omitempty"`
	Machines   int            `json:"machines"`
	Preemptive bool           `json:"preemptive"`
	searchSettings
	Start string `json:"start,omitempty"`
	readSettings
}

// searchSettings say how to solve. Their JSON goes into the key, so a new field must be left out of it
// at its default.
type searchSettings struct {
	Method      string      `json:"method"`
	TimeLimit   json.Number `json:"time_limit"`
	MemoryLimit int64       `json:"memory_limit"`
	Gap         json.Number `json:"gap"`
	Order       []string    `json:"order,omitzero"`
	Formulation string      `json:"formulation,omitempty"`
	Solver      string      `json:"solver,omitempty"`
	Relax       bool        `json:"relax,omitempty"`
}

// readSettings say how to read a file. The same rule holds for new fields.
type readSettings struct {
	Format    string            `json:"format,omitempty"`
	Jobs      int               `json:"jobs,omitempty"`
	Sheet     string            `json:"sheet,omitempty"`
	Encoding  string            `json:"encoding,omitempty"`
	Columns   map[string]string `json:"columns,omitempty"`
	Decimal   string            `json:"decimal,omitempty"`
	DateOrder string            `json:"date_order,omitempty"`
	Unit      string            `json:"unit,omitempty"`
	Origin    string            `json:"origin,omitempty"`
	Timezone  string            `json:"timezone,omitempty"`
}

// apply returns the file's problem with the settings put in.
func (s *Settings) apply(p takt.Problem) takt.Problem {
	p.Objective, p.Machines = cmp.Or(s.Objective, p.Objective), cmp.Or(s.Machines, p.Machines, 1)
	if s.Preemptive != nil {
		p.Preemptive = *s.Preemptive
	}
	return p
}

// formulation spells out the model that an outside solver gets.
func (s *Settings) formulation(p takt.Problem) string {
	switch o := s.Options; {
	case o.MIP.Formulation != "" || o.Method != "mip" && o.Method != "cuts":
		return o.MIP.Formulation
	case o.Method == "cuts":
		return mip.UnitSteps
	}
	in := &instance.Instance{Preemptive: p.Preemptive, Objective: instance.Tardiness}
	if p.Objective == takt.Makespan || p.Objective == takt.MaxLateness {
		in.Objective = instance.Lateness
	}
	return mip.Choose(in)
}

func (s *Settings) logged(p takt.Problem) loggedSettings {
	o, in := s.Options, s.Input
	l := loggedSettings{
		Objective: p.Objective, Machines: p.Machines, Preemptive: p.Preemptive, Start: s.Start,
		searchSettings: searchSettings{
			Method:      cmp.Or(o.Method, "auto"),
			TimeLimit:   json.Number(decimal.Format(o.TimeLimit.Nanoseconds(), 9)),
			MemoryLimit: cmp.Or(o.MemoryLimit, takt.DefaultMemoryLimit),
			Gap:         json.Number(strconv.FormatFloat(o.Gap, 'g', 12, 64)), // 0.7% and 0.007 differ in the last bit.
			Order:       o.Order, Formulation: s.formulation(p), Solver: o.MIP.Solver, Relax: o.MIP.Relax,
		},
		readSettings: readSettings{
			Format: in.Format, Jobs: in.Jobs, Sheet: in.Sheet, Encoding: in.Encoding, Columns: in.Columns,
			Decimal: in.Decimal, DateOrder: in.DateOrder, Unit: takt.Units{Unit: in.Unit}.UnitName(), Origin: in.Origin,
		},
	}
	if in.Timezone != nil {
		l.Timezone = in.Timezone.String()
	}
	return l
}
