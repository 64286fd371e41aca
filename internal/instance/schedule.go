package instance

import "slices"

// Piece is a stretch of time in which one machine, counted from 0, works on one job.
type Piece struct {
	Job, Machine int
	Start, End   Time
}

// Schedule returns the completion times when the jobs take their turns in the given order.
// Without preemption each takes the machine that is free first. With preemption the machine
// always runs the ready job that is first in the order. The order must respect precedence.
func (in *Instance) Schedule(order []int) []Time {
	ends := make([]Time, len(in.Jobs))
	if in.Preemptive {
		in.RunByPriority(order, func(p Piece) { ends[p.Job] = p.End })
		return ends
	}
	free := make(Heap, max(1, min(in.Machines, len(order))))
	for _, j := range order {
		ends[j] = in.Ready(j, ends)
		if p := in.Jobs[j].P; p > 0 {
			ends[j] = max(ends[j], free[0].Key) + p
			free.ReplaceFirst(ends[j], 0)
		}
	}
	return ends
}

// Ready returns the earliest start of job j, given the completion times of its predecessors.
func (in *Instance) Ready(j int, ends []Time) Time {
	ready := in.Jobs[j].R
	for _, i := range in.Graph.Preds(j) {
		ready = max(ready, ends[i])
	}
	return ready
}

// Respecting returns the order that always takes, of the jobs whose predecessors have been
// taken, the one that is first in the given order.
func (in *Instance) Respecting(order []int) []int {
	if in.Graph == nil {
		return order
	}
	rank, waiting := Ranks(order), in.Graph.InDegrees(len(order))
	var ready Heap
	for j, count := range waiting {
		if count == 0 {
			ready.Push(int64(rank[j]), j)
		}
	}
	result := make([]int, 0, len(order))
	for len(ready) > 0 {
		j := ready.Pop().Index
		result = append(result, j)
		for _, s := range in.Graph.Succs(j) {
			if waiting[s]--; waiting[s] == 0 {
				ready.Push(int64(rank[s]), int(s))
			}
		}
	}
	return result
}

// Ranks returns each job's place in the order.
func Ranks(order []int) []int {
	rank := make([]int, len(order))
	for k, j := range order {
		rank[j] = k
	}
	return rank
}

// Sequence returns an order from which Schedule builds a schedule that completes no job later
// than the given one.
func (in *Instance) Sequence(ends []Time) []int {
	keys := make([]int64, len(ends))
	for j, c := range ends {
		keys[j] = 2 * c
		if p := in.Jobs[j].P; p == 0 {
			keys[j]-- // before the jobs that start at c, which may be its successors
		} else if !in.Preemptive {
			keys[j] -= 2 * p
		}
	}
	return in.Respecting(SortedBy(keys))
}

// RunByPriority runs one machine that always works on the ready job that is first in the order,
// and emits each job's pieces in order of time.
func (in *Instance) RunByPriority(order []int, emit func(Piece)) {
	arrivals, rank, left := in.Arrivals(), Ranks(order), make([]Time, len(order))
	var ready Heap
	finish := func(p Piece) {
		emit(p)
		arrivals.Finish(p.Job, p.End)
	}
	var now Time
	open := Piece{Job: -1}
	for len(ready) > 0 || arrivals.Next() < Never {
		if len(ready) == 0 {
			now = max(now, arrivals.Next())
		}
		for arrivals.Next() <= now {
			j, _ := arrivals.Take()
			if left[j] = in.Jobs[j].P; left[j] > 0 {
				ready.Push(int64(rank[j]), j)
			} else {
				finish(Piece{Job: j, Start: now, End: now})
			}
		}
		if len(ready) == 0 {
			continue
		}
		j := ready[0].Index
		if open.Job != j {
			if open.Job >= 0 {
				emit(open)
			}
			open = Piece{Job: j, Start: now}
		}
		open.End = min(now+left[j], arrivals.Next())
		left[j] -= open.End - now
		now = open.End
		if left[j] == 0 {
			ready.Pop()
			finish(open)
			open.Job = -1
		}
	}
}

// Pieces lays a schedule out on the machines and emits each job's pieces in order of time.
// No job completes later than in the given schedule.
func (in *Instance) Pieces(ends []Time, emit func(Piece)) {
	if in.Preemptive {
		in.RunByPriority(in.Sequence(ends), emit)
		return
	}
	starts := make([]Time, len(ends))
	for j, c := range ends {
		starts[j] = c - in.Jobs[j].P
	}
	var busy, idle Heap
	used := 0
	for _, j := range SortedBy(starts) {
		piece := Piece{Job: j, Start: starts[j], End: ends[j]}
		if piece.Start < piece.End {
			for len(busy) > 0 && busy[0].Key <= piece.Start {
				idle.Push(0, busy.Pop().Index)
			}
			if len(idle) == 0 {
				idle.Push(0, used)
				used++
			}
			piece.Machine = idle.Pop().Index
			busy.Push(piece.End, piece.Machine)
		}
		emit(piece)
	}
}

// Optional reports whether job j may go to the end of any schedule, for the price of its weight.
func (in *Instance) Optional(j int) bool {
	return in.Objective == Late && in.Jobs[j].Deadline == Never && len(in.Graph.Succs(j)) == 0
}

// OnTimeFirst returns the order with the optional jobs that would be late moved to the end.
func (in *Instance) OnTimeFirst(order []int) []int {
	if in.Objective != Late || in.Preemptive {
		return order
	}
	kept, late := make([]int, 0, len(order)), []int(nil)
	ends, free := make([]Time, len(order)), make(Heap, in.Machines)
	for _, j := range order {
		job := &in.Jobs[j]
		if ends[j] = in.Ready(j, ends); job.P > 0 {
			if ends[j] = max(ends[j], free[0].Key) + job.P; ends[j] > job.D && in.Optional(j) {
				late = append(late, j)
				continue
			}
			free.ReplaceFirst(ends[j], 0)
		}
		kept = append(kept, j)
	}
	return append(kept, late...)
}

// ChainTo returns the jobs that lead up to job j, and j itself, in a schedule in which no job waits
// for a machine. The first of them starts at its release.
func (in *Instance) ChainTo(j int, ends []Time) []int {
	chain := []int{j}
	for start := ends[j] - in.Jobs[j].P; start > in.Jobs[j].R; start = ends[j] - in.Jobs[j].P {
		preds := in.Graph.Preds(j)
		j = int(preds[slices.IndexFunc(preds, func(i int32) bool { return ends[i] == start })])
		chain = append(chain, j)
	}
	slices.Reverse(chain)
	return chain
}

// EarliestValue returns the cost if no job ever waited for a machine, or Never if a deadline is
// missed even then.
func (in *Instance) EarliestValue() int64 {
	ends := make([]Time, len(in.Jobs))
	for _, j := range in.Graph.Order(len(ends)) {
		ends[j] = in.Ready(j, ends) + in.Jobs[j].P
	}
	return in.Value(ends)
}
