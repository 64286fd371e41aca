// Package worst finds the worst active schedule of jobs of equal duration p on one machine.
//
// A schedule is active if no job could move into earlier idle time. So each job starts as soon as it
// can, and less than p after the earliest time at which any job could.
package worst

import "github.com/takt/takt/internal/instance"

// Latest returns the order of the active schedule whose k-th job ends latest, for every k at once. So
// it maximises the makespan and the total completion time. It takes O(n log n).
//
// This is the paper's Algorithm 1, corrected: the time first moves up to the earliest release that is
// left, and then the job with the latest release below that time plus p starts.
func Latest(in *instance.Instance) (order []int) {
	coming := in.ByRelease()
	var near []int // released before now + p, by rising release
	for now := instance.Time(0); len(near)+len(coming) > 0; {
		if len(near) == 0 {
			near, coming = append(near, coming[0]), coming[1:]
		}
		now = max(now, in.Jobs[near[0]].R)
		for len(coming) > 0 && in.Jobs[coming[0]].R < now+in.Jobs[0].P {
			near, coming = append(near, coming[0]), coming[1:]
		}
		j := near[len(near)-1]
		order, near, now = append(order, j), near[:len(near)-1], max(now, in.Jobs[j].R)+in.Jobs[j].P
	}
	return order
}
