package search

import (
	"context"
	"testing"

	"github.com/takt/takt/internal/instance"
)

func TestAnEngineThatIsLeftChangesNothing(t *testing.T) {
	rep := NewReporter(&instance.Instance{Jobs: []instance.Job{{P: 1, W: 1, Deadline: instance.Never}}}, Limits{}, nil)
	ctx, cancel := context.WithCancel(t.Context())
	resume, ended := make(chan struct{}), make(chan struct{})
	rep.RunOrLeave(ctx, 0, func() {
		rep.Offer([]instance.Time{5})
		cancel()
		<-resume
		rep.Offer([]instance.Time{1})
		rep.Prove()
		close(ended)
	})
	close(resume)
	if <-ended; rep.Value() != 5 || rep.Bound() != 0 {
		t.Errorf("value %d, bound %d", rep.Value(), rep.Bound())
	}
}
