package cli

import (
	"encoding/csv"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestKnownValues solves the instances with known optima, except the slowest.
func TestKnownValues(t *testing.T) {
	for set, slow := range map[string]string{
		"papers":            `^$`,
		"equal-preemptive":  `^n200-p(15|20)-rising`,
		"equal-tardiness":   `^n500`,
		"release-tardiness": `^$`,
		"unit-graphs":       `^$`,
	} {
		t.Run(set, func(t *testing.T) { solveSet(t, filepath.Join("../../testdata", set), regexp.MustCompile(slow)) })
	}
}

// TestOtherPeoplesSets solves part of the public benchmark sets, which are not in the repository.
func TestOtherPeoplesSets(t *testing.T) {
	data := os.Getenv("TAKT_DATA")
	if data == "" {
		t.Skip("TAKT_DATA does not name the folder with the public benchmark sets")
	}
	for set, skip := range map[string]string{
		"orlib":              `^wt(50|100).* \d*[1-9] `,
		"parallel-tardiness": `6\.csv`,
		"stg":                `[1-7]\.stg`,
	} {
		t.Run(set, func(t *testing.T) { solveSet(t, filepath.Join(data, set), regexp.MustCompile(skip)) })
	}
}

// solveSet solves each row of the folder's expected.csv that has a value and does not match skip.
func solveSet(t *testing.T, folder string, skip *regexp.Regexp) {
	t.Parallel()
	for _, row := range expected(t, folder) {
		file, args, want := row[0], row[1], row[2]
		if want == "" || skip.MatchString(file+" "+args) {
			continue
		}
		out, err := exec.Command("takt", append([]string{"solve", filepath.Join(folder, file), "--json", "--time-limit=0"}, strings.Fields(args)...)...).Output()
		var got struct {
			Status       string
			Value, Bound json.Number
		}
		if err == nil {
			err = json.Unmarshal(out, &got)
		}
		if err != nil || got.Status != "optimal" || got.Value.String() != want || got.Bound != got.Value {
			t.Errorf("%s %s: got %+v, %v; want %s", file, args, got, err, want)
		}
	}
}

func TestKnownIntervals(t *testing.T) {
	t.Parallel()
	for _, row := range expected(t, "../../testdata/intervals") {
		if row[1] == "" {
			continue
		}
		out, err := exec.Command("takt", "uncertain", filepath.Join("../../testdata/intervals", row[0]), "--json").Output()
		var got struct {
			Status, Orders string
			Exact          bool `json:"orders_exact"`
			Regret, Bound  json.Number
		}
		if err == nil {
			err = json.Unmarshal(out, &got)
		}
		if err != nil || got.Orders != row[1] || !got.Exact || got.Status != "optimal" || got.Bound != got.Regret || row[2] != "" && got.Regret.String() != row[2] {
			t.Errorf("%v: got %+v, %v", row, got, err)
		}
	}
}

// expected returns the rows of a folder's table of known values.
func expected(t *testing.T, folder string) [][]string {
	table, err := os.ReadFile(filepath.Join(folder, "expected.csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(table))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}
