package improve

import "github.com/takt/takt/internal/instance"

// holes is the model of one machine with preemption. Each task takes the earliest free time after
// its release. The free time that a set of tasks leaves does not depend on their order, so a move
// changes nothing beyond its last place.
type holes struct {
	costs
	latest []*hole // before each place
}

// A hole is a stretch of free time. Lists of holes share their earlier parts.
type hole struct {
	start, end instance.Time
	earlier    *hole
}

func newHoles(c costs) *holes {
	c.init()
	h := &holes{c, make([]*hole, len(c.tasks)+1)}
	h.latest[0] = &hole{end: instance.Never}
	return h
}

// fill takes time for a task from the holes up to h. It returns those that are left, the work that
// did not fit, and where the work ended.
func fill(h *hole, t *task) (rest *hole, left, end instance.Time) {
	if h == nil || h.end <= t.r {
		return h, t.p, t.r
	}
	rest, left, end = fill(h.earlier, t)
	start := h.start
	if left > 0 {
		if start < t.r {
			rest, start = &hole{start, t.r, rest}, t.r
		}
		end = min(h.end, start+left)
		left, start = left-(end-start), end
	}
	if start < h.end {
		rest = &hole{start, h.end, rest}
	}
	return rest, left, end
}

func (h *holes) run(t *task, before *hole) (*hole, float64) {
	after, _, end := fill(before, t)
	if t.optional && end > t.d {
		return before, t.w
	}
	return after, h.of(t, end)
}

func (h *holes) restart()         { h.current = 0 }
func (h *holes) accept(first int) { h.current = first }

func (h *holes) prepare(place int) {
	for ; h.current < place; h.current++ {
		k := h.current
		after, cost := h.run(&h.tasks[k], h.latest[k])
		h.latest[k+1], h.sums[k+1] = after, h.sums[k]+cost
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
	return sum - h.sums[stop] + h.pressure[stop]*float64(state.start-h.latest[stop].start), 60 * (stop - first + 8)
}

func (h *holes) total() float64 {
	h.prepare(len(h.tasks))
	h.weigh(func(k int) bool { return h.tasks[k].r > h.latest[k].start })
	return h.sums[len(h.tasks)]
}

func (h *holes) dropped(k int) bool { return h.tasks[k].optional && h.sums[k+1] > h.sums[k] }
