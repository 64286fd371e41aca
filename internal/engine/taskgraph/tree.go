package taskgraph

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// A tree decides whether a network's tasks fit their windows. It starts them one by one in order
// of time, each on the machine that is free first, and remembers the states that led nowhere.
type tree struct {
	*network
	stop   func() bool
	failed failures
	work   int64 // that is left

	left    instance.Set // the tasks not yet started
	rank    []int        // the order in which choices that start together are tried
	rng     *rand.Rand
	heldUp  instance.Set    // scratch
	waiting []int32         // for each task, its predecessors among them
	ends    []instance.Time // of the started tasks; for the others, the earliest possible
	barred  []instance.Time // each task is known not to start at this time or before
	order   []int           // the started tasks
	slots   []slot          // for each depth, the machines by the time at which they are free
	choices []choice        // for each depth, the tasks that may start next
}

// A slot is a machine: when it is free, and which task it runs until then if others wait for it.
type slot struct {
	free instance.Time
	task int32 // or −1
}

type choice struct {
	start, barred instance.Time
	task          int
}

func newTree(net *network, memory int64) *tree {
	n := len(net.tasks)
	t := &tree{
		network: net, failed: failures{limit: memory}, left: instance.NewSet(n), rng: rand.New(rand.NewPCG(1, 2)), heldUp: instance.NewSet(n),
		waiting: make([]int32, n), ends: make([]instance.Time, n), barred: slices.Repeat([]instance.Time{-1}, n),
		slots: slices.Repeat([]slot{{task: -1}}, (n+1)*net.machines),
	}
	for j, task := range net.tasks {
		t.left.Add(j)
		t.waiting[j] = int32(len(task.preds))
	}
	return t
}

// decide searches from the root, past the failures known so far. If the tasks fit, it returns their
// jobs in the order in which they start.
func (t *tree) decide(work int64, stop func() bool) (verdict search.Verdict, jobs []int, spent int64) {
	n := len(t.tasks)
	t.stop = stop
	// A third of the work goes to short dives in shaken orders. They find schedules that one wrong
	// early choice would hide from a steady search, and their failures count for it too.
	for dive := 400 * int64(n*n); verdict == search.Undecided && spent+dive < work/3 && !stop(); {
		keys, noise := make([]int64, n), 1+t.rng.Int64N(int64(n)/3+1)
		for j := range keys {
			keys[j] = int64(j) + t.rng.Int64N(noise+1)
		}
		t.rank, t.work = instance.Ranks(instance.SortedBy(keys)), dive
		verdict = t.visit(0)
		spent += dive - t.work
	}
	if verdict == search.Undecided {
		t.rank, t.work = instance.Identity(n), work-spent
		verdict = t.visit(0)
		spent = work - t.work
	}
	for _, j := range t.order {
		jobs = append(jobs, t.tasks[j].job)
	}
	return verdict, jobs, spent
}

func (t *tree) visit(depth int) search.Verdict {
	if depth == len(t.tasks) {
		return search.Reached
	}
	if t.work -= int64(100 + 12*(len(t.tasks)-depth)); t.work < 0 || t.stop() {
		return search.Undecided
	}
	slots := t.slots[depth*t.machines:][:t.machines]
	if t.failed.covers(t.left, slots, t.ends) {
		return search.Refuted
	}
	mark := len(t.choices)
	verdict := search.Refuted
	if t.propagate(slots) && t.workFits(slots) {
		verdict = t.branch(depth, slots, t.choices[mark:])
		if verdict == search.Refuted {
			t.failed.add(t.left, slots)
		}
	}
	t.choices = t.choices[:mark]
	return verdict
}

// propagate finds the earliest end of each task that is left, and lists those that are ready to be
// chosen. It reports false if one misses its deadline.
func (t *tree) propagate(slots []slot) bool {
	for j := range t.left.All() {
		task := &t.tasks[j]
		t.work -= int64(len(task.preds))
		start := max(slots[0].free, task.release)
		for _, i := range task.preds {
			start = max(start, t.ends[i])
		}
		if t.waiting[j] == 0 {
			t.choices = append(t.choices, choice{start, t.barred[j], j})
		}
		if t.ends[j] = max(start, t.barred[j]+1) + task.p; t.ends[j] > task.deadline {
			return false
		}
	}
	return true
}

// product returns rate·span, or about ±Never if that is more.
func product(rate int64, span instance.Time) int64 {
	if span > instance.Never/maxSearch { // It saves a division.
		span = min(span, instance.Never/max(1, rate, -rate))
	}
	return rate * span
}

