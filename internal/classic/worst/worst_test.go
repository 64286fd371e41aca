package worst

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/oracle"
)

// isActive is the definition: no job fits into idle time before its own start.
func isActive(in *instance.Instance, order []int) bool {
	var free int64
	for k, j := range order {
		start := max(free, in.Jobs[j].R)
		if slices.ContainsFunc(order[k+1:], func(i int) bool { return max(free, in.Jobs[i].R)+in.Jobs[i].P <= start }) {
			return false
		}
		free = start + in.Jobs[j].P
	}
	return len(order) == len(in.Jobs)
}

func measure(in *instance.Instance, order []int) (m [3]int64) {
	ends := in.Schedule(order)
	for _, end := range ends {
		m[0], m[1] = max(m[0], end), m[1]+end
	}
	m[2] = in.Value(ends)
	return m
}

func TestMeetsEnumeration(t *testing.T) {
	shape := oracle.Shape{MaxJobs: 7, Equal: true, Objectives: []instance.Objective{instance.Late}}
	oracle.Each(t, 1500, shape, func(in *instance.Instance, _ *rand.Rand) {
		for j := range in.Jobs {
			in.Jobs[j].W = 1
		}
		var want [3]int64
		for order := range oracle.Orders(len(in.Jobs)) {
			if isActive(in, order) {
				for i, value := range measure(in, order) {
					want[i] = max(want[i], value)
				}
			}
		}
		if order := Latest(in); !isActive(in, order) || measure(in, order)[0] != want[0] || measure(in, order)[1] != want[1] {
			t.Errorf("%v has %v, want %v", order, measure(in, order), want)
		}
		var last [2]int64
		MostLate(in, oracle.Unlimited(), func(order []int, late, bound int64) {
			if last = [2]int64{late, bound}; !isActive(in, order) || measure(in, order)[2] != late || bound < want[2] {
				t.Errorf("%v with %d late and the bound %d; the most is %d", order, late, bound, want[2])
			}
		})
		if last != [2]int64{want[2], want[2]} {
			t.Errorf("ends with %v, want %d", last, want[2])
		}
	})
}

// As printed, Algorithm 1 takes the job released at 3 after the first, and ends at 7.
func TestCorrectionAlgorithm1(t *testing.T) {
	in := &instance.Instance{Machines: 1, Jobs: []instance.Job{{P: 2}, {P: 2, R: 3}, {P: 2, R: 4}}}
	if got := slices.Max(in.Schedule(Latest(in))); got != 8 {
		t.Errorf("the makespan is %d", got)
	}
}
