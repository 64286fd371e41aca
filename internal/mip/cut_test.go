package mip

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/takt/takt/internal/instance"
)

// graph returns n unit jobs. The arcs count jobs from 1, as the paper does.
func graph(machines, n int, arcs ...[2]int32) *instance.Instance {
	in := &instance.Instance{Objective: instance.Lateness, Machines: machines}
	in.Jobs = slices.Repeat([]instance.Job{{P: 1, W: 1, Deadline: instance.Never}}, n)
	var list []instance.Arc
	for _, arc := range arcs {
		list = append(list, instance.Arc{From: arc[0] - 1, To: arc[1] - 1})
	}
	in.Graph, _ = instance.NewGraph(n, list)
	return in
}

func randomGraph(rng *rand.Rand, n int) *instance.Instance {
	var arcs [][2]int32
	order, density := rng.Perm(n), 0.1+0.5*rng.Float64()
	for a, from := range order {
		for _, to := range order[a+1:] {
			if rng.Float64() < density {
				arcs = append(arcs, [2]int32{int32(from + 1), int32(to + 1)})
			}
		}
	}
	return graph(2+rng.IntN(2), n, arcs...)
}

func withHorizon(t *testing.T, in *instance.Instance, d int) *Model {
	t.Helper()
	m, s := &Model{name: UnitSteps, in: in}, newSteps(in)
	s.horizon = d
	if err := m.buildSteps(s, 1<<30); err != nil {
		t.Fatal(err)
	}
	return m
}

// pointOf returns the point with u = 1 and x_ik = table[i][k−1].
func pointOf(t *testing.T, m *Model, table [][]float64) []float64 {
	t.Helper()
	s, point := m.steps, make([]float64, len(m.vars))
	for k := range s.horizon {
		point[k] = 1
	}
	for i, row := range table {
		for k, x := range row {
			if terms := s.during(1, i, k+1, k+1); len(terms) == 1 {
				point[terms[0].variable] = x
			} else if x != 0 {
				t.Fatalf("step %d lies outside the window of job %d", k+1, i+1)
			}
		}
	}
	return point
}

// allSchedules returns the points of all schedules within the horizon. It does not use the windows.
func allSchedules(t *testing.T, m *Model) (points [][]float64) {
	n, d := len(m.in.Jobs), m.steps.horizon
	at, load := make([]int, n), make([]int, d)
	var place func(order []int)
	place = func(order []int) {
		if len(order) == 0 {
			table := make([][]float64, n)
			for j := range table {
				table[j] = append(make([]float64, at[j]), 1)
			}
			points = append(points, pointOf(t, m, table))
			return
		}
		j, from := order[0], 0
		for _, i := range m.in.Graph.Preds(j) {
			from = max(from, at[i]+1)
		}
		for at[j] = from; at[j] < d; at[j]++ {
			if load[at[j]]++; load[at[j]] <= m.in.Machines {
				place(order[1:])
			}
			load[at[j]]--
		}
	}
	place(m.in.Graph.Order(n))
	return points
}

func never() bool { return false }

func TestCutsHoldForAllSchedules(t *testing.T) {
	var wide, long int
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 2))
		in := randomGraph(rng, 4+rng.IntN(3))
		m := withHorizon(t, in, build(t, UnitSteps, in).steps.horizon+1+rng.IntN(2))
		s, point := m.steps, make([]float64, len(m.vars))
		for v := range point {
			point[v] = rng.Float64() * rng.Float64()
		}
		cuts := s.separate(in, point, never)
		for _, c := range cuts {
			if !s.complete(c.parts) || s.violation(c, point) <= 0 {
				t.Fatalf("seed %d: %v does not cut the point off", seed, c)
			}
		}
		for range 300 { // Not only those that the heuristic likes.
			c := cut{make([][]int, 2+rng.IntN(2)), 1 + rng.IntN(s.horizon)}
			for j := range in.Jobs {
				if at := rng.IntN(len(c.parts) + 2); at < len(c.parts) {
					c.parts[at] = append(c.parts[at], j)
				}
			}
			if s.complete(c.parts) {
				if cuts = append(cuts, c, s.extend(c)); !s.dominates(s.extend(c), c) {
					t.Fatalf("seed %d: extending %v weakens it", seed, c)
				}
			}
		}
		for _, c := range cuts {
			m.atMost(c.width(), s.terms(c))
			wide, long = wide+c.width()-1, long+len(c.parts)-2
		}
		for _, schedule := range allSchedules(t, m) {
			if !m.holds(schedule) {
				t.Fatalf("seed %d: the schedule %v is cut off", seed, schedule)
			}
		}
	}
	if wide < 100 || long < 100 {
		t.Errorf("too few wide or long cuts were tried: %d and %d", wide, long)
	}
}

