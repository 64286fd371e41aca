// Package equal solves 1|r_j, p_j=p|Σw_jT_j, Σw_jC_j and Σw_jU_j, and most such instances on
// several machines.
//
// Once the start times are known, what is left is an assignment problem. So the search branches
// on start times, never on jobs, and ties between jobs cost it nothing. Its bound is that of the
// time-indexed LP, reached by Lagrangian relaxation.
package equal

import (
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
	"github.com/takt/takt/internal/slots"
)

type solver struct {
	*relaxation
	round    int          // steps of the ascent between two narrowings
	tried    search.Table // slot patterns
	assigned int          // work spent on them
}

// Solve is a search.Engine for a normalized instance with equal, positive durations, a sum
// objective, and no deadlines, precedence or preemption. On several machines it does not branch, so
// it may return without a proof.
func Solve(in *instance.Instance, rep *search.Reporter) { SolveFrom(in, rep, nil) }

// SolveFrom is Solve with a guess at what each job costs, the time that it takes from the others
// included. That shortens the first assignment, which is slow on a long list.
func SolveFrom(in *instance.Instance, rep *search.Reporter, costs []int64) {
	solve(in, rep, 20+min(len(in.Jobs), 1000)/4, costs)
}

func solve(in *instance.Instance, rep *search.Reporter, round int, costs []int64) {
	byRelease := in.ByRelease()
	rep.OfferOrder(byRelease)
	starts := allStarts(in, byRelease, rep.Memory/2/bytesPerStart)
	if rep.Done() || starts == nil {
		return
	}
	s := &solver{relaxation: newRelaxation(in, byRelease, starts).on(starts, rep), round: round}
	rewards := make([]int64, len(in.Jobs))
	copy(rewards, costs)
	s.tryPattern(nil, rewards)
	lowest := slices.Min(rewards)
	for j := range rewards {
		rewards[j] = s.scale.Up(min(rewards[j]-lowest, s.ceiling>>s.scale))
	}
	if root := (node{starts: starts, rewards: rewards}); in.Machines == 1 {
		s.branchAndBound(root)
	} else {
		s.tighten(&root, instance.Never)
	}
	if s.overweight() && !rep.Done() {
		solve(in.Capped(rep.Value()), rep, round, nil)
	}
}

// overweight reports whether the search should begin again with lower weights.
func (s *solver) overweight() bool { return s.in.Overweight(s.rep.Value()) }

// tryPattern offers the best schedule on the given start times, or a better one. The rewards are
// in whole costs; see slots.Assign.
func (s *solver) tryPattern(times []instance.Time, rewards []int64) {
	for {
		filled := slots.Fill(s.in, s.byRelease, times)
		var key []uint64 // where the chains begin
		for k, t := range filled {
			if k < s.in.Machines || t != filled[k-s.in.Machines]+s.p {
				key = append(key, uint64(k), uint64(t))
			}
		}
		if s.tried.Bytes() > s.rep.Memory/16 {
			s.tried = search.Table{}
		}
		if _, added := s.tried.Add(key); !added {
			s.assigned += len(filled)
			return
		}
		order, work := slots.Assign(s.in, filled, rewards, s.rep.Stop)
		s.assigned += work
		if order == nil {
			return
		}
		ends := s.in.Schedule(order)
		if before := s.rep.Value(); s.rep.Offer(ends) >= before {
			return
		}
		times = times[:0]
		for _, j := range order {
			times = append(times, ends[j]-s.p)
		}
		slices.Sort(times)
	}
}

// suggested returns the start times that the ascent suggests. On one machine those of the last
// path will do. Several machines need a mixture of paths, so it rounds the recent usage, whose
// running total reaches each whole number plus the given fraction at one start.
func (s *solver) suggested(paths int, fraction float64) (times []instance.Time) {
	if s.in.Machines == 1 {
		return s.pathTimes()
	}
	for _, st := range s.starts {
		for fraction += float64(st.usage) * float64(s.in.Machines) / float64(paths); fraction >= 1; fraction-- {
			times = append(times, st.time)
		}
	}
	return times
}

// whole converts fixed-point rewards to the nearest costs.
func (s *solver) whole(rewards []int64) []int64 {
	costs := make([]int64, len(rewards))
	for j, reward := range rewards {
		costs[j] = (reward + s.scale.Up(1)/2) >> s.scale
	}
	return costs
}
