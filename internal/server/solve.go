package server

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"math"
	"net/http"
	"time"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/outlook"
	"github.com/takt/takt/jobfile"
	"github.com/takt/takt/uncertain"
)

// defaultTime is the time limit of a request that names none.
const defaultTime = time.Minute

// timeLimit returns the limit that a request asks for, cut to the server's own.
func (s *Server) timeLimit(seconds *float64) (time.Duration, error) {
	limit := defaultTime
	if seconds != nil {
		if *seconds < 0 {
			return 0, badRequest(`"time_limit" is %v; give seconds, or 0 for the longest that the server allows`, *seconds)
		}
		limit = time.Duration(math.Ceil(min(*seconds, 1e9) * 1e9))
	}
	if most := s.config.MaxTime; most > 0 && (limit == 0 || limit > most) {
		return most, nil
	}
	return limit, nil
}

// solve answers POST /v1/solve.
func (s *Server) solve(w http.ResponseWriter, r *http.Request) error {
	var request struct {
		input
		settings
		TimeLimit *float64         `json:"time_limit"`
		Start     *json.RawMessage `json:"start"`
	}
	if err := decode(r, &request); err != nil {
		return err
	}
	src, err := request.source()
	if err != nil {
		return err
	}
	file, err := src.file(request.settings)
	if err != nil {
		return err
	}
	if _, err := takt.Check(file.Problem, nil); err != nil { // A stream could no longer change its status.
		return src.blame(file.Locate(err))
	}
	options := takt.Options{MemoryLimit: s.config.MemoryLimit, Threads: s.config.Threads}
	if options.TimeLimit, err = s.timeLimit(request.TimeLimit); err != nil {
		return err
	}
	if request.Start != nil {
		if options.Start, err = startFrom(file, *request.Start); err != nil {
			return err
		}
	}
	return s.run(w, r, &watcher{units: file.Problem.Units, file: file}, func(ctx context.Context, progress func(takt.Progress), out io.Writer) error {
		options.Progress = progress
		result, err := s.solver(ctx, file.Problem, options)
		if err != nil {
			return src.blame(file.Locate(err))
		}
		return file.WriteJSON(out, result)
	})
}

// startFrom reads an earlier result, and rounds its times to the file's units.
func startFrom(file *jobfile.File, result []byte) ([]takt.ScheduledJob, error) {
	plan, err := readPlan(file, "start", result)
	if err != nil {
		return nil, err
	}
	return plan.Rounded(file.Problem.Units), nil
}

// readPlan reads the result in a request's field of the given name.
func readPlan(file *jobfile.File, name string, result []byte) (*jobfile.Plan, error) {
	if !bytes.HasPrefix(result, []byte("{")) {
		return nil, badRequest("%q must be a result of /v1/solve", name)
	}
	plan, err := file.ReadPlan(name, bytes.NewReader(result))
	if err != nil {
		return nil, refuse(http.StatusUnprocessableEntity, "%v", err)
	}
	return plan, nil
}

// uncertain answers POST /v1/uncertain.
func (s *Server) uncertain(w http.ResponseWriter, r *http.Request) error {
	var request struct {
		input
		TimeLimit *float64 `json:"time_limit"`
	}
	if err := decode(r, &request); err != nil {
		return err
	}
	src, err := request.source()
	if err != nil {
		return err
	}
	file, err := src.intervals()
	if err != nil {
		return err
	}
	if _, err := uncertain.Analyze(file.Problem); err != nil {
		return src.blame(file.Locate(err))
	}
	options := uncertain.Options{MemoryLimit: s.config.MemoryLimit, Threads: s.config.Threads}
	if options.TimeLimit, err = s.timeLimit(request.TimeLimit); err != nil {
		return err
	}
	return s.run(w, r, &watcher{units: file.Problem.Units}, func(ctx context.Context, progress func(takt.Progress), out io.Writer) error {
		options.Progress = progress
		o, err := outlook.New(ctx, file.Problem, outlook.Request{Options: options})
		if err != nil {
			return src.blame(file.Locate(err))
		}
		return o.WriteJSON(out)
	})
}
