package taskgraph

import (
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// failures remembers states from which the remaining tasks do not fit. When it is full, it forgets
// them all and begins again.
type failures struct {
	limit int64 // in bytes
	sets  search.Table
	lists []list // by set of remaining tasks
	slots []slot // by state, one for each machine
}

// A list is the place in slots of a set's states, and how many have been added. They stand side by
// side, with room up to the next power of two.
type list struct{ at, count int }

// recent is the most states that are kept for one set. The newest are the likeliest to match.
const recent = 256

// covers reports whether a state fails because a known failure is nowhere worse: its machines are
// free no later, and no task that others wait for holds them up longer.
func (f *failures) covers(left instance.Set, slots []slot, ends []instance.Time) bool {
	set := f.sets.Find(left)
	if set < 0 {
		return false
	}
	m, now, l := len(slots), slots[0].free, f.lists[set]
states:
	for rest := f.slots[l.at:][:m*min(l.count, recent)]; len(rest) > 0; rest = rest[:len(rest)-m] {
		for i, known := range rest[len(rest)-m:] {
			if known.free > slots[i].free || known.task >= 0 && known.free > max(now, ends[known.task]) {
				continue states
			}
		}
		return true
	}
	return false
}

func (f *failures) add(left instance.Set, slots []slot) {
	if f.sets.Bytes()+16*int64(cap(f.lists)+cap(f.slots)) > f.limit/2 {
		*f = failures{limit: f.limit}
	}
	set, added := f.sets.Add(left)
	if added {
		f.lists = append(f.lists, list{})
	}
	l, m := &f.lists[set], len(slots)
	if l.count < recent && l.count&(l.count-1) == 0 { // It is full, and moves to the end.
		old := f.slots[l.at:][:m*l.count]
		l.at = len(f.slots)
		f.slots = append(append(f.slots, old...), make([]slot, m*max(1, l.count))...)
	}
	copy(f.slots[l.at+l.count%recent*m:], slots)
	l.count++
}
