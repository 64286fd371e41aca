package server

import (
	"net/http"
	"slices"
	"strings"

	"github.com/takt/takt"
	"github.com/takt/takt/jobfile"
	"github.com/takt/takt/uncertain"
)

// A review says how a job list is understood, and what is wrong with it.
type review struct {
	Table     *table         `json:"table,omitempty"` // unless the request held one
	Columns   map[string]int `json:"columns"`
	Intervals bool           `json:"intervals"`
	settings                 // as the request or the file names them
	// DefaultObjective is the one that a solve would choose.
	DefaultObjective takt.Objective `json:"default_objective,omitempty"`
	IDs              []string       `json:"ids"` // by row; empty for a row that is no job
	Notes            []string       `json:"notes"`
	Errors           []fault        `json:"errors"`
}

// read answers POST /v1/read. Errors in cells are part of its answer, not a failure.
func (s *Server) read(w http.ResponseWriter, r *http.Request) error {
	var request struct {
		input
		settings
	}
	if err := decode(r, &request); err != nil {
		return err
	}
	src, err := request.source()
	if err != nil {
		return err
	}
	grid, err := src.grid()
	if err != nil {
		return err
	}
	named := grid.Problem
	if err := request.apply(&named); err != nil {
		return err
	}
	answer := review{
		Columns: grid.Columns, Intervals: hasIntervals(grid), IDs: []string{}, Notes: []string{}, Errors: []fault{},
		settings: settings{named.Objective, new(max(1, named.Machines)), &named.Preemptive},
	}
	if request.Table == nil {
		answer.Table = &table{grid.Header, grid.Rows, string(grid.Separator)}
		answer.Notes = append(answer.Notes, grid.Notes...)
		if err := src.setTable(answer.Table); err != nil {
			return err
		}
	}
	if answer.Intervals {
		err = answer.checkIntervals(src)
	} else {
		err = answer.checkJobs(src)
	}
	if err != nil {
		answer.Errors = refusalOf(err).Errors
	}
	writeJSON(w, http.StatusOK, answer)
	return nil
}

// hasIntervals reports whether the list has columns for intervals, and no duration for some job.
func hasIntervals(grid *jobfile.Grid) bool {
	_, least := grid.Columns["min_duration"]
	_, most := grid.Columns["max_duration"]
	fixed, hasFixed := grid.Columns["duration"]
	return (least || most) && (!hasFixed || slices.ContainsFunc(grid.Rows, func(row []string) bool { return strings.TrimSpace(row[fixed]) == "" }))
}

func (a *review) checkJobs(src *source) error {
	file, err := src.file(a.settings)
	if err != nil {
		return err
	}
	a.describe(src, file.Notes, file.Locate, len(file.Problem.Jobs), func(j int) string { return file.Problem.Jobs[j].ID })
	open := file.Problem
	open.Objective = ""
	if report, err := takt.Check(open, nil); err == nil {
		if a.DefaultObjective = report.Objective; a.Objective == "" {
			return nil
		}
	}
	_, err = takt.Check(file.Problem, nil)
	return src.blame(file.Locate(err))
}

func (a *review) checkIntervals(src *source) error {
	file, err := src.intervals()
	if err != nil {
		return err
	}
	a.describe(src, file.Notes, file.Locate, len(file.Problem.Jobs), func(j int) string { return file.Problem.Jobs[j].ID })
	_, err = uncertain.Analyze(file.Problem)
	return src.blame(file.Locate(err))
}

// describe adds the notes and the ids.
func (a *review) describe(src *source, notes []string, locate func(error) error, jobs int, id func(job int) string) {
	for _, note := range notes {
		a.Notes = append(a.Notes, src.inRows(note))
	}
	a.IDs = make([]string, len(src.lines))
	for j := range jobs {
		if row := src.rowOfJob(locate, j); row > 0 {
			a.IDs[row-1] = id(j)
		}
	}
}
