package timeindexed

import (
	"cmp"
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/price"
)

// A grid says where jobs complete in some optimal schedule: one in which each job starts at its
// release or right after another, and no job could start sooner at the end of another machine.
type grid struct {
	step             instance.Time
	lastRelease      instance.Time
	leastEnd         instance.Time   // of any machine's work
	earliest, latest []instance.Time // completion of each job
	horizon          instance.Time
}

func newGrid(in *instance.Instance) grid {
	var g grid
	var work, longest instance.Time
	optional := false
	for j, job := range in.Jobs {
		g.step = instance.GCD(instance.GCD(g.step, job.P), job.R)
		g.lastRelease, work, longest = max(g.lastRelease, job.R), work+job.P, max(longest, job.P)
		optional = optional || in.Optional(j)
	}
	m := int64(in.Machines)
	switch {
	case optional:
	case m == 1:
		for _, j := range in.ByRelease() {
			g.leastEnd = max(g.leastEnd, in.Jobs[j].R) + in.Jobs[j].P
		}
	case g.lastRelease == 0:
		g.leastEnd = (work+longest)/m - longest
	}
	for j, job := range in.Jobs {
		latest := min(job.Deadline, g.lastRelease+(work-job.P)/m+job.P)
		if in.Optional(j) {
			latest = min(latest, job.D)
		}
		g.earliest, g.latest, g.horizon = append(g.earliest, job.R+job.P), append(g.latest, latest), max(g.horizon, latest)
	}
	return g
}

// buildByTime returns a graph with one pause for each time, between the jobs that end then and
// those that start then. It leaves out the completions that the prices rule out. It returns nil if
// it is stopped or the memory is too small.
func (s *solver) buildByTime(prices *price.Table) *graph {
	type window struct{ job, first, last int32 }
	var windows []window
	var count int64
	room := prices.Scale.Cutoff(s.rep.Value()) - prices.Bound()
	for j := range s.in.Jobs {
		first, last := prices.Window(j, room)
		s.earliest[j], s.latest[j] = max(s.earliest[j], first), min(s.latest[j], last)
	}
	s.settleOrder()
	for j, first := range s.earliest {
		if last := s.latest[j]; first <= last {
			windows = append(windows, window{int32(j), int32((first + s.step - 1) / s.step), int32(last / s.step)})
			count += (last-first)/s.step + 1
		}
	}
	if count > min(s.rep.Memory/200, 1<<28) {
		return nil
	}
	slices.SortFunc(windows, func(a, b window) int { return cmp.Or(cmp.Compare(a.first, b.first), cmp.Compare(a.job, b.job)) })
	g, pauses := newGraph(s.pause), make([]int32, s.horizon/s.step+1)
	g.reserve(int(count)+len(pauses), 2*int(count)+2*len(pauses))
	var open []window
	for t := int32(1); int(t) < len(pauses); t++ {
		if t%256 == 0 && s.rep.Stop() {
			return nil
		}
		for ; len(windows) > 0 && windows[0].first <= t; windows = windows[1:] {
			open = append(open, windows[0])
		}
		open = slices.DeleteFunc(open, func(w window) bool { return w.last < t })
		end, ending := s.step*instance.Time(t), len(g.nodes)
		for _, w := range open {
			j := int(w.job)
			if start := pauses[t-s.steps[j]]; start >= 0 && prices.Excess(j, end) <= room {
				g.from = append(g.from, start)
				g.close(node{s.scale.Up(s.in.Cost(j, end)), w.job, t})
			}
		}
		for v := ending; v < len(g.nodes); v++ {
			g.from = append(g.from, int32(v))
		}
		if end <= s.lastRelease && pauses[t-1] >= 0 {
			g.from = append(g.from, pauses[t-1])
		}
		pauses[t] = g.close(node{job: s.pause, end: t})
	}
	for t, v := range pauses {
		if v >= 0 && s.step*instance.Time(t) >= s.leastEnd {
			g.from = append(g.from, v)
		}
	}
	g.closeAnyway(node{job: s.pause, end: int32(len(pauses))})
	s.rep.Spend(20 * int(count))
	return g
}

