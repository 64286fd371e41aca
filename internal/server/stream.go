package server

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"io"
	"math"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/takt/takt"
	"github.com/takt/takt/jobfile"
)

const (
	streamType = "application/x-ndjson"
	// pulse is the time between two looks at a running solve.
	pulse = 200 * time.Millisecond
	// copyShare says how much longer the solver works than it spends on copying schedules.
	copyShare = 20
)

// A task is a solve that writes its result in JSON. Its progress function may be nil.
type task func(ctx context.Context, progress func(takt.Progress), result io.Writer) error

// run runs a task until it ends, is stopped or loses its client. It answers with the result, or with
// a stream if the client accepts one.
func (s *Server) run(w http.ResponseWriter, r *http.Request, watch *watcher, work task) error {
	ctx, stop := context.WithCancel(r.Context())
	defer stop()
	id, err := s.running.add(stop)
	if err != nil {
		return err
	}
	var result bytes.Buffer
	finish := func(progress func(takt.Progress)) error {
		defer s.running.remove(id)
		return s.survive(func() error { return work(ctx, progress, &result) })
	}
	if !strings.Contains(r.Header.Get("Accept"), streamType) {
		if err := finish(nil); err != nil {
			return err
		}
		writeBody(w, http.StatusOK, "application/json", result.Bytes())
		return nil
	}

	done := make(chan error, 1)
	go func() { done <- finish(watch.see) }()
	w.Header().Set("Content-Type", streamType)
	send := func(name string, value any) {
		control := http.NewResponseController(w)
		_ = control.SetWriteDeadline(time.Now().Add(patience))
		if json.NewEncoder(w).Encode(map[string]any{name: value}) != nil || control.Flush() != nil {
			stop()
		}
	}
	send("id", id)
	ticker := time.NewTicker(pulse)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			watch.tell(send)
		case err := <-done:
			if err != nil {
				send("errors", refusalOf(err).Errors)
			} else {
				send("result", json.RawMessage(result.Bytes()))
			}
			return nil
		}
	}
}

// A watcher keeps the latest state of a solve, so that the solver never waits for the client.
type watcher struct {
	units takt.Units
	file  *jobfile.File // nil if the solve has no schedules to show

	// Only the solver's calls touch these.
	copied   *takt.Result
	nextCopy time.Time

	mu       sync.Mutex
	progress *takt.Progress // nil once it is sent
	plan     *takt.Result   // likewise
}

// see is the solver's callback.
func (w *watcher) see(p takt.Progress) {
	var plan *takt.Result
	if now := time.Now(); w.file != nil && p.HasSchedule && (w.copied == nil || p.Value < w.copied.Value) && !now.Before(w.nextCopy) {
		plan = &takt.Result{
			Objective: p.Objective, Machines: max(1, w.file.Problem.Machines), Preemptive: w.file.Problem.Preemptive,
			Status: takt.Feasible, Value: p.Value, Bound: p.Bound, Jobs: p.Jobs(), Elapsed: p.Elapsed,
		}
		w.copied, w.nextCopy = plan, now.Add(copyShare*time.Since(now))
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.progress, w.plan = &p, cmp.Or(plan, w.plan)
}

type progressJSON struct {
	Value   *json.Number `json:"value"`
	Bound   json.Number  `json:"bound"`
	Gap     *float64     `json:"gap"`
	Seconds float64      `json:"seconds"`
}

// tell sends what has changed since its last call.
func (w *watcher) tell(send func(name string, value any)) {
	w.mu.Lock()
	p, plan := w.progress, w.plan
	w.progress, w.plan = nil, nil
	w.mu.Unlock()
	if p != nil {
		objective := cmp.Or(p.Objective, takt.WeightedCompletion)
		event := progressJSON{Bound: json.Number(w.units.Value(objective, p.Bound)), Seconds: p.Elapsed.Round(time.Millisecond).Seconds()}
		if p.HasSchedule {
			event.Value = new(json.Number(w.units.Value(objective, p.Value)))
		}
		if gap := p.Gap(); !math.IsInf(gap, 0) && !math.IsNaN(gap) {
			event.Gap = &gap
		}
		send("progress", event)
	}
	var text bytes.Buffer
	if plan != nil && w.file.WriteJSON(&text, plan) == nil {
		send("plan", json.RawMessage(text.Bytes()))
	}
}
