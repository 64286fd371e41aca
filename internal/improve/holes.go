package improve

import "github.com/takt/takt/internal/instance"

// holes is the model of one machine with preemption. Each task takes the earliest free time after
// its release. The free time that a set of tasks leaves does not depend on their order, so a move
// changes nothing beyond its last place.
type holes struct {
	costs
	pool   []hole
	latest []int // the last hole before each place
	used   []int // of the pool, before each place
}

// A hole is a stretch of free time. Lists of holes share their earlier parts, and begin with hole 0,
// which lies before all time.
type hole struct {
	start, end instance.Time
	earlier    int
}

func newHoles(c costs) *holes {
	c.init()
	h := &holes{c, []hole{{end: -1}, {end: instance.Never}}, make([]int, len(c.tasks)+1), make([]int, len(c.tasks)+1)}
	h.latest[0], h.used[0] = 1, 2
	return h
}

// fill takes time for a task from the holes up to the given one. It returns those that are left, the
// work that did not fit, and where the work ended.
func (h *holes) fill(last int, t *task) (rest int, left, end instance.Time) {
	own := h.pool[last]
	if own.end <= t.r {
		return last, t.p, t.r
	}
	rest, left, end = h.fill(own.earlier, t)
	if left > 0 {
		if own.start < t.r {
			h.pool = append(h.pool, hole{own.start, t.r, rest})
			rest, own.start = len(h.pool)-1, t.r
		}
		end = min(own.end, own.start+left)
		left, own.start = left-(end-own.start), end
	}
	if own.start < own.end {
		h.pool = append(h.pool, hole{own.start, own.end, rest})
		rest = len(h.pool) - 1
	}
	return rest, left, end
}

func (h *holes) run(t *task, before int) (int, float64) {
	after, _, end := h.fill(before, t)
	if t.optional && end > t.d {
		return before, t.w
	}
	return after, h.of(t, end)
}

// lastStart returns from when on the machine is free for good.
func (h *holes) lastStart(place int) instance.Time { return h.pool[h.latest[place]].start }

func (h *holes) restart()         { h.current = 0 }
func (h *holes) accept(first int) { h.current = first }

func (h *holes) prepare(place int) {
	for h.pool = h.pool[:h.used[h.current]]; h.current < place; h.current++ {
		k := h.current
		after, cost := h.run(&h.tasks[k], h.latest[k])
		h.latest[k+1], h.sums[k+1], h.used[k+1] = after, h.sums[k]+cost, len(h.pool)
	}
}

func (h *holes) try(first, last int, _ float64) (change float64, visited int) {
	stop := last + 1
	if h.late { // Other tasks may be dropped now, which does reach further.
		stop = min(len(h.tasks), stop+lookahead)
	}
	state, sum := h.latest[first], h.sums[first]
	for k := first; k < stop; k++ {
		after, cost := h.run(&h.tasks[k], state)
		state, sum = after, sum+cost
	}
	return sum - h.sums[stop] + h.pressure[stop]*float64(h.pool[state].start-h.lastStart(stop)), 60 * (stop - first + 8)
}

func (h *holes) total() float64 {
	h.prepare(len(h.tasks))
	h.weigh(func(k int) bool { return h.tasks[k].r > h.lastStart(k) })
	return h.sums[len(h.tasks)]
}

func (h *holes) dropped(k int) bool { return h.tasks[k].optional && h.sums[k+1] > h.sums[k] }
