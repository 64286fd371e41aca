package dispatch

import (
	"slices"

	"github.com/takt/takt/internal/engine/packing"
	"github.com/takt/takt/internal/engine/taskgraph"
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// inSeries cuts a task graph where all jobs before must end before any job after starts. The
// makespan is then the sum of the parts' makespans.
func inSeries(in *instance.Instance, rep *search.Reporter) {
	var groups [][]int
	if lacks(plainMakespan, in) == "" {
		groups = cutInSeries(in)
	}
	if len(groups) < 2 {
		taskgraph.Solve(in, rep)
		return
	}
	if taskgraph.Begin(in, rep); rep.Done() {
		return
	}
	p := &partition{in: in, rep: rep, series: true, engine: func(in *instance.Instance, rep *search.Reporter) {
		if in.Graph == nil {
			packing.Solve(in, rep)
		} else {
			taskgraph.Solve(in, rep)
		}
	}}
	p.solveAll(groups)
}

// cutInSeries walks along a topological order, in time linear in the arcs. A cut lies where there
// is an arc from each last job before it to each first job after it.
func cutInSeries(in *instance.Instance) (groups [][]int) {
	g, n := in.Graph, len(in.Jobs)
	order, waiting := g.Order(n), g.InDegrees(n)
	isLast, isFirst := make([]bool, n), make([]bool, n)
	var lasts, firsts, arcs int64
	among := func(jobs []int32, marked []bool) (count int64) {
		for _, j := range jobs {
			if marked[j] {
				count++
			}
		}
		return count
	}
	for j, count := range waiting {
		if count == 0 {
			isFirst[j], firsts = true, firsts+1
		}
	}
	begin := 0
	for k, j := range order {
		if k > 0 && arcs == lasts*firsts {
			groups, begin = append(groups, slices.Clone(order[begin:k])), k
		}
		isFirst[j], firsts, arcs = false, firsts-1, arcs-among(g.Preds(j), isLast)
		for _, i := range g.Preds(j) {
			if isLast[i] {
				isLast[i], lasts, arcs = false, lasts-1, arcs-among(g.Succs(int(i)), isFirst)
			}
		}
		isLast[j], lasts = true, lasts+1
		for _, s := range g.Succs(j) {
			if waiting[s]--; waiting[s] == 0 {
				isFirst[s], firsts, arcs = true, firsts+1, arcs+among(g.Preds(int(s)), isLast)
			}
		}
	}
	return append(groups, slices.Clone(order[begin:]))
}
