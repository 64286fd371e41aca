package equalpmtn

import (
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// quotes says what the unfinished jobs of a state cost at least, prices included. A job that is
// best left for later keeps its quote for many layers, so quotes are remembered.
type quotes struct {
	*relaxation
	prices   []int64
	known    []quote // a cache, in which each key has one place
	evicted  int     // quotes that still held
	cheapest []int64 // scratch, for each residue
	memory   int64
	work     int
}

// A quote holds if the job's first possible cell is anywhere in from..until−1.
type quote struct {
	item, place uint64
	cost        int64
	from, until int32
}

func (q *quotes) reset(r *relaxation, prices []int64, memory int64) {
	if q.relaxation == nil {
		q.known, q.cheapest = make([]quote, 64), search.Apart[int64](r.residues)
	}
	q.relaxation, q.prices, q.memory, q.evicted = r, prices, memory, 0
	clear(q.known)
}

// cost returns the least cost of an item at cell now, or Never if it no longer fits. If the job
// has started it cannot go on before cell from. Whatever nests in a job lasts a multiple of p, so
// it goes on at the residue of from.
func (q *quotes) cost(it uint64, from, now int) int64 {
	j, left := unpack(it)
	var place uint64
	if k := uint32(q.residues); left < q.residues {
		place = uint64(uint32(from-now)/k)<<32 | uint64(uint32(from)%k)
	} else {
		from = now
	}
	if size := len(q.known); q.evicted > 2*size && 4*32*int64(size) <= q.memory {
		q.known, q.evicted = make([]quote, 4*size), 0
	}
	known := &q.known[(it*0x9e3779b97f4a7c15>>20+place)*0xd6e8feb86659fd93>>32&uint64(len(q.known)-1)]
	if same := known.item == it && known.place == place; !same || from < int(known.from) || from >= int(known.until) {
		if !same && int(known.until) > now {
			q.evicted++
		}
		var end int
		if left < q.residues {
			known.cost, end = q.startedCost(j, from, left)
		} else {
			known.cost, end = q.waitingCost(j, from)
		}
		known.item, known.place, known.from, known.until = it, place, int32(from), int32(q.firstUsed(from, left, end)+1)
	}
	return known.cost
}

// firstUsed returns the first of the cheapest cells before end, for left residues from cell from.
func (q *quotes) firstUsed(from, left, end int) int {
	first := q.cells()
	for c := from; c < from+left && c < min(first, end); c++ {
		best := c
		for later := c + q.residues; later < end; later += q.residues {
			if q.prices[later] <= q.prices[best] {
				best = later
			}
		}
		first = min(first, best)
		q.work += (end - c) / q.residues
	}
	return first
}

// waitingCost returns the least cost of job j if it has not run before cell from, and the cell
// before which it then ends.
func (q *quotes) waitingCost(j, from int) (cost int64, end int) {
	k := q.residues
	if from+k > q.last[j]+1 {
		return instance.Never, 0
	}
	copy(q.cheapest, q.prices[from:])
	var paid int64
	for _, price := range q.cheapest {
		paid += price
	}
	weight, stop := q.scale.Up(q.jobs[j].weight), q.reach(j, from+k, paid)
	cost, end = paid+weight*q.times[from+k], from+k
	for c := from + k; c < stop; c += k {
		row := q.prices[c:min(c+k, stop)]
		ends, cheapest := q.times[c+1:][:len(row)], q.cheapest[:len(row)]
		for m, price := range row {
			low := min(price, cheapest[m])
			paid += low - cheapest[m]
			cheapest[m] = low
			if total := paid + weight*ends[m]; total <= cost {
				cost, end = total, c+m+1
			}
		}
	}
	q.work += stop - from
	return cost - weight*q.times[q.jobs[j].first+k], end
}

// startedCost is waitingCost for a job that has left cells to go, from the residue of from.
func (q *quotes) startedCost(j, from, left int) (cost int64, end int) {
	cost = instance.Never
	cheapest := q.cheapest[:left]
	for c := from; c+left <= q.last[j]+1; c += q.residues {
		if c == from {
			copy(cheapest, q.prices[c:])
		}
		var paid int64
		for m, price := range q.prices[c:][:left] {
			cheapest[m] = min(cheapest[m], price)
			paid += cheapest[m]
		}
		if total := paid + q.relaxation.cost(j, c+left); total <= cost {
			cost, end = total, c+left
		}
		q.work += left + 4
	}
	return cost, end
}
