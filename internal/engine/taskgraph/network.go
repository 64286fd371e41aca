package taskgraph

import (
	"slices"

	"github.com/takt/takt/internal/instance"
)

// maxTree is the most jobs for which the tree search keeps its tables of n² bits.
const maxTree = 5000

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
	betters              []int32 // see findBetters
	job                  int     // in the instance
}

func (t *task) latestStart() instance.Time { return t.deadline - t.p }

func newNetwork(in *instance.Instance) *network {
	net := &network{machines: in.Machines}
	number := make([]int, len(in.Jobs))
	for _, j := range in.OrderBy(func(job instance.Job) int64 { return job.Deadline - job.P }) {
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
	net.findBetters()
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

// findBetters lists, for each task, a few of lower number that are as long and hold up all that it
// does. If such a task is ready, it may take this one's place and leave it its own.
func (net *network) findBetters() {
	const most = 16
	for j := range net.tasks {
		t := &net.tasks[j]
		for k := j - 1; k >= 0 && len(t.betters) < most; k-- {
			if net.tasks[k].p == t.p && !net.descendants[k].Has(j) &&
				!slices.ContainsFunc(t.succs, func(s int32) bool { return !net.descendants[k].Has(int(s)) }) {
				t.betters = append(t.betters, int32(k))
			}
		}
	}
}
