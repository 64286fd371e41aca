package timeindexed

import (
	"github.com/takt/takt/internal/emmons"
	"github.com/takt/takt/internal/instance"
)

// settleOrder finds the pairs of jobs whose order is known, and narrows the windows to match.
func (s *solver) settleOrder() {
	if emmons.Applies(s.in) {
		s.settled = emmons.Settle(s.in, s.earliest, s.latest, s.rep)
	}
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
