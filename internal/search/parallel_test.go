package search

import (
	"slices"
	"testing"

	"github.com/takt/takt/internal/instance"
)

func TestShareRunsEachTaskOnceAndPassesOnAPanic(t *testing.T) {
	rep := NewReporter(&instance.Instance{}, Limits{Threads: 3}, nil)
	runs := make([]int, 5)
	for range 1000 {
		rep.Share(len(runs), func(i int) { runs[i]++ })
	}
	if !slices.Equal(runs, slices.Repeat([]int{1000}, len(runs))) {
		t.Errorf("the tasks ran %v times", runs)
	}
	defer func() {
		if cause := recover(); cause != "task 3" {
			t.Errorf("recovered %v", cause)
		}
	}()
	rep.Share(5, func(i int) {
		if i == 3 {
			panic("task 3")
		}
	})
}
