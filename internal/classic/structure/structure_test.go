package structure

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/oracle"
)

// eachSchedule visits every schedule in whole units with at most spare units of needless idle time.
func eachSchedule(in *instance.Instance, spare int, visit func(pieces []instance.Piece, value int64)) {
	done := make([]int64, len(in.Jobs))
	var extend func(pieces []instance.Piece, now, value int64, spare int)
	extend = func(pieces []instance.Piece, now, value int64, spare int) {
		if len(pieces) == len(in.Jobs)*int(in.Jobs[0].P) {
			visit(pieces, value)
			return
		}
		waiting := false
		for j, job := range in.Jobs {
			if job.R <= now && done[j] < job.P {
				waiting, done[j] = true, done[j]+1
				extend(append(pieces, instance.Piece{Job: j, Start: now, End: now + 1}), now+1, value+done[j]/job.P*job.W*(now+1), spare)
				done[j]--
			}
		}
		if !waiting {
			extend(pieces, now+1, value, spare)
		} else if spare > 0 {
			extend(pieces, now+1, value, spare-1)
		}
	}
	extend(nil, 0, 0, spare)
}

func TestEveryOptimalScheduleMeetsTheorems1To9(t *testing.T) {
	broken := map[Condition]bool{}
	oracle.Each(t, 250, oracle.Shape{MinJobs: 2, MaxJobs: 4, Linear: true, Preemptive: true}, func(in *instance.Instance, rng *rand.Rand) {
		p := 2 + rng.Int64N(int64(5-len(in.Jobs)))
		for j := range in.Jobs {
			in.Jobs[j].P, in.Jobs[j].R, in.Jobs[j].W = p, rng.Int64N(p*int64(len(in.Jobs))), 1+rng.Int64N(1<<rng.IntN(6))
		}
		optimum := oracle.Optimum(in)
		eachSchedule(in, 1, func(pieces []instance.Piece, value int64) {
			if value > optimum && rng.IntN(50) > 0 {
				return
			}
			shape := Explain(in, pieces)
			for _, b := range shape.Breaches {
				broken[b.Condition] = true
			}
			for j, outer := range shape.Around { // Theorem 9
				for ; outer >= 0 && value == optimum; outer = shape.Around[outer] {
					if in.Jobs[outer].W > in.Jobs[j].W {
						t.Errorf("in %v the group's outermost job is not its lightest", pieces)
					}
				}
			}
			if value < optimum || value == optimum && len(shape.Breaches) > 0 {
				t.Fatalf("%v costs %d and breaks %v; the optimum is %d", pieces, value, shape.Breaches, optimum)
			}
		})
	})
	if len(broken) != 9 {
		t.Errorf("other schedules break only %v", broken)
	}
}

func TestCorrectionTheorem3(t *testing.T) {
	in := &instance.Instance{Machines: 1, Preemptive: true, Jobs: []instance.Job{{P: 2, W: 1, Deadline: instance.Never}, {P: 2, W: 4, Deadline: instance.Never}}}
	printed, pieces := Procedure1(in, []int{0, 1}) // by falling remainder over weight
	if in.Value(printed) == oracle.Optimum(in) || !slices.ContainsFunc(Explain(in, pieces).Breaches, func(b Breach) bool { return b.Condition == SmithAtTheEnd }) {
		t.Error("the printed order passes")
	}
}

func TestTheorems10And11(t *testing.T) {
	oracle.Each(t, 150, oracle.Shape{MaxJobs: 6, Linear: true, Preemptive: true}, func(in *instance.Instance, rng *rand.Rand) {
		n, weight := len(in.Jobs), int64(1)
		for j := range in.Jobs {
			weight += rng.Int64N(2 * weight)
			in.Jobs[j].P, in.Jobs[j].R, in.Jobs[j].W = 2, int64(j), weight
		}
		optimum, tenth, eleventh := oracle.Optimum(in), false, false
		for order := range oracle.Orders(n) {
			if ends, pieces := Procedure1(in, order); in.Value(ends) == optimum {
				starts := make([]int64, n)
				for _, piece := range slices.Backward(pieces) {
					starts[piece.Job] = piece.Start
				}
				all := true
				for j, start := range starts {
					all = all && (start == int64(j) || start >= int64(n))
				}
				tenth, eleventh = tenth || all, eleventh || starts[n-1] <= int64(n)
			}
		}
		if !tenth || !eleventh {
			t.Errorf("Theorem 10: %v; Theorem 11: %v", tenth, eleventh)
		}
	})
}

func TestProcedure1KeepsAnyOrder(t *testing.T) {
	oracle.Each(t, 500, oracle.Shape{MaxJobs: 8, Preemptive: true}, func(in *instance.Instance, rng *rand.Rand) {
		order := rng.Perm(len(in.Jobs))
		ends, pieces := Procedure1(in, order)
		slices.SortFunc(pieces, func(a, b instance.Piece) int { return int(a.Start - b.Start) })
		done := make([]int64, len(order))
		for k, piece := range pieces {
			if done[piece.Job] += piece.End - piece.Start; piece.Start < in.Jobs[piece.Job].R || k > 0 && piece.Start < pieces[k-1].End {
				t.Errorf("%v gives %v", order, pieces)
			}
		}
		if !slices.Equal(instance.SortedBy(ends), order) || !slices.EqualFunc(done, in.Jobs, func(d int64, job instance.Job) bool { return d == job.P }) {
			t.Errorf("%v gives %v", order, pieces)
		}
	})
}
