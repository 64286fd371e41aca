package search

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/takt/takt/internal/instance"
)

func TestTableActsLikeAMap(t *testing.T) {
	var table Table
	rapid.Check(t, func(t *rapid.T) {
		table.Reset()
		numbers := map[string]int{}
		for _, key := range rapid.SliceOfN(rapid.SliceOfN(rapid.Uint64Range(0, 5), 0, 3), 0, 300).Draw(t, "keys") {
			want, known := numbers[fmt.Sprint(key)]
			if found := table.Find(key); known != (found >= 0) {
				t.Fatalf("Find(%v) = %d", key, found)
			}
			if !known {
				want, numbers[fmt.Sprint(key)] = len(numbers), len(numbers)
			}
			if got, added := table.Add(key); got != want || added == known || !slices.Equal(table.Key(got), key) {
				t.Fatalf("Add(%v) = %d, %v; want %d", key, got, added, want)
			}
		}
	})
}

func TestBeamKeepsTheLowestAndRemembersTheRest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		bounds := rapid.SliceOf(rapid.Int64Range(0, 12)).Draw(t, "bounds")
		var beam Beam
		beam.Reset(rapid.IntRange(1, 10).Draw(t, "width"))
		var got []int64
		for _, i := range beam.Keep(len(bounds), 10, func(i int) int64 { return bounds[i] }) {
			got = append(got, bounds[i])
		}
		slices.Sort(got)
		want := slices.DeleteFunc(slices.Sorted(slices.Values(bounds)), func(b int64) bool { return b > 10 })
		dropped := int64(instance.Never)
		if len(want) > beam.Width {
			want, dropped = want[:beam.Width], want[beam.Width]
		}
		if !slices.Equal(got, want) || beam.Dropped != dropped {
			t.Fatalf("kept %v and dropped %d; want %v and %d", got, beam.Dropped, want, dropped)
		}
	})
}

func TestTrailSurvivesCollection(t *testing.T) {
	var trail Trail
	rng := rand.New(rand.NewPCG(1, 1))
	steps, want := make([]Step, 20), make([][]int, 20)
	for round := range 200_000 {
		to, from := rng.IntN(20), rng.IntN(20)
		if round%50 == 0 {
			steps[to], want[to] = 0, nil
		}
		steps[to], want[to] = trail.Extend(steps[from], round), append(slices.Clone(want[from]), round)
		trail.Collect(func(visit func(*Step)) {
			for i := range steps {
				visit(&steps[i])
			}
		})
		if len(want[to]) > 100 {
			steps[to], want[to] = 0, nil
		}
		if round%97 == 0 && !slices.Equal(trail.Jobs(steps[from]), want[from]) {
			t.Fatalf("round %d: got %v, want %v", round, trail.Jobs(steps[from]), want[from])
		}
	}
	if len(trail.links) > 100_000 {
		t.Errorf("%d links are left", len(trail.links))
	}
}

func TestScaleRoundsTheSafeWay(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, value := Scale(rapid.IntRange(0, 24).Draw(t, "scale")), rapid.Int64Range(-1000, 1000).Draw(t, "value")
		if cutoff := s.Cutoff(value); s.Bound(cutoff) != value-1 || s.Bound(cutoff+1) != value || s.Bound(s.Up(value)) != value {
			t.Fatalf("cutoff %d", cutoff)
		}
	})
}

func TestAscentsClimbASharpRidge(t *testing.T) {
	const top = 1 << 30
	ridge := func(x []int64, slope []float64) (value int64) {
		for i := range x {
			off, steepness := x[i]-top*int64(i), float64(1+3*i)
			if slope[i] = steepness; off > 0 {
				slope[i] = -steepness
			}
			value += int64(slope[i]) * off
		}
		return value
	}
	for _, memory := range []int64{0, 1 << 20} {
		ascent := NewAscent(NewReporter(&instance.Instance{}, Limits{}, nil), ridge, make([]int64, 10), 1<<40, 1000, memory)
		start := ascent.Value()
		for range 3000 {
			ascent.Step(0)
		}
		if ascent.Value() < start/1000 || ascent.Value() != ridge(ascent.Best(), make([]float64, 10)) {
			t.Errorf("%T got from %d to %d", ascent, start, ascent.Value())
		}
	}
}

func TestParallelPassesAPanicOn(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "seven" {
			t.Errorf("recovered %v", cause)
		}
	}()
	Parallel(4, 100, func(i int) {
		if i == 7 {
			panic("seven")
		}
	})
}
