package instance

import "slices"

// SubsetSums returns the sum of each subset of the lengths that is no longer than longest,
// rising, with the subset's bits. It returns nil if there are more than most.
func SubsetSums(lengths []Time, longest Time, most int) []Entry {
	room := 1 << min(len(lengths), 10)
	sums, spare := make([]Entry, 1, room), make([]Entry, 0, room)
	for k, p := range lengths {
		without := sums
		spare = slices.Grow(spare, 2*len(sums))
		for _, e := range sums {
			if e.Key+p > longest {
				break
			}
			for ; len(without) > 0 && without[0].Key <= e.Key+p; without = without[1:] {
				spare = append(spare, without[0])
			}
			spare = append(spare, Entry{Key: e.Key + p, Index: e.Index | 1<<k})
		}
		if sums, spare = append(spare, without...), sums[:0]; len(sums) > most {
			return nil
		}
	}
	return sums
}

// Durations returns those of the given jobs.
func (in *Instance) Durations(jobs []int) []Time {
	durations := make([]Time, len(jobs))
	for k, j := range jobs {
		durations[k] = in.Jobs[j].P
	}
	return durations
}
