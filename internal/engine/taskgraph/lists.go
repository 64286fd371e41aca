package taskgraph

import (
	"math/rand/v2"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// A lister looks for schedules by list scheduling. Each pass runs the other way in time than the
// one before, and first takes the jobs that that one ended last.
type lister struct {
	in     *instance.Instance
	rep    *search.Reporter
	rng    *rand.Rand
	mean   float64 // duration
	passes int
}

func newLister(in *instance.Instance, rep *search.Reporter) *lister {
	l := &lister{in: in, rep: rep, rng: rand.New(rand.NewPCG(1, 1))}
	for _, job := range in.Jobs {
		l.mean += float64(job.P) / float64(len(in.Jobs))
	}
	return l
}

// passWork is the work of one pass.
func (l *lister) passWork() int64 { return int64(200*len(l.in.Jobs) + 6*l.in.Graph.Arcs()) }

// improve makes one pass by latest start. Then, for the given work, it shakes the best order that it
// has and passes back and forth.
func (l *lister) improve(windows *instance.Instance, work int64) {
	keys := make([]int64, len(windows.Jobs))
	for j, job := range windows.Jobs {
		keys[j] = job.Deadline - job.P
	}
	current, overrun := l.pass(windows, keys)
	if l.offer(current); work == 0 {
		return
	}
	if best := l.rep.Best(); best != nil && l.rng.IntN(2) == 0 {
		current, overrun = best, overrunOf(windows, best)
	}
	sides := [2]*instance.Instance{windows, mirrored(windows)}
	for side := 0; work > 0 && overrun > 0 && !l.rep.Done(); {
		noise := l.mean * float64(l.rng.IntN(4)) * l.rng.Float64()
		for j, end := range current {
			keys[j] = int64(16*noise*l.rng.Float64()) - 16*end
		}
		ends, over := l.pass(sides[1-side], keys)
		if over <= overrun || l.rng.IntN(4) == 0 {
			if side = 1 - side; side == 0 {
				l.offer(ends)
			} else if over < overrun {
				l.rep.OfferOrder(backwards(sides[1], sides[1].Sequence(ends)))
			}
			current, overrun = ends, over
		}
		work -= l.passWork()
	}
}

// offer moves a good schedule's jobs as early as they can go, which narrowed windows may have kept
// them from.
func (l *lister) offer(ends []instance.Time) {
	if l.in.Value(ends) < l.rep.Value() {
		l.rep.OfferOrder(l.in.Sequence(ends))
	}
}

// pass schedules the jobs by rising key, and returns by how much they overrun their deadlines at
// most. Now and then it lets a machine wait for the next job in that order.
func (l *lister) pass(windows *instance.Instance, keys []int64) (ends []instance.Time, overrun instance.Time) {
	if l.passes++; l.passes%4 == 0 {
		ends = windows.Schedule(windows.Respecting(instance.SortedBy(keys)))
	} else {
		ends = windows.Schedule(windows.Dispatch(func(j int) int64 { return keys[j] }))
	}
	l.rep.Spend(int(l.passWork()))
	return ends, overrunOf(windows, ends)
}

func overrunOf(windows *instance.Instance, ends []instance.Time) instance.Time {
	overrun := instance.Time(-instance.Never)
	for j, end := range ends {
		overrun = max(overrun, end-windows.Jobs[j].Deadline)
	}
	return overrun
}
