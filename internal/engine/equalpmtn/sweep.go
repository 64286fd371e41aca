package equalpmtn

import (
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// A sweep moves through time with every state that an optimal schedule may be in.
//
// A state lists the jobs that could have started and have not ended, lightest first, each with
// the cells it has left. In an optimal schedule a job starts only when it is the heaviest of
// these, the started jobs end heaviest first, and a job is interrupted only by one released at
// that moment. So there are at most two moves: start the heaviest, or go on with the heaviest
// started job.
type sweep struct {
	*relaxation
	layers *search.Layers[progress]
	movers []*mover

	// The layer being made:
	arrived  int   // the job that joins the states, or −1
	from, to int   // cells
	ahead    int64 // the bound's terms for the jobs and cells still to come
}

// A mover is one lane of a sweep. A state's key is its items, and its data are the jobs that its
// last move completed.
type mover struct {
	*sweep
	quotes   quotes
	items    []uint64 // the state being expanded
	finished []int64  // the jobs that it has completed on the way
	origin   search.Step
	lane     *search.Lane[progress]
	_        [64]byte // keeps the movers in different cache lines
}

type state = search.State[progress]

type progress struct {
	cost int64
	free bool // no job was running, on some path to this state
}

// workPerState is the time that one state takes, in visits to a cell.
const workPerState = 160

// An item packs a job and the cells that it has left.
func item(job, left int) uint64          { return uint64(job)<<32 | uint64(left) }
func unpack(item uint64) (job, left int) { return int(item >> 32), int(uint32(item)) }

func newSweep(r *relaxation) *sweep {
	s := &sweep{relaxation: r}
	s.layers = search.NewLayers(r.rep, func(work int) { r.work += work }, func() search.Mover[progress] {
		s.movers = append(s.movers, &mover{sweep: s, items: search.Apart[uint64](64), finished: search.Apart[int64](8)[:0]})
		return s.movers[len(s.movers)-1]
	})
	return s
}

// run makes one pass, with the prices of the last evaluation. It returns the best completion
// order that it finds within cutoff, if any, and a bound on the schedules that it did not reach.
// It reports false if it was stopped or ran out of memory.
func (s *sweep) run(prices []int64, width int, cutoff, memory int64) (order []int, bound int64, ok bool) {
	for _, m := range s.movers {
		m.quotes.reset(s.relaxation, prices, memory/16)
	}
	s.ahead, s.to = 0, 0
	for _, cost := range s.costs {
		s.ahead += cost
	}
	for _, price := range prices {
		s.ahead -= price
	}
	arrivals := s.arrivals
	for s.layers.Begin(width, memory/2, state{Own: progress{free: true}}, nil, nil); !s.layers.Empty(); {
		s.arrived, s.from, s.to = -1, s.to, min(s.to+s.residues, s.cells())
		if len(arrivals) > 0 && s.jobs[arrivals[0]].first == s.from {
			s.arrived, arrivals = arrivals[0], arrivals[1:]
			s.ahead -= s.costs[s.arrived]
		}
		if len(arrivals) > 0 {
			s.to = min(s.to, s.jobs[arrivals[0]].first)
		}
		for _, price := range prices[s.from:s.to] {
			s.ahead += price
		}
		if !s.layers.Advance(cutoff) {
			return nil, 0, false
		}
	}
	if s.layers.Finish < instance.Never {
		order = s.order(s.layers.Jobs())
	}
	return order, s.layers.Dropped(), true
}

// Expand implements search.Mover. It carries a state through the layer's cells.
func (s *mover) Expand(st *state, items []uint64, _ []int64, lane *search.Lane[progress]) {
	if s.from == s.cells() {
		lane.Finish(st.Own.cost, st.Step)
		return
	}
	s.items, s.origin, s.lane = append(s.items[:0], items...), st.Step, lane
	mayStart := st.Own.free
	if s.arrived >= 0 {
		at, fresh := len(s.items), item(s.arrived, s.residues)
		for at > 0 && s.items[at-1] < fresh {
			at--
		}
		mayStart = mayStart || at == len(s.items) && s.jobs[s.arrived].interrupts
		s.items = slices.Insert(s.items, at, fresh)
	}
	s.choose(s.from, s.to, st.Own.cost, mayStart)
}

// choose tries both moves at cell now.
func (s *mover) choose(now, to int, cost int64, mayStart bool) {
	heaviest := len(s.items) - 1
	started := heaviest
	for started >= 0 && int(uint32(s.items[started])) == s.residues {
		started--
	}
	if started >= 0 {
		s.runItem(started, now, to, cost)
	}
	if started < heaviest && mayStart {
		s.runItem(heaviest, now, to, cost)
	}
}

// runItem runs the item at the given place until it ends or the layer does.
func (s *mover) runItem(place, now, to int, cost int64) {
	before := s.items[place]
	j, left := unpack(before)
	end := now + left
	if end-1 > s.last[j] {
		return
	}
	if end > to {
		s.items[place] = item(j, end-to)
		s.record(cost, false)
		s.items[place] = before
		return
	}
	s.items, s.finished = slices.Delete(s.items, place, place+1), append(s.finished, int64(j))
	if cost += s.cost(j, end); end == to {
		s.record(cost, true)
	} else {
		s.choose(end, to, cost, true)
	}
	s.items, s.finished = slices.Insert(s.items, place, before), s.finished[:len(s.finished)-1]
}

// record adds the state being expanded to the next layer.
func (s *mover) record(cost int64, free bool) {
	s.lane.Add(state{Own: progress{cost, free}, Bound: -instance.Never, Step: s.origin}, s.items, s.finished)
}

// Compare implements search.Mover. The cheaper state stays, and has the moves of both.
func (*mover) Compare(old, fresh *progress, _, _ []int64) (oldWins, freshWins bool) {
	old.free = old.free || fresh.free
	fresh.free = old.free
	return old.cost <= fresh.cost, fresh.cost < old.cost
}

// Bound implements search.Mover, with the Lagrangian bound.
func (s *mover) Bound(st *state, items []uint64, _ []int64) int {
	st.Bound, s.quotes.work = st.Own.cost+s.ahead, workPerState
	from := s.to // after the started jobs that must end first
	for _, it := range slices.Backward(items) {
		cost := s.quotes.cost(it, from, s.to)
		if cost == instance.Never {
			st.Bound = instance.Never
			break
		}
		st.Bound += cost
		if _, left := unpack(it); left < s.residues {
			from += left
		}
	}
	return s.quotes.work
}

// Trace implements search.Mover.
func (*mover) Trace(st *state, finished []int64, trail *search.Trail) {
	for _, j := range finished {
		st.Step = trail.Extend(st.Step, int(j))
	}
}
