package takt_test

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/takt/takt"
)

// at builds a scheduled job from triples of machine, start and end.
func at(id string, numbers ...int64) takt.ScheduledJob {
	job := takt.ScheduledJob{ID: id, Start: numbers[1], End: numbers[len(numbers)-1]}
	for ; len(numbers) > 0; numbers = numbers[3:] {
		job.Pieces = append(job.Pieces, takt.Piece{Machine: int(numbers[0]), Start: numbers[1], End: numbers[2]})
	}
	return job
}

var checked = takt.Problem{Machines: 2, Jobs: []takt.Job{
	{ID: "a", Duration: 4, Release: 1, Due: takt.At(3), Weight: 5},
	{ID: "b", Duration: 2, Due: takt.At(9), Deadline: takt.At(9), Weight: 2, After: []string{"a"}},
	{ID: "z", Weight: 3},
}}

func TestCheckValues(t *testing.T) {
	schedule := []takt.ScheduledJob{at("z", 1, 2, 2), at("b", 2, 5, 7), at("a", 1, 1, 5)}
	for objective, want := range map[takt.Objective]int64{
		takt.WeightedCompletion: 45, takt.WeightedTardiness: 10, takt.WeightedLate: 5, takt.Makespan: 7, takt.MaxLateness: 2,
	} {
		p := checked
		p.Objective = objective
		if report, err := takt.Check(p, schedule); err != nil || !report.Valid() || report.Value != want {
			t.Errorf("%s: got %+v, %v; want %d", objective, report, err, want)
		}
	}
}

func TestCheckViolations(t *testing.T) {
	a, b, z := at("a", 1, 1, 5), at("b", 1, 5, 7), at("z", 1, 0, 0)
	for _, c := range []struct {
		schedule []takt.ScheduledJob
		want     []string
	}{
		{[]takt.ScheduledJob{at("x", 1, 9, 9), b, b, z}, []string{
			`job "a" is missing from the schedule`, `job "b" is in the schedule more than once`,
			`job "x" is in the schedule, but not among the jobs`,
		}},
		{[]takt.ScheduledJob{at("a", 1, 0, 4), at("b", 3, 8, 11), z}, []string{
			`job "a" starts at 0, before its release at 1`, `job "b" is on machine 3, but the machines are numbered 1 to 2`,
			`job "b" runs for 3, but its duration is 2`, `job "b" ends at 11, after its deadline at 9`,
		}},
		{[]takt.ScheduledJob{a, at("b", 1, 4, 6), z}, []string{
			`job "b" starts at 4, before "a" ends at 5`, `job "b" overlaps "a" on machine 1, from 4 to 5`,
		}},
		{[]takt.ScheduledJob{at("a", 1, 1, 3, 2, 3, 5), at("b", 1, 5, 6, 1, 7, 8), z}, []string{
			`job "a" is interrupted, but the problem is not preemptive`, `job "b" is interrupted, but the problem is not preemptive`,
		}},
		{[]takt.ScheduledJob{at("a", 1, 1, 3, 2, 2, 4), at("b", 1, 7, 5), {ID: "z"}}, []string{
			`job "a" has two pieces at once at 2`, `job "b" has a piece that ends at 5, before it starts at 7`, `job "z" has no pieces`,
		}},
		{[]takt.ScheduledJob{a, {ID: "b", Start: 5, End: 6, Pieces: b.Pieces}, at("z", 1, math.MinInt64, math.MaxInt64)}, []string{
			`job "b" is said to run from 5 to 6, but its pieces run from 5 to 7`, `job "z" has a time beyond the limit of 1000000000000000000`,
		}},
	} {
		report, err := takt.Check(checked, c.schedule)
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, v := range report.Violations {
			got = append(got, v.String())
		}
		if diff := cmp.Diff(c.want, got); diff != "" {
			t.Error(diff)
		}
	}
}

func TestCheckRefusesACostThatOverflows(t *testing.T) {
	report, err := takt.Check(takt.Problem{Jobs: []takt.Job{{Weight: 100}}}, []takt.ScheduledJob{at("1", 1, 1e18, 1e18)})
	if err != nil || report.Valid() {
		t.Errorf("got %+v, %v", report, err)
	}
}
