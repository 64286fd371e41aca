// Package taskgraph minimises the makespan or the maximum lateness on several machines, with any
// precedence, releases and deadlines.
//
// A target for the lateness gives each job a window. Energy reasoning narrows the windows, list
// scheduling tries to fit them, and a tree search decides. All three work from both ends, because a
// graph is often far easier from one of them.
package taskgraph

import (
	"slices"
	"sync/atomic"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
	"github.com/takt/takt/internal/window"
)

// hard is the work of a probe from which on the costlier means are worth trying.
const hard = 3e6

type solver struct {
	in       *instance.Instance
	rep      *search.Reporter
	lists    *lister
	attempts []*attempt // the latest few
}

// An attempt is all that is known about one target.
type attempt struct {
	target  int64
	windows *instance.Instance
	trees   [2]*tree          // forward and backward; nil until needed
	loose   [len(grains)]bool // the coarse relaxations that are known to fit
}

// grains are the degrees of coarseness to try; see coarsened.
var grains = [...]int64{6, 20, 100}

// Begin offers a first schedule and a first bound, in O(n log n + arcs).
func Begin(in *instance.Instance, rep *search.Reporter) {
	newLister(in, rep).improve(in.Within(max(0, rep.Bound())), 0)
	if !rep.Proved() {
		rep.Raise(energyBound(in))
	}
}

// Solve is a search.Engine for a normalized instance.
func Solve(in *instance.Instance, rep *search.Reporter) {
	Begin(in, rep)
	s := &solver{in: in, rep: rep, lists: newLister(in, rep)}
	search.Bisect(rep, in.WorstValue(), min(50*s.lists.passWork(), 2e7), s.probe)
}

func (s *solver) probe(target, work int64) search.Verdict {
	const kept = 4
	at := slices.IndexFunc(s.attempts, func(a *attempt) bool { return a.target == target })
	if at < 0 {
		windows := s.in.Within(target)
		if !windowsHold(windows) || !narrow(windows, s.rep) {
			return search.Refuted
		}
		s.attempts = slices.DeleteFunc(s.attempts, func(a *attempt) bool { return a.target < s.rep.Bound() || a.target >= s.rep.Value() })
		s.attempts = append(slices.Delete(s.attempts, 0, max(0, len(s.attempts)+1-kept)), &attempt{target: target, windows: windows})
		at = len(s.attempts) - 1
	}
	a, memory := s.attempts[at], s.rep.Memory/(2*kept+4)
	if s.lists.improve(a.windows, work/3); s.rep.Value() <= target {
		return search.Reached
	}
	if !searchable(s.in, s.rep.Memory) || s.rep.Done() {
		return search.Undecided
	}
	if work > hard/4 {
		if even(s.in, target, work/2, s.lists.rng, s.rep); s.rep.Value() <= target {
			return search.Reached
		}
	}
	if work > hard && s.refutesByParts(a, work, memory) {
		return search.Refuted
	}
	verdict, order := s.searchBothWays(a, work, memory)
	if verdict == search.Reached {
		s.rep.OfferOrder(order)
	}
	return verdict
}

func windowsHold(windows *instance.Instance) bool {
	return windows.All(func(job instance.Job) bool { return job.R+job.P <= job.Deadline }) && window.Find(windows.Jobs, windows.Machines) == nil
}

// refutesByParts searches parts and simpler forms of the instance, and narrows the windows on the way.
func (s *solver) refutesByParts(a *attempt, work, memory int64) bool {
	changed, ok := shave(a.windows, s.rep, work, memory)
	if changed {
		a.trees, a.loose = [2]*tree{}, [len(grains)]bool{}
	}
	for level := 0; ok && level < len(grains); level++ {
		if coarse := coarsened(a.windows, grains[level]); coarse != nil && !a.loose[level] {
			verdict, _ := s.searchBothWays(&attempt{windows: coarse}, work/2, memory)
			ok, a.loose[level] = verdict != search.Refuted, verdict == search.Reached
		}
	}
	return !ok
}

// searchBothWays gives both trees the same work. The forward tree's schedule comes first, so the
// answer is the same whether they run in turn or side by side.
func (s *solver) searchBothWays(a *attempt, work, memory int64) (search.Verdict, []int) {
	var verdicts [2]search.Verdict
	var orders [2][]int
	var settled atomic.Bool
	threads := 1
	if work > hard {
		threads = s.rep.Threads
	}
	search.Parallel(threads, 2, func(side int) {
		if settled.Load() {
			return
		}
		windows := a.windows
		if side == 1 {
			windows = mirrored(windows)
		}
		if a.trees[side] == nil {
			a.trees[side] = newTree(newNetwork(windows), memory)
		}
		verdict, order, _ := a.trees[side].decide(work, func() bool { return settled.Load() || s.rep.Stop() })
		if verdicts[side] = verdict; verdict == search.Refuted || verdict == search.Reached && side == 0 {
			settled.Store(true)
		}
		if verdict == search.Reached {
			if orders[side] = windows.ZerosFirst(order); side == 1 {
				orders[side] = backwards(windows, orders[side])
			}
		}
	})
	s.rep.Spend(int(work))
	if verdicts[0] != search.Undecided {
		return verdicts[0], orders[0]
	}
	return verdicts[1], orders[1]
}
