package server

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"time"
)

// A fault is one error as the API writes it.
type fault struct {
	Message string `json:"message"`
	Row     int    `json:"row,omitempty"`    // of a table, from 1
	Line    int    `json:"line,omitempty"`   // of a file
	Column  string `json:"column,omitempty"` // its heading
}

// A refusal is an error with its HTTP status.
type refusal struct {
	status int
	Errors []fault `json:"errors"`
}

func (r *refusal) Error() string { return r.Errors[0].Message }

func refuse(status int, format string, args ...any) error {
	return &refusal{status, []fault{{Message: fmt.Sprintf(format, args...)}}}
}

func badRequest(format string, args ...any) error {
	return refuse(http.StatusBadRequest, format, args...)
}

// refusalOf blames the server for an error that does not say otherwise.
func refusalOf(err error) *refusal {
	if r, ok := errors.AsType[*refusal](err); ok {
		return r
	}
	return &refusal{http.StatusInternalServerError, []fault{{Message: err.Error()}}}
}

func writeError(w http.ResponseWriter, err error) {
	r := refusalOf(err)
	if r.status == http.StatusTooManyRequests || r.status == http.StatusServiceUnavailable {
		w.Header().Set("Retry-After", "1")
	}
	writeJSON(w, r.status, r)
}

func writeJSON(w http.ResponseWriter, status int, value any) {
	body, _ := json.Marshal(value) // All answers have an encoding.
	writeBody(w, status, "application/json", append(body, '\n'))
}

// writeBody ignores errors: they mean that the client has left.
func writeBody(w http.ResponseWriter, status int, kind string, body []byte) {
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(patience))
	w.Header().Set("Content-Type", kind)
	w.WriteHeader(status)
	_, _ = w.Write(body)
}
