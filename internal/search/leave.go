package search

import (
	"context"
	"time"
)

// RunOrLeave runs an engine's body. If that is still busy some time after the context has ended, and
// there is a schedule, it returns without it: the reporter then takes nothing more, and the body ends
// at its next look at the limits. So one long step on a huge table does not hold up the answer.
func (r *Reporter) RunOrLeave(ctx context.Context, grace time.Duration, body func()) {
	ended := make(chan any, 1) // with the cause of a panic
	go func() {
		defer func() { ended <- recover() }()
		body()
	}()
	var overdue <-chan time.Time
	for stopped := ctx.Done(); ; {
		select {
		case cause := <-ended:
			if cause != nil {
				panic(cause)
			}
			return
		case <-stopped:
			stopped, overdue = nil, time.After(grace)
		case <-overdue:
			if r.Best() != nil {
				r.mu.Lock()
				defer r.mu.Unlock()
				r.sealed = true
				return
			}
		}
	}
}
