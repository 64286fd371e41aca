package cli

import (
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/describe"
)

// terminalWidth returns the width of the file if it is a terminal that can redraw a line.
func terminalWidth(f *os.File) (width int, ok bool) {
	width, _, err := term.GetSize(int(f.Fd()))
	if width <= 0 {
		width = 80
	}
	return width, err == nil && os.Getenv("TERM") != "dumb"
}

// showProgress begins a live line if standard error is a terminal.
func showProgress(units takt.Units) (update func(takt.Progress), wipe func()) {
	width, ok := terminalWidth(os.Stderr)
	if !ok {
		return nil, func() {}
	}
	live := startLiveLine(os.Stderr, width, units)
	return live.update, live.stop
}

// A liveLine shows the best value, the bound, the gap and the time of a solve that takes a while.
type liveLine struct {
	latest  atomic.Pointer[takt.Progress]
	done    chan struct{}
	drawing sync.WaitGroup
}

func startLiveLine(w io.Writer, width int, units takt.Units) *liveLine {
	const quiet, period = 500 * time.Millisecond, 100 * time.Millisecond
	l, began := &liveLine{done: make(chan struct{})}, time.Now()
	l.drawing.Go(func() {
		drawn := 0
		for wait := quiet; ; wait = period {
			select {
			case <-l.done:
				if drawn > 0 {
					_, _ = fmt.Fprintf(w, "\r%*s\r", drawn, "")
				}
				return
			case <-time.After(wait):
				text := liveText(l.latest.Load(), units, time.Since(began))
				drawn = min(max(drawn, len(text)), width-1)
				_, _ = fmt.Fprintf(w, "\r%-*.*s", drawn, drawn, text)
			}
		}
	})
	return l
}

func (l *liveLine) update(p takt.Progress) { l.latest.Store(&p) }

// stop wipes the line.
func (l *liveLine) stop() {
	close(l.done)
	l.drawing.Wait()
}

func liveText(p *takt.Progress, units takt.Units, elapsed time.Duration) string {
	best, bound, gap := "-", "-", "-"
	if p != nil {
		bound = units.Value(p.Objective, p.Bound)
		if p.HasSchedule {
			best, gap = units.Value(p.Objective, p.Value), describe.Percent(p.Gap())
		}
	}
	return fmt.Sprintf("best %s  bound %s  gap %s  %.1f s  (Ctrl-C stops)", best, bound, gap, elapsed.Seconds())
}
