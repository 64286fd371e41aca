package server

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/takt/takt"
	"github.com/takt/takt/jobfile"
)

// maxMachines keeps a chart's rows within reason.
const maxMachines = 10_000

// input is the part of a request that holds the jobs, in one of three forms.
type input struct {
	Jobs    json.RawMessage `json:"jobs"`
	File    []byte          `json:"file"`
	Table   *table          `json:"table"`
	Name    string          `json:"name"`
	Reading reading         `json:"reading"`
}

// reading is jobfile.Options as the API spells it.
type reading struct {
	Format    string            `json:"format"`
	Instance  int               `json:"instance"`
	Sheet     string            `json:"sheet"`
	Encoding  string            `json:"encoding"`
	Columns   map[string]string `json:"columns"`
	Decimal   string            `json:"decimal"`
	DateOrder string            `json:"date_order"`
	Unit      string            `json:"unit"`
	Origin    string            `json:"origin"`
	Timezone  string            `json:"timezone"`
}

// settings is the part of a request that overrides what the file says about the problem.
type settings struct {
	Objective  takt.Objective `json:"objective,omitempty"`
	Machines   *int           `json:"machines,omitempty"`
	Preemptive *bool          `json:"preemptive,omitempty"`
}

// decode reads a body that holds one JSON object, with none but the target's fields.
func decode(r *http.Request, target any) error {
	body, err := io.ReadAll(r.Body)
	if large, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return refuse(http.StatusRequestEntityTooLarge, "the request is beyond the limit of %d bytes; takt serve --max-body raises it", large.Limit)
	} else if err != nil {
		return badRequest("the request cannot be read: %v", err)
	}
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(target)
	if kind, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && kind.Field != "" {
		return badRequest("%q cannot be a JSON %s", kind.Field[strings.LastIndexByte(kind.Field, '.')+1:], kind.Value)
	} else if ok || errors.Is(err, io.EOF) || err == nil && len(bytes.TrimSpace(body[decoder.InputOffset():])) > 0 {
		return badRequest(`the request must be one JSON object, such as {"jobs": [{"duration": 3}]}`)
	} else if err != nil {
		return badRequest("the request's JSON is bad: %.200s", strings.TrimPrefix(err.Error(), "json: "))
	}
	return nil
}

func (r reading) options() (o jobfile.Options, err error) {
	o = jobfile.Options{
		Format: r.Format, Instance: r.Instance, Sheet: r.Sheet, Encoding: r.Encoding,
		Columns: r.Columns, Decimal: r.Decimal, DateOrder: r.DateOrder, Origin: r.Origin,
	}
	if r.Unit != "" {
		if o.Unit, err = jobfile.ParseUnit(r.Unit); err != nil {
			return o, badRequest(`"unit": %v`, err)
		}
	}
	if r.Timezone != "" {
		if o.Timezone, err = time.LoadLocation(r.Timezone); err != nil {
			return o, badRequest(`"timezone" is %.60q, which is not a zone such as Europe/Berlin`, r.Timezone)
		}
	}
	return o, nil
}

// source returns the jobs as a file.
func (in input) source() (*source, error) {
	options, err := in.Reading.options()
	if err != nil {
		return nil, err
	}
	s := &source{name: cmp.Or(in.Name, "jobs"), options: options}
	switch jobs, file, cells := in.Jobs != nil, in.File != nil, in.Table != nil; {
	case jobs && !file && !cells:
		s.data, s.options.Format = in.Jobs, "json"
	case file && !jobs && !cells:
		s.data = in.File
	case cells && !jobs && !file:
		err = s.setTable(in.Table)
	default:
		err = badRequest(`the request needs exactly one of "jobs", "file" and "table"`)
	}
	return s, err
}

func (s settings) apply(p *takt.Problem) error {
	p.Objective = cmp.Or(s.Objective, p.Objective)
	if s.Machines != nil {
		p.Machines = *s.Machines
	}
	if s.Preemptive != nil {
		p.Preemptive = *s.Preemptive
	}
	if p.Machines > maxMachines || s.Machines != nil && p.Machines < 1 {
		return badRequest(`"machines" is %d; it must be from 1 to %d`, p.Machines, maxMachines)
	}
	return nil
}
