package price

import (
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// placeEvery places one in every so many groups of jobs, and adds the time that they buy to used.
func (t *Table) placeEvery(stride, offset int, used []float64) {
	const group = 8 // jobs to a cache line
	for first := offset * group; first < len(t.in.Jobs); first += stride * group {
		for j := first; j < min(first+group, len(t.in.Jobs)); j++ {
			if t.work += 30; t.in.Preemptive {
				t.placePieces(j, used)
				continue
			}
			t.place(j)
			start, end := t.Ends[j]-t.in.Jobs[j].P, t.Ends[j]
			for k := t.bucket(start); k < t.buckets && start < end; k++ {
				next := min(end, t.edge(k+1))
				used[k] += float64(next - start)
				start = next
			}
		}
	}
}

// placeInHalves gives half of the jobs to a twin, which shares all but the scratch.
func (t *Table) placeInHalves(used []float64) {
	if t.twin == nil {
		twin := *t
		twin.bought, twin.held = search.Apart[lot](16), search.Apart[lot](16)
		t.twin, t.twinUsed = &twin, make([]float64, len(used))
	}
	before, twin := t.work, t.twin
	twin.floor, twin.work = t.floor, 0
	twinUsed := t.twinUsed
	t.rep.Share(2, func(half int) {
		if half == 0 {
			t.placeEvery(2, 0, used)
		} else {
			clear(twinUsed)
			twin.placeEvery(2, 1, twinUsed)
		}
	})
	for k, amount := range twinUsed {
		used[k] += amount
	}
	t.work += twin.work
	t.placing = t.work - before
}

// place finds the best completion of job j without preemption. Its cost is linear between the
// points at which it starts or ends on the edge of a bucket, or ends at its due date.
func (t *Table) place(j int) {
	job := &t.in.Jobs[j]
	first, last := job.R+job.P, t.latest(j)
	cost, end := t.cost(j, first), first
	try := func(c instance.Time) {
		if c > first && c <= last {
			if value := t.cost(j, c); value < cost {
				cost, end = value, c
			}
		}
	}
	try(t.Ends[j]) // Probably good again, and so lets the scan skip more.
	try(last)
	try(job.D)
	try(job.D + 1)
	span, fromEdge, toEdge := t.bucket(job.P)+1, job.P&(t.edge(1)-1), -job.P&(t.edge(1)-1)
	weight, counted := t.Scale.Up(job.W), instance.Time(instance.Never) // how much of the lateness counts
	if t.in.Objective == instance.Late {
		counted = 1
	}
	for k, stop := t.bucket(job.R), min(t.bucket(last-job.P)+1, t.buckets); k < stop; {
		block := k >> blockBits
		next := min((block+1)<<blockBits, stop)
		own := t.Scale.Up(t.in.Cost(j, t.edge(k)+job.P))
		if own+job.P*t.floor >= cost {
			break
		}
		lowest := t.lowest[block]
		for _, price := range t.lowest[block+1 : min(next+span, t.buckets)>>blockBits+1] {
			lowest = min(lowest, price)
		}
		t.work += 4
		if own+job.P*lowest < cost {
			t.work += 6 * (next - k)
			for ; k < next; k++ {
				// The job starts on this bucket's edge, or so much later that it ends on an edge.
				c, over := t.edge(k)+job.P, min(k+span-1, t.buckets)
				paid := t.before[over] - t.before[k] + t.prices[over]*fromEdge
				if value := paid + weight*max(0, min(counted, c-job.D)); value < cost && c > first && c <= last {
					cost, end = value, c
				}
				c, paid = c+toEdge, paid+(t.prices[over]-t.prices[k])*toEdge
				if value := paid + weight*max(0, min(counted, c-job.D)); value < cost && c > first && c <= last {
					cost, end = value, c
				}
			}
		}
		k = next
	}
	t.Costs[j], t.Ends[j] = cost, end
}
