package server

import (
	"encoding/json"
	"io/fs"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/takt/takt/examples"
)

func TestSolve(t *testing.T) {
	c := start(t, New(testConfig()))
	first := c.post("solve", solvable, 200, `"value": 1,`)
	c.post("solve", `{`+twoJobs+`, "objective": "makespan", "machines": 2}`, 200, `"value": 3,`)
	c.post("solve", `{`+fileField("Job;Effort\nA;1,5\n")+`, "reading": {"columns": {"duration": "Effort"}}}`, 200, `"value": 1.5,`)
	c.post("solve", `{"table": {"header": ["duration"], "rows": [["2"], ["1"]]}, "start": `+first+`}`, 200, `"value": 4,`)
	c.post("solve", `{"jobs": [{"id": "A", "duration": 2, "deadline": 1}]}`, 200, `"conflict": ["A"]`)
	c.post("uncertain", `{"jobs": [{"min_duration": 5, "max_duration": 6}, {"duration": 1}]}`, 200, `"order": ["2","1"]`)
}

func TestBadRequests(t *testing.T) {
	c := start(t, New(testConfig()))
	for _, bad := range []struct {
		route, body string
		status      int
		text        string
	}{
		{"solve", ``, 400, "one JSON object"},
		{"solve", `[]`, 400, "one JSON object"},
		{"solve", solvable + solvable, 400, "one JSON object"},
		{"solve", `{"jobs": [`, 400, "JSON is bad"},
		{"solve", `{}`, 400, "exactly one"},
		{"solve", `{` + twoJobs + `, "file": ""}`, 400, "exactly one"},
		{"solve", `{"file": "no base64!"}`, 400, "base64"},
		{"solve", `{` + twoJobs + `, "method": "mip"}`, 400, "unknown field"},
		{"solve", `{` + twoJobs + `, "machines": "two"}`, 400, `\"machines\" cannot be a JSON string`},
		{"solve", `{` + twoJobs + `, "machines": 0}`, 400, "from 1 to"},
		{"solve", `{` + twoJobs + `, "time_limit": -1}`, 400, "time_limit"},
		{"solve", `{` + twoJobs + `, "start": 3}`, 400, "start"},
		{"solve", `{` + twoJobs + `, "reading": {"unit": "ages"}}`, 400, "unit"},
		{"solve", `{` + twoJobs + `, "reading": {"timezone": "Nowhere"}}`, 400, "timezone"},
		{"solve", `{` + twoJobs + `, "objective": "luck"}`, 422, "objective"},
		{"solve", `{"jobs": null}`, 422, "no list of jobs"},
		{"solve", `{` + fileField("duration\n1\nx\n") + `}`, 422, `"line":3,"column":"duration"`},
		{"solve", `{"table": {"header": ["duration", "after"], "rows": [["1"], ["1", "9"]]}}`, 422, `"row":2,"column":"after"`},
		{"read", `{"table": {}}`, 422, "empty"},
		{"read", `{"table": {"header": ["duration"], "rows": [["1", "2", "3"]]}}`, 422, `"row":1`},
		{"read", `{"table": {"header": ["duration"], "separator": "\""}}`, 400, "separator"},
		{"uncertain", `{"jobs": [{"min_duration": 2, "max_duration": 1}]}`, 422, "_duration"},
		{"render", `{` + twoJobs + `, "output": "pdf"}`, 400, "choose from"},
		{"render", `{` + twoJobs + `, "output": "svg"}`, 400, "result"},
		{"render", `{` + twoJobs + `, "output": "svg", "chart": {"from": 0.5, "to": 0.2}}`, 400, "fractions"},
		{"guess", `{}`, 404, "no route"},
	} {
		c.post(bad.route, bad.body, bad.status, bad.text)
	}
}

func TestReadPlacesErrorsInRows(t *testing.T) {
	c := start(t, New(testConfig()))
	var got review
	body := `{"table": {"header": ["Job", "Hours"], "rows": [["two\nlines", "1"], ["", ""], ["A", "x"], ["A", "2"]]}}`
	if err := json.Unmarshal([]byte(c.post("read", body, 200, "")), &got); err != nil {
		t.Fatal(err)
	}
	want := []fault{
		{Message: `"Hours" is "x", which is not a number or a duration such as 1h30m`, Row: 3, Column: "Hours"},
		{Message: `"Job" is "A", as on row 3; each job needs its own id`, Row: 4, Column: "Job"},
	}
	if diff := cmp.Diff(want, got.Errors); diff != "" {
		t.Error(diff)
	}
	c.post("read", `{"table": {"header": ["duration"], "rows": [["1"], [""], ["2"]]}}`, 200, `"ids":["1","","2"]`)
}

