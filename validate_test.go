package takt_test

import (
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/takt/takt"
)

func TestBadInputIsNamed(t *testing.T) {
	jobs := func(jobs ...takt.Job) takt.Problem { return takt.Problem{Jobs: jobs} }
	for want, p := range map[string]takt.Problem{
		`job "1": "duration" is -1; it cannot be negative`:                       jobs(takt.Job{Duration: -1}),
		`job "a": "release" is 1000000000000001, beyond the limit of 1000000000`: jobs(takt.Job{ID: "a", Release: 1e15 + 1}),
		`job "1": "due" is -1000000000000001, beyond the limit`:                  jobs(takt.Job{Due: takt.At(-1e15 - 1)}),
		`job "2": "duration" brings the total beyond the limit`:                  jobs(takt.Job{Duration: 1e15}, takt.Job{Duration: 1}),
		`job "1": "weight" brings the total beyond the limit`:                    jobs(takt.Job{Weight: 1<<63 - 1}),
		`their product is beyond the limit of 1000000000000000000`:               jobs(takt.Job{Duration: 1e10, Weight: 1e10}),
		`job "1": "weight" is -2; it cannot be negative`:                         jobs(takt.Job{Weight: -2}),
		`job "2": "weight" is not set, but other jobs have one`:                  jobs(takt.Job{Weight: 2}, takt.Job{}),
		`job "1": "weight" is 2, but the job is Weightless`:                      jobs(takt.Job{Weight: 2, Weightless: true}),
		`job "1": "id" is the same as that of job number 1`:                      jobs(takt.Job{}, takt.Job{ID: "1"}),
		`job "1": "after" names "x", but no job has that id`:                     jobs(takt.Job{After: []string{"x"}}),
		`before the next: "1" → "1"`:                                             jobs(takt.Job{After: []string{"1"}}),
		`before the next: "b" → "c" → "a" → "b"`: jobs(takt.Job{ID: "x", After: []string{"b"}},
			takt.Job{ID: "a", After: []string{"c"}}, takt.Job{ID: "b", After: []string{"a"}}, takt.Job{ID: "c", After: []string{"b"}}),
		`"objective" is "speed"; choose from`:      {Objective: "speed"},
		`"machines" is -1`:                         {Machines: -1},
		`"preemptive" works on one machine only`:   {Machines: 2, Preemptive: true},
		`"units" must have from 0 to 18 decimals`:  {Units: takt.Units{TimeDecimals: -1}},
		`is max-lateness, but no job has a due da`: {Objective: takt.MaxLateness, Jobs: []takt.Job{{}}},
	} {
		_, err := takt.Solve(t.Context(), p, takt.Options{})
		if _, typed := errors.AsType[*takt.InputError](err); !typed || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
}

func TestBadOptions(t *testing.T) {
	for _, options := range []takt.Options{{TimeLimit: -1}, {MemoryLimit: -1}, {Threads: -1}, {Method: "magic"}} {
		if _, err := takt.Solve(t.Context(), takt.Problem{}, options); err == nil {
			t.Errorf("%+v is accepted", options)
		}
	}
}

func TestDefaultObjective(t *testing.T) {
	for _, c := range []struct {
		second takt.Job
		weight int64
		want   takt.Objective
	}{
		{takt.Job{}, 0, takt.WeightedCompletion},
		{takt.Job{Due: takt.At(0), After: []string{"1"}}, 0, takt.WeightedTardiness},
		{takt.Job{After: []string{"1"}}, 0, takt.Makespan},
		{takt.Job{After: []string{"1"}, Weight: 1}, 1, takt.WeightedCompletion},
	} {
		report, err := takt.Check(takt.Problem{Jobs: []takt.Job{{Weight: c.weight}, c.second}}, nil)
		if err != nil || report.Objective != c.want {
			t.Errorf("%+v: got %+v, %v", c, report, err)
		}
	}
}

func TestAJobSurvivesJSON(t *testing.T) {
	jobs := []takt.Job{{ID: "a", Duration: 1, Due: takt.At(0)}, {ID: "b", Duration: 2, Due: takt.At(-3), Deadline: takt.At(1 << 55)}}
	text, err := json.Marshal(jobs)
	var again []takt.Job
	if err = errors.Join(err, json.Unmarshal(text, &again)); err != nil || !reflect.DeepEqual(again, jobs) {
		t.Errorf("%s gives %+v, %v", text, again, err)
	}
	if json.Unmarshal([]byte(`[{"Due": 1.5}]`), &again) == nil {
		t.Error("a fraction is accepted")
	}
}
