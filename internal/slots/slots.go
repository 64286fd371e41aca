// Package slots puts jobs of equal duration on given start times.
package slots

import "github.com/takt/takt/internal/instance"

// Fill turns rising start times into exactly one slot for each job. It drops
// the times for which too few jobs are released, and fills the gaps that are long enough. On one
// machine, any schedule on the given times can move to these slots without a job getting later.
func Fill(in *instance.Instance, byRelease []int, times []instance.Time) []instance.Time {
	p, slots := in.Jobs[0].P, make([]instance.Time, len(byRelease))
	for k, j := range byRelease {
		free := in.Jobs[j].R
		if k >= in.Machines {
			free = max(free, slots[k-in.Machines]+p)
		}
		if k > 0 {
			free = max(free, slots[k-1])
		}
		for len(times) > 0 && times[0] < free {
			times = times[1:]
		}
		if len(times) > 0 && times[0] < free+p {
			free, times = times[0], times[1:]
		}
		slots[k] = free
	}
	return slots
}

// Assign returns the cheapest order of the jobs on the slots, by shortest augmenting paths, or nil
// if it is stopped. The rewards are its first guess at the jobs' dual values, and become optimal
// ones. With a good guess it takes O(n²).
func Assign(in *instance.Instance, slots []instance.Time, rewards []int64, stop func() bool) (order []int, work int) {
	n, p := len(slots), in.Jobs[0].P
	order, slotOf := make([]int, n), make([]int, n)
	for j := range slotOf {
		slotOf[j] = -1
	}
	distance, via, open := make([]int64, n), make([]int, n), instance.Identity(n)
	for root := range slots {
		for j := range distance {
			distance[j] = 4 * instance.Never
		}
		// Jobs in open[:left] are not reached yet; the search ends at one without a slot.
		k, left, base := root, n, int64(0)
		for k >= 0 {
			if stop() {
				return nil, work
			}
			nearest, least := 0, int64(5*instance.Never)
			t := slots[k]
			for i, j := range open[:left] {
				d := distance[j]
				if in.Jobs[j].R <= t {
					if through := base + in.Cost(j, t+p) - rewards[j]; through < d {
						d, distance[j], via[j] = through, through, k
					}
				}
				if d < least || d == least && slotOf[j] < 0 {
					nearest, least = i, d
				}
			}
			work += left
			left--
			j := open[nearest]
			open[nearest], open[left] = open[left], j
			if k = slotOf[j]; k >= 0 {
				base = least - in.Cost(j, slots[k]+p) + rewards[j]
			}
		}
		j := open[left]
		for _, i := range open[left+1:] {
			rewards[i] += distance[i] - distance[j]
		}
		for k = -1; k != root; {
			k = via[j]
			slotOf[j] = k
			j, order[k] = order[k], j
		}
	}
	return order, work
}
