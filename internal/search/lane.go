package search

import (
	"math"
	"unsafe"
)

// A Lane is one thread's part of a layered search.
type Lane[S any] struct {
	// Work is for the Mover to add to.
	Work int

	mover      Mover[S]
	next       *shard[S]
	direct     bool // it is the only lane in use
	outboxes   [lanes]outbox[S]
	finish     int64
	finishStep Step
	_          [64]byte // keeps the lanes in different cache lines
}

// Add puts a state into the next layer. It copies the key and the data.
func (l *Lane[S]) Add(st State[S], key []uint64, data []int64) {
	tag := hash(key)
	if l.direct {
		l.Work += l.next.merge(l.mover, st, tag, key, data)
		return
	}
	out := &l.outboxes[tag*lanes>>32]
	st.key, st.data, st.sibling = int32(len(key)), int32(len(data)), int32(tag)
	out.states, out.keys, out.data = append(out.states, st), append(out.keys, key...), append(out.data, data...)
}

// Finish records a complete schedule and its value.
func (l *Lane[S]) Finish(value int64, jobs Step) {
	if value < l.finish {
		l.finish, l.finishStep = value, jobs
	}
}

func (l *Lane[S]) bound(cutoff int64, chore int, stop func() bool) {
	home, polled := l.next, l.Work
	for i := range home.states {
		if st := &home.states[i]; st.Bound <= cutoff && st.Bound != beaten {
			l.Work += l.mover.Bound(st, home.keys.Key(int(st.key)), home.dataOf(st))
		}
		if l.Work > polled+chore {
			if polled = l.Work; stop() {
				return
			}
		}
	}
}

// An outbox holds states on their way to a lane. Their fields key and data hold lengths, and
// sibling holds the key's hash.
type outbox[S any] struct {
	states []State[S]
	keys   []uint64
	data   []int64
}

func (o *outbox[S]) reset() { o.states, o.keys, o.data = o.states[:0], o.keys[:0], o.data[:0] }

func (o *outbox[S]) deliver(to *shard[S], mover Mover[S]) (work int) {
	keys, data := o.keys, o.data
	for _, st := range o.states {
		work += to.merge(mover, st, uint64(uint32(st.sibling)), keys[:st.key], data[:st.data])
		keys, data = keys[st.key:], data[st.data:]
	}
	return work
}

// beaten is the Bound of a state that another has made needless.
const beaten = math.MaxInt64

// A shard is the states of a layer that belong to one lane.
type shard[S any] struct {
	keys   Table
	heads  []int32 // by key, the latest of its states
	states []State[S]
	data   []int64 // for each state that has any, a length and that many values
	fresh  S       // the one being merged
	_      [64]byte
}

func (s *shard[S]) reset() {
	s.keys.Reset()
	s.heads, s.states, s.data = s.heads[:0], s.states[:0], append(s.data[:0], 0)
}

func (s *shard[S]) dataOf(st *State[S]) []int64 { return s.data[st.data+1:][:s.data[st.data]] }

func (s *shard[S]) bytes() int64 {
	return s.keys.Bytes() + int64(4*cap(s.heads)+int(unsafe.Sizeof(State[S]{}))*cap(s.states)+8*cap(s.data))
}

// merge adds a state, unless one with the same key wins over it. It returns the work done.
func (s *shard[S]) merge(mover Mover[S], st State[S], tag uint64, key []uint64, data []int64) int {
	number, added := s.keys.add(key, tag)
	if added {
		s.heads = append(s.heads, -1)
	}
	work, place := 60, int32(len(s.states))
	s.fresh = st.Own
	for link := &s.heads[number]; *link >= 0; work += 15 {
		old := &s.states[*link]
		switch oldWins, freshWins := mover.Compare(&old.Own, &s.fresh, s.dataOf(old), data); {
		case oldWins:
			return work
		case freshWins:
			place, old.Bound, *link = *link, beaten, old.sibling
		default:
			link = &old.sibling
		}
	}
	st.Own, st.key, st.data, st.sibling = s.fresh, int32(number), 0, s.heads[number]
	if len(data) > 0 {
		st.data, s.data = int32(len(s.data)), append(append(s.data, int64(len(data))), data...)
	}
	if s.heads[number] = place; int(place) < len(s.states) {
		s.states[place] = st
	} else {
		s.states = append(s.states, st)
	}
	return work
}
