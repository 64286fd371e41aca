package structure

import (
	"cmp"
	"slices"

	"github.com/takt/takt/internal/instance"
)

// A Condition holds in every optimal schedule, if all weights are positive. Each is named after its
// theorem.
type Condition int

// The conditions.
const (
	NoInterleaving   Condition = 1 // of two jobs, one runs wholly before the other or within its gap
	NestedIsHeavier  Condition = 2 // and so, by Theorem 9, the outermost job of a group is its lightest
	SmithAtTheEnd    Condition = 3 // after the last release, the least remainder per weight goes first
	HeavierFirst     Condition = 4 // no job starts while a heavier one is released and unfinished
	InterruptedByNew Condition = 5 // a job is interrupted only by one that is released at that moment
	FollowsItsOrder  Condition = 6 // Procedure 1 gives the same completions from the order of completion
	OnTheGrid        Condition = 7 // pieces start and end at a release plus a multiple of p
	NoNeedlessIdling Condition = 8 // the machine does not idle while a job waits
	DistinctResidues Condition = 0 // a job's time units all differ modulo p (Simanchev and Urazova)
)

// A Breach is a condition that a job breaks at some time, perhaps with another job.
type Breach struct {
	Condition  Condition
	Job, Other int // Other is −1 if there is none
	Time       instance.Time
}

// A Shape is how a schedule's jobs lie in one another.
type Shape struct {
	Order    []int // by start
	Around   []int // for each job, the innermost one in whose gap it starts, or −1 if it begins a group
	Breaches []Breach
}

type analysis struct {
	*instance.Instance
	Shape
	pieces       []instance.Piece // in order of time
	starts, ends []instance.Time
}

// Explain takes the pieces of a valid schedule of jobs of equal, positive duration.
func Explain(in *instance.Instance, pieces []instance.Piece) Shape {
	n := len(in.Jobs)
	a := &analysis{Instance: in, starts: slices.Repeat([]instance.Time{instance.Never}, n), ends: make([]instance.Time, n)}
	for _, piece := range slices.SortedFunc(slices.Values(pieces), func(x, y instance.Piece) int { return cmp.Compare(x.Start, y.Start) }) {
		if last := len(a.pieces) - 1; piece.Start == piece.End {
			continue
		} else if last >= 0 && a.pieces[last].Job == piece.Job && a.pieces[last].End == piece.Start {
			a.pieces[last].End = piece.End
		} else {
			a.pieces = append(a.pieces, piece)
		}
		a.starts[piece.Job], a.ends[piece.Job] = min(a.starts[piece.Job], piece.Start), piece.End
	}
	a.nesting()
	a.waiting()
	a.tail()
	a.times()
	slices.SortStableFunc(a.Breaches, func(x, y Breach) int { return cmp.Compare(x.Time, y.Time) })
	return a.Shape
}

func (a *analysis) breach(c Condition, job, other int, time instance.Time) {
	a.Breaches = append(a.Breaches, Breach{c, job, other, time})
}

// nesting follows the stack of started jobs, for Theorems 1, 2 and 5.
func (a *analysis) nesting() {
	a.Around = make([]int, len(a.Jobs))
	stack := []int{-1}
	for k, piece := range a.pieces {
		j, top := piece.Job, stack[len(stack)-1]
		if piece.Start == a.starts[j] {
			a.Order, a.Around[j], stack = append(a.Order, j), top, append(stack, j)
			if top >= 0 && a.Jobs[j].W <= a.Jobs[top].W {
				a.breach(NestedIsHeavier, j, top, piece.Start)
			}
		} else if top != j {
			a.breach(NoInterleaving, j, top, piece.Start)
		}
		if piece.End == a.ends[j] {
			stack = slices.DeleteFunc(stack, func(i int) bool { return i == j })
		} else if next := a.pieces[k+1]; next.Start != piece.End || a.Jobs[next.Job].R != piece.End {
			a.breach(InterruptedByNew, j, -1, piece.End)
		}
	}
}

// waiting follows the heaviest unfinished job, for Theorems 4 and 8.
func (a *analysis) waiting() {
	var released instance.Heap
	coming := a.ByRelease()
	heaviest := func(by, after instance.Time) int {
		for ; len(coming) > 0 && a.Jobs[coming[0]].R <= by; coming = coming[1:] {
			released.Push(-a.Jobs[coming[0]].W, coming[0])
		}
		for len(released) > 0 && a.ends[released[0].Index] <= after {
			released.Pop()
		}
		if len(released) == 0 {
			return -1
		}
		return released[0].Index
	}
	var free instance.Time
	for _, piece := range a.pieces {
		if piece.Start > free {
			if i := heaviest(piece.Start-1, free); i >= 0 {
				a.breach(NoNeedlessIdling, i, -1, max(free, a.Jobs[i].R))
			}
		}
		if i := heaviest(piece.Start, piece.Start); piece.Start == a.starts[piece.Job] && a.Jobs[i].W > a.Jobs[piece.Job].W {
			a.breach(HeavierFirst, piece.Job, i, piece.Start)
		}
		free = piece.End
	}
}

// tail checks Theorem 3. The paper prints "non-increasing"; remainder over weight must not decrease.
func (a *analysis) tail() {
	var lastRelease instance.Time
	for _, job := range a.Jobs {
		lastRelease = max(lastRelease, job.R)
	}
	rests, previous := make([]instance.Job, len(a.Jobs)), -1
	for _, piece := range a.pieces {
		j := piece.Job
		rests[j] = instance.Job{P: rests[j].P + max(0, piece.End-max(piece.Start, lastRelease)), W: a.Jobs[j].W}
		if piece.End == a.ends[j] && rests[j].P > 0 {
			if previous >= 0 && instance.CompareRatios(rests[previous], rests[j]) > 0 {
				a.breach(SmithAtTheEnd, j, previous, piece.Start)
			}
			previous = j
		}
	}
}

// times checks Theorems 6 and 7, and the residues.
func (a *analysis) times() {
	byOrder, _ := Procedure1(a.Instance, instance.SortedBy(a.ends))
	p, firstRelease := a.Jobs[0].P, map[instance.Time]instance.Time{}
	for _, j := range slices.Backward(a.ByRelease()) {
		if firstRelease[a.Jobs[j].R%p] = a.Jobs[j].R; byOrder[j] != a.ends[j] {
			a.breach(FollowsItsOrder, j, -1, a.ends[j])
		}
	}
	used := make([][][2]instance.Time, len(a.Jobs)) // by job: where its pieces begin modulo p, and their lengths
	for _, piece := range a.pieces {
		for _, time := range []instance.Time{piece.Start, piece.End} {
			if first, ok := firstRelease[time%p]; !ok || first > time {
				a.breach(OnTheGrid, piece.Job, -1, time)
				break
			}
		}
		own := [2]instance.Time{piece.Start % p, piece.End - piece.Start}
		if slices.ContainsFunc(used[piece.Job], func(o [2]instance.Time) bool { return (own[0]-o[0]+p)%p < o[1] || (o[0]-own[0]+p)%p < own[1] }) {
			a.breach(DistinctResidues, piece.Job, -1, piece.Start)
		}
		used[piece.Job] = append(used[piece.Job], own)
	}
}
