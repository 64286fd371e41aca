package search

import "github.com/takt/takt/internal/instance"

// A Beam narrows the layers of a search to the states with the lowest bounds, and remembers the
// lowest bound that it dropped. A pass that drops nothing is exact.
type Beam struct {
	Width   int
	Dropped int64 // Never if nothing was dropped
	kept    []int
	scratch []int64
}

// Reset prepares for a pass of the given width.
func (b *Beam) Reset(width int) { b.Width, b.Dropped = width, instance.Never }

// Keep returns, in rising order, which of the n states stay. States above cutoff are hopeless and
// go without counting as dropped. The result is valid until the next call.
func (b *Beam) Keep(n int, cutoff int64, bound func(state int) int64) []int {
	b.kept, b.scratch = b.kept[:0], b.scratch[:0]
	for i := range n {
		if value := bound(i); value <= cutoff {
			b.kept, b.scratch = append(b.kept, i), append(b.scratch, value)
		}
	}
	if len(b.kept) <= b.Width {
		return b.kept
	}
	limit := nthSmallest(b.scratch, b.Width)
	b.Dropped = min(b.Dropped, limit)
	ties := 0
	for _, value := range b.scratch[:b.Width] {
		if value == limit {
			ties++
		}
	}
	kept := b.kept[:0]
	for _, i := range b.kept {
		if value := bound(i); value < limit {
			kept = append(kept, i)
		} else if value == limit && ties > 0 {
			kept, ties = append(kept, i), ties-1
		}
	}
	return kept
}

// nthSmallest moves the n smallest values to the front and returns the next one.
func nthSmallest(values []int64, n int) int64 {
	for low, high := 0, len(values)-1; low < high; {
		a, b, c := values[low], values[(low+high)/2], values[high]
		pivot := max(min(a, b), min(max(a, b), c))
		i, j := low, high
		for i <= j {
			for values[i] < pivot {
				i++
			}
			for values[j] > pivot {
				j--
			}
			if i <= j {
				values[i], values[j] = values[j], values[i]
				i, j = i+1, j-1
			}
		}
		switch {
		case n <= j:
			high = j
		case n >= i:
			low = i
		default:
			return values[n]
		}
	}
	return values[n]
}
