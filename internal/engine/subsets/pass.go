// Package subsets solves any instance with a sum objective, by dynamic programming over the sets of
// jobs that come first. Time prices bound each state, so the unit of time does not matter.
package subsets

import (
	"cmp"
	"slices"

	"github.com/takt/takt/internal/emmons"
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/price"
	"github.com/takt/takt/internal/search"
)

// A pass adds one job at a time: the next to start, or with preemption the next to end. Jobs of
// duration 0 join as soon as they can. An optional job that would be late never joins.
type pass struct {
	in          *instance.Instance
	rep         *search.Reporter
	prices      *price.Table
	curves      []price.Curve
	byRelease   []int
	rank        []int
	required    instance.Set
	lastRelease instance.Time
	cutoff      int64
	settled     []instance.Set  // the jobs known to come before each; nil unless emmons.Applies
	first, last []instance.Time // and the completions that are then left to it

	// The state at hand:
	set, child instance.Set
	free       []instance.Time // of the machines, rising
	ends       []instance.Time // of the jobs in the set that others wait for
	holes      []hole          // the idle time before free[0], with preemption
	moves      []move
	times      []instance.Time // scratch
	work       int
	_          [64]byte // keeps the lanes' passes in different cache lines
}

// A state's key is its set of jobs. Its data are the times when the machines are free, and then
// when the jobs end that others wait for.
type state = search.State[prefix]

type prefix struct {
	cost int64
	last int // job
}

// Pass makes one pass with a beam of the given width, on a normalized and tightened instance. A
// pass that drops no state is a proof. It reports false if it was stopped or ran out of memory.
func Pass(in *instance.Instance, rep *search.Reporter, prices *price.Table, width int) bool {
	memory := rep.Memory - int64(len(in.Jobs))*int64(prices.Buckets())*price.BytesPerBucket
	if memory < rep.Memory/2 {
		return false
	}
	shared := newPass(in, rep, prices)
	rep.Spend(60 * len(in.Jobs) * prices.Buckets())
	var passes []*pass
	layers := search.NewLayers(rep, rep.Spend, func() search.Mover[prefix] {
		passes = append(passes, shared.withScratch())
		return passes[len(passes)-1]
	})
	first, ok := passes[0].begin()
	if !ok {
		rep.Prove()
		return true
	}
	for layers.Begin(width, memory/2, first, passes[0].child, passes[0].timesAfter(move{})); !layers.Empty(); {
		cutoff := prices.Scale.Cutoff(min(rep.Value(), layers.Finish))
		for _, p := range passes {
			p.cutoff = cutoff
		}
		if !layers.Advance(cutoff) {
			return false
		}
	}
	if layers.Finish < instance.Never {
		rep.OfferOrder(in.ZerosFirst(layers.Jobs()))
	}
	rep.Raise(prices.Scale.Bound(layers.Dropped()))
	return true
}

func newPass(in *instance.Instance, rep *search.Reporter, prices *price.Table) *pass {
	n := len(in.Jobs)
	p := &pass{in: in, rep: rep, prices: prices, byRelease: in.ByRelease(), required: instance.NewSet(n)}
	for j, job := range in.Jobs {
		p.curves, p.lastRelease = append(p.curves, prices.Curve(j)), max(p.lastRelease, job.R)
		if !in.Optional(j) || job.P == 0 {
			p.required.Add(j)
		}
	}
	order := instance.Identity(n)
	slices.SortFunc(order, func(a, b int) int {
		x, y := in.Jobs[a], in.Jobs[b]
		return cmp.Or(cmp.Compare(x.P, y.P), cmp.Compare(y.W, x.W), cmp.Compare(x.D, y.D), cmp.Compare(x.R, y.R), a-b)
	})
	p.rank = instance.Ranks(order)
	if emmons.Applies(in) {
		p.settle()
	}
	return p
}

// settle narrows each job's completions by the prices, and then by the order of pairs.
func (p *pass) settle() {
	room := p.prices.Scale.Cutoff(p.rep.Value()) - p.prices.Bound()
	for j := range p.in.Jobs {
		first, last := p.prices.Window(j, room)
		p.first, p.last = append(p.first, first), append(p.last, last)
	}
	p.rank, p.settled = emmons.Ranks(p.in), emmons.Settle(p.in, p.first, p.last, p.rep)
}

