package timeindexed

import (
	"slices"

	"github.com/takt/takt/internal/instance"
)

// plain reports whether the instance is on one machine that never idles, with nothing but due dates
// to heed. Jobs may then shift freely, which the rules of settleOrder need.
func plain(in *instance.Instance) bool {
	return in.Machines == 1 && in.Objective == instance.Tardiness && in.Graph == nil &&
		in.All(func(job instance.Job) bool { return job.R == 0 && job.Deadline == instance.Never })
}

// settleOrder finds pairs of jobs whose order is known, by rules like those of Emmons, and narrows
// the windows to match.
//
// Among the optimal schedules take the one whose last job has the highest rank, and so on
// backwards. Each rule names an exchange that costs nothing and puts a higher rank at the last
// place that it changes. So all rules hold for that one schedule, as does mayFollow.
func (s *solver) settleOrder() {
	jobs, n := s.in.Jobs, len(s.in.Jobs)
	if s.settled == nil {
		for range n {
			s.settled = append(s.settled, instance.NewSet(n))
		}
	}
	byRank, total := instance.Ranks(s.rank), s.in.Horizon()
	for changed := true; changed && !s.rep.Stop(); {
		changed = false
		before, after := make([]instance.Time, n), make([]instance.Time, n)
		for place, j := range byRank {
			for _, k := range slices.Backward(byRank[:place]) {
				if !s.settled[j].Has(k) && s.goesFirst(k, j) {
					s.settled[j].Add(k)
					s.settled[j].AddAll(s.settled[k])
				}
			}
			for k := range n {
				if s.settled[j].Has(k) || s.latest[k] <= s.earliest[j] && k != j {
					before[j], after[k] = before[j]+jobs[k].P, after[k]+jobs[j].P
				}
			}
		}
		for j, job := range jobs {
			earliest, latest := max(s.earliest[j], before[j]+job.P), min(s.latest[j], total-after[j])
			changed = changed || earliest > s.earliest[j] || latest < s.latest[j]
			if s.earliest[j], s.latest[j] = earliest, latest; earliest > latest {
				return
			}
		}
		s.rep.Spend(6 * n * n)
	}
}

// goesFirst reports whether job k, of lower rank and so due no later, comes before job j. Either j
// could move right behind k and still be on time, or k is no longer and no lighter, and the two
// could trade places.
func (s *solver) goesFirst(k, j int) bool {
	first, second := &s.in.Jobs[k], &s.in.Jobs[j]
	return s.latest[k] <= second.D || first.P <= second.P && first.W >= second.W
}

// windowsFromGraph narrows the windows to the completions that the graph still has.
func (s *solver) windowsFromGraph() {
	for j := range s.earliest {
		s.earliest[j], s.latest[j] = s.horizon+1, 0
	}
	for _, nd := range s.nodes {
		if j, end := nd.job, s.step*instance.Time(nd.end); j != s.pause {
			s.earliest[j], s.latest[j] = min(s.earliest[j], end), max(s.latest[j], end)
		}
	}
}

// withinWindow reports whether a node is a pause or lies in its job's window.
func (s *solver) withinWindow(nd node) bool {
	end := s.step * instance.Time(nd.end)
	return nd.job == s.pause || s.earliest[nd.job] <= end && end <= s.latest[nd.job]
}
