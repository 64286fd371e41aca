package server

import (
	"context"
	"crypto/rand"
	"net/http"
	"sync"
)

// A registry knows the running solves, and limits their number.
type registry struct {
	most int

	mu     sync.Mutex
	stops  map[string]context.CancelFunc // by id
	closed bool
}

// add admits a solve, and returns an id for it that cannot be guessed.
func (r *registry) add(stop context.CancelFunc) (id string, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	switch {
	case r.closed:
		return "", refuse(http.StatusServiceUnavailable, "the server is shutting down")
	case len(r.stops) >= r.most:
		return "", refuse(http.StatusTooManyRequests, "the server is at its limit of solves at once, %d; try again when one ends", r.most)
	}
	id = rand.Text()
	r.stops[id] = stop
	return id, nil
}

func (r *registry) remove(id string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	delete(r.stops, id)
}

// stop ends a solve, and reports whether it was running.
func (r *registry) stop(id string) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	stop, running := r.stops[id]
	if running {
		stop()
	}
	return running
}

// close ends all solves, and admits no more.
func (r *registry) close() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.closed = true
	for _, stop := range r.stops {
		stop()
	}
}

// stop answers POST /v1/stop.
func (s *Server) stop(w http.ResponseWriter, r *http.Request) error {
	var request struct {
		ID string `json:"id"`
	}
	r.Body = http.MaxBytesReader(w, r.Body, 1<<10)
	if err := decode(r, &request); err != nil {
		return err
	}
	if !s.running.stop(request.ID) {
		return refuse(http.StatusNotFound, "no solve with the id %.40q is running", request.ID)
	}
	w.WriteHeader(http.StatusNoContent)
	return nil
}
