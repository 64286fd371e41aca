package search

import (
	"math/bits"
	"slices"
)

// A Table numbers keys 0, 1, 2, … in the order in which it meets them. Keys are compared in
// full, so two states are never merged because their hashes agree. The zero Table is empty.
type Table struct {
	words  []uint64
	starts []uint32 // key i is words[starts[i]:starts[i+1]]
	slots  []uint64 // high half of the hash, then the key's number + 1
}

// Reset empties the table and keeps its memory.
func (t *Table) Reset() {
	size := max(16, 1<<bits.Len(uint(2*t.Len())))
	if size > cap(t.slots) {
		t.slots = make([]uint64, size)
	}
	t.slots = t.slots[:size]
	clear(t.slots)
	t.words, t.starts = t.words[:0], append(t.starts[:0], 0)
}

// Len returns the number of keys.
func (t *Table) Len() int { return max(0, len(t.starts)-1) }

// Key returns key number i. The caller must not change it.
func (t *Table) Key(i int) []uint64 { return t.words[t.starts[i]:t.starts[i+1]] }

// Bytes returns the memory in use.
func (t *Table) Bytes() int64 { return int64(8*cap(t.words) + 4*cap(t.starts) + 8*cap(t.slots)) }

// Add returns the number of the key, and whether the key is new.
func (t *Table) Add(key []uint64) (number int, added bool) { return t.add(key, hash(key)) }

func (t *Table) add(key []uint64, tag uint64) (number int, added bool) {
	if 2*len(t.starts) >= len(t.slots) {
		t.grow()
	}
	number, at := t.probe(key, tag)
	if number >= 0 {
		return number, false
	}
	t.slots[at] = tag<<32 | uint64(len(t.starts))
	t.words = append(t.words, key...)
	t.starts = append(t.starts, uint32(len(t.words)))
	return len(t.starts) - 2, true
}

// Find returns the number of the key, or −1.
func (t *Table) Find(key []uint64) int {
	if t.slots == nil {
		return -1
	}
	number, _ := t.probe(key, hash(key))
	return number
}

func (t *Table) probe(key []uint64, tag uint64) (number int, at uint64) {
	mask := uint64(len(t.slots) - 1)
	for at = tag & mask; t.slots[at] != 0; at = (at + 1) & mask {
		if slot := t.slots[at]; slot>>32 == tag && slices.Equal(t.Key(int(uint32(slot))-1), key) {
			return int(uint32(slot)) - 1, at
		}
	}
	return -1, at
}

func (t *Table) grow() {
	if t.slots == nil {
		t.Reset()
		return
	}
	old := t.slots
	t.slots = make([]uint64, 2*len(old))
	mask := uint64(len(t.slots) - 1)
	for _, slot := range old {
		if slot != 0 {
			at := slot >> 32 & mask
			for t.slots[at] != 0 {
				at = (at + 1) & mask
			}
			t.slots[at] = slot
		}
	}
}

// hash returns 32 well-mixed bits.
func hash(key []uint64) uint64 {
	h := uint64(len(key))
	for _, word := range key {
		high, low := bits.Mul64(h^word^0x2d358dccaa6c78a5, 0x9e3779b97f4a7c15)
		h = high ^ low
	}
	return h * 0x9e3779b97f4a7c15 >> 32
}
