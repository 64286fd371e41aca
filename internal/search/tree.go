package search

import (
	"cmp"
	"slices"

	"github.com/takt/takt/internal/instance"
)

// A Branch is an open node of a search tree.
type Branch[N any] struct {
	Node         N
	Bound, Bytes int64
}

// A Visit tightens a branch and returns the parts of it that may hold a better schedule. Visits run
// side by side, each with its own reporter. Schedules outside the branch cost at least others.
type Visit[N any] func(rep *Reporter, b Branch[N], others int64) []Branch[N]

// BranchAndBound visits the branches with the lowest bounds, or the newest while memory is short,
// until it has a proof or quit says to end. It takes them in batches that do not depend on the threads.
func BranchAndBound[N any](rep *Reporter, open []Branch[N], visit Visit[N], quit func() bool) {
	for visited := 0; !rep.Stop() && !quit(); {
		open = slices.DeleteFunc(open, func(b Branch[N]) bool { return b.Bound >= rep.Value() })
		lowest, bytes := int64(instance.Never), int64(0)
		for _, b := range open {
			lowest, bytes = min(lowest, b.Bound), bytes+b.Bytes
		}
		if rep.Raise(lowest); rep.Proved() || bytes > rep.Memory/3 {
			return
		}
		if bytes < rep.Memory/6 {
			slices.SortStableFunc(open, func(a, b Branch[N]) int { return cmp.Compare(b.Bound, a.Bound) })
		}
		rep.Spend(30 * len(open))
		if len(open) == 1 {
			open = visit(rep, open[0], instance.Never)
			continue
		}
		rest := len(open) - min(len(open), 2+min(visited/4, 14))
		visited += len(open) - rest
		open = append(open[:rest], visitAll(rep, open[rest:], visit)...)
	}
}

// visitAll hides from each visit what the others find, until all have ended.
func visitAll[N any](rep *Reporter, batch []Branch[N], visit Visit[N]) []Branch[N] {
	limits := Limits{Stop: rep.Stop, Memory: rep.Memory / int64(len(batch)), Threads: 1, Grain: rep.Grain}
	reporters, children := make([]*Reporter, len(batch)), make([][]Branch[N], len(batch))
	Parallel(rep.Threads, len(batch), func(i int) {
		reporters[i] = NewReporter(rep.in, limits, nil)
		reporters[i].Offer(rep.Best())
		children[i] = visit(reporters[i], batch[i], -instance.Never)
	})
	var spent int64
	for _, own := range reporters {
		rep.Offer(own.Best())
		spent += own.Spent()
	}
	rep.Spend(int(spent))
	return slices.Concat(children...)
}
