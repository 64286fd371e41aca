package improve

import "github.com/takt/takt/internal/instance"

// lanes is the model of several machines. Each task takes the one that is free first.
type lanes struct {
	costs
	graph *instance.Graph
	m     int
	free  []instance.Time // m times for each place, rising
	ends  []instance.Time // by job, with precedence only
	trial []instance.Time
	saved []savedEnd // the ends that the last try overwrote
}

type savedEnd struct {
	job int32
	end instance.Time
}

func newLanes(c costs, in *instance.Instance) *lanes {
	c.init()
	n, m := len(c.tasks), in.Machines
	return &lanes{
		costs: c, graph: in.Graph, m: m,
		free: make([]instance.Time, (n+1)*m), ends: make([]instance.Time, n), trial: make([]instance.Time, m),
	}
}

func (l *lanes) at(place int) []instance.Time { return l.free[place*l.m:][:l.m] }

// run puts a task on the machines and returns its cost.
func (l *lanes) run(t *task, free []instance.Time) float64 {
	end := t.r
	for _, i := range l.graph.Preds(int(t.job)) {
		end = max(end, l.ends[i])
	}
	if t.p > 0 {
		if end = max(end, free[0]) + t.p; t.optional && end > t.d {
			return t.w
		}
		carried := end
		for i := len(free) - 1; i > 0; i-- {
			free[i], carried = max(free[i], carried), min(free[i], carried)
		}
		free[0] = carried
	}
	l.ends[t.job] = end
	return l.of(t, end)
}

func (l *lanes) restart()         { l.current = 0 }
func (l *lanes) accept(first int) { l.current = first }

func (l *lanes) prepare(place int) {
	for ; l.current < place; l.current++ {
		k := l.current
		copy(l.at(k+1), l.at(k))
		l.sums[k+1] = l.sums[k] + l.run(&l.tasks[k], l.at(k+1))
	}
}

func (l *lanes) try(first, last int, _ float64) (change float64, visited int) {
	sum, stop := l.sums[first], min(len(l.tasks), last+1+lookahead)
	copy(l.trial, l.at(first))
	l.saved = l.saved[:0]
	for k := first; k < stop; k++ {
		t := &l.tasks[k]
		if l.graph != nil {
			l.saved = append(l.saved, savedEnd{t.job, l.ends[t.job]})
		}
		sum += l.run(t, l.trial)
	}
	for _, s := range l.saved {
		l.ends[s.job] = s.end
	}
	var shift instance.Time
	for i, free := range l.at(stop) {
		shift += l.trial[i] - free
	}
	return sum - l.sums[stop] + l.pressure[stop]*float64(shift), (stop - first) * (8 + l.m)
}

func (l *lanes) total() float64 {
	l.prepare(len(l.tasks))
	l.weigh(func(k int) bool { return l.tasks[k].r > l.at(k)[0] })
	return l.sums[len(l.tasks)]
}

func (l *lanes) dropped(k int) bool { return l.tasks[k].optional && l.sums[k+1] > l.sums[k] }
