package jobfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/describe"
)

// plannedPrefix goes before the plan's headings if the user's table has one of them already.
const plannedPrefix = "planned "

// A planColumn holds, for each job, a cell as in a table or a time.Time.
type planColumn struct {
	heading string
	cell    func(j int) any
}

// planColumns returns the user's columns and then the plan's.
func (f *File) planColumns(r *takt.Result) []planColumn {
	l, u, jobs := f.list, f.Problem.Units, f.Problem.Jobs
	at := func(t int64) any {
		if date, ok := u.Date(t); ok {
			return date
		}
		return typed + u.Time(t)
	}
	lateness := func(j int) (int64, bool) {
		due, ok := jobs[j].Due.Get()
		return r.Jobs[j].End - due, ok
	}
	own := []planColumn{
		{"start", func(j int) any { return at(r.Jobs[j].Start) }},
		{"end", func(j int) any { return at(r.Jobs[j].End) }},
		{"machine", func(j int) any { return typed + strconv.Itoa(r.Jobs[j].Pieces[0].Machine) }},
	}
	if r.Preemptive {
		own = append(own, planColumn{"pieces", func(j int) any { return f.piecesText(r.Jobs[j].Pieces) }})
	}
	if l.places[due] >= 0 {
		own = append(own, planColumn{"late by", func(j int) any {
			if late, ok := lateness(j); ok && late > 0 {
				return typed + u.Time(late)
			}
			return ""
		}})
	}
	var columns []planColumn
	if l.places[id] < 0 || l.hasEmpty(l.places[id]) {
		own = append(own, planColumn{"job id", func(j int) any { return jobs[j].ID }})
	}
	prefix := ""
	for i, heading := range l.header {
		isOwn := func(c planColumn) bool { return squeeze(heading) == squeeze(c.heading) }
		if strings.HasPrefix(heading, plannedPrefix) && slices.Contains(planHeadings, heading[len(plannedPrefix):]) || costHeading().MatchString(heading) || heading == "" && l.isEmpty(i) {
			continue // It is left from an earlier plan.
		}
		if slices.ContainsFunc(own, isOwn) {
			prefix = plannedPrefix
		}
		numeric := slices.Contains(l.places[:weight+1], i)
		columns = append(columns, planColumn{heading, func(j int) any {
			if _, whole := digitsOnly(l.cell(j, i)); numeric && (whole || !l.decimalComma && decimalMarkIn(l.cell(j, i)) == "." && !strings.Contains(l.cell(j, i), ",")) {
				return typed + l.cell(j, i)
			}
			return l.cell(j, i)
		}})
	}
	for _, c := range own {
		columns = append(columns, planColumn{prefix + c.heading, c.cell})
	}
	return append(columns, planColumn{fmt.Sprintf("cost (%s, %s)", r.Objective, describe.Count(r.Machines, "machine")), func(j int) any {
		if cost, counts := f.Problem.Jobs[j].Cost(r.Objective, r.Jobs[j].End); counts {
			return typed + u.Value(r.Objective, cost)
		}
		return ""
	}})
}

var planHeadings = []string{"start", "end", "machine", "pieces", "late by", "job id"}

func (t *table) hasEmpty(column int) bool {
	for r := range t.rows() {
		if t.cell(r, column) == "" {
			return true
		}
	}
	return false
}

// piecesText lists the pieces of a job that has several.
func (f *File) piecesText(pieces []takt.Piece) string {
	var texts []string
	for k := 0; k < len(pieces) && len(pieces) > 1; k++ {
		texts = append(texts, f.Problem.Units.Moment(pieces[k].Start)+" to "+f.Problem.Units.Moment(pieces[k].End))
	}
	return strings.Join(texts, "; ")
}

// inOrderOfTime returns the jobs by start.
func inOrderOfTime(r *takt.Result) ([]int, error) {
	if !r.HasSchedule() {
		return nil, errors.New("there is no schedule to write")
	}
	order := make([]int, len(r.Jobs))
	for j := range order {
		order[j] = j
	}
	slices.SortFunc(order, func(a, b int) int {
		x, y := &r.Jobs[a], &r.Jobs[b]
		return cmp.Or(cmp.Compare(x.Start, y.Start), x.Pieces[0].Machine-y.Pieces[0].Machine, a-b)
	})
	return order, nil
}
