package improve

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/takt/takt/internal/instance"
)

// An Annealer moves and swaps jobs in an order. It sweeps from the first place to the last, and
// judges each move by the jobs up to a little beyond it, so a move costs the same in any long list.
type Annealer struct {
	in      *instance.Instance
	rng     *rand.Rand
	model   model
	tasks   []task  // in the current order
	place   []int32 // of each job, with precedence only
	typical float64 // the size of a small change in cost
	runs    int
	work    int64
}

// A task is a job as the inner loops need it.
type task struct {
	p, r, d, deadline instance.Time
	w                 float64
	job               int32
	optional          bool
}

// A model knows the state of the machines after each beginning of the order.
type model interface {
	// restart forgets all states.
	restart()
	// prepare makes the states up to the given place current.
	prepare(place int)
	// try returns the change in cost now that the tasks at the places first to last are reordered.
	// It may give up and return anything above limit. It also returns the number of tasks visited.
	try(first, last int, limit float64) (change float64, visited int)
	// accept takes the last tried order as the current one.
	accept(first int)
	// total returns the cost of the whole order.
	total() float64
	// dropped reports whether the optional task at a place is late, and takes no time.
	dropped(place int) bool
}

// lookahead is how many places after a move are looked at.
const lookahead = 48

// NewAnnealer returns an annealer, or nil if its states do not fit in the memory.
func NewAnnealer(in *instance.Instance, memory int64) *Annealer {
	n := len(in.Jobs)
	a := &Annealer{in: in, rng: rand.New(rand.NewPCG(uint64(n), 1))}
	if n < 2 || a.Bytes() > memory {
		return nil
	}
	a.tasks = make([]task, n)
	var work, weight float64
	for _, job := range in.Jobs {
		work, weight = work+float64(job.P), weight+float64(job.W)
	}
	c := costs{late: in.Objective == instance.Late, tasks: a.tasks, overrun: 4*weight + 1, machines: float64(in.Machines)}
	if a.typical = weight / float64(n); !c.late {
		a.typical *= work / float64(n*in.Machines)
	}
	c.perWork = weight / (work + 1)
	switch {
	case in.Preemptive:
		a.model = newHoles(c)
	case in.Machines == 1:
		a.model = newLine(c)
	default:
		a.model = newLanes(c, in)
	}
	if in.Graph != nil {
		a.place = make([]int32, n)
	}
	return a
}

// Bytes returns the memory that the annealer needs.
func (a *Annealer) Bytes() int64 { return int64(len(a.in.Jobs)) * int64(200+8*a.in.Machines) }

// Improve is a search.Helper: one run from warm to cold, beginning with the best schedule.
func (a *Annealer) Improve(best []instance.Time, work int64, stop func() bool) []instance.Time {
	a.load(best)
	n := len(a.tasks)
	// A short run on a long list cannot mend what much heat breaks. Runs take turns in being bolder.
	heat := a.typical * min(1, float64(work)/float64(n)/2e5) * [...]float64{1, 0.1, 4, 0.3}[a.runs%4]
	a.runs++
	lowest, order := a.model.total(), []int(nil)
	for a.work = 0; a.work < work && !stop(); {
		a.sweep(heat*math.Pow(0.02, float64(a.work)/float64(work)), stop)
		if total := a.model.total(); total < lowest {
			lowest, order = total, a.order()
		}
	}
	if order == nil {
		return nil
	}
	return a.in.Schedule(order)
}

func (a *Annealer) load(ends []instance.Time) {
	in, keys := a.in, slices.Clone(ends)
	order := in.Sequence(ends)
	if in.Objective == instance.Late { // A late job waits where it would have been just in time.
		for j, job := range in.Jobs {
			if ends[j] > job.D && in.Optional(j) && len(in.Graph.Preds(j)) == 0 {
				keys[j] = job.D + 2*job.P
			}
		}
		order = in.Sequence(keys)
	}
	for k, j := range order {
		job := in.Jobs[j]
		a.tasks[k] = task{job.P, job.R, job.D, job.Deadline, float64(job.W), int32(j), in.Optional(j)}
	}
	a.locate(0, len(order)-1)
	a.model.restart()
}

func (a *Annealer) locate(first, last int) {
	for k := first; k <= last && a.place != nil; k++ {
		a.place[a.tasks[k].job] = int32(k)
	}
}

func (a *Annealer) order() []int {
	order, dropped := make([]int, len(a.tasks)), make([]bool, len(a.tasks))
	for k, t := range a.tasks {
		order[k], dropped[t.job] = int(t.job), a.model.dropped(k)
	}
	return lastIf(order, func(j int) bool { return dropped[j] })
}

// The moves between the places first and last.
const (
	swap    = iota // the two tasks trade places
	delay          // the first goes behind the last
	advance        // the last goes before the first
)

// sweep tries one move from each place. Distances are spread evenly over their logarithm.
func (a *Annealer) sweep(heat float64, stop func() bool) {
	n := len(a.tasks)
	octaves := uint64(bits.Len(uint(min(n-1, 1023))))
	for first := range n - 1 {
		if first%1024 == 1023 && stop() {
			return
		}
		random := a.rng.Uint64()
		octave := min((random&0xffff)*octaves>>16, (random>>48)*(octaves+2)>>16)
		last := first + 1<<octave + int(random>>16)&(1<<octave-1)
		if last >= n {
			last = first + 1 + (last-first)%(n-1-first)
		}
		move := int((random >> 32 & 0xffff) * 3 >> 16)
		if a.work += 45; !a.allowed(move, first, last) {
			continue
		}
		a.model.prepare(min(n, last+1+lookahead))
		a.apply(move, first, last)
		limit := heat * a.rng.ExpFloat64()
		change, visited := a.model.try(first, last, limit)
		a.work += int64(visited)
		if change <= limit {
			a.model.accept(first)
			a.locate(first, last)
		} else {
			a.apply([...]int{swap, advance, delay}[move], first, last)
		}
	}
}

func (a *Annealer) apply(move, first, last int) {
	tasks := a.tasks[first : last+1]
	head, tail := tasks[0], tasks[len(tasks)-1]
	switch move {
	case swap:
		tasks[0], tasks[len(tasks)-1] = tail, head
	case delay:
		copy(tasks, tasks[1:])
		tasks[len(tasks)-1] = head
	case advance:
		copy(tasks[1:], tasks)
		tasks[0] = tail
	}
}

// allowed reports whether a move keeps every job after its predecessors.
func (a *Annealer) allowed(move, first, last int) bool {
	if a.place == nil {
		return true
	}
	within := func(j int32) bool { return first <= int(a.place[j]) && int(a.place[j]) <= last }
	return (move == advance || !slices.ContainsFunc(a.in.Graph.Succs(int(a.tasks[first].job)), within)) &&
		(move == delay || !slices.ContainsFunc(a.in.Graph.Preds(int(a.tasks[last].job)), within))
}
