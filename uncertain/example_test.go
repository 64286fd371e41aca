package uncertain_test

import (
	"context"
	"fmt"
	"log"

	"github.com/takt/takt/uncertain"
)

// Example 1 of Egorova and Sotskov.
func Example() {
	a, err := uncertain.Analyze(uncertain.Problem{Jobs: []uncertain.Job{
		{ID: "J1", Min: 1, Max: 3, Weight: 18},
		{ID: "J2", Min: 5, Max: 6, Weight: 30},
		{ID: "J3", Min: 4, Max: 10, Weight: 20},
		{ID: "J4", Min: 3, Max: 4, Weight: 12},
		{ID: "J5", Min: 4, Max: 8, Weight: 8},
	}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a.Verdict, a.Groups())
	for first, second := range a.Dominance() {
		fmt.Print(first, "→", second, ";")
	}
	fmt.Println()
	for order := range a.Orders() {
		fmt.Println(order)
	}
	best, err := a.Recommend(context.Background(), uncertain.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(best.Status, best.Order, best.Regret.AtMost)
	// Output:
	// some-orders [[J3 J4]]
	// J1→J2;J2→J3;J2→J4;J3→J5;J4→J5;
	// [J1 J2 J3 J4 J5]
	// [J1 J2 J4 J3 J5]
	// optimal [J1 J2 J4 J3 J5] 32
}
