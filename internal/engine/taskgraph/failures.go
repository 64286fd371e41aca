package taskgraph

import (
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// failures remembers states from which the remaining tasks do not fit. When it is full, it forgets
// them all and begins again.
type failures struct {
	limit    int64 // in bytes
	sets     search.Table
	heads    []int32 // by set of remaining tasks, the latest of its states
	siblings []int32 // by state, the one before it with the same set, or −1
	slots    []slot  // by state, one for each machine
}

// covers reports whether a state fails because a known failure is nowhere worse: its machines are
// free no later, and no task that others wait for holds them up longer.
func (f *failures) covers(left instance.Set, slots []slot, ends []instance.Time) bool {
	set := f.sets.Find(left)
	if set < 0 {
		return false
	}
	const patience = 256 // The newest failures are the likeliest to match.
	m, now := len(slots), slots[0].free
states:
	for state, tried := f.heads[set], 0; state >= 0 && tried < patience; state, tried = f.siblings[state], tried+1 {
		for i, known := range f.slots[int(state)*m:][:m] {
			if known.free > slots[i].free || known.task >= 0 && known.free > max(now, ends[known.task]) {
				continue states
			}
		}
		return true
	}
	return false
}

func (f *failures) add(left instance.Set, slots []slot) {
	if f.sets.Bytes()+int64(4*(cap(f.heads)+cap(f.siblings))+16*cap(f.slots)) > f.limit/2 {
		*f = failures{limit: f.limit}
	}
	set, added := f.sets.Add(left)
	if added {
		f.heads = append(f.heads, -1)
	}
	f.siblings, f.slots = append(f.siblings, f.heads[set]), append(f.slots, slots...)
	f.heads[set] = int32(len(f.siblings) - 1)
}
