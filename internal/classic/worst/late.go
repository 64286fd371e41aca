package worst

import (
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// maxSearch is the most jobs for which the search is tried.
const maxSearch = 5000

// A lateSearch maximises the number of late jobs.
//
// A job is ripe from the first start at which it would be late. Where the machine goes on without
// idle time, there is no choice to make: a ripe job runs if there is one, and else the one that ripens
// last, since any two waiting jobs can trade places (Properties 15 to 17). So the only choice is
// whether to idle, and for which job.
type lateSearch struct {
	*instance.Instance
	p            instance.Time
	ripens       []instance.Time
	byRipening   []int
	byRelease    []int
	latestStarts []instance.Time // of the k-th job in any active schedule
}

// MostLate reports ever worse orders with their number of late jobs, and a number that no active
// schedule exceeds, until the two meet or the limits end the search.
func MostLate(in *instance.Instance, limits search.Limits, report func(order []int, late, bound int64)) {
	s := &lateSearch{Instance: in, p: in.Jobs[0].P, byRelease: in.ByRelease()}
	for _, job := range in.Jobs {
		s.ripens = append(s.ripens, max(job.R, min(job.D-s.p+1, instance.Never)))
	}
	s.byRipening = instance.SortedBy(s.ripens)
	latest := Latest(in)
	ends := in.Schedule(latest)
	for _, j := range latest {
		s.latestStarts = append(s.latestStarts, ends[j]-s.p)
	}
	order := s.refill(latest)
	late, bound := in.Value(in.Schedule(order)), s.mostLate(instance.NewSet(len(order)), 0, 0)
	if s.p == 0 { // Every job ends at its release.
		bound = late
	}
	report(order, late, bound)
	for width := 4; late < bound && len(order) <= maxSearch; width *= 4 {
		better, dropped, ok := s.pass(width, late, limits)
		if !ok {
			return
		}
		if better != nil {
			order, late = better, in.Value(in.Schedule(better))
		}
		bound = min(bound, max(late, dropped))
		report(order, late, bound)
	}
}

// refill is the paper's heuristic, carried to its end: in the latest schedule, the jobs that are on
// time move as early as they can, in exchange for late ones. The jobs that end idle time stay.
func (s *lateSearch) refill(latest []int) []int {
	order, used := slices.Clone(latest), make([]bool, len(latest))
	ends := s.Schedule(latest)
	stays := func(k int) bool { return k == 0 || s.latestStarts[k] > ends[latest[k-1]] || s.p == 0 }
	for k, j := range latest {
		used[j] = stays(k)
	}
	var first, last instance.Heap // the waiting jobs, by who ripens first and last
	coming := s.byRelease
	for k, start := range s.latestStarts {
		for ; len(coming) > 0 && s.Jobs[coming[0]].R <= start; coming = coming[1:] {
			first.Push(s.ripens[coming[0]], coming[0])
			last.Push(-s.ripens[coming[0]], coming[0])
		}
		if stays(k) {
			continue
		}
		for _, waiting := range []*instance.Heap{&first, &last} {
			for used[(*waiting)[0].Index] {
				waiting.Pop()
			}
		}
		if order[k] = last[0].Index; first[0].Key <= start {
			order[k] = first[0].Index
		}
		used[order[k]] = true
	}
	return order
}

// mostLate bounds how many more jobs can be late after k have run. Each takes the first of the latest
// starts at which it is ripe. Those in gone are left out, and ripe more are ripe already.
func (s *lateSearch) mostLate(gone instance.Set, k, ripe int) int64 {
	starts := s.latestStarts[k+ripe:]
	for _, j := range s.byRipening {
		if !gone.Has(j) {
			for len(starts) > 0 && starts[0] < s.ripens[j] {
				starts = starts[1:]
			}
			if len(starts) > 0 {
				starts, ripe = starts[1:], ripe+1
			}
		}
	}
	return int64(ripe)
}

// A state's key is the set of jobs that have run or are ripe, and then the time. Ripe jobs are all
// alike, so only their number matters, and that follows from the layer.
type state struct {
	late, bound int64
	step        search.Step
}

// anyRipe stands in a trail for whichever ripe job.
const anyRipe = -1

// pass looks, with a beam of the given width, for an order with more late jobs than the best. It also
// returns the highest bound that the beam dropped, and false if the limits ended it.
func (s *lateSearch) pass(width int, best int64, limits search.Limits) (order []int, dropped int64, ok bool) {
	var keys, nextKeys search.Table
	var trail search.Trail
	var beam search.Beam
	beam.Reset(width)
	words := len(instance.NewSet(len(s.Jobs)))
	key := make([]uint64, words+1)
	keys.Add(key)
	states, kept := []state{{}}, []int{0}
	for k := range s.Jobs {
		nextKeys.Reset()
		var next []state
		for _, i := range kept {
			if limits.Stop() || keys.Bytes()+nextKeys.Bytes()+trail.Bytes()+48*int64(cap(next)) > limits.Memory/2 {
				return nil, 0, false
			}
			gone, now := instance.Set(keys.Key(i)[:words]), instance.Time(keys.Key(i)[words])
			for _, j := range s.choices(gone, now, k) {
				copy(key, gone)
				st, start := states[i], now
				if j != anyRipe {
					instance.Set(key).Add(j)
					start = max(now, s.Jobs[j].R)
				}
				if j == anyRipe || s.ripens[j] <= start {
					st.late++
				}
				ripe := s.ripen(key[:words], start+s.p) - k - 1
				key[words] = uint64(start + s.p)
				if at, added := nextKeys.Add(key); added || st.late > next[at].late {
					if added {
						next = append(next, st)
					}
					next[at] = state{st.late, st.late + s.mostLate(key[:words], k+1, ripe), trail.Extend(st.step, j)}
				}
			}
		}
		keys, nextKeys, states = nextKeys, keys, next
		kept = beam.Keep(len(states), -best-1, func(i int) int64 { return -states[i].bound })
	}
	for _, i := range kept {
		if states[i].late > best {
			best, order = states[i].late, s.named(trail.Jobs(states[i].step))
		}
	}
	return order, -beam.Dropped, true
}

// ripen adds the jobs that are ripe by now to the set, and returns its size.
func (s *lateSearch) ripen(gone instance.Set, now instance.Time) (size int) {
	for j, ripens := range s.ripens {
		if ripens <= now {
			gone.Add(j)
		}
		if gone.Has(j) {
			size++
		}
	}
	return size
}

// choices returns the jobs that may be next after k have run: the one that goes on at once, and each
// that is released within less than p.
func (s *lateSearch) choices(gone instance.Set, now instance.Time, k int) (jobs []int) {
	first := instance.Time(instance.Never) // the earliest start of any job
	if len(slices.Collect(gone.All())) > k {
		jobs, first = append(jobs, anyRipe), now
	}
	for _, j := range s.byRelease {
		switch release := s.Jobs[j].R; {
		case gone.Has(j):
		case release > now && release < first+s.p || len(jobs) == 0:
			jobs, first = append(jobs, j), min(first, max(now, release))
		case release <= now && jobs[0] != anyRipe && s.ripens[jobs[0]] > now && (s.ripens[j] <= now || s.ripens[j] > s.ripens[jobs[0]]):
			jobs[0] = j
		}
	}
	return jobs
}

// named puts ripe jobs in the places of anyRipe, those that ripen first first.
func (s *lateSearch) named(order []int) []int {
	ripe := slices.DeleteFunc(slices.Clone(s.byRipening), func(j int) bool { return slices.Contains(order, j) })
	for k, j := range order {
		if j == anyRipe {
			order[k], ripe = ripe[0], ripe[1:]
		}
	}
	return order
}
