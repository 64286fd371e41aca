// Package window finds stretches of time that hold more work than the machines can do.
package window

import (
	"slices"

	"github.com/takt/takt/internal/instance"
)

// An Overload is a set of jobs that must all run between From and To, and need more than that.
type Overload struct {
	Jobs     []int // in rising order
	From, To instance.Time
	Work     instance.Time
}

// Find returns an overload for the jobs' releases and deadlines, or nil if they would all fit one
// machine that is as fast as all together and may interrupt them. It takes O(n log n). The overload
// ends as early as any, and then begins as late as it can.
func Find(jobs []instance.Job, machines int) *Overload {
	var listed []int
	var releases []int64
	for j, job := range jobs {
		if job.Deadline != instance.Never && job.P > 0 {
			listed, releases = append(listed, j), append(releases, job.R)
		}
	}
	byRelease := instance.SortedBy(releases)
	for k, i := range byRelease {
		byRelease[k] = listed[i]
	}
	to, missed := firstMissed(jobs, byRelease, int64(machines))
	if !missed {
		return nil
	}
	o := &Overload{To: to}
	for k, j := range slices.Backward(byRelease) {
		if jobs[j].Deadline <= to {
			o.Jobs, o.From, o.Work = append(o.Jobs, j), jobs[j].R, o.Work+jobs[j].P
		}
		last := k == 0 || jobs[byRelease[k-1]].R < jobs[j].R
		if last && o.Work > 0 && o.From+(o.Work-1)/int64(machines) >= to {
			break
		}
	}
	slices.Sort(o.Jobs)
	return o
}

// firstMissed runs the earliest deadline first, at the given speed, and returns the first deadline
// that it misses.
func firstMissed(jobs []instance.Job, byRelease []int, speed int64) (deadline instance.Time, missed bool) {
	var ready instance.Heap
	left := make([]instance.Time, len(jobs))
	var now, used instance.Time // used is the work done within the unit of time that begins now
	for k, j := range byRelease {
		now, used, left[j] = jobs[j].R, 0, jobs[j].P
		ready.Push(jobs[j].Deadline, j)
		next := instance.Time(instance.Never)
		if k+1 < len(byRelease) {
			next = jobs[byRelease[k+1]].R
		}
		for len(ready) > 0 && now < next {
			first := ready[0].Index
			work := used + left[first]
			if now+(work+speed-1)/speed > next {
				left[first] -= (next-now)*speed - used
				break
			}
			if now+(work+speed-1)/speed > ready[0].Key {
				return ready[0].Key, true
			}
			now, used = now+work/speed, work%speed
			ready.Pop()
		}
	}
	return 0, false
}
