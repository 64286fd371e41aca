package improve

import "github.com/takt/takt/internal/instance"

// line is the model of one machine without preemption.
type line struct {
	costs
	free []instance.Time // before each place
}

func newLine(c costs) *line {
	c.init()
	return &line{c, make([]instance.Time, len(c.tasks)+1)}
}

// run returns when the machine is free after a task, and the task's cost.
func (l *line) run(t *task, free instance.Time) (instance.Time, float64) {
	end := max(free, t.r) + t.p
	if t.optional && end > t.d {
		return free, t.w
	}
	return end, l.of(t, end)
}

func (l *line) restart()         { l.current = 0 }
func (l *line) accept(first int) { l.current = first }

func (l *line) prepare(place int) {
	free, sum := l.free[l.current], l.sums[l.current]
	for k := l.current; k < place; k++ {
		end, cost := l.run(&l.tasks[k], free)
		free, sum = end, sum+cost
		l.free[k+1], l.sums[k+1] = free, sum
	}
	l.current = max(l.current, place)
}

func (l *line) try(first, last int, limit float64) (change float64, visited int) {
	free, sum, stop := l.free[first], l.sums[first], min(len(l.tasks), last+1+lookahead)
	for k := first; k < stop; k++ {
		end, cost := l.run(&l.tasks[k], free)
		free, sum = end, sum+cost
		if k >= last {
			if change = sum - l.sums[k+1]; free == l.free[k+1] || !l.late && free > l.free[k+1] && change > limit {
				return change, 4 * (k + 4 - first)
			}
		}
	}
	return change + l.pressure[stop]*float64(free-l.free[stop]), 4 * (stop - first)
}

func (l *line) total() float64 {
	l.prepare(len(l.tasks))
	l.weigh(func(k int) bool { return l.tasks[k].r > l.free[k] })
	return l.sums[len(l.tasks)]
}

func (l *line) dropped(k int) bool { return l.tasks[k].optional && l.sums[k+1] > l.sums[k] }
