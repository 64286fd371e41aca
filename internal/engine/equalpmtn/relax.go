package equalpmtn

import (
	"math/bits"
	"slices"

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
	floor int64   // no job pays less: the sum of the lowest price of each residue
	work  int     // roughly, the cells visited so far

	rep       *search.Reporter
	chunkBits int
	borders   []int64 // the time at which each chunk begins
	scans     []*scan // one, or two that share the jobs out
	middle    int     // the place in arrivals at which the second begins
}

func newRelaxation(b *block, rep *search.Reporter) *relaxation {
	n, cells := len(b.jobs), b.cells()
	r := &relaxation{
		block: b, rep: rep, scale: search.NewScale(b.totalWeight()*b.times[cells], 4),
		last: slices.Repeat([]int{cells - 1}, n), costs: make([]int64, n), chunkBits: max(3, bits.Len(uint(b.residues))-3), middle: n / 2,
	}
	for i := range cells>>r.chunkBits + 2 {
		r.borders = append(r.borders, b.times[min(i<<r.chunkBits, cells)])
	}
	if r.scans = append(r.scans, newScan(r)); rep.Threads > 1 && rep.WorthSharing(20*cells) {
		r.scans = append(r.scans, newScan(r))
	}
	return r
}

// cost returns the fixed-point cost of completing job j at the beginning of cell end.
func (r *relaxation) cost(j, end int) int64 {
	job := &r.jobs[j]
	return r.scale.Up(job.weight * (r.times[end] - r.times[job.first] - r.p))
}

// eachJob calls visit for each job, with a scan that is at the job's first cell. Paid is the price
// of running the job at once. Neither the results nor the work depend on the number of scans.
func (r *relaxation) eachJob(prices []int64, visit func(s *scan, j int, paid int64)) {
	shares := [2][]int{r.arrivals}
	if len(r.scans) > 1 {
		shares = [2][]int{r.arrivals[:r.middle], r.arrivals[r.middle:]}
	}
	r.rep.Share(len(r.scans), func(i int) { r.scans[i].run(prices, shares[i], visit) })
	r.work += 12 * len(prices)
	for _, s := range r.scans {
		r.work += s.work
	}
}

// balance moves some jobs to the scan that had less to do.
func (r *relaxation) balance() {
	early, late := r.scans[0].effort(), r.scans[1].effort()
	r.middle = max(0, min(len(r.jobs), r.middle+int(float64(len(r.jobs))*(late-early)/(late+early+1)/4)))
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
	for _, s := range r.scans {
		s.bought = s.bought[:0]
	}
	r.eachJob(prices, (*scan).buy)
	for _, cost := range r.costs {
		bound += cost
	}
	for _, s := range r.scans {
		for _, c := range s.bought {
			slope[c]++
		}
	}
	if len(r.scans) > 1 {
		r.balance()
	}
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

// narrow drops each job's late completions that would lift the bound by more than room.
// It is safe because the other jobs cost no less than in the last evaluation, which must have
// been at these prices.
func (r *relaxation) narrow(prices []int64, room int64) {
	r.eachJob(prices, func(s *scan, j int, paid int64) { s.narrow(j, paid, r.costs[j]+room) })
}
