package jobfile

import (
	"strings"
	"testing"
)

func TestInstances(t *testing.T) {
	for _, c := range []struct {
		name, text string
		options    Options
		want       int // 0 for an error
	}{
		{"a.csv", "duration\n1\n", Options{}, 1},
		{"a.dot", "graph { a } digraph { b } digraph { c }", Options{}, 3},
		{"a.txt", "1 2 3 4 5 6", Options{Format: "orlib", Jobs: 1, Instance: 9}, 2},
		{"a.txt", "1 2 3 4 5", Options{Format: "orlib", Jobs: 1}, 0},
	} {
		if got, err := Instances(c.name, strings.NewReader(c.text), c.options); got != c.want || (err != nil) != (c.want == 0) {
			t.Errorf("%q: got %d, %v; want %d", c.text, got, err, c.want)
		}
	}
}
