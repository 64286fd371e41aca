package instance

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// OrderBy returns the jobs' indices by rising key, and by index among equals.
func (in *Instance) OrderBy(key func(Job) int64) []int {
	keys := make([]int64, len(in.Jobs))
	for j, job := range in.Jobs {
		keys[j] = key(job)
	}
	return SortedBy(keys)
}

// ByRelease returns the jobs' indices by rising release.
func (in *Instance) ByRelease() []int {
	return in.OrderBy(func(job Job) int64 { return job.R })
}

// Identity returns 0, 1, …, n−1.
func Identity(n int) []int {
	order := make([]int, n)
	for j := range order {
		order[j] = j
	}
	return order
}

// CompareRatios orders jobs by Smith's rule, exactly: the most weight per duration comes first,
// and a job of duration 0 before all others.
func CompareRatios(a, b Job) int {
	if a.P == 0 || b.P == 0 {
		return cmp.Compare(min(a.P, 1), min(b.P, 1))
	}
	aHigh, aLow := bits.Mul64(uint64(b.W), uint64(a.P))
	bHigh, bLow := bits.Mul64(uint64(a.W), uint64(b.P))
	if aHigh != bHigh {
		return cmp.Compare(aHigh, bHigh)
	}
	return cmp.Compare(aLow, bLow)
}

// ByRatio returns the jobs' indices in the order of CompareRatios, and by index among equals.
func (in *Instance) ByRatio() []int {
	// Rounded ratios leave the exact sort next to nothing to do.
	order := in.OrderBy(func(job Job) int64 {
		return int64(math.Float32bits(float32(float64(job.P) / max(float64(job.W), 1e-9))))
	})
	slices.SortFunc(order, func(a, b int) int {
		if by := CompareRatios(in.Jobs[a], in.Jobs[b]); by != 0 {
			return by
		}
		return a - b
	})
	return order
}

// ByDue returns the jobs' indices by rising due date.
func (in *Instance) ByDue() []int {
	return in.OrderBy(func(job Job) int64 { return job.D })
}

// ByDeadline returns the jobs' indices by rising deadline.
func (in *Instance) ByDeadline() []int {
	return in.OrderBy(func(job Job) int64 { return job.Deadline })
}

// ZerosFirst returns the order with the jobs of duration 0 added, each as early as precedence lets it.
// The other jobs that the order lacks go to the end.
func (in *Instance) ZerosFirst(order []int) []int {
	var all []int
	for j, job := range in.Jobs {
		if job.P == 0 {
			all = append(all, j)
		}
	}
	return in.Respecting(Completed(append(all, order...), len(in.Jobs)))
}

// SortedBy returns the indices of keys by rising key, and by index among equals.
func SortedBy(keys []int64) []int {
	list := make([]Entry, len(keys))
	for i, key := range keys {
		list[i] = Entry{key, i}
	}
	order := make([]int, len(list))
	for k, e := range sortEntries(list) {
		order[k] = e.Index
	}
	return order
}

// sortEntries sorts by key a list that stands by rising index. Long lists get a radix sort.
func sortEntries(list []Entry) []Entry {
	const digit = 11
	if len(list) < 1<<digit {
		slices.SortFunc(list, func(a, b Entry) int {
			if a.Key != b.Key {
				return cmp.Compare(a.Key, b.Key)
			}
			return a.Index - b.Index
		})
		return list
	}
	least, most := list[0].Key, list[0].Key
	for _, e := range list {
		least, most = min(least, e.Key), max(most, e.Key)
	}
	spare := make([]Entry, len(list))
	for shift := 0; shift < bits.Len64(uint64(most-least)); shift += digit {
		var places [1<<digit + 1]int
		for _, e := range list {
			places[uint64(e.Key-least)>>shift%(1<<digit)+1]++
		}
		for d := range 1 << digit {
			places[d+1] += places[d]
		}
		for _, e := range list {
			place := &places[uint64(e.Key-least)>>shift%(1<<digit)]
			spare[*place] = e
			*place++
		}
		list, spare = spare, list
	}
	return list
}
