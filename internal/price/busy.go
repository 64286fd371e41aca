package price

import (
	"slices"

	"github.com/takt/takt/internal/instance"
)

// BusyTimeBound bounds weighted tardiness in O(n log n), and weighted completion closely.
//
// A job completes at least half its duration after the mean time at which it is worked on. The
// weighted sum of those means is least if one machine as fast as all together always runs the job
// with the most weight per duration.
func BusyTimeBound(in *instance.Instance) int64 {
	speed := int64(in.Machines)
	if in.Objective != instance.Tardiness || in.Horizon() > instance.Never/speed {
		return 0
	}
	fast := &instance.Instance{Jobs: slices.Clone(in.Jobs), Machines: 1}
	for j := range fast.Jobs {
		fast.Jobs[j].R *= speed
	}
	order := in.ByRatio()
	var bound, size float64
	fast.RunByPriority(order, func(piece instance.Piece) {
		job := &in.Jobs[piece.Job]
		if job.P == 0 {
			return
		}
		weight := float64(job.W) * float64(piece.End-piece.Start) / float64(job.P)
		end, due := float64(piece.Start+piece.End)/float64(2*speed)+float64(job.P)/2, float64(job.D)
		bound += weight * (end - due)
		size += weight * (end + due)
	})
	// There are at most 2n terms, and each operation errs by at most 2⁻⁵³ of the size.
	return int64(max(0, bound-size*float64(2*len(order)+16)*0x1p-52))
}
