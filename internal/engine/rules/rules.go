// Package rules holds the classical rules that are exact for their problems. Each is a
// search.Engine for a normalized instance, and takes O(n log n) unless it says otherwise.
package rules

import (
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// Smith solves 1||Σw_jC_j, and P||ΣC_j as shortest first: the most weight per duration goes first.
func Smith(in *instance.Instance, rep *search.Reporter) {
	rep.OfferOrder(in.ByRatio())
	rep.Prove()
}

// Lawler solves 1|prec,d̄_j|L_max from the back: of the jobs that may end last, it takes the one
// that is due last. Without precedence and deadlines that is earliest due date first.
func Lawler(in *instance.Instance, rep *search.Reporter) {
	n := len(in.Jobs)
	order, waiting := make([]int, n), make([]int, n)
	var barred, allowed instance.Heap // by falling deadline and due date
	free := func(j int) {
		if job := &in.Jobs[j]; job.Deadline == instance.Never {
			allowed.Push(-job.D, -j)
		} else {
			barred.Push(-job.Deadline, j)
		}
	}
	for j := range n {
		if waiting[j] = len(in.Graph.Succs(j)); waiting[j] == 0 {
			free(j)
		}
	}
	for k, end := n-1, in.Horizon(); k >= 0; k-- {
		for len(barred) > 0 && -barred[0].Key >= end {
			j := barred.Pop().Index
			allowed.Push(-in.Jobs[j].D, -j)
		}
		if len(allowed) == 0 {
			rep.Prove()
			return
		}
		j := -allowed.Pop().Index
		order[k], end = j, end-in.Jobs[j].P
		for _, i := range in.Graph.Preds(j) {
			if waiting[i]--; waiting[i] == 0 {
				free(int(i))
			}
		}
	}
	rep.OfferOrder(order)
	rep.Prove()
}

// MooreHodgson solves 1||ΣU_j: it takes the jobs by due date, and whenever one is late it gives up
// the longest so far.
func MooreHodgson(in *instance.Instance, rep *search.Reporter) {
	order, late := in.ByDue(), make([]bool, len(in.Jobs))
	var taken instance.Heap
	var end instance.Time
	for _, j := range order {
		taken.Push(-in.Jobs[j].P, -j)
		if end += in.Jobs[j].P; end > in.Jobs[j].D {
			longest := taken.Pop()
			end, late[-longest.Index] = end+longest.Key, true
		}
	}
	rep.OfferOrder(instance.Completed(slices.DeleteFunc(order, func(j int) bool { return late[j] }), len(late)))
	rep.Prove()
}

// ShortestRemaining solves 1|pmtn,r_j|ΣC_j: the machine always runs the job with the least left.
func ShortestRemaining(in *instance.Instance, rep *search.Reporter) {
	order, ends := in.ByRelease(), make([]instance.Time, len(in.Jobs))
	var ready instance.Heap
	for k, j := range order {
		now, next := in.Jobs[j].R, instance.Time(instance.Never)
		if k+1 < len(order) {
			next = in.Jobs[order[k+1]].R
		}
		for ready.Push(in.Jobs[j].P, j); len(ready) > 0 && now+ready[0].Key <= next; {
			now += ready[0].Key
			ends[ready.Pop().Index] = now
		}
		if len(ready) > 0 {
			ready[0].Key -= next - now
		}
	}
	rep.Offer(ends)
	rep.Prove()
}

// LawlerMooreCells returns the number of cells that LawlerMoore fills.
func LawlerMooreCells(in *instance.Instance) (cells float64) {
	for _, job := range in.Jobs {
		cells += float64(job.D + 64)
	}
	return cells
}

// LawlerMoore solves 1||Σw_jU_j like a knapsack, in time proportional to the sum of the due dates.
func LawlerMoore(in *instance.Instance, rep *search.Reporter) {
	order := in.ByDue()
	rep.OfferOrder(order)
	last := in.Jobs[order[len(order)-1]].D
	if LawlerMooreCells(in)/8+8*float64(last) > float64(rep.Memory) {
		return
	}
	saved := slices.Repeat([]int64{-2 * instance.Never}, int(last)+1) // the most weight on time, by its total duration
	saved[0] = 0
	taken := make([]instance.Set, len(order))
	for k, j := range order {
		if rep.Stop() {
			return
		}
		job := in.Jobs[j]
		taken[k] = instance.NewSet(int(job.D) + 1)
		for t := job.D; t >= job.P; t-- {
			if with := saved[t-job.P] + job.W; with > saved[t] {
				saved[t] = with
				taken[k].Add(int(t))
			}
		}
	}
	var onTime []int
	t := instance.Time(slices.Index(saved, slices.Max(saved)))
	for k, j := range slices.Backward(order) {
		if t <= in.Jobs[j].D && taken[k].Has(int(t)) {
			onTime, t = append(onTime, j), t-in.Jobs[j].P
		}
	}
	slices.Reverse(onTime)
	rep.OfferOrder(instance.Completed(onTime, len(order)))
	rep.Prove()
}
