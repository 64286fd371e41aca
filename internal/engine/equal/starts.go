package equal

import (
	"slices"

	"github.com/takt/takt/internal/instance"
)

// A start is a time at which a job may start. Some optimal schedule starts each job at its own
// release or right after another job.
type start struct {
	time     instance.Time
	previous int32   // the start that is exactly p earlier, or −1
	clear    int32   // how many starts are at least p earlier
	usage    float32 // how often recent shortest paths took it
	anchor   bool    // whether a job released now may start after idle time
}

// bytesPerStart is what a start and its entries in the relaxation need.
const bytesPerStart = 112

// allStarts returns the times r_j + kp at which a job can start, or nil if there are more than
// limit.
func allStarts(in *instance.Instance, byRelease []int, limit int64) []start {
	p, last := in.Jobs[0].P, latestStart(in, byRelease)
	seen := map[instance.Time]bool{}
	var count int64
	var firsts []instance.Time
	for _, j := range byRelease {
		if r := in.Jobs[j].R; !seen[r%p] && r <= last {
			seen[r%p], firsts = true, append(firsts, r)
			count += (last-r)/p + 1
		}
	}
	if count > limit {
		return nil
	}
	// Residues join in the order of their first release, and then repeat with period p.
	times := make([]instance.Time, 0, count)
	for repeat := 0; int64(len(times)) < count; {
		if len(firsts) > 0 && (repeat == len(times) || firsts[0] < times[repeat]+p) {
			times, firsts = append(times, firsts[0]), firsts[1:]
		} else {
			times, repeat = append(times, times[repeat]+p), repeat+1
		}
	}
	starts := make([]start, len(times))
	for i, t := range times {
		starts[i].time = t
	}
	for _, job := range in.Jobs {
		if i, ok := slices.BinarySearch(times, job.R); ok {
			starts[i].anchor = true
		}
	}
	return link(starts, p)
}

// latestStart returns a time after which no job starts in an active schedule. Such a schedule
// never idles for p while a job waits, nor at all after the last release.
func latestStart(in *instance.Instance, byRelease []int) instance.Time {
	p, lastRelease := in.Jobs[0].P, in.Jobs[byRelease[len(byRelease)-1]].R
	if in.Machines > 1 {
		return lastRelease + p - 1 + instance.Time((len(byRelease)-1)/in.Machines)*p
	}
	var free instance.Time
	for _, j := range byRelease {
		free = max(free, in.Jobs[j].R)
		free = max(free, min(free+p-1, lastRelease)) + p
	}
	return free - p
}

// link drops the starts that no chain reaches, and connects the others. It reuses the slice.
func link(starts []start, p instance.Time) []start {
	kept, clear := starts[:0], 0
	for _, s := range starts {
		for clear < len(kept) && kept[clear].time+p <= s.time {
			clear++
		}
		s.clear, s.previous = int32(clear), -1
		if clear > 0 && kept[clear-1].time+p == s.time {
			s.previous = int32(clear - 1)
		}
		if s.anchor || s.previous >= 0 {
			kept = append(kept, s)
		}
	}
	return kept
}

// without returns a copy of the starts that lacks those at the times from..to−1.
func without(starts []start, from, to, p instance.Time) []start {
	return link(slices.DeleteFunc(slices.Clone(starts), func(s start) bool { return from <= s.time && s.time < to }), p)
}

// overlapping reports whether two of the starts exclude each other.
func overlapping(starts []start) bool {
	for i, s := range starts {
		if int(s.clear) < i {
			return true
		}
	}
	return false
}