// workFits reports whether, for each deadline, the machines have room for the work that must be
// done by then even if every task starts as late as it can.
func (t *tree) workFits(slots []slot) bool {
	now, ending := slots[0].free, t.byDeadline
	var room, rate int64 // the rate is the free machines less the running tasks
	// pass moves on to the given time. The room is lowest where a task ends or a machine comes free.
	pass := func(to instance.Time) bool {
		for {
			for len(ending) > 0 && !t.left.Has(int(ending[0])) {
				ending = ending[1:]
			}
			next := to
			if len(ending) > 0 {
				next = min(next, t.tasks[ending[0]].deadline)
			}
			if len(slots) > 0 {
				next = min(next, slots[0].free)
			}
			if room, now = min(room+product(rate, next-now), instance.Never), next; room < 0 {
				return false
			}
			switch {
			case len(slots) > 0 && slots[0].free == now:
				slots = slots[1:]
			case len(ending) > 0 && t.tasks[ending[0]].deadline == now:
				ending = ending[1:]
			default:
				return true
			}
			rate++
		}
	}
	for j := range t.left.All() {
		if !pass(t.tasks[j].latestStart()) {
			return false
		}
		rate--
	}
	return pass(t.tasks[t.byDeadline[len(t.byDeadline)-1]].deadline)
}

// branch tries the choices, the earliest first. Once a task has failed to start now, no later
// choice needs to try it at the same moment again.
func (t *tree) branch(depth int, slots []slot, choices []choice) search.Verdict {
	slices.SortFunc(choices, func(a, b choice) int {
		if a.start != b.start {
			return cmp.Compare(a.start, b.start)
		}
		return t.rank[a.task] - t.rank[b.task]
	})
	soonest := instance.Time(instance.Never) // A task that ends by then could run first for nothing.
	for _, c := range choices {
		soonest = min(soonest, c.start+t.tasks[c.task].p)
	}
	verdict := search.Refuted
	for k, c := range choices {
		if c.start >= soonest || verdict != search.Refuted {
			break
		}
		if k > 0 && c.start > choices[k-1].start {
			for _, earlier := range choices[:k] {
				t.barred[earlier.task] = max(earlier.barred, c.start)
			}
		}
		if c.start > c.barred && !t.outranked(c, choices[:k]) {
			verdict = t.start(depth, slots, c)
		}
		t.barred[c.task] = max(c.barred, c.start)
	}
	for _, c := range choices {
		t.barred[c.task] = c.barred
	}
	return verdict
}

// outranked reports whether the chosen task can trade places with one of the earlier choices that
// are as long and due no later. It can with whichever of them runs first, if each of its successors
// must wait for one of them anyway.
func (t *tree) outranked(c choice, earlier []choice) bool {
	task, firstEnd := &t.tasks[c.task], instance.Time(instance.Never)
	clear(t.heldUp)
	for _, e := range earlier {
		if rival := &t.tasks[e.task]; rival.p == task.p && rival.deadline <= task.deadline {
			t.heldUp.AddAll(t.descendants[e.task])
			firstEnd = min(firstEnd, rival.deadline)
		}
	}
	t.work -= int64(len(earlier) * (2 + len(t.heldUp)))
	return firstEnd != instance.Never && !slices.ContainsFunc(task.succs, func(s int32) bool {
		return !t.heldUp.Has(int(s)) && t.tasks[s].release < firstEnd
	})
}

// start visits the state in which the chosen task starts next.
func (t *tree) start(depth int, slots []slot, c choice) search.Verdict {
	task := &t.tasks[c.task]
	busy := slot{c.start + task.p, -1}
	if slices.ContainsFunc(task.succs, func(s int32) bool { return t.tasks[s].release < busy.free }) {
		busy.task = int32(c.task)
	}
	next := t.slots[(depth+1)*t.machines:][:t.machines]
	at := 0
	for ; at+1 < len(slots) && slots[at+1].free < busy.free; at++ {
		next[at] = slot{max(c.start, slots[at+1].free), slots[at+1].task}
	}
	next[at] = busy
	copy(next[at+1:], slots[at+1:])

	t.left.Remove(c.task)
	t.ends[c.task], t.order = busy.free, append(t.order, c.task)
	for _, s := range task.succs {
		t.waiting[s]--
	}
	verdict := t.visit(depth + 1)
	for _, s := range task.succs {
		t.waiting[s]++
	}
	t.left.Add(c.task)
	if verdict != search.Reached {
		t.order = t.order[:depth]
	}
	return verdict
}