// withScratch returns a copy of the pass for one lane.
func (p pass) withScratch() *pass {
	n, m := len(p.in.Jobs), p.in.Machines
	p.set, p.child = search.Apart[uint64](len(p.required)), search.Apart[uint64](len(p.required))
	p.free, p.ends, p.times = search.Apart[int64](m), search.Apart[int64](n), search.Apart[int64](m)
	p.moves, p.holes = search.Apart[move](n)[:0], search.Apart[hole](n)[:0]
	return &p
}

// begin makes the child the first state: the jobs of duration 0 that wait for no other work. It
// reports false if one of them misses its deadline.
func (p *pass) begin() (first state, ok bool) {
	for _, j := range p.in.Graph.Order(len(p.in.Jobs)) {
		if job := p.in.Jobs[j]; job.P == 0 && p.available(p.child, j) {
			if job.R > job.Deadline {
				return first, false
			}
			p.child.Add(j)
			p.ends[j] = job.R
			first.Own.cost += p.in.Cost(j, job.R)
		}
	}
	return first, true
}

func (p *pass) available(set instance.Set, j int) bool {
	for _, i := range p.in.Graph.Preds(j) {
		if !set.Has(int(i)) {
			return false
		}
	}
	return true
}

// Expand implements search.Mover. It adds each job that may come next.
func (p *pass) Expand(st *state, set []uint64, times []instance.Time, lane *search.Lane[prefix]) {
	defer func() { lane.Work += p.work }()
	bound := p.load(st.Own.cost, set, times)
	if p.set.Covers(p.required) {
		value := st.Own.cost
		for j, job := range p.in.Jobs {
			if !p.set.Has(j) {
				value += job.W
			}
		}
		lane.Finish(value, st.Step)
	}
	if bound > p.cutoff {
		return
	}
	soonest := instance.Time(instance.Never)
	for _, mv := range p.moves {
		soonest = min(soonest, mv.end)
	}
	for _, mv := range p.moves {
		child := state{Own: prefix{st.Own.cost + p.in.Cost(mv.job, mv.end), mv.job}, Step: st.Step}
		child.Bound = bound - mv.quote + p.prices.Scale.Up(child.Own.cost-st.Own.cost) + p.paid(mv)
		// Without preemption, a job that would end before this one starts can run first for nothing.
		if child.Bound > p.cutoff || !p.in.Preemptive && soonest <= mv.start || p.outranked(mv) {
			continue
		}
		copy(p.child, p.set)
		if p.join(mv.job, mv.end, &child.Own) {
			lane.Add(child, p.child, p.timesAfter(mv))
		}
	}
}

// join adds a job to the child, and the jobs of duration 0 that it sets free. It reports false if
// one of those misses its deadline.
func (p *pass) join(j int, end instance.Time, child *prefix) bool {
	p.child.Add(j)
	p.ends[j] = end
	for _, s := range p.in.Graph.Succs(j) {
		if z, job := int(s), &p.in.Jobs[s]; job.P == 0 && !p.child.Has(z) && p.available(p.child, z) {
			at := max(job.R, end)
			if p.tracksEnds() {
				at = p.in.Ready(z, p.ends)
			}
			if child.cost += p.in.Cost(z, at); at > job.Deadline || !p.join(z, at, child) {
				return false
			}
		}
	}
	return true
}

// Compare implements search.Mover. Of two states with the same jobs, one wins if it is nowhere worse.
func (*pass) Compare(old, fresh *prefix, oldTimes, freshTimes []instance.Time) (oldWins, freshWins bool) {
	oldWins, freshWins = old.cost <= fresh.cost, fresh.cost <= old.cost
	for i := 0; i < len(oldTimes) && (oldWins || freshWins); i++ {
		oldWins, freshWins = oldWins && oldTimes[i] <= freshTimes[i], freshWins && freshTimes[i] <= oldTimes[i]
	}
	return oldWins, freshWins
}

// Bound implements search.Mover.
func (p *pass) Bound(st *state, set []uint64, times []instance.Time) int {
	st.Bound = p.load(st.Own.cost, set, times)
	return p.work
}

// Trace implements search.Mover.
func (*pass) Trace(st *state, _ []instance.Time, trail *search.Trail) {
	st.Step = trail.Extend(st.Step, st.Own.last)
}
