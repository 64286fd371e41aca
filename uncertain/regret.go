package uncertain

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/engine/regret"
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// Options are the limits of a search, as in [takt.Options]. The zero value searches until it has a proof.
type Options struct {
	TimeLimit   time.Duration
	MemoryLimit int64
	Threads     int
	// Progress, unless nil, is called now and then by Recommend with the regret and its bound.
	Progress func(takt.Progress)
}

// A Regret is the worst case of an order. Finding it is hard too, so it may be known only within bounds.
type Regret struct {
	// AtMost is a regret that no scenario exceeds.
	AtMost int64
	// AtLeast is the regret in Scenario, the worst one found.
	AtLeast int64
	// Scenario has a duration for each job, in the problem's order.
	Scenario []int64
}

// Exact reports whether Scenario is proved the worst.
func (r Regret) Exact() bool { return r.AtLeast == r.AtMost }

// A Recommendation is the order to run.
type Recommendation struct {
	Order  []string
	Regret Regret
	// Bound is a worst-case regret that no order goes below.
	Bound int64
	// Status is Optimal if Regret.AtMost equals Bound, and else Feasible.
	Status takt.Status
	// MidpointOrder is the best order if each job takes the middle of its interval.
	MidpointOrder  []string
	MidpointRegret Regret
}

// begin returns the limits, and the function that ends them.
func (o Options) begin(ctx context.Context) (search.Limits, func(), error) {
	_, limits, end, err := search.NewLimits(ctx, o.TimeLimit, cmp.Or(o.MemoryLimit, takt.DefaultMemoryLimit), o.Threads)
	limits.Memory /= crowd
	return limits, end, err
}

// crowd is the most groups that are searched at once, and share the memory.
const crowd = 4

// group returns the jobs of a part, which must have weight, and those as the engine sees them.
func (a *Analysis) group(p part) ([]int, *regret.Group) {
	members := a.jobsOf(p.first, p.end)
	jobs, events, base := make([]regret.Job, len(members)), make([]int32, 0, 2*len(members)), a.blocks[p.first].first
	for k, j := range members {
		jobs[k] = regret.Job{Min: a.jobs[j].Min, Max: a.jobs[j].Max, W: a.jobs[j].Weight}
	}
	for _, e := range a.events[2*p.first : 2*p.end] {
		blk := a.blocks[e.block()]
		for k := blk.first - base; k < blk.end-base; k++ {
			events = append(events, 2*k+int32(e%2))
		}
	}
	return members, regret.NewGroup(jobs, events)
}

func (a *Analysis) noRegret() Regret {
	r := Regret{Scenario: make([]int64, len(a.jobs))}
	for j, job := range a.jobs {
		r.Scenario[j] = job.Min
	}
	return r
}

// add adds the worst case of a group.
func (a *Analysis) add(r *Regret, members []int, worst regret.Worst) {
	r.AtLeast, r.AtMost = r.AtLeast+worst.Low, r.AtMost+worst.High
	for k, j := range members {
		if worst.Scenario[k] {
			r.Scenario[j] = a.jobs[j].Max
		}
	}
}

