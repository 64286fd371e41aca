package cli

import (
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/takt/takt"
)

func TestLiveLineWaitsHalfASecondAndWipesItself(t *testing.T) {
	shown := func(after time.Duration) string {
		var out strings.Builder
		synctest.Test(t, func(*testing.T) {
			live := startLiveLine(io.Writer(&out), 80, takt.Units{TimeDecimals: 1})
			live.update(takt.Progress{Objective: takt.Makespan, HasSchedule: true, Value: 200, Bound: 195})
			time.Sleep(after)
			live.stop()
		})
		return out.String()
	}
	if got := shown(490 * time.Millisecond); got != "" {
		t.Errorf("a quick solve shows %q", got)
	}
	line := "best 20  bound 19.5  gap 2.5%  0.5 s  (Ctrl-C stops)"
	if got, want := shown(550*time.Millisecond), "\r"+line+"\r"+strings.Repeat(" ", len(line))+"\r"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
