package packing

import (
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// maxJobs is the most jobs for which bins are completed.
const maxJobs = 5000

// A completer fills one bin after another, each around the longest job that is left, as in Korf's
// bin completion.
type completer struct {
	lengths  []instance.Time // falling
	worths   []int64
	capacity instance.Time
	perBin   int64 // the most worth that fits a bin
	rep      *search.Reporter
	work     int64 // that is left

	left   instance.Set
	packed []int        // the jobs in the bins so far, with −1 after each full bin
	failed search.Table // of the bins and jobs that are left
	key    []uint64
}

// spare is how much length and worth the remaining bins may lack.
type spare struct{ bins, length, worth int64 }

// complete decides whether the jobs fit one bin of the given capacity for each machine.
func complete(in *instance.Instance, longestFirst []int, capacity, work int64, rep *search.Reporter) (search.Verdict, [][]int) {
	n, m := len(longestFirst), int64(in.Machines)
	if n > maxJobs {
		return search.Undecided, nil
	}
	c := &completer{capacity: capacity, rep: rep, work: work, left: instance.NewSet(n)}
	for k, j := range longestFirst {
		c.lengths = append(c.lengths, in.Jobs[j].P)
		c.left.Add(k)
	}
	c.worths, c.perBin = appraise(c.lengths, m, capacity, work, rep)
	room := spare{m, m * capacity, m * c.perBin}
	for k, length := range c.lengths {
		room.length, room.worth = room.length-length, room.worth-c.worths[k]
	}
	verdict := c.openBin(room)
	rep.Spend(int(work - c.work))
	bins := [][]int{nil}
	for _, k := range c.packed {
		if k < 0 {
			bins = append(bins, nil)
		} else {
			bins[len(bins)-1] = append(bins[len(bins)-1], longestFirst[k])
		}
	}
	return verdict, bins
}

func (c *completer) stateKey(bins int64) []uint64 {
	c.key = append(append(c.key[:0], c.left...), uint64(bins))
	return c.key
}

func (c *completer) openBin(room spare) search.Verdict {
	longest, rest := -1, instance.Time(0)
	for k := range c.left.All() {
		if rest += c.lengths[k]; longest < 0 {
			longest = k
		}
	}
	switch {
	case longest < 0:
		return search.Reached
	case room.length < 0 || room.worth < 0 || room.bins == 0 || c.lengths[longest] > c.capacity || c.failed.Find(c.stateKey(room.bins)) >= 0:
		return search.Refuted
	}
	verdict := c.take(longest, room, c.capacity, c.perBin, rest)
	if verdict == search.Refuted && c.failed.Bytes() < c.rep.Memory/4 {
		c.failed.Add(c.stateKey(room.bins))
	}
	return verdict
}

// take puts job k into the open bin, which lacks some length and worth, and tries the ways to go
// on with shorter jobs. Those and job k have the total length rest.
func (c *completer) take(k int, room spare, length instance.Time, worth int64, rest instance.Time) search.Verdict {
	if c.work -= int64(30 + 3*(len(c.lengths)-k)); c.work < 0 || c.rep.Stop() {
		return search.Undecided
	}
	c.left.Remove(k)
	c.packed = append(c.packed, k)
	length, worth, rest = length-c.lengths[k], worth-c.worths[k], rest-c.lengths[k]
	verdict, tried := search.Refuted, instance.Time(-1)
	for next := k + 1; next < len(c.lengths) && verdict == search.Refuted && length-rest <= room.length; next++ {
		if c.left.Has(next) {
			if c.lengths[next] <= length && c.lengths[next] != tried {
				verdict, tried = c.take(next, room, length, worth, rest), c.lengths[next]
			}
			rest -= c.lengths[next]
		}
	}
	if verdict == search.Refuted && tried < 0 && length <= room.length && worth <= room.worth && !c.improvable(length) {
		c.packed = append(c.packed, -1)
		if verdict = c.openBin(spare{room.bins - 1, room.length - length, room.worth - worth}); verdict != search.Reached {
			c.packed = c.packed[:len(c.packed)-1]
		}
	}
	if verdict != search.Reached {
		c.left.Add(k)
		c.packed = c.packed[:len(c.packed)-1]
	}
	return verdict
}

// improvable reports whether a job that is left would fit the open bin, or could replace a shorter
// one in it. A fuller bin leaves the other bins no worse off.
func (c *completer) improvable(gap instance.Time) bool {
	for k := range c.left.All() {
		if c.work -= 4; c.lengths[k] <= gap {
			return true
		}
		for i := len(c.packed) - 1; i >= 0 && c.packed[i] >= 0 && c.lengths[c.packed[i]] < c.lengths[k]; i-- {
			if c.lengths[k]-c.lengths[c.packed[i]] <= gap {
				return true
			}
		}
	}
	return false
}
