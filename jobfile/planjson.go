package jobfile

import (
	"encoding/json"
	"math/big"
	"strings"
	"time"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/decimal"
)

type resultJSON struct {
	settings
	Status takt.Status
	Value  json.Number
	Unit   string
	Origin time.Time
	Jobs   []struct {
		ID json.RawMessage
		spanJSON
		Pieces []struct {
			Machine int
			spanJSON
		}
	}
}

type spanJSON struct{ Start, End json.Number }

// readResult reads a result. A job may leave out either its pieces or its start and end; without
// pieces it runs on machine 1. Times in another unit or from another origin are converted.
func (f *File) readResult(name string, data []byte) (_ *draft, failure error) {
	var doc resultJSON
	if err := json.Unmarshal(data, &doc); err != nil {
		return nil, jsonError(name, data, err)
	}
	switch {
	case doc.Version > resultVersion:
		return nil, fileError(name, "the result has version %d; this takt reads up to %d", doc.Version, resultVersion)
	case len(doc.Jobs) == 0 && (doc.Status == takt.Infeasible || doc.Status == takt.Unknown):
		return nil, fileError(name, "the result holds no schedule; its status is %q", doc.Status)
	case doc.Jobs == nil:
		return nil, fileError(name, `there is no "jobs" list; this must be a result of takt solve --json`)
	}
	d, own := &draft{settings: doc.settings}, f.Problem.Units
	factor, shift := big.NewRat(1, 1), new(big.Rat)
	if unit := units()[doc.Unit]; unit != 0 && own.Unit != 0 {
		if factor.SetFrac64(int64(unit), int64(own.Unit)); !doc.Origin.IsZero() && !own.Origin.IsZero() {
			shift.SetFrac64(doc.Origin.UnixMilli()-own.Origin.UnixMilli(), own.Unit.Milliseconds())
		}
	}
	if factor.Cmp(big.NewRat(1, 1)) == 0 && shift.Sign() == 0 && len(doc.Value) < 60 && !strings.ContainsAny(string(doc.Value), "eE") {
		d.value, _ = new(big.Rat).SetString(string(doc.Value))
	} else if n, err := decimal.Parse(string(doc.Value)); err == nil && doc.Unit == "" {
		d.value = rational(n)
	}
	for k, from := range doc.Jobs {
		if len(from.ID) == 0 || from.ID[0] == '{' || from.ID[0] == '[' || from.ID[0] == 'n' {
			return nil, fileError(name, `entry %d of "jobs" needs an "id"`, k+1)
		}
		job := draftJob{id: shown(span{text: string(from.ID)}.cell())}
		when := func(text json.Number) *big.Rat {
			n, err := decimal.Parse(text.String())
			if text == "" {
				failure = fileError(name, `job %q needs a "start" and an "end", and so does each of its pieces`, job.id)
			} else if err != nil {
				failure = fileError(name, "job %q has the time %.40s, beyond the limit of 18 digits", job.id, text)
			}
			t := rational(n)
			return t.Add(t.Mul(t, factor), shift)
		}
		for _, piece := range from.Pieces {
			job.pieces = append(job.pieces, draftPiece{piece.Machine, when(piece.Start), when(piece.End)})
		}
		if from.spanJSON != (spanJSON{}) || len(job.pieces) == 0 {
			if job.start, job.end = when(from.Start), when(from.End); from.Pieces == nil {
				job.pieces = []draftPiece{{1, job.start, job.end}}
			}
		}
		if d.jobs = append(d.jobs, job); failure != nil {
			return nil, failure
		}
	}
	return d, nil
}
