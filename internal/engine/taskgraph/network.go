package taskgraph

import (
	"cmp"
	"slices"

	"github.com/takt/takt/internal/instance"
)

// maxSearch is the most jobs for which trees are searched.
const maxSearch = 5000

// searchable reports whether an instance is small enough for tables of n² bits, and for a copy of
// the machines at each depth of a tree.
func searchable(in *instance.Instance, memory int64) bool {
	n := int64(len(in.Jobs))
	return n <= maxSearch && n*(n/4+16*int64(in.Machines))*10 <= max(memory/2, 1<<20)
}

// A network is an instance with tightened windows, as the tree search needs it: without the jobs
// of duration 0 and the arcs that others imply, and numbered by latest start. That numbering
// respects precedence.
type network struct {
	tasks       []task
	machines    int
	descendants []instance.Set
	byDeadline  []int32
}

type task struct {
	p, release, deadline instance.Time
	preds, succs         []int32
	job                  int // in the instance
}

func (t *task) latestStart() instance.Time { return t.deadline - t.p }

func newNetwork(in *instance.Instance) *network {
	net := &network{machines: in.Machines}
	number := make([]int, len(in.Jobs))
	order := instance.Identity(len(in.Jobs))
	slices.SortFunc(order, func(a, b int) int {
		x, y := &in.Jobs[a], &in.Jobs[b]
		return cmp.Or(cmp.Compare(x.Deadline-x.P, y.Deadline-y.P), len(in.Graph.Succs(b))-len(in.Graph.Succs(a)), a-b)
	})
	for _, j := range order {
		if job := in.Jobs[j]; job.P > 0 {
			number[j] = len(net.tasks)
			net.tasks = append(net.tasks, task{p: job.P, release: job.R, deadline: job.Deadline, job: j})
		}
	}
	n := len(net.tasks)
	below := make([]instance.Set, len(in.Jobs))
	for _, j := range slices.Backward(in.Graph.Order(len(in.Jobs))) {
		below[j] = instance.NewSet(n)
		for _, s := range in.Graph.Succs(j) {
			if below[j].AddAll(below[s]); in.Jobs[s].P > 0 {
				below[j].Add(number[s])
			}
		}
	}
	deadlines := make([]int64, n)
	for j, t := range net.tasks {
		net.descendants, deadlines[j] = append(net.descendants, below[t.job]), t.deadline
	}
	for _, j := range instance.SortedBy(deadlines) {
		net.byDeadline = append(net.byDeadline, int32(j))
	}
	net.linkTasks()
	return net
}

// linkTasks makes the arcs of the transitive reduction.
func (net *network) linkTasks() {
	implied := instance.NewSet(len(net.tasks))
	for j := range net.tasks {
		clear(implied)
		for s := range net.descendants[j].All() {
			if !implied.Has(s) {
				implied.AddAll(net.descendants[s])
				net.tasks[j].succs, net.tasks[s].preds = append(net.tasks[j].succs, int32(s)), append(net.tasks[s].preds, int32(j))
			}
		}
	}
}
