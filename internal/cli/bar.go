package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"
)

// A bar shows how far a batch is, on a terminal, and prints notes above itself.
type bar struct {
	out   io.Writer
	width int // 0 unless out is a terminal

	mu          sync.Mutex
	done, drawn int
}

func newBar(out *os.File) *bar {
	b := &bar{out: out}
	if width, ok := terminalWidth(out); ok {
		b.width = width
	}
	return b
}

// start draws the bar until stop is called.
func (b *bar) start(total int) (stop func()) {
	if b.width == 0 || total == 0 {
		return func() {}
	}
	var drawing sync.WaitGroup
	began, ended := time.Now(), make(chan struct{})
	drawing.Go(func() {
		for {
			select {
			case <-ended:
				b.wipe()
				return
			case <-time.After(100 * time.Millisecond):
				b.draw(total, time.Since(began))
			}
		}
	})
	return func() { close(ended); drawing.Wait() }
}

func (b *bar) update(done int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.done = done
}

func (b *bar) draw(total int, elapsed time.Duration) {
	const cells = 24
	b.mu.Lock()
	defer b.mu.Unlock()
	text := fmt.Sprintf("[%-*s] %d/%d  %v  (Ctrl-C stops)", cells, strings.Repeat("#", cells*b.done/total), b.done, total, elapsed.Truncate(time.Second))
	b.drawn = min(max(b.drawn, len(text)), b.width-1)
	_, _ = fmt.Fprintf(b.out, "\r%-*.*s", b.drawn, b.drawn, text)
}

func (b *bar) wipe() { b.print("") }

// note prints a message that may name the file.
func (b *bar) note(file, message string) { b.print(printableMessage(message, file) + "\n") }

// print puts text in place of the bar.
func (b *bar) print(text string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.drawn > 0 {
		text, b.drawn = fmt.Sprintf("\r%*s\r%s", b.drawn, "", text), 0
	}
	_, _ = io.WriteString(b.out, text)
}
