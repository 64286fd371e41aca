package server

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"math/big"
	"net/http"
	"time"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/chart"
	"github.com/takt/takt/internal/decimal"
	"github.com/takt/takt/internal/outlook"
	"github.com/takt/takt/internal/report"
	"github.com/takt/takt/jobfile"
)

const svgType = "image/svg+xml"

type renderRequest struct {
	input
	Result json.RawMessage `json:"result"`
	Output string          `json:"output"`
	Chart  chartOptions    `json:"chart"`
}

type chartOptions struct {
	Width int     `json:"width"`
	Rows  string  `json:"rows"`
	From  float64 `json:"from"`
	To    float64 `json:"to"`
}

func (o chartOptions) validate() error {
	switch {
	case o.Width != 0 && (o.Width < 320 || o.Width > 10_000):
		return badRequest(`"width" is %d; it must be from 320 to 10000`, o.Width)
	case o.Rows != "" && o.Rows != "machine" && o.Rows != "job":
		return badRequest(`"rows" is %.40q, not machine or job`, o.Rows)
	case (o.From != 0 || o.To != 0) && (o.From < 0 || o.To <= o.From || o.To > 1):
		return badRequest(`"from" and "to" must be fractions, with 0 ≤ from < to ≤ 1`)
	}
	return nil
}

// render answers POST /v1/render.
func (s *Server) render(w http.ResponseWriter, r *http.Request) error {
	var request renderRequest
	if err := decode(r, &request); err != nil {
		return err
	}
	if err := request.Chart.validate(); err != nil {
		return err
	}
	src, err := request.source()
	if err != nil {
		return err
	}
	var body bytes.Buffer
	kind := svgType
	switch request.Output {
	case "svg", "html", "csv", "xlsx":
		kind, err = request.writePlan(&body, src)
	case "intervals", "dominance":
		err = request.writeOutlook(r.Context(), &body, src)
	default:
		err = badRequest(`"output" is %.40q; choose from svg, html, csv, xlsx, intervals, dominance`, request.Output)
	}
	if err == nil {
		writeBody(w, http.StatusOK, kind, body.Bytes())
	}
	return err
}

// writePlan returns the media type of what it wrote.
func (q *renderRequest) writePlan(w io.Writer, src *source) (kind string, err error) {
	file, err := src.file(settings{})
	if err != nil {
		return "", err
	}
	result, err := rebuild(file, q.Result)
	if err != nil {
		return "", src.blame(file.Locate(err))
	}
	switch {
	case q.Output == "svg":
		o := chart.Options{Width: q.Chart.Width, Rows: q.Chart.Rows, From: q.Chart.From, To: q.Chart.To}
		return svgType, chart.Gantt(w, file.Problem, result, o)
	case q.Output == "html":
		return "text/html; charset=utf-8", report.HTML(w, report.Input{Name: file.Name, Problem: file.Problem, Result: result})
	case !result.HasSchedule():
		return "", refuse(http.StatusUnprocessableEntity, "the result holds no schedule to write as a table")
	case q.Output == "csv":
		return "text/csv; charset=utf-8", file.WriteCSV(w, result)
	}
	return "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", file.WriteXLSX(w, result)
}

func (q *renderRequest) writeOutlook(ctx context.Context, w io.Writer, src *source) error {
	file, err := src.intervals()
	if err != nil {
		return err
	}
	o, err := outlook.New(ctx, file.Problem, outlook.Request{OnlyCertain: true})
	if err != nil {
		return src.blame(file.Locate(err))
	}
	if q.Output == "intervals" {
		return chart.Intervals(w, o, q.Chart.Width)
	}
	return chart.Dominance(w, o, q.Chart.Width)
}

// A claim is what a result says beside its schedule. Only another solve could check it.
type claim struct {
	settings
	Problem, Method, Reason string
	BoundReason             string `json:"bound_reason"`
	Status                  takt.Status
	Stopped                 takt.StopReason
	Conflict                []string
	Bound                   json.Number
	Seconds                 float64
}

// rebuild makes a Result of a result in JSON, and gives the file its problem. The schedule is checked
// and priced anew.
func rebuild(file *jobfile.File, text []byte) (*takt.Result, error) {
	var c claim
	if json.Unmarshal(text, &c) != nil {
		return nil, badRequest(`"result" must be a result of /v1/solve`)
	}
	scheduled := c.Status != takt.Infeasible && c.Status != takt.Unknown
	var jobs []takt.ScheduledJob
	if scheduled {
		plan, err := readPlan(file, "result", text)
		if err != nil {
			return nil, err
		}
		file.Problem, jobs = plan.Problem, plan.Jobs
	}
	p := &file.Problem
	if err := c.apply(p); err != nil {
		return nil, err
	}
	verdict, err := takt.Check(*p, jobs)
	if err != nil {
		return nil, err
	}
	r := &takt.Result{
		Class: c.Problem, Objective: verdict.Objective, Machines: max(1, p.Machines), Preemptive: p.Preemptive,
		Status: c.Status, Stopped: c.Stopped, Conflict: c.Conflict, Reason: c.Reason, BoundReason: c.BoundReason,
		Method: c.Method, Elapsed: time.Duration(max(0, min(c.Seconds, 1e9)) * 1e9),
	}
	bound, bounded := valueOf(p.Units, r.Objective, c.Bound)
	switch r.Bound = bound; {
	case !scheduled:
		return r, nil
	case !verdict.Valid():
		return nil, refuse(http.StatusUnprocessableEntity, "the result is no schedule for these jobs: %v", verdict.Violations[0])
	case !bounded || bound > verdict.Value:
		return nil, refuse(http.StatusUnprocessableEntity, `the result needs a "bound" of at most its cost, %s`, p.Units.Value(r.Objective, verdict.Value))
	}
	r.Status, r.Value, r.Jobs = takt.Feasible, verdict.Value, inOrderOf(p.Jobs, jobs)
	if r.Bound == r.Value {
		r.Status, r.Stopped = takt.Optimal, ""
	}
	return r, nil
}

// valueOf is the inverse of Units.Value, rounded down.
func valueOf(units takt.Units, o takt.Objective, text json.Number) (value int64, ok bool) {
	if _, err := decimal.Parse(text.String()); err != nil { // It also keeps huge exponents from package big.
		return 0, false
	}
	given, isNumber := new(big.Rat).SetString(text.String())
	step, _ := new(big.Rat).SetString(units.Value(o, 1))
	if !isNumber {
		return 0, false
	}
	given.Quo(given, step)
	steps := new(big.Int).Div(given.Num(), given.Denom())
	return steps.Int64(), steps.IsInt64()
}

// inOrderOf sorts a valid schedule as the problem lists its jobs.
func inOrderOf(jobs []takt.Job, schedule []takt.ScheduledJob) []takt.ScheduledJob {
	byID := make(map[string]takt.ScheduledJob, len(schedule))
	for _, s := range schedule {
		byID[s.ID] = s
	}
	sorted := make([]takt.ScheduledJob, len(jobs))
	for j, job := range jobs {
		sorted[j] = byID[job.ID]
	}
	return sorted
}