// Recommend finds the order with the least worst-case regret, starting from the midpoint order. If a
// limit or the context ends the search, it returns the best order so far with true bounds.
//
// That order need not be in S(T): a hedge between scenarios may be optimal in none of them.
func (a *Analysis) Recommend(ctx context.Context, options Options) (*Recommendation, error) {
	limits, end, err := options.begin(ctx)
	if err != nil {
		return nil, err
	}
	defer end()
	began := time.Now()
	members, searches := make([][]int, len(a.parts)), make([]*regret.Search, len(a.parts))
	search.Parallel(limits.Threads, len(a.parts), func(i int) {
		if p := a.parts[i]; p.end-p.first > 1 {
			var group *regret.Group
			members[i], group = a.group(p)
			searches[i] = regret.NewSearch(group, limits)
		}
	})
	all := slices.DeleteFunc(slices.Clone(searches), func(s *regret.Search) bool { return s == nil })
	for open, work := slices.DeleteFunc(slices.Clone(all), (*regret.Search).Done), int64(2e5); len(open) > 0 && !limits.Stop(); work = min(4*work, instance.Never/4) {
		// The threads go to the groups while there are many, and then to the search within each.
		across, within := min(limits.Threads, crowd), 1
		if len(open) <= crowd {
			across, within = 1, limits.Threads
		}
		search.Parallel(across, len(open), func(i int) {
			if !limits.Stop() {
				open[i].Advance(work, within)
			}
		})
		if open = slices.DeleteFunc(open, (*regret.Search).Done); options.Progress != nil {
			progress := takt.Progress{Objective: takt.WeightedCompletion, HasSchedule: true, Elapsed: time.Since(began)}
			for _, s := range all {
				progress.Value, progress.Bound = progress.Value+s.Worst.High, progress.Bound+s.Bound
			}
			options.Progress(progress)
		}
	}
	return a.recommendation(members, searches), nil
}

func (a *Analysis) recommendation(members [][]int, searches []*regret.Search) *Recommendation {
	r := &Recommendation{Regret: a.noRegret(), MidpointRegret: a.noRegret(), Status: takt.Feasible}
	order, midpoint := slices.Clone(a.members), slices.Clone(a.members)
	for i, s := range searches {
		if s == nil {
			continue
		}
		first := int(a.blocks[a.parts[i].first].first)
		for k := range s.Order {
			order[first+k], midpoint[first+k] = members[i][s.Order[k]], members[i][s.MidpointOrder[k]]
		}
		a.add(&r.Regret, members[i], s.Worst)
		a.add(&r.MidpointRegret, members[i], s.Midpoint)
		r.Bound += s.Bound
	}
	if r.Order, r.MidpointOrder = a.ids(order), a.ids(midpoint); r.Bound == r.Regret.AtMost {
		r.Status = takt.Optimal
	}
	return r
}

// Judge finds the worst case of an order, which must name every job once.
func (a *Analysis) Judge(ctx context.Context, ids []string, options Options) (Regret, error) {
	order, err := a.lookUpOrder(ids)
	if err != nil {
		return Regret{}, err
	}
	limits, end, err := options.begin(ctx)
	if err != nil {
		return Regret{}, err
	}
	defer end()
	// Parts do not overlap, so each can be judged alone once it is told how much weight really waits
	// behind its jobs. What it holds up in other parts, beyond the optimum, is linear in the durations.
	behind, left := make([]int64, len(order)), int64(0)
	for _, j := range slices.Backward(order) {
		left += a.jobs[j].Weight
		behind[j] = left
	}
	r := a.noRegret()
	var open []func(work int64) regret.Worst
	var members [][]int
	for _, p := range a.parts {
		if a.jobs[a.jobsOf(p.first, p.end)[0]].Weight == 0 {
			continue
		}
		jobs, group := a.group(p)
		own := make([]int64, len(jobs))
		for _, j := range jobs {
			left -= a.jobs[j].Weight
		}
		for k, j := range jobs {
			own[k] = behind[j] - left
		}
		members, open = append(members, jobs), append(open, func(work int64) regret.Worst { return group.Judge(own, instance.Never, work, limits) })
	}
	for j, job := range a.jobs {
		if job.Weight == 0 && behind[j] > 0 {
			r.Scenario[j], r.AtLeast, r.AtMost = job.Max, r.AtLeast+job.Max*behind[j], r.AtMost+job.Max*behind[j]
		}
	}
	worst := make([]regret.Worst, len(open))
	for round, work := range []int64{1e6, instance.Never} {
		search.Parallel(min(limits.Threads, crowd), len(open), func(i int) {
			if round == 0 {
				worst[i] = open[i](work)
			} else if !worst[i].Exact() && !limits.Stop() {
				worst[i] = regret.Tighter(worst[i], open[i](work))
			}
		})
	}
	for i, w := range worst {
		a.add(&r, members[i], w)
	}
	return r, nil
}