// The page solves the table that it was given, so that must mean what the file meant.
func TestTableMeansWhatTheFileMeant(t *testing.T) {
	c := start(t, New(testConfig()))
	texts := []string{"id;duration\nA;1,234\nB;2,5\n", "duration\n1,5\n2\n", "id\tduration\n\"a\"\"b\"\t1\n=x\t2\n", `[{"duration": 1.234}, {"duration": 2}]`}
	for _, name := range []string{"furnace.csv", "orders.csv", "two-lines.csv", "build.dot"} {
		data, err := fs.ReadFile(examples.Files, name)
		if err != nil {
			t.Fatal(err)
		}
		texts = append(texts, string(data))
	}
	for _, text := range texts {
		var read struct{ Table json.RawMessage }
		var results [2]struct{ Value, Jobs any }
		_ = json.Unmarshal([]byte(c.post("read", `{`+fileField(text)+`}`, 200, `"errors":[]`)), &read)
		for k, jobs := range []string{fileField(text), `"table": ` + string(read.Table)} {
			_ = json.Unmarshal([]byte(c.post("solve", `{`+jobs+`, "machines": 2}`, 200, "optimal")), &results[k])
		}
		if diff := cmp.Diff(results[0], results[1]); diff != "" {
			t.Errorf("%q: %s", text, diff)
		}
	}
}

func TestStopKeepsTheBestPlan(t *testing.T) {
	c, jobs := start(t, New(testConfig())), fileField(hardJobs())
	next := c.stream(t.Context(), `{`+jobs+`, "machines": 3, "time_limit": 0}`)
	id, plan := next("id"), next("plan")
	c.post("render", `{`+jobs+`, "output": "svg", "result": `+plan+`}`, 200, `data-job="299"`)
	c.post("stop", `{"id": `+id+`}`, 204, "")
	var seen, last struct {
		Stopped string
		Value   int64
		Jobs    []any
	}
	_, _ = json.Unmarshal([]byte(plan), &seen), json.Unmarshal([]byte(next("result")), &last)
	if last.Stopped != "interrupted" || len(last.Jobs) != 300 || last.Value > seen.Value {
		t.Errorf("after a plan of %d came %d jobs, a value of %d, stopped %q", seen.Value, len(last.Jobs), last.Value, last.Stopped)
	}
}

func TestRender(t *testing.T) {
	c := start(t, New(testConfig()))
	result := c.post("solve", solvable, 200, "optimal")
	render := func(output, result string, status int, text string) {
		t.Helper()
		c.post("render", `{`+twoJobs+`, "output": "`+output+`", "result": `+result+`}`, status, text)
	}
	for output, text := range map[string]string{"svg": `data-job="1"`, "csv": "\ncut,3,4,2,5,1,1,1\n", "xlsx": "PK\x03\x04", "html": "weighted tardiness 1"} {
		render(output, result, 200, text)
	}
	render("html", `{"status": "optimal", "value": 0, "bound": 0, "jobs": [{"id": "weld", "start": 3, "end": 5}, {"id": "cut", "start": 0, "end": 3}]}`,
		200, "weighted tardiness 3. The optimum is at least 0")
	render("svg", strings.Replace(result, `"bound": 1`, `"bound": 2`, 1), 422, "bound")
	render("svg", strings.Replace(result, `"bound": 1`, `"bound": 1e999999999`, 1), 422, "bound")
	render("svg", strings.Replace(result, `"weld"`, `"glue"`, 1), 422, "no schedule for these jobs")
	render("svg", `{"status": "infeasible", "conflict": ["cut", "glue"]}`, 200, "<svg")
	render("csv", `{"status": "unknown"}`, 422, "no schedule")
	for _, output := range []string{"intervals", "dominance"} {
		c.post("render", `{"jobs": [{"id": "<b>", "min_duration": 5, "max_duration": 6}, {"duration": 1}], "output": "`+output+`"}`, 200, "&lt;b&gt;")
	}
}
