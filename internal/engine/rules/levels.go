package rules

import (
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// IsForest reports whether no job has two successors, or none has two predecessors.
func IsForest(in *instance.Instance) bool {
	forks, joins := false, false
	for j := range in.Jobs {
		forks, joins = forks || len(in.Graph.Succs(j)) > 1, joins || len(in.Graph.Preds(j)) > 1
	}
	return !forks || !joins
}

// Hu solves P|tree,p_j=1|C_max: the job with the longest chain after it goes first.
func Hu(in *instance.Instance, rep *search.Reporter) {
	levels := make([]int64, len(in.Jobs))
	for _, j := range slices.Backward(in.Graph.Order(len(levels))) {
		for _, s := range in.Graph.Succs(j) {
			levels[j] = max(levels[j], levels[s]+1)
		}
	}
	rep.OfferOrder(in.Dispatch(func(j int) int64 { return -levels[j] }))
	rep.Prove()
}

// CoffmanGraham solves P2|prec,p_j=1|C_max. It labels the jobs from the back, each time the one
// whose successors' labels, highest first, come first in a dictionary. The highest label then goes
// first. It needs the transitive reduction, which takes n²/8 bytes.
func CoffmanGraham(in *instance.Instance, rep *search.Reporter) {
	n := len(in.Jobs)
	if int64(n)*int64(n)/8 > rep.Memory/2 {
		return
	}
	graph := in.Graph.Reduced(n)
	var labelled []int
	later := make([][]int, n) // the labels of each job's successors
	for j := range n {
		if len(graph.Succs(j)) == 0 {
			labelled = append(labelled, j)
		}
	}
	// Jobs that wait for a higher label come later, so only those freed together need sorting.
	for label := range n {
		freed := len(labelled)
		for _, i := range graph.Preds(labelled[label]) {
			if later[i] = append(later[i], label); len(later[i]) == len(graph.Succs(int(i))) {
				slices.Reverse(later[i])
				labelled = append(labelled, int(i))
			}
		}
		slices.SortStableFunc(labelled[freed:], func(a, b int) int { return slices.Compare(later[a], later[b]) })
	}
	labels := instance.Ranks(labelled)
	rep.OfferOrder(in.Dispatch(func(j int) int64 { return -int64(labels[j]) }))
	rep.Prove()
}
