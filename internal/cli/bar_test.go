package cli

import (
	"strings"
	"testing"
	"time"
)

func TestBarMakesWayForNotes(t *testing.T) {
	var out strings.Builder
	b := &bar{out: &out, width: 37}
	b.update(3)
	b.draw(12, 2500*time.Millisecond)
	b.note("a.csv", "a.csv: bad")
	b.wipe()
	if want := "\r[######                  ] 3/12  2s \r" + strings.Repeat(" ", 36) + "\ra.csv: bad\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}