func TestCorrectionWidthIncludesTheLastPart(t *testing.T) {
	m := withHorizon(t, graph(2, 3, [2]int32{1, 2}, [2]int32{1, 3}), 2)
	c, schedule := cut{[][]int{{0}, {1, 2}}, 2}, pointOf(t, m, [][]float64{{1}, {0, 1}, {0, 1}})
	if !m.holds(schedule) || !m.steps.complete(c.parts) {
		t.Fatal("the example is not a schedule and a cut")
	}
	if left, printed := evaluate(m.steps.terms(c), schedule), len(c.parts[0]); left <= float64(printed) || c.width() != 2 {
		t.Errorf("left side %v, printed right side %d, α = %d", left, printed, c.width())
	}
}

// example1 returns the paper's Example 1. Its point ignores the windows, so they are opened.
func example1(t *testing.T) (m *Model, c cut, point []float64) {
	in := graph(3, 10, [][2]int32{{1, 2}, {1, 7}, {2, 3}, {3, 4}, {4, 5}, {4, 7}, {5, 6}, {6, 9}, {7, 9}, {8, 9}, {9, 10}}...)
	m, s := &Model{in: in}, newSteps(in)
	s.horizon, s.first, s.tail = 10, slices.Repeat([]int{1}, 10), make([]int, 10)
	if err := m.buildSteps(s, 1<<30); err != nil {
		t.Fatal(err)
	}
	return m, cut{[][]int{{0, 3}, {4, 6}}, 5}, pointOf(t, m, [][]float64{
		{0, .8, 0, 0, .2},
		{.4, 0, .6},
		{0, .4, 0, .4, .2},
		{0, 0, .4, .2, .2, .2},
		{0, 0, 0, .2, .6, 0, .2},
		{0, 0, 0, 0, 0, .8, 0, .2},
		{0, 0, 0, .2, .6, 0, 0, .2},
		{0, 0, 1},
		{0, 0, 0, 0, 0, 0, .8, 0, .2},
		{0, 0, 0, 0, 0, 0, 0, .8, 0, .2},
	})
}

func TestCorrectionExample1HasRightSideTwo(t *testing.T) {
	m, c, point := example1(t)
	if left := evaluate(m.steps.terms(c), point); c.width() != 2 || math.Abs(left-2.2) > 1e-9 {
		t.Errorf("%v ≤ %d, want 2.2 ≤ 2", left, c.width())
	}
	// This schedule breaks the printed right side, 1.
	var table [][]float64
	for _, k := range []int{1, 2, 3, 4, 5, 6, 5, 1, 7, 8} {
		table = append(table, append(make([]float64, k-1), 1))
	}
	if schedule := pointOf(t, m, table); !m.holds(schedule) || evaluate(m.steps.terms(c), schedule) != 2 {
		t.Error("the schedule should be valid and reach 2")
	}
	if len(m.steps.separate(m.in, point, never)) == 0 {
		t.Error("the heuristic finds no cut")
	}
}

func TestCorrectionExample1NeedsTheClosure(t *testing.T) {
	m, c, _ := example1(t)
	if slices.Contains(m.in.Graph.Succs(0), 4) || !m.steps.complete(c.parts) {
		t.Error("job 1 should come before job 5 in the closure only")
	}
}

func TestCorrectionExample1PointIsOutsideThePolyhedron(t *testing.T) {
	m, _, point := example1(t)
	arc := slices.Concat(m.steps.during(1, 0, 2, 2), m.steps.during(-1, 1, 3, 10))
	if evaluate(arc, point) < 0.19 || m.holds(point) {
		t.Error("the point should break the arc (1, 2) at step 2")
	}
}

func TestCorrectionANewFirstPartCanWeakenACut(t *testing.T) {
	m := withHorizon(t, graph(2, 3, [2]int32{1, 2}, [2]int32{2, 3}), 6)
	point := pointOf(t, m, [][]float64{{1}, {0, .4, 0, .3, .3}, {0, 0, .6, 0, 0, .4}})
	short, long := cut{[][]int{{1}, {2}}, 3}, cut{[][]int{{0}, {1}, {2}}, 3}
	if s := m.steps; !m.holds(point) || s.violation(short, point) < 0.19 || s.violation(long, point) > 0 || s.dominates(long, short) {
		t.Error("only the shorter inequality should cut off this point of M_d")
	}
}

func TestExtendFillsTheMiddle(t *testing.T) {
	s := withHorizon(t, graph(2, 4, [2]int32{1, 3}, [2]int32{3, 2}, [2]int32{2, 4}), 7).steps
	c := cut{[][]int{{0}, {3}}, 4}
	if got := s.extend(c); !slices.Equal(slices.Concat(got.parts...), []int{0, 2, 1, 3}) || s.dominates(c, got) {
		t.Errorf("got %v", got)
	}
}