// pairCount returns how many pairs of jobs meet at the pauses of a graph from buildByTime.
func (s *solver) pairCount() (count int) {
	for v, nd := range s.nodes {
		if nd.job != s.pause {
			count += len(s.into(int(s.into(v)[0])))
		}
	}
	return count
}

// buildByPairs turns a graph from buildByTime into one whose arcs lead from job to job, so that it
// can leave out the pairs that are better the other way round. Pauses remain only at releases, for
// the jobs released then. Only the arcs on paths up to limit are made; the lengths must be current.
func (s *solver) buildByPairs(limit int64) *graph {
	old, g := s.graph, newGraph(s.pause)
	g.reserve(len(old.nodes), min(s.pairCount()/4, int(s.rep.Memory/64)))
	var releases []int32
	for _, job := range s.in.Jobs {
		releases = append(releases, int32(job.R/s.step))
	}
	slices.Sort(releases)
	releases = slices.Compact(releases)
	waitFor := map[int32]int32{0: 0} // the pause at each release
	lastPause, renamed := int32(0), make([]int32, len(old.nodes))
	finals := []int32{}
	if s.leastEnd <= 0 {
		finals = append(finals, 0)
	}
	for v := 1; v < old.sink(); v++ {
		if v%4096 == 0 && (s.rep.Stop() || g.bytes() > min(s.rep.Memory/3, 1<<33)) {
			return nil
		}
		nd := old.nodes[v]
		for ; len(releases) > 0 && releases[0] <= nd.end; releases = releases[1:] {
			if releases[0] > 0 {
				for u := lastPause; u <= int32(g.sink()); u++ {
					g.from = append(g.from, u)
				}
				lastPause = g.close(node{job: s.pause, end: releases[0]})
				waitFor[releases[0]] = lastPause
			}
		}
		if renamed[v] = -1; nd.job == s.pause || !s.withinWindow(nd) {
			continue
		}
		j, start := int(nd.job), nd.end-s.steps[nd.job]
		most := limit - s.onward[v] - nd.length(s.rewards)
		for _, u := range old.into(int(old.into(v)[0])) {
			if before := &old.nodes[u]; s.to[u] <= most && renamed[u] >= 0 && before.job != s.pause && s.mayFollow(before, &nd) {
				g.from = append(g.from, renamed[u])
			}
		}
		if s.step*instance.Time(start) == s.in.Jobs[j].R {
			g.from = append(g.from, waitFor[start])
		}
		if renamed[v] = g.close(nd); renamed[v] >= 0 && s.step*instance.Time(nd.end) >= s.leastEnd {
			finals = append(finals, renamed[v])
		}
	}
	g.from = append(g.from, finals...)
	g.closeAnyway(old.nodes[old.sink()])
	s.rep.Spend(3 * s.pairCount())
	return g
}

// mayFollow reports whether the second node may come right after the first. If swapping them
// costs less, no optimal schedule has them so. If it costs the same, they go in the order of rank:
// such swaps only ever bring a schedule closer to that order, so they come to an end.
func (s *solver) mayFollow(first, second *node) bool {
	i, j := int(first.job), int(second.job)
	if i == j || s.precedes(j, i) || s.settled != nil && s.settled[i].Has(j) {
		return false
	}
	end := s.step * instance.Time(second.end)
	swappedEnd := end - s.in.Jobs[i].P
	if swappedEnd-s.in.Jobs[j].P < s.in.Jobs[j].R || end > s.limit(i) || s.precedes(i, j) {
		return true
	}
	kept, swapped := first.cost+second.cost, s.scale.Up(s.in.Cost(j, swappedEnd)+s.in.Cost(i, end))
	return kept < swapped || kept == swapped && s.rank[i] < s.rank[j]
}

// limit returns the time by which job j must end if it is on a path.
func (s *solver) limit(j int) instance.Time {
	if s.optional[j] {
		return s.in.Jobs[j].D
	}
	return s.in.Jobs[j].Deadline
}

func (s *solver) precedes(i, j int) bool { return s.ancestors != nil && s.ancestors[j].Has(i) }
