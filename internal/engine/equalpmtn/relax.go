package equalpmtn

import (
	"math/bits"

	"github.com/takt/takt/internal/search"
)

// A relaxation lets jobs share cells and charges a price for each cell. Every job then picks its
// completion alone, and pays for the cheapest cell of each residue before it. The jobs' costs,
// less the price of all cells, bound the optimum from below, whatever the prices.
type relaxation struct {
	*block
	scale search.Scale
	last  []int   // for each job, the last cell that it uses in any schedule still of interest
	costs []int64 // for each job, its cost in the last evaluation
	work  int     // roughly, the cells visited so far

	// An evaluation goes backwards through the cells. These describe the cells passed so far.
	savings  []int64 // by how much a cell undercuts all earlier ones of its residue
	chunks   []int64 // the sums of savings over 1<<chunkBits cells
	cheaper  []int32 // the next cell of the same residue with a lower price
	previous []int32 // the nearest earlier one with a price no higher, or −1

	chunkBits int
	floor     int64 // no job pays less: the sum of the lowest price of each residue
}

func newRelaxation(b *block) *relaxation {
	n, cells := len(b.jobs), b.cells()
	r := &relaxation{
		block: b, scale: search.NewScale(b.totalWeight()*b.times[cells], 4),
		last: make([]int, n), costs: make([]int64, n),
		savings: make([]int64, cells), cheaper: make([]int32, cells), previous: make([]int32, cells),
		chunkBits: max(3, bits.Len(uint(b.residues))-3),
	}
	r.chunks = make([]int64, cells>>r.chunkBits+1)
	for j := range r.last {
		r.last[j] = cells - 1
	}
	return r
}

// cost returns the fixed-point cost of completing job j at the beginning of cell end.
func (r *relaxation) cost(j, end int) int64 {
	job := &r.jobs[j]
	return r.scale.Up(job.weight * (r.times[end] - r.times[job.first] - r.p))
}

// eachJob calls visit for the jobs from the last to arrive to the first, with the savings set for
// the cells from that job's first one on. Paid is the price of running the job at once.
func (r *relaxation) eachJob(prices []int64, visit func(j int, paid int64)) {
	clear(r.savings)
	clear(r.chunks)
	cells, k, shift := len(prices), r.residues, r.chunkBits&63
	savings, cheaper, previous := r.savings[:cells], r.cheaper[:cells], r.previous[:cells]
	var paid int64
	a := cells - 1
	for i := len(r.arrivals) - 1; i >= 0; i-- {
		j := r.arrivals[i]
		for first := r.jobs[j].first; a >= first; a-- {
			price, c := prices[a], min(a+k, cells)
			paid += price
			if c < cells {
				paid -= prices[c]
			}
			for ; c < cells && prices[c] >= price; c = int(cheaper[c]) {
				r.chunks[c>>shift] -= savings[c]
				savings[c], previous[c] = 0, int32(a)
			}
			cheaper[a], previous[a] = int32(c), -1
			if c < cells {
				r.chunks[c>>shift] += price - prices[c] - savings[c]
				savings[c] = price - prices[c]
			}
		}
		visit(j, paid)
	}
	r.work += 12 * cells
}

// evaluate is the bound as a search.Dual.
func (r *relaxation) evaluate(prices []int64, slope []float64) (bound int64) {
	r.floor = 0
	for m := range r.residues {
		lowest := prices[m]
		for c := m; c < len(prices); c += r.residues {
			lowest, bound, slope[c] = min(lowest, prices[c]), bound-prices[c], -1
		}
		r.floor += lowest
	}
	r.eachJob(prices, func(j int, paid int64) {
		cost, end := r.bestCompletion(j, paid)
		r.costs[j] = cost
		bound += cost
		for c := end - r.residues; c < end; c++ {
			used := int32(c)
			for r.previous[used] >= 0 {
				used = r.previous[used]
			}
			slope[used]++
		}
	})
	return bound
}

// reach returns the cell by which job j has ended at best, if it can end at cell from for the
// price paid. Waiting longer costs more than even the lowest prices save.
func (r *relaxation) reach(j, from int, paid int64) int {
	rounds := (paid-r.floor)/max(1, r.scale.Up(r.jobs[j].weight)*r.p) + 1
	if r.jobs[j].weight == 0 || rounds > int64(len(r.jobs)) {
		return r.last[j] + 1
	}
	return min(r.last[j]+1, from+int(rounds)*r.residues)
}

// bestCompletion returns the least cost of job j, prices included, and the cell before which it
// then ends. It looks inside a chunk only if the chunk's savings could beat the best chunk border.
func (r *relaxation) bestCompletion(j int, paid int64) (cost int64, end int) {
	weight, shift, times := r.scale.Up(r.jobs[j].weight), r.chunkBits&63, r.times
	from := r.jobs[j].first + r.residues
	stop := r.reach(j, from, paid)
	cost, end = paid+weight*times[from], from
	// No cell before from has savings, so the chunks may be summed from the one that holds it.
	firstChunk, left := from>>shift, paid
	for i, saved := range r.chunks[firstChunk : stop>>shift] {
		border := (firstChunk + i + 1) << shift
		left -= saved
		if total := left + weight*times[border]; total < cost {
			cost, end = total, border
		}
	}
	for c := from; c < stop; {
		next, saved := min((c>>shift+1)<<shift, stop), r.chunks[c>>shift]
		if paid-saved+weight*times[c+1] < cost {
			left, ends := paid, times[c+1:next+1]
			for i, saving := range r.savings[c:next] {
				left -= saving
				if total := left + weight*ends[i]; total < cost {
					cost, end = total, c+i+1
				}
			}
			r.work += next - c
		}
		paid, c = paid-saved, next
	}
	r.work += 2 * (stop - from) >> shift
	return cost - weight*times[from], end
}

// narrow drops each job's late completions that would lift the bound by more than room.
// It is safe because the other jobs cost no less than in the last evaluation, which must have
// been at these prices.
func (r *relaxation) narrow(prices []int64, room int64) {
	r.eachJob(prices, func(j int, paid int64) {
		from, last := r.jobs[j].first+r.residues, r.last[j]
		c := from
		for ; c>>r.chunkBits < last>>r.chunkBits; c = (c>>r.chunkBits + 1) << r.chunkBits {
			paid -= r.chunks[c>>r.chunkBits]
		}
		for ; c <= last; c++ {
			paid -= r.savings[c]
		}
		for ; last >= from && paid+r.cost(j, last+1)-r.costs[j] > room; last-- {
			paid += r.savings[last]
		}
		r.last[j] = last
	})
}
