package timeindexed

import (
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// A sequencer follows the paths of one machine's graph that hold each job once. A state is a set
// of jobs and the node of the last one; the shortest path onward bounds it.
type sequencer struct {
	*solver
	out      arcs     // by their tails
	later    []uint64 // by node, the required jobs that can still come
	required instance.Set
	limit    int64

	// The state at hand:
	set  instance.Set
	lane *search.Lane[sequence]
	_    [64]byte // keeps the sequencers in different cache lines
}

type sequence struct {
	cost      int64 // without the rewards
	node, end int32
}

// sequence makes one pass with a beam of the given width, over the paths up to limit. The lengths
// must be current. It offers the best schedule found and returns the shortest length that the beam
// dropped. It reports false if it was stopped or ran out of memory.
func (s *solver) sequence(width int, limit int64) (dropped int64, ok bool) {
	n := len(s.in.Jobs)
	q := sequencer{solver: s, required: instance.NewSet(n), limit: limit}
	bitOf := slices.Repeat([]int32{-1}, n+1)
	for j := range n {
		if !s.optional[j] {
			bitOf[j] = int32(j)
			q.required.Add(j)
		}
	}
	words := len(q.required)
	s.rep.Share(2, func(task int) {
		if task == 0 {
			q.later = s.reach(bitOf, words)
		} else {
			q.out = s.byTails()
		}
	})
	s.rep.Spend((3 + words) * s.size())
	layers := search.NewLayers(s.rep, s.rep.Spend, func() search.Mover[sequence] {
		own := q
		own.set = search.Apart[uint64](words)
		return &own
	})
	memory := (s.rep.Memory-s.bytes())/2 - 8*int64(len(q.later))
	for layers.Begin(width, memory, search.State[sequence]{Bound: s.onward[0]}, instance.NewSet(n), nil); !layers.Empty(); {
		if !layers.Advance(limit) {
			return 0, false
		}
	}
	if layers.Finish < instance.Never {
		s.rep.OfferOrder(instance.Completed(layers.Jobs(), n))
	}
	return layers.Dropped(), true
}

// Expand implements search.Mover.
func (q *sequencer) Expand(st *search.State[sequence], set []uint64, _ []int64, lane *search.Lane[sequence]) {
	copy(q.set, set)
	q.lane = lane
	q.follow(st, st.Bound-q.onward[st.Own.node], st.Own.node)
}

// follow takes the arcs from node u, which is the state's own or a pause after it.
func (q *sequencer) follow(st *search.State[sequence], length int64, u int32) {
	heads := q.out.of(int(u))
	q.lane.Work += 40 + 6*len(heads)
	for _, v := range heads {
		nd := &q.nodes[v]
		j, bound := int(nd.job), length+nd.length(q.rewards)+q.onward[v]
		switch {
		case bound > q.limit:
		case int(v) == q.sink():
			q.complete(st)
		case nd.job == q.pause:
			if !q.fitsIdle(st.Own.end, nd.end) {
				q.follow(st, length, v)
			}
		case !q.set.Has(j) && q.ready(j):
			q.set.Add(j)
			if q.canFinish(v) {
				q.lane.Add(search.State[sequence]{Own: sequence{st.Own.cost + nd.cost, v, nd.end}, Bound: bound, Step: st.Step}, q.set, nil)
			}
			q.set.Remove(j)
		}
	}
}

func (q *sequencer) ready(j int) bool {
	return (q.ancestors == nil || q.set.Covers(q.ancestors[j])) && (q.settled == nil || q.set.Covers(q.settled[j]))
}

// fitsIdle reports whether a job that must still run fits into the idle time. Running it there
// delays nothing.
func (q *sequencer) fitsIdle(from, to int32) bool {
	q.lane.Work += 2 * len(q.in.Jobs)
	for j, job := range q.in.Jobs {
		if !q.set.Has(j) && !q.optional[j] && max(job.R, q.step*instance.Time(from))+job.P <= q.step*instance.Time(to) && q.ready(j) {
			return true
		}
	}
	return false
}

// canFinish reports whether each job that must still run has a node after v.
func (q *sequencer) canFinish(v int32) bool {
	for w, word := range q.later[int(v)*len(q.set):][:len(q.set)] {
		if q.required[w]&^(q.set[w]|word) != 0 {
			return false
		}
	}
	return true
}

func (q *sequencer) complete(st *search.State[sequence]) {
	if !q.set.Covers(q.required) {
		return
	}
	value := st.Own.cost
	for j, job := range q.in.Jobs {
		if !q.set.Has(j) {
			value += q.scale.Up(job.W)
		}
	}
	q.lane.Finish(value, st.Step)
}

// Compare implements search.Mover. Of two states with the same jobs, one that costs more and ends
// no sooner is part of no optimal schedule. Equal costs decide nothing unless the node is the same,
// since the graph has already broken ties its own way.
func (*sequencer) Compare(old, fresh *sequence, _, _ []int64) (oldWins, freshWins bool) {
	return old.cost < fresh.cost && old.end <= fresh.end || *old == *fresh, fresh.cost < old.cost && fresh.end <= old.end
}

// Bound implements search.Mover. A state has its bound from the start.
func (*sequencer) Bound(*search.State[sequence], []uint64, []int64) int { return 0 }

// Trace implements search.Mover.
func (q *sequencer) Trace(st *search.State[sequence], _ []int64, trail *search.Trail) {
	st.Step = trail.Extend(st.Step, int(q.nodes[st.Own.node].job))
}
