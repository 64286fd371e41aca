package jobfile

import (
	"cmp"
	"errors"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/decimal"
)

// costHeading carries the objective and the machines of a plan, which CSV has no other place for.
var costHeading = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^cost \(([a-z-]+), (\d{1,9}) machines?\)$`) })

// planColumnOf returns the place of one of the plan's own columns, or −1.
func planColumnOf(header []string, name string) int {
	prefix := ""
	if slices.ContainsFunc(header, func(heading string) bool { return squeeze(heading) == squeeze(plannedPrefix+"start") }) {
		prefix = plannedPrefix
	}
	return slices.IndexFunc(header, func(heading string) bool { return squeeze(heading) == squeeze(prefix+name) })
}

// A planReader reads the rows of a plan for one job file.
type planReader struct {
	*table
	reader
	units takt.Units
}

func (f *File) readPlanTable(name string, data []byte) (*draft, error) {
	o := Options{Decimal: f.options.Decimal, DateOrder: f.options.DateOrder, Timezone: f.Problem.Units.Origin.Location()}
	t, err := readTable(name, data, &o, func(row []string) int { return min(1, planColumnOf(row, "start")+1) })
	if err != nil {
		return nil, err
	}
	ids, start, end := planColumnOf(t.header, "job id"), planColumnOf(t.header, "start"), planColumnOf(t.header, "end")
	machine, pieces := planColumnOf(t.header, "machine"), planColumnOf(t.header, "pieces")
	if ids < 0 {
		wanted := "id"
		if f.list != nil {
			wanted = f.list.heading(id)
		}
		ids = slices.IndexFunc(t.header, func(heading string) bool {
			return strings.EqualFold(heading, wanted) || strings.EqualFold(heading, "id")
		})
	}
	if ids < 0 || start < 0 {
		return nil, &Error{File: name, Line: t.headerLine, Cause: `a plan needs the jobs' ids and a "start" column; there are ` + quoted(t.header)}
	}
	cost := slices.IndexFunc(t.header, costHeading().MatchString)
	p := &planReader{t, newReader(t, []int{start, end, cost}, &o), f.Problem.Units}
	if p.mark == "" && f.list != nil {
		p.mark = map[bool]string{true: ",", false: "."}[f.list.decimalComma]
	}
	durations := make(map[string]int64, len(f.Problem.Jobs))
	for _, job := range f.Problem.Jobs {
		durations[job.ID] = job.Duration
	}
	d := &draft{settings: settings{Objective: f.Problem.Objective, Preemptive: pieces >= 0, Machines: 1}}
	for row := range t.rows() {
		job := draftJob{id: shown(t.cell(row, ids)), start: p.time(row, start, t.cell(row, start))}
		if _, known := durations[job.id]; !known {
			job.id = strings.TrimPrefix(job.id, "'")
		}
		if t.cell(row, end) != "" {
			job.end = p.time(row, end, t.cell(row, end))
		} else {
			job.end = new(big.Rat).Add(job.start, rational(decimal.Number{Digits: durations[job.id], Places: p.units.TimeDecimals}))
		}
		on, err := strconv.Atoi(cmp.Or(shown(t.cell(row, machine)), "1"))
		if err != nil {
			t.errs.add(int(t.lines[row]), t.header[machine], "is %.40q, which is not the number of a machine", shown(t.cell(row, machine)))
		}
		job.pieces, d.Machines = p.pieces(row, pieces, draftPiece{on, job.start, job.end}), max(d.Machines, min(on, 1e9))
		d.jobs = append(d.jobs, job)
	}
	if cost >= 0 {
		said := costHeading().FindStringSubmatch(t.header[cost])
		d.Objective = takt.Objective(said[1])
		d.Machines, _ = strconv.Atoi(said[2])
		d.value = p.total(cost, d.Objective)
	}
	return d, t.errs.joined()
}

// time reads a number, a length of time from 0, or a date.
func (p *planReader) time(row, column int, text string) *big.Rat {
	a, err := p.amount(text, release)
	switch t := rational(a.number()); {
	case err != nil:
	case a.kind == absent:
		err = errors.New("but every job needs a time")
	case a.kind == plain && (p.units.Origin.IsZero() || a.digits == 0):
		return t
	case a.kind == moment && !p.units.Origin.IsZero():
		return big.NewRat(a.digits-p.units.Origin.UnixMilli(), p.units.Unit.Milliseconds())
	case a.kind != moment && p.units.Origin.IsZero() && p.units.Unit != 0:
		return t.Quo(t, big.NewRat(int64(p.units.Unit/time.Second), 1))
	case p.units.Origin.IsZero():
		err = errors.New("but the jobs' times are plain numbers")
	default:
		err = errors.New("but the jobs' times are dates")
	}
	p.errs.add(int(p.lines[row]), p.header[column], "is %.40q, %v", shown(text), err)
	return new(big.Rat)
}

// pieces reads a cell such as "0 to 1; 4 to 6". If it is empty, the job runs in one piece.
func (p *planReader) pieces(row, column int, whole draftPiece) (pieces []draftPiece) {
	if p.cell(row, column) == "" {
		return []draftPiece{whole}
	}
	own := *p
	own.mark = "."
	for piece := range strings.SplitSeq(p.cell(row, column), ";") {
		from, to, _ := strings.Cut(piece, " to ")
		pieces = append(pieces, draftPiece{whole.machine, own.time(row, column, trim(from)), own.time(row, column, trim(to))})
	}
	return pieces
}

// total returns what the plan cost as written, or nil if the column no longer says.
func (p *planReader) total(column int, objective takt.Objective) (total *big.Rat) {
	for row := range p.rows() {
		a, err := p.amount(p.cell(row, column), weight)
		switch cost := rational(a.number()); {
		case err != nil:
			return nil
		case a.kind == absent:
		case total == nil:
			total = cost
		case objective != takt.Makespan && objective != takt.MaxLateness:
			total.Add(total, cost)
		case cost.Cmp(total) > 0:
			total = cost
		}
	}
	return total
}
