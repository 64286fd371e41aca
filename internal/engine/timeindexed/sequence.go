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
	words       int
	outFirst    []int32
	out         []int32  // the arcs by their tails
	later       []uint64 // by node, the required jobs that can still come
	required    instance.Set
	now, next   sequenceLayer
	trail       search.Trail
	set         instance.Set
	limit       int64
	finish      search.Step // the best complete sequence
	finishValue int64
	work        int
}

type sequenceLayer struct {
	sets   search.Table
	heads  []int32 // by set, the latest of its states
	states []sequenceState
}

type sequenceState struct {
	length, cost int64 // with and without the rewards
	node, set    int32
	sibling      int32 // the previous state with the same set, or −1
	before       search.Step
}

// sequence makes one pass with a beam of the given width, over the paths up to limit. The lengths
// must be current. It offers the best schedule found and returns the shortest length that the beam
// dropped. It reports false if it was stopped or ran out of memory.
func (s *solver) sequence(width int, limit int64) (dropped int64, ok bool) {
	q := newSequencer(s, limit)
	var beam search.Beam
	beam.Reset(width)
	for kept := []int{0}; len(kept) > 0; {
		q.next.sets.Reset()
		q.next.heads, q.next.states = q.next.heads[:0], q.next.states[:0]
		for count, i := range kept {
			if count%1024 == 0 && (s.rep.Stop() || q.bytes() > (s.rep.Memory-s.bytes())/2) {
				return 0, false
			}
			st := q.now.states[i]
			if st.node != 0 {
				st.before = q.trail.Extend(st.before, int(s.nodes[st.node].job))
			}
			copy(q.set, q.now.sets.Key(int(st.set)))
			q.expand(&st, st.node)
		}
		q.now, q.next = q.next, q.now
		kept = beam.Keep(len(q.now.states), limit, func(i int) int64 {
			return q.now.states[i].length + s.onward[q.now.states[i].node]
		})
		q.trail.Collect(func(visit func(*search.Step)) {
			for _, i := range kept {
				visit(&q.now.states[i].before)
			}
			visit(&q.finish)
		})
	}
	if q.finishValue < far {
		s.rep.OfferOrder(instance.Completed(q.trail.Jobs(q.finish), len(s.in.Jobs)))
	}
	s.rep.Spend(q.work)
	return beam.Dropped, true
}

func newSequencer(s *solver, limit int64) *sequencer {
	n := len(s.in.Jobs)
	q := &sequencer{solver: s, required: instance.NewSet(n), set: instance.NewSet(n), limit: limit, finishValue: far}
	q.words = len(q.set)
	bitOf := slices.Repeat([]int32{-1}, n+1)
	for j := range n {
		if !s.optional[j] {
			bitOf[j] = int32(j)
			q.required.Add(j)
		}
	}
	q.later = s.reach(bitOf, q.words)
	q.outFirst, q.out = make([]int32, len(s.nodes)+2), make([]int32, len(s.from))
	for _, u := range s.from {
		q.outFirst[u+2]++
	}
	for v := range s.nodes {
		q.outFirst[v+2] += q.outFirst[v+1]
	}
	for v := range s.nodes {
		for _, u := range s.into(v) {
			q.out[q.outFirst[u+1]] = int32(v)
			q.outFirst[u+1]++
		}
	}
	q.now.sets.Add(q.set)
	q.now.states = []sequenceState{{}}
	q.work = (3 + q.words) * s.size()
	return q
}

func (q *sequencer) bytes() int64 {
	return q.now.sets.Bytes() + q.next.sets.Bytes() + q.trail.Bytes() + 8*int64(len(q.later)) +
		52*int64(cap(q.now.states)+cap(q.next.states))
}

// expand follows the arcs from node u, which is the state's own or a pause after it.
func (q *sequencer) expand(st *sequenceState, u int32) {
	arcs := q.out[q.outFirst[u]:q.outFirst[u+1]]
	q.work += 40 + 6*len(arcs)
	for _, v := range arcs {
		nd := &q.nodes[v]
		j, length := int(nd.job), st.length+nd.length(q.rewards)
		switch {
		case length+q.onward[v] > q.limit:
		case int(v) == q.sink():
			q.complete(st)
		case nd.job == q.pause:
			if !q.fitsIdle(q.nodes[st.node].end, nd.end) {
				q.expand(st, v)
			}
		case !q.set.Has(j) && q.ready(j):
			q.set.Add(j)
			if q.canFinish(v) {
				q.record(sequenceState{length: length, cost: st.cost + nd.cost, node: v, before: st.before})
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
	q.work += 2 * len(q.in.Jobs)
	for j, job := range q.in.Jobs {
		if !q.set.Has(j) && !q.optional[j] && max(job.R, q.step*instance.Time(from))+job.P <= q.step*instance.Time(to) && q.ready(j) {
			return true
		}
	}
	return false
}

// canFinish reports whether each job that must still run has a node after v.
func (q *sequencer) canFinish(v int32) bool {
	for w, word := range q.later[int(v)*q.words:][:q.words] {
		if q.required[w]&^(q.set[w]|word) != 0 {
			return false
		}
	}
	return true
}

func (q *sequencer) complete(st *sequenceState) {
	if !q.set.Covers(q.required) {
		return
	}
	value := st.cost
	for j, job := range q.in.Jobs {
		if !q.set.Has(j) {
			value += q.scale.Up(job.W)
		}
	}
	if value < q.finishValue {
		q.finish, q.finishValue = st.before, value
	}
}

// record adds a state to the next layer. Of two with the same jobs, one that costs more and ends
// no sooner is part of no optimal schedule. Equal costs decide nothing unless the node is the same,
// since the graph has already broken ties its own way.
func (q *sequencer) record(st sequenceState) {
	q.work += 60
	layer := &q.next
	set, added := layer.sets.Add(q.set)
	if added {
		layer.heads = append(layer.heads, -1)
	}
	end := q.nodes[st.node].end
	for link := &layer.heads[set]; *link >= 0; {
		other := &layer.states[*link]
		otherEnd := q.nodes[other.node].end
		if other.cost < st.cost && otherEnd <= end || other.cost == st.cost && other.node == st.node {
			return
		}
		if st.cost < other.cost && end <= otherEnd {
			other.length, *link = far, other.sibling
		} else {
			link = &other.sibling
		}
	}
	st.set, st.sibling = int32(set), layer.heads[set]
	layer.heads[set] = int32(len(layer.states))
	layer.states = append(layer.states, st)
}
