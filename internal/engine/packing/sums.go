package packing

import (
	"slices"

	"github.com/takt/takt/internal/instance"
)

// subsetSums returns the total duration of each subset of the jobs that is no longer than longest,
// rising, with the subset's bits. It returns nil if there are more than most.
func subsetSums(in *instance.Instance, jobs []int, longest instance.Time, most int) []instance.Entry {
	room := 1 << min(len(jobs), 10)
	sums, spare := make([]instance.Entry, 1, room), make([]instance.Entry, 0, room)
	for k, j := range jobs {
		p, without := in.Jobs[j].P, sums
		spare = slices.Grow(spare, 2*len(sums))
		for _, e := range sums {
			if e.Key+p > longest {
				break
			}
			for ; len(without) > 0 && without[0].Key <= e.Key+p; without = without[1:] {
				spare = append(spare, without[0])
			}
			spare = append(spare, instance.Entry{Key: e.Key + p, Index: e.Index | 1<<k})
		}
		if sums, spare = append(spare, without...), sums[:0]; len(sums) > most {
			return nil
		}
	}
	return sums
}
