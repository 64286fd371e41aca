package search

import (
	"github.com/takt/takt/internal/instance"
)

// A State is a partial schedule in a layered search. It also has a key and some data. Only states
// with the same key are compared.
type State[S any] struct {
	Own   S
	Bound int64
	Step  Step // the jobs so far; a new state begins with those of its parent

	key, data int32 // their places in the shard
	sibling   int32 // the previous state with the same key, or −1
}

// A Mover knows the moves of a layered search. Each lane has its own, so it may keep scratch.
type Mover[S any] interface {
	// Expand adds the states that follow st to the lane.
	Expand(st *State[S], key []uint64, data []int64, lane *Lane[S])
	// Compare tells whether an old state makes a fresh one needless, or else the other way round.
	Compare(old, fresh *S, oldData, freshData []int64) (oldWins, freshWins bool)
	// Bound may raise the bound of a state that no other has beaten. It returns the work done.
	Bound(st *State[S], key []uint64, data []int64) int
	// Trace adds the jobs of the state's last move to its Step.
	Trace(st *State[S], data []int64, trail *Trail)
}

// Layers is a beam search that makes each layer of states from the one before. A large layer is
// shared out among lanes, in a way that does not depend on the threads: the lanes first expand
// their share of the old states, and then each merges the new ones whose keys hash to it.
type Layers[S any] struct {
	// Finish is the lowest value given to Lane.Finish, or Never.
	Finish int64

	rep        *Reporter
	spend      func(work int)
	lanes      []*Lane[S]
	now        []*shard[S]
	kept       []*State[S]
	owners     []uint8 // the shard of each kept state
	beam       Beam
	bounds     []int64
	trail      Trail
	finishStep Step
	memory     int64
	perState   int // the work of expanding one, of late
}

// chore returns the work between two looks at the limits.
func (l *Layers[S]) chore() int { return 20 * l.rep.grain() }

// lanes is how many parts a large layer is cut into.
const lanes = 2

// NewLayers returns a search that makes a Mover for each lane. It reports its work to spend.
func NewLayers[S any](rep *Reporter, spend func(work int), newMover func() Mover[S]) *Layers[S] {
	l := &Layers[S]{rep: rep, spend: spend}
	for range lanes {
		l.lanes = append(l.lanes, &Lane[S]{mover: newMover(), next: &shard[S]{}})
		l.now = append(l.now, &shard[S]{})
	}
	return l
}

// Begin starts a pass from one state, with a beam of the given width.
func (l *Layers[S]) Begin(width int, memory int64, first State[S], key []uint64, data []int64) {
	l.beam.Reset(width)
	l.trail.Reset()
	l.Finish, l.finishStep, l.memory, l.perState = instance.Never, 0, memory, l.chore()
	for _, lane := range l.lanes {
		lane.finish = instance.Never
	}
	l.now[0].reset()
	l.now[0].merge(nil, first, hash(key), key, data)
	l.kept, l.owners = append(l.kept[:0], &l.now[0].states[0]), append(l.owners[:0], 0)
}

// Empty reports whether the pass has run out of states.
func (l *Layers[S]) Empty() bool { return len(l.kept) == 0 }

// Dropped returns the lowest bound that the beam has dropped. A pass that drops nothing is exact,
// and has Never.
func (l *Layers[S]) Dropped() int64 { return l.beam.Dropped }

// Jobs returns the jobs of the state that gave Finish.
func (l *Layers[S]) Jobs() []int { return l.trail.Jobs(l.finishStep) }

// Advance makes the next layer, without the states whose bound is above cutoff. It reports false if
// it was stopped or ran out of memory.
func (l *Layers[S]) Advance(cutoff int64) bool {
	lanes := l.lanes
	if len(l.kept) < 2 || !l.rep.WorthSharing(len(l.kept)*l.perState/2) {
		lanes = lanes[:1]
	}
	for _, lane := range lanes {
		lane.next.reset()
		lane.direct = len(lanes) == 1
	}
	for from := 0; from < len(l.kept); {
		to := min(len(l.kept), from+len(lanes)*(1+l.chore()/len(lanes)/l.perState))
		l.expand(lanes, from, to)
		l.perState, from = 1+l.collect(lanes)/(to-from), to
		if l.rep.Done() || l.bytes() > l.memory {
			return false
		}
	}
	l.rep.Share(len(lanes), func(k int) { lanes[k].bound(cutoff, l.chore(), l.rep.Stop) })
	if l.collect(lanes); l.rep.Done() {
		return false
	}
	for k, lane := range lanes {
		l.now[k], lane.next = lane.next, l.now[k]
	}
	l.keep(l.now[:len(lanes)], cutoff)
	return true
}

func (l *Layers[S]) expand(lanes []*Lane[S], from, to int) {
	l.rep.Share(len(lanes), func(k int) {
		lane := lanes[k]
		for s := range lane.outboxes {
			lane.outboxes[s].reset()
		}
		for i := from + (to-from)*k/len(lanes); i < from+(to-from)*(k+1)/len(lanes); i++ {
			st, home := l.kept[i], l.now[l.owners[i]]
			lane.mover.Expand(st, home.keys.Key(int(st.key)), home.dataOf(st), lane)
		}
	})
	if len(lanes) > 1 {
		l.rep.Share(len(lanes), func(k int) {
			for _, sender := range lanes {
				lanes[k].Work += sender.outboxes[k].deliver(lanes[k].next, lanes[k].mover)
			}
		})
	}
}

// collect takes in the lanes' finished states, and returns their work.
func (l *Layers[S]) collect(lanes []*Lane[S]) (work int) {
	for _, lane := range lanes {
		if lane.finish < l.Finish {
			l.Finish, l.finishStep = lane.finish, lane.finishStep
		}
		work, lane.Work = work+lane.Work, 0
	}
	l.spend(work)
	return work
}

// keep narrows the new layer to the beam.
func (l *Layers[S]) keep(shards []*shard[S], cutoff int64) {
	l.kept, l.owners, l.bounds = l.kept[:0], l.owners[:0], l.bounds[:0]
	for k, home := range shards {
		for i := range home.states {
			if st := &home.states[i]; st.Bound <= cutoff && st.Bound != beaten {
				l.kept, l.owners, l.bounds = append(l.kept, st), append(l.owners, uint8(k)), append(l.bounds, st.Bound)
			}
		}
	}
	stay := l.beam.Keep(len(l.kept), cutoff, func(i int) int64 { return l.bounds[i] })
	for to, from := range stay {
		st, owner := l.kept[from], l.owners[from]
		l.kept[to], l.owners[to] = st, owner
		l.lanes[0].mover.Trace(st, shards[owner].dataOf(st), &l.trail)
	}
	l.kept, l.owners = l.kept[:len(stay)], l.owners[:len(stay)]
	l.trail.Collect(func(visit func(*Step)) {
		for _, st := range l.kept {
			visit(&st.Step)
		}
		visit(&l.finishStep)
	})
}

func (l *Layers[S]) bytes() int64 {
	bytes := l.trail.Bytes() + 33*int64(cap(l.kept))
	for k, lane := range l.lanes {
		bytes += l.now[k].bytes() + lane.next.bytes()
		if len(lane.next.data) > 1<<30 || len(lane.next.keys.words) > 1<<30 { // Places have 32 bits.
			return instance.Never
		}
	}
	return bytes
}
