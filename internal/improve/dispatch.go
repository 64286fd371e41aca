// Package improve finds good schedules for the sum objectives, without a proof: dispatching rules
// for a first one, and simulated annealing for better ones.
package improve

import (
	"math"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// Construct offers the schedules of a few rules, each in O(n log n). It offers the first even if
// it is stopped.
func Construct(in *instance.Instance, rep *search.Reporter) {
	rep.OfferOrder(byUrgency(in, 2))
	linear := in.Linear()
	if !rep.Done() && (!linear || in.HasDeadlines()) {
		rep.OfferOrder(in.Respecting(in.OrderBy(func(job instance.Job) int64 {
			if job.W == 0 || linear {
				return job.Deadline
			}
			return min(job.D, job.Deadline)
		})))
	}
	for _, foresight := range []float64{0.5, 8, 32, 256} {
		if rep.Done() || linear || foresight > float64(len(in.Jobs)) {
			break
		}
		rep.OfferOrder(byUrgency(in, foresight))
	}
}

// byUrgency returns the order of the apparent tardiness cost rule: a free machine takes the ready
// job with the highest w/p·exp(−slack / (foresight·mean p)). With preemption it chooses again at
// each release, and the order is that of completion.
//
// Time changes the index of all jobs with slack by the same factor, and that of the others not at
// all. So two heaps keep the ranking.
func byUrgency(in *instance.Instance, foresight float64) []int {
	n := len(in.Jobs)
	left, givenUp, arrivals := make([]instance.Time, n), make([]bool, n), in.Arrivals()
	var slack, turning, urgent instance.Heap
	var work float64
	for j, job := range in.Jobs {
		left[j], work = job.P, work+float64(job.P)
	}
	// Keys are the negated logarithm of the index, in fixed point.
	const unit = 1 << 24
	perTime := unit / (foresight * (work + 1) / float64(n*in.Machines))
	if in.Machines > 1 {
		perTime /= math.Sqrt(float64(in.Machines))
	}
	ratioKey := func(j int) int64 { return int64(unit * math.Log((float64(left[j])+1e-3)/(float64(in.Jobs[j].W)+1e-9))) }
	timeKey := func(t instance.Time) int64 { return int64(min(perTime*float64(t), instance.Never)) }
	hasSlack := make([]bool, n) // whether the job's entry in the slack heap counts
	enter := func(j int, now instance.Time) {
		if turn := min(in.Jobs[j].D, in.Jobs[j].Deadline) - left[j]; turn > now && left[j] > 0 {
			hasSlack[j] = true
			slack.Push(ratioKey(j)+timeKey(turn), j)
			turning.Push(turn, j)
		} else {
			urgent.Push(ratioKey(j), j)
		}
	}
	order, machines := make([]int, 0, n), make(instance.Heap, in.Machines)
	for now := instance.Time(0); len(order) < n; {
		now = max(now, machines[0].Key)
		for arrivals.Next() <= now {
			j, _ := arrivals.Take()
			enter(j, now)
		}
		for len(turning) > 0 && turning[0].Key <= now {
			if j := turning.Pop().Index; hasSlack[j] {
				hasSlack[j] = false
				urgent.Push(ratioKey(j), j)
			}
		}
		for len(slack) > 0 && !hasSlack[slack[0].Index] {
			slack.Pop()
		}
		var j int
		switch {
		case len(slack) > 0 && (len(urgent) == 0 || slack[0].Key-timeKey(now) < urgent[0].Key):
			j = slack.Pop().Index
			hasSlack[j] = false
		case len(urgent) > 0:
			j = urgent.Pop().Index
		default:
			now = arrivals.Next()
			continue
		}
		end := now + left[j]
		switch {
		case end > in.Jobs[j].D && in.Optional(j):
			givenUp[j] = true
		case in.Preemptive && arrivals.Next() < end:
			now = arrivals.Next()
			left[j] = end - now
			enter(j, now)
			continue
		default:
			machines.ReplaceFirst(end, 0)
		}
		order = append(order, j)
		arrivals.Finish(j, end)
	}
	return lastIf(order, func(j int) bool { return givenUp[j] })
}

// lastIf returns the order with some jobs moved to the end.
func lastIf(order []int, last func(j int) bool) []int {
	first, rest := make([]int, 0, len(order)), []int(nil)
	for _, j := range order {
		if last(j) {
			rest = append(rest, j)
		} else {
			first = append(first, j)
		}
	}
	return append(first, rest...)
}
