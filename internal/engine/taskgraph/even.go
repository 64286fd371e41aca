package taskgraph

import (
	"math/rand/v2"
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// An evener moves an exact amount of work from one machine to another. In a fine unit of time the
// last step to a target is a matter of subset sums, which list scheduling meets only by luck.
type evener struct {
	windows  *instance.Instance
	rng      *rand.Rand
	order    []int // in which the jobs start
	machine  []int // of each job
	overruns []instance.Time
	work     int64

	// The last layout:
	ends, free, tried []instance.Time
}

// even works on the best schedule, if the unit is fine and that misses the target by much less than a job.
func even(in *instance.Instance, target, work int64, rng *rand.Rand, rep *search.Reporter) {
	n, m := len(in.Jobs), in.Machines
	if small := in.Horizon() / int64(n) / 8; rep.Best() == nil || m < 2 || small < 16 || rep.Value()-target > small {
		return
	}
	e := &evener{
		windows: in.Within(target), rng: rng, order: in.Sequence(rep.Best()), machine: make([]int, n),
		ends: make([]instance.Time, n), free: make([]instance.Time, m), tried: make([]instance.Time, m),
	}
	in.Pieces(rep.Best(), func(piece instance.Piece) { e.machine[piece.Job] = piece.Machine })
	e.layOut()
	for e.overruns = slices.Clone(e.tried); e.work < work && excess(e.overruns) > 0 && !rep.Done(); {
		if e.exchange() {
			e.overruns, e.order = slices.Clone(e.tried), in.Sequence(e.ends)
			if e.work += int64(100 * n); in.Value(e.ends) < rep.Value() {
				rep.OfferOrder(e.order)
			}
		}
	}
	rep.Spend(int(e.work))
}

func excess(overruns []instance.Time) (sum instance.Time) {
	for _, overrun := range overruns {
		sum = min(sum+max(0, overrun), instance.Never)
	}
	return sum
}

// layOut runs the jobs in order on their machines, and finds by how much each machine overruns.
func (e *evener) layOut() {
	in := e.windows
	for k := range e.free {
		e.free[k], e.tried[k] = 0, -instance.Never
	}
	for _, j := range e.order {
		job, k := &in.Jobs[j], e.machine[j]
		if e.ends[j] = in.Ready(j, e.ends); job.P > 0 {
			e.ends[j] = max(e.ends[j], e.free[k]) + job.P
			e.free[k], e.tried[k] = e.ends[j], max(e.tried[k], e.ends[j]-job.Deadline)
		}
	}
	e.work += int64(8*len(e.order) + 2*in.Graph.Arcs())
}

// exchange deals some consecutive jobs of two machines out anew, so that the first sheds an amount
// between its overrun and the room of the second. It reports whether that did no harm.
func (e *evener) exchange() bool {
	const mostJobs, mostTries = 22, 24
	m := len(e.overruns)
	one := e.rng.IntN(m)
	two := (one + 1 + e.rng.IntN(m-1)) % m
	if e.overruns[one] < e.overruns[two] {
		one, two = two, one
	}
	var freed, before []int
	var load instance.Time // that the second machine has of them
	count, at := 4+e.rng.IntN(mostJobs-3), e.rng.IntN(len(e.order))
	for _, j := range slices.Backward(e.order[:min(len(e.order), at+count)]) {
		if k := e.machine[j]; (k == one || k == two) && e.windows.Jobs[j].P > 0 && len(freed) < count {
			if freed, before = append(freed, j), append(before, k); k == two {
				load += e.windows.Jobs[j].P
			}
		}
	}
	half := len(freed) / 2
	lengths := e.windows.Durations(freed)
	low, high := instance.SubsetSums(lengths[:half], instance.Never, 1<<mostJobs), instance.SubsetSums(lengths[half:], instance.Never, 1<<mostJobs)
	e.work += int64(500 + 3*len(e.order) + 12*(len(low)+len(high)))
	least, most := load+min(e.overruns[one], -e.overruns[two]), load+max(e.overruns[one], -e.overruns[two])
	tries, limit := 0, excess(e.overruns)
	for _, l := range low {
		for len(high) > 0 && l.Key+high[len(high)-1].Key > most {
			high = high[:len(high)-1]
		}
		for i := len(high) - 1; i >= 0 && l.Key+high[i].Key >= least && tries < mostTries; i, tries = i-1, tries+1 {
			for k, j := range freed {
				e.machine[j] = [2]int{one, two}[(l.Index|high[i].Index<<half)>>k&1]
			}
			if slices.EqualFunc(freed, before, func(j, k int) bool { return e.machine[j] == k }) {
				continue
			}
			if e.layOut(); excess(e.tried) <= limit {
				return true
			}
		}
	}
	for k, j := range freed {
		e.machine[j] = before[k]
	}
	return false
}
