// Package structure holds what Lazarev and Kvaratskhelia proved about optimal schedules for
// 1|pmtn, r_j, p_j=p|Σw_jC_j.
package structure

import (
	"slices"

	"github.com/takt/takt/internal/instance"
)

// Procedure1 builds the preemptive schedule in which the jobs end in the given order. Each job takes
// the earliest free time after it is ready. If that would end it too soon for the order, it ends one
// unit after the job before it, and fills free time leftwards from there.
//
// Either way a job takes the latest free time first, so a stack of gaps makes it O(n).
func Procedure1(in *instance.Instance, order []int) (ends []instance.Time, pieces []instance.Piece) {
	ends = make([]instance.Time, len(order))
	var gaps []instance.Piece
	var last instance.Time
	for _, j := range order {
		ready, left := in.Ready(j, ends), in.Jobs[j].P
		if left == 0 {
			ends[j], pieces = ready, append(pieces, instance.Piece{Job: j, Start: ready, End: ready})
			continue
		}
		if ready > last {
			gaps, last = append(gaps, instance.Piece{Start: last, End: ready}), ready
		}
		var own []instance.Piece // backwards
		for left > 1 && len(gaps) > 0 && gaps[len(gaps)-1].End > ready {
			gap := &gaps[len(gaps)-1]
			start := max(gap.Start, ready, gap.End-(left-1))
			own, left = append(own, instance.Piece{Job: j, Start: start, End: gap.End}), left-(gap.End-start)
			if gap.End = start; gap.Start == start {
				gaps = gaps[:len(gaps)-1]
			}
		}
		slices.Reverse(own)
		pieces = append(append(pieces, own...), instance.Piece{Job: j, Start: last, End: last + left})
		last += left
		ends[j] = last
	}
	return ends, pieces
}
