package equalpmtn

// A scan goes backwards through the cells, and prices each job at its first one.
type scan struct {
	*relaxation

	// These describe the cells passed so far.
	savings  []int64 // by how much a cell undercuts all earlier ones of its residue
	chunks   []int64 // the sums of savings over 1<<chunkBits cells
	cheaper  []int32 // the next cell of the same residue with a lower price
	previous []int32 // the nearest earlier one with a price no higher, or −1

	hopes        []int64  // scratch: what a job costs at least if it ends in a chunk
	bought       []int32  // the cells that the jobs take
	work, passed int      // on the jobs, and the number of cells
	_            [64]byte // keeps the scans in different cache lines
}

func newScan(r *relaxation) *scan {
	cells := r.cells()
	return &scan{
		relaxation: r, savings: make([]int64, cells), chunks: make([]int64, cells>>r.chunkBits+1),
		hopes: make([]int64, cells>>r.chunkBits+1), cheaper: make([]int32, cells), previous: make([]int32, cells),
	}
}

func (s *scan) effort() float64 { return float64(s.work + 8*s.passed) }

// run visits the jobs, which stand in the order of their arrival, from the last to the first.
func (s *scan) run(prices []int64, jobs []int, visit func(s *scan, j int, paid int64)) {
	if s.work, s.passed = 0, 0; len(jobs) == 0 {
		return
	}
	cells, k, shift := 0, s.residues, s.chunkBits&63
	for _, j := range jobs { // Later cells are of no use to them.
		cells = max(cells, min(len(prices), ((s.last[j]+1)>>shift+1)<<shift))
	}
	savings, cheaper, previous := s.savings[:cells], s.cheaper[:cells], s.previous[:cells]
	lowest := s.jobs[jobs[0]].first
	clear(savings[lowest:])
	clear(s.chunks)
	s.passed = cells - lowest
	var paid int64
	for i, a := len(jobs)-1, cells-1; i >= 0; i-- {
		for first := s.jobs[jobs[i]].first; a >= first; a-- {
			price, c := prices[a], min(a+k, cells)
			paid += price
			if c < cells {
				paid -= prices[c]
			}
			for ; c < cells && prices[c] >= price; c = int(cheaper[c]) {
				s.chunks[c>>shift] -= savings[c]
				savings[c], previous[c] = 0, int32(a)
			}
			cheaper[a], previous[a] = int32(c), -1
			if c < cells {
				s.chunks[c>>shift] += price - prices[c] - savings[c]
				savings[c] = price - prices[c]
			}
		}
		visit(s, jobs[i], paid)
	}
}

// buy finds what job j costs at least, and the cells that it then takes.
func (s *scan) buy(j int, paid int64) {
	cost, end := s.bestCompletion(j, paid)
	s.costs[j] = cost
	for c := end - s.residues; c < end; c++ {
		used := int32(c)
		for s.previous[used] >= 0 {
			used = s.previous[used]
		}
		s.bought = append(s.bought, used)
	}
}

// bestCompletion returns the least cost of job j, prices included, and the cell before which it
// then ends. It looks inside a chunk only if the chunk's savings could beat the best chunk border.
func (s *scan) bestCompletion(j int, paid int64) (cost int64, end int) {
	weight, shift, times := s.scale.Up(s.jobs[j].weight), s.chunkBits&63, s.times
	from := s.jobs[j].first + s.residues
	stop := s.reach(j, from, paid)
	cost, end = paid+weight*times[from], from
	if stop == from {
		return paid, from
	}
	// No cell before from has savings, so the chunks may be summed from the one that holds it.
	firstChunk, left := from>>shift, paid
	chunks := s.chunks[firstChunk : (stop-1)>>shift+1]
	borders, hopes := s.borders[firstChunk:][:len(chunks)+1], s.hopes[:len(chunks)]
	begins, whole, best := weight*borders[0], stop>>shift-firstChunk, -1
	for i, saved := range chunks {
		left -= saved
		hopes[i], begins = left+begins, weight*borders[i+1]
		if total := left + begins; total < cost && i < whole {
			cost, best = total, i
		}
	}
	if best >= 0 {
		end = (firstChunk + best + 1) << shift
	}
	for i, hope := range hopes {
		if hope >= cost {
			continue
		}
		c, next := max(from, (firstChunk+i)<<shift), min((firstChunk+i+1)<<shift, stop)
		left, ends := hope-weight*borders[i]+chunks[i], times[c+1:next+1]
		for k, saving := range s.savings[c:next] {
			left -= saving
			if total := left + weight*ends[k]; total < cost {
				cost, end = total, c+k+1
			}
		}
		s.work += next - c
	}
	s.work += len(chunks)
	return cost - weight*times[from], end
}

// narrow drops the last completions of job j while they cost more than limit.
func (s *scan) narrow(j int, paid, limit int64) {
	from, last, shift := s.jobs[j].first+s.residues, s.last[j], s.chunkBits&63
	c := from
	for ; c>>shift < last>>shift; c = (c>>shift + 1) << shift {
		paid -= s.chunks[c>>shift]
	}
	for ; c <= last; c++ {
		paid -= s.savings[c]
	}
	for last >= from && paid+s.cost(j, last+1) > limit {
		// No completion within a chunk pays less than the last, or is due sooner than the first.
		if begin := last + 1 - 1<<shift; begin >= from && begin>>shift == last>>shift && paid+s.cost(j, begin+1) > limit {
			paid, last = paid+s.chunks[last>>shift], begin-1
		} else {
			paid, last = paid+s.savings[last], last-1
		}
	}
	s.last[j] = last
}
