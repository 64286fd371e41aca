package jobfile_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/takt/takt"
	"github.com/takt/takt/jobfile"
)

func TestReadGrid(t *testing.T) {
	for name, c := range map[string]struct {
		text string
		want jobfile.Grid
	}{
		"bad cells stay": {"Job;Hours\nA;soon\n", jobfile.Grid{
			Header: []string{"Job", "Hours"}, Rows: [][]string{{"A", "soon"}}, Columns: map[string]int{"id": 0, "duration": 1}, Separator: ';',
		}},
		"no duration": {"id,effort\nA,3\n", jobfile.Grid{
			Header: []string{"id", "effort"}, Rows: [][]string{{"A", "3"}}, Columns: map[string]int{"id": 0}, Separator: ',',
		}},
		"a total goes": {"id,duration\nA,1\nB,2\nTotal,3\n", jobfile.Grid{
			Header: []string{"id", "duration"}, Rows: [][]string{{"A", "1"}, {"B", "2"}}, Columns: map[string]int{"id": 0, "duration": 1}, Separator: ',',
			Notes: []string{"line 4 is a total and is left out"},
		}},
		"a wrong total stays": {"id,duration\nA,1\nTotal,7\n", jobfile.Grid{
			Header: []string{"id", "duration"}, Rows: [][]string{{"A", "1"}, {"Total", "7"}}, Columns: map[string]int{"id": 0, "duration": 1}, Separator: ',',
		}},
		"typed numbers take the mark of the text": {`{"machines": 2, "jobs": [{"duration": 1.234, "after": ["x", "y"]}, {"duration": "2,5"}]}`, jobfile.Grid{
			Header: []string{"duration", "after"}, Rows: [][]string{{"1,234", "x;y"}, {"2,5", ""}}, Columns: map[string]int{"duration": 0, "after": 1}, Separator: ',',
			Problem: takt.Problem{Machines: 2},
		}},
	} {
		got, err := jobfile.ReadGrid("jobs", strings.NewReader(c.text), jobfile.Options{})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if diff := cmp.Diff(c.want, *got); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
	if _, err := jobfile.ReadGrid("jobs", strings.NewReader("id,duration\nA,1,5\n"), jobfile.Options{}); err == nil {
		t.Error("a row that does not fit the header was lost without an error")
	}
}
