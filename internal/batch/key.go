package batch

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"github.com/takt/takt"
)

// resultKey names a solve, in two halves: what is solved, and how. The flags for reading count through
// the jobs that they yield, so that one which changes nothing leaves the key alone.
func resultKey(h *head, p takt.Problem, start []takt.ScheduledJob) string {
	what, u := sha256.New(), p.Units
	_, _ = fmt.Fprintf(what, "%s %d %q %d %t\n", h.SHA256, h.Instance, p.Objective, p.Machines, p.Preemptive)
	_, _ = fmt.Fprintf(what, "%d %d %d %s\n", u.TimeDecimals, u.WeightDecimals, u.Unit.Nanoseconds(), u.Origin.Format(time.RFC3339Nano))
	if !u.Origin.IsZero() { // The zone decides how the dates of a result are written.
		_, _ = fmt.Fprintf(what, "%q\n", u.Origin.Location())
	}
	for _, job := range p.Jobs {
		due, hasDue := job.Due.Get()
		deadline, hasDeadline := job.Deadline.Get()
		_, _ = fmt.Fprintf(what, "%q %d %d %t %d %t %d %d %t %q\n",
			job.ID, job.Duration, job.Release, hasDue, due, hasDeadline, deadline, job.Weight, job.Weightless, job.After)
	}
	how := sha256.New()
	_, _ = how.Write(encode(h.Settings.searchSettings))
	for _, job := range start {
		_, _ = fmt.Fprintf(how, "\n%q %d %d", job.ID, job.Start, job.End)
	}
	return hex.EncodeToString(what.Sum(nil)[:16]) + "-" + hex.EncodeToString(how.Sum(nil)[:8])
}

// unreadKey names a file that yields no jobs: by its content, or by its path if that is all there is.
func unreadKey(h *head) string {
	content := h.SHA256
	if content == "" {
		content = "path " + h.File
	}
	sum := sha256.Sum256(fmt.Appendf(nil, "%q %d %s", content, h.Instance, encode(h.Settings.readSettings)))
	return hex.EncodeToString(sum[:16]) + "-unread"
}

// problemOf returns the half of a key that says what is solved.
func problemOf(key string) string {
	problem, _, _ := strings.Cut(key, "-")
	return problem
}

// encode is for values that always have an encoding.
func encode(value any) []byte {
	text, _ := json.Marshal(value)
	return text
}
