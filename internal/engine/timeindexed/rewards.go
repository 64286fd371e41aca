package timeindexed

import (
	"cmp"
	"math/bits"
	"slices"
)

// A reward is what a job earns on a path: flat, less tilt for each step to its completion.
type reward struct{ flat, tilt int64 }

// length returns what a node adds to a path.
func (nd *node) length(rewards []reward) int64 {
	r := &rewards[nd.job]
	return nd.cost - r.flat + r.tilt*int64(nd.end)
}

// A link is an arc of the precedence with a multiplier of its own, which rewards the first job for
// being early and the second for being late.
type link struct {
	from, to int
	slack    int64 // in steps, in the schedule that the search began with
}

// chooseLinks takes the arcs that are tightest in the best schedule, up to two for each job.
func (s *solver) chooseLinks() {
	ends := s.rep.Best()
	for _, end := range ends {
		s.centres = append(s.centres, min(end, s.horizon)/s.step)
	}
	for j := range ends {
		for _, i := range s.in.Graph.Preds(j) {
			if !s.optional[j] { // One that is given up has no place on the path.
				s.links = append(s.links, link{int(i), j, s.centres[j] - int64(s.steps[j]) - s.centres[i]})
			}
		}
	}
	slices.SortStableFunc(s.links, func(a, b link) int { return cmp.Compare(a.slack, b.slack) })
	s.links = s.links[:min(len(s.links), 2*len(ends))]
	s.linkShift = max(0, bits.Len64(uint64(s.horizon/s.step))-linkBits)
}

// A link's multiplier counts for about 1<<linkBits units over the horizon, so that its steps are
// like those of the jobs' multipliers.
const linkBits = 4

// setRewards turns the multipliers, one for each job and then one for each link, into rewards. It
// sets the base of the bound, and the slope of that base.
func (s *solver) setRewards(multipliers []int64, slope []float64) {
	n := len(s.in.Jobs)
	s.base = 0
	for j, flat := range multipliers[:n] {
		s.rewards[j], slope[j] = reward{flat: flat}, 1
		if s.mayGiveUp[j] && s.scale.Up(s.in.Jobs[j].W) <= flat { // It is cheaper to give the job up.
			slope[j], flat = 0, s.scale.Up(s.in.Jobs[j].W)
		}
		s.base += flat
	}
	for k, l := range s.links {
		// The first job's end less the second's start is at most 0, and at least minus the horizon.
		tilt, constant := multipliers[n+k]>>s.linkShift, -l.slack
		if tilt < 0 {
			constant += s.horizon / s.step
		}
		s.base, slope[n+k] = s.base+tilt*constant, float64(constant)
		from, to := &s.rewards[l.from], &s.rewards[l.to]
		from.tilt, from.flat = from.tilt+tilt, from.flat+tilt*s.centres[l.from]
		to.tilt, to.flat = to.tilt-tilt, to.flat-tilt*s.centres[l.to]
	}
}

// addPathSlope adds the slope of all machines on the last path.
func (s *solver) addPathSlope(slope []float64) {
	clear(s.offsets)
	for _, v := range s.path {
		if nd := s.nodes[v]; nd.job != s.pause {
			slope[nd.job] -= float64(s.in.Machines)
			s.offsets[nd.job] += int64(nd.end) - s.centres[nd.job]
		}
	}
	for k, l := range s.links {
		at := len(s.in.Jobs) + k
		slope[at] = (slope[at] + float64(s.offsets[l.from]-s.offsets[l.to])) / float64(int64(1)<<s.linkShift)
	}
}
