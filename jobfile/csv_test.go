package jobfile_test

import (
	"strings"
	"testing"

	"github.com/takt/takt/jobfile"
)

func TestLineEndings(t *testing.T) {
	for _, ending := range []string{"\n", "\r\n", "\r"} {
		f, err := jobfile.Read("jobs.csv", strings.NewReader(strings.Join([]string{"duration,due", "3,1", "4,1", ""}, ending)), jobfile.Options{})
		if err != nil || len(f.Problem.Jobs) != 2 || len(f.Notes) != 0 {
			t.Errorf("%q: %+v, %v", ending, f, err)
		}
	}
}
