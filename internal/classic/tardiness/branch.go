package tardiness

import (
	"slices"

	"github.com/takt/takt/internal/instance"
)

// branchAndBound is the search of the paper's section 5. It fixes the start of job 1, then of job 2,
// and so on. A start is dropped if the cost so far reaches that of the best schedule.
func (r *run) branchAndBound(property1 bool) {
	n := len(r.Jobs)
	r.nodes = make([]int64, n)
	starts, candidates := make([]instance.Time, 0, n), make([][]instance.Time, n)
	var branch func(j int, cost int64)
	branch = func(j int, cost int64) {
		if j == n {
			r.offer(instance.SortedBy(starts))
			return
		}
		candidates[j] = r.startsFor(j, starts, r.latestWorthTrying(j, cost), candidates[j][:0])
		for _, t := range candidates[j] {
			with := cost + r.Cost(j, t+r.p)
			if with >= r.rep.Value() || r.stopped() {
				break
			}
			if starts = append(starts[:j], t); !property1 || !r.breaksProperty1(starts) {
				r.nodes[j]++
				branch(j+1, with)
			}
		}
		starts = starts[:j]
	}
	branch(0, 0)
	r.prove()
}

// latestWorthTrying returns a start after which job j would bring the cost up to the best schedule's.
func (r *run) latestWorthTrying(j int, cost int64) instance.Time {
	if r.weight(j) == 0 {
		return instance.Never
	}
	return r.Jobs[j].D - r.p + (r.rep.Value()-cost)/r.Jobs[j].W
}

// startsFor appends the set Θ_j up to latest, rising. In a gap between fixed jobs, job j may start at its release,
// or in a chain that follows the fixed job before it (Ω1), that begins at a later job's release (Ω2),
// or that leads up to the fixed job after it (Ω3). The paper lets Ω1 and Ω3 reach n−j steps, which
// leaves the last job none; they need one more.
func (r *run) startsFor(j int, fixed []instance.Time, latest instance.Time, times []instance.Time) []instance.Time {
	borders := append(append(make([]instance.Time, 0, 32), fixed...), instance.Never)
	slices.Sort(borders)
	later, before := instance.Time(len(r.Jobs)-1-j), instance.Time(-instance.Never)
	for _, after := range borders {
		from, to := max(before+r.p, r.Jobs[j].R), min(after-r.p, latest)
		chain := func(origin, step, steps instance.Time) {
			for k := instance.Time(1); k <= steps && from <= to; k++ {
				if t := origin + k*step; from <= t && t <= to {
					times = append(times, t)
				}
			}
		}
		chain(r.Jobs[j].R-r.p, r.p, 1)
		chain(before, r.p, later+1)
		for i := j + 1; i < len(r.Jobs) && from <= to; i++ {
			if job := &r.Jobs[i]; job.R >= before+r.p && job.R < to {
				chain(job.R, r.p, later)
			}
		}
		if after != instance.Never {
			chain(after, -r.p, later+1)
		}
		before = after
	}
	slices.Sort(times)
	return slices.Compact(times)
}

// breaksProperty1 reports whether the last fixed job should trade starts with an earlier one. The
// paper's four cases all compare these two costs. At equal cost the job listed first goes first.
func (r *run) breaksProperty1(starts []instance.Time) bool {
	j := len(starts) - 1
	for i, t := range starts[:j] {
		if min(t, starts[j]) >= max(r.Jobs[i].R, r.Jobs[j].R) {
			kept, traded := r.Cost(i, t+r.p)+r.Cost(j, starts[j]+r.p), r.Cost(i, starts[j]+r.p)+r.Cost(j, t+r.p)
			if traded < kept || traded == kept && starts[j] < t {
				return true
			}
		}
	}
	return false
}
