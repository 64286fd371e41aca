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
	now, next layer
	trail     search.Trail
	beam      search.Beam
	items     []uint64 // the state being expanded
	finished  []int    // the jobs that it has completed on the way
	origin    search.Step
	quotes    quotes
}

// workPerState is the time that one state takes, in visits to a cell.
const workPerState = 300

type layer struct {
	keys   search.Table
	states []state
}

type state struct {
	cost, bound int64
	step        search.Step
	free        bool // no job was running, on some path to this state
}

// An item packs a job and the cells that it has left.
func item(job, left int) uint64          { return uint64(job)<<32 | uint64(left) }
func unpack(item uint64) (job, left int) { return int(item >> 32), int(uint32(item)) }

// run makes one pass, with the prices of the last evaluation. It returns the best completion
// order that it finds within cutoff, if any, and a bound on the schedules that it did not reach.
// It reports false if it was stopped or ran out of memory.
func (s *sweep) run(prices []int64, width int, cutoff int64, limits search.Limits) (order []int, bound int64, ok bool) {
	s.quotes.reset(s.relaxation, prices)
	s.beam.Reset(width)
	s.trail.Reset()
	s.now.keys.Reset()
	s.now.keys.Add(nil)
	s.now.states = append(s.now.states[:0], state{free: true})
	var ahead int64 // the bound's terms for the jobs and cells still to come
	for _, cost := range s.costs {
		ahead += cost
	}
	for _, price := range prices {
		ahead -= price
	}
	kept, arrivals := []int{0}, s.arrivals
	for from := 0; from < s.cells() && len(kept) > 0; {
		arrived, to := -1, min(from+s.residues, s.cells())
		if len(arrivals) > 0 && s.jobs[arrivals[0]].first == from {
			arrived, arrivals = arrivals[0], arrivals[1:]
			ahead -= s.costs[arrived]
		}
		if len(arrivals) > 0 {
			to = min(to, s.jobs[arrivals[0]].first)
		}
		for _, price := range prices[from:to] {
			ahead += price
		}
		s.next.keys.Reset()
		s.next.states = s.next.states[:0]
		for count, i := range kept {
			if count%1024 == 0 && (limits.Stop() || s.bytes() > limits.Memory/2) {
				return nil, 0, false
			}
			s.expand(i, arrived, from, to)
		}
		s.now, s.next, from = s.next, s.now, to
		s.boundStates(to, ahead)
		kept = s.beam.Keep(len(s.now.states), cutoff, func(i int) int64 { return s.now.states[i].bound })
		s.trail.Collect(func(visit func(*search.Step)) {
			for _, i := range kept {
				visit(&s.now.states[i].step)
			}
		})
		s.work += workPerState * len(s.now.states)
	}
	if len(kept) > 0 {
		order = s.order(s.trail.Jobs(s.now.states[kept[0]].step))
	}
	return order, s.beam.Dropped, true
}

func (s *sweep) bytes() int64 {
	return s.now.keys.Bytes() + s.next.keys.Bytes() + s.trail.Bytes() + s.quotes.bytes() +
		40*int64(cap(s.now.states)+cap(s.next.states))
}

// expand carries state i from cell from to cell to, after the job arrived, if any, has joined it.
func (s *sweep) expand(i, arrived, from, to int) {
	st := s.now.states[i]
	s.items, s.origin = append(s.items[:0], s.now.keys.Key(i)...), st.step
	mayStart := st.free
	if arrived >= 0 {
		at, fresh := len(s.items), item(arrived, s.residues)
		for at > 0 && s.items[at-1] < fresh {
			at--
		}
		mayStart = mayStart || at == len(s.items) && s.jobs[arrived].interrupts
		s.items = slices.Insert(s.items, at, fresh)
	}
	s.choose(from, to, st.cost, mayStart)
}

// choose tries both moves at cell now.
func (s *sweep) choose(now, to int, cost int64, mayStart bool) {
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
func (s *sweep) runItem(place, now, to int, cost int64) {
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
	s.items, s.finished = slices.Delete(s.items, place, place+1), append(s.finished, j)
	if cost += s.cost(j, end); end == to {
		s.record(cost, true)
	} else {
		s.choose(end, to, cost, true)
	}
	s.items, s.finished = slices.Insert(s.items, place, before), s.finished[:len(s.finished)-1]
}

// record adds the state being expanded to the next layer, or merges it with its equal there.
func (s *sweep) record(cost int64, free bool) {
	i, added := s.next.keys.Add(s.items)
	if added {
		s.next.states = append(s.next.states, state{cost: instance.Never * 2})
	}
	st := &s.next.states[i]
	st.free = st.free || free
	if cost < st.cost {
		st.cost, st.step = cost, s.origin
		for _, j := range s.finished {
			st.step = s.trail.Extend(st.step, j)
		}
	}
}

// boundStates gives each state at cell now its Lagrangian bound.
func (s *sweep) boundStates(now int, ahead int64) {
	for i := range s.now.states {
		st := &s.now.states[i]
		st.bound = st.cost + ahead
		from := now // after the started jobs that must end first
		for _, it := range slices.Backward(s.now.keys.Key(i)) {
			cost := s.quotes.cost(it, from, now)
			if cost == instance.Never {
				st.bound = instance.Never
				break
			}
			st.bound += cost
			if _, left := unpack(it); left < s.residues {
				from += left
			}
		}
	}
}
