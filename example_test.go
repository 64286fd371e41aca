package takt_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/takt/takt"
)

func ExampleSolve() {
	result, err := takt.Solve(context.Background(), takt.Problem{
		Jobs: []takt.Job{
			{ID: "cut", Duration: 3, Weight: 2},
			{ID: "weld", Duration: 3, Release: 1, Weight: 9},
		},
		Objective: takt.WeightedCompletion,
	}, takt.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Class, result.Status, result.Value)
	for _, job := range result.Jobs {
		fmt.Println(job.ID, job.Start, job.End)
	}
	// Output:
	// 1|rj,pj=p|ΣwjCj optimal 50
	// cut 4 7
	// weld 1 4
}

func ExampleSolve_preemptive() {
	result, err := takt.Solve(context.Background(), takt.Problem{
		Jobs: []takt.Job{
			{ID: "cut", Duration: 3, Weight: 2},
			{ID: "weld", Duration: 3, Release: 1, Weight: 9},
		},
		Preemptive: true,
	}, takt.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Value, result.Jobs[0].Pieces)
	// Output: 48 [{1 0 1} {1 4 6}]
}

// Times here are in tenths of an hour.
func ExampleSolve_dueDates() {
	problem := takt.Problem{
		Jobs: []takt.Job{
			{ID: "cut", Duration: 25, Due: takt.At(45)},
			{ID: "weld", Duration: 25, Due: takt.At(25)},
			{ID: "sweep", Duration: 25}, // never late
		},
		Units: takt.Units{TimeDecimals: 1},
	}
	result, err := takt.Solve(context.Background(), problem, takt.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Objective, problem.Units.Value(result.Objective, result.Value))
	// Output: weighted-tardiness 0.5
}

func ExampleOptions_progress() {
	var last takt.Progress
	_, err := takt.Solve(context.Background(), takt.Problem{
		Jobs: []takt.Job{{Duration: 3, Weight: 2}, {Duration: 3, Release: 1, Weight: 9}},
	}, takt.Options{
		TimeLimit: 10 * time.Second,
		Progress:  func(p takt.Progress) { last = p },
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(last.Value, last.Bound, last.Gap())
	// Output: 50 50 0
}

func ExampleCheck() {
	report, err := takt.Check(takt.Problem{
		Jobs: []takt.Job{{ID: "cut", Duration: 3}, {ID: "weld", Duration: 3, Release: 4}},
	}, []takt.ScheduledJob{
		{ID: "cut", Start: 0, End: 3, Pieces: []takt.Piece{{Machine: 1, Start: 0, End: 3}}},
		{ID: "weld", Start: 2, End: 5, Pieces: []takt.Piece{{Machine: 1, Start: 2, End: 5}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, violation := range report.Violations {
		fmt.Println(violation)
	}
	// Output:
	// job "weld" starts at 2, before its release at 4
	// job "weld" overlaps "cut" on machine 1, from 2 to 3
}
