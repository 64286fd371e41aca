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

	now, next   layer
	trail       search.Trail
	finish      search.Step // the best complete sequence
	finishValue int64
	work        int

	// The state at hand:
	set, child instance.Set
	free       []instance.Time // of the machines, rising
	ends       []instance.Time // of the jobs in the set that others wait for
	holes      []hole          // the idle time before free[0], with preemption
	moves      []move
	times      []instance.Time // scratch
}

type layer struct {
	sets   search.Table
	heads  []int32 // by set, the latest of its states
	states []state
	times  []instance.Time
}

// A state's times are when the machines are free, and then when the jobs end that others wait for.
type state struct {
	cost, bound  int64
	times, count int32 // its place in the layer's times
	set, sibling int32 // sibling is the previous state with the same set, or −1
	before       search.Step
	job          int32
}

// Pass makes one pass with a beam of the given width, on a normalized and tightened instance. A
// pass that drops no state is a proof. It reports false if it was stopped or ran out of memory.
func Pass(in *instance.Instance, rep *search.Reporter, prices *price.Table, width int) bool {
	memory := rep.Memory - int64(len(in.Jobs))*int64(prices.Buckets())*price.BytesPerBucket
	if memory < rep.Memory/2 {
		return false
	}
	p := newPass(in, rep, prices)
	var beam search.Beam
	beam.Reset(width)
	for kept := p.begin(); len(kept) > 0; {
		p.cutoff = prices.Scale.Cutoff(min(rep.Value(), p.finishValue))
		p.next.reset()
		for _, i := range kept {
			if p.expand(p.now.states[i]); p.interrupted(memory) {
				return false
			}
		}
		p.now, p.next = p.next, p.now
		for i := range p.now.states {
			if st := &p.now.states[i]; st.bound <= p.cutoff {
				if st.bound = p.load(st); p.interrupted(memory) {
					return false
				}
			}
		}
		kept = beam.Keep(len(p.now.states), p.cutoff, func(i int) int64 { return p.now.states[i].bound })
		p.trail.Collect(func(visit func(*search.Step)) {
			for _, i := range kept {
				visit(&p.now.states[i].before)
			}
			visit(&p.finish)
		})
	}
	if p.finishValue < instance.Never {
		rep.OfferOrder(in.ZerosFirst(p.trail.Jobs(p.finish)))
	}
	rep.Raise(prices.Scale.Bound(beam.Dropped))
	rep.Spend(p.work)
	return true
}

func newPass(in *instance.Instance, rep *search.Reporter, prices *price.Table) *pass {
	n := len(in.Jobs)
	p := &pass{
		in: in, rep: rep, prices: prices, byRelease: in.ByRelease(), finishValue: instance.Never,
		required: instance.NewSet(n), set: instance.NewSet(n), child: instance.NewSet(n),
		free: make([]instance.Time, in.Machines), ends: make([]instance.Time, n),
	}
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
	p.work = 60 * n * prices.Buckets()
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

func (l *layer) reset() {
	l.sets.Reset()
	l.heads, l.states, l.times = l.heads[:0], l.states[:0], l.times[:0]
}

func (l *layer) bytes() int64 {
	return l.sets.Bytes() + int64(4*cap(l.heads)+56*cap(l.states)+8*cap(l.times))
}

// interrupted reports, now and then, that the pass must end.
func (p *pass) interrupted(memory int64) bool {
	if p.work < 1e5 {
		return false
	}
	p.rep.Spend(p.work)
	p.work = 0
	return p.rep.Done() || p.now.bytes()+p.next.bytes()+p.trail.Bytes() > memory/2 || len(p.next.times) > 1<<30
}

// begin makes the first layer: the jobs of duration 0 that wait for no other work.
func (p *pass) begin() []int {
	first := state{job: -1}
	for _, j := range p.in.Graph.Order(len(p.in.Jobs)) {
		if job := p.in.Jobs[j]; job.P == 0 && p.available(p.child, j) {
			if job.R > job.Deadline {
				return nil
			}
			p.child.Add(j)
			p.ends[j] = job.R
			first.cost += p.in.Cost(j, job.R)
		}
	}
	p.record(first, p.timesAfter(move{}))
	p.now, p.next = p.next, p.now
	return []int{0}
}

func (p *pass) available(set instance.Set, j int) bool {
	for _, i := range p.in.Graph.Preds(j) {
		if !set.Has(int(i)) {
			return false
		}
	}
	return true
}

// expand adds each job that may come next.
func (p *pass) expand(st state) {
	bound := p.load(&st)
	if st.job >= 0 {
		st.before = p.trail.Extend(st.before, int(st.job))
	}
	if p.set.Covers(p.required) {
		value := st.cost
		for j, job := range p.in.Jobs {
			if !p.set.Has(j) {
				value += job.W
			}
		}
		if value < p.finishValue {
			p.finish, p.finishValue = st.before, value
		}
	}
	if bound > p.cutoff {
		return
	}
	soonest := instance.Time(instance.Never)
	for _, mv := range p.moves {
		soonest = min(soonest, mv.end)
	}
	for _, mv := range p.moves {
		child := state{cost: st.cost + p.in.Cost(mv.job, mv.end), before: st.before, job: int32(mv.job)}
		child.bound = bound - mv.quote + p.prices.Scale.Up(child.cost-st.cost) + p.paid(mv)
		// Without preemption, a job that would end before this one starts can run first for nothing.
		if child.bound > p.cutoff || !p.in.Preemptive && soonest <= mv.start || p.outranked(mv) {
			continue
		}
		copy(p.child, p.set)
		if p.join(mv.job, mv.end, &child) {
			p.record(child, p.timesAfter(mv))
		}
	}
}

// join adds a job to the child, and the jobs of duration 0 that it sets free. It reports false if
// one of those misses its deadline.
func (p *pass) join(j int, end instance.Time, child *state) bool {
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

// record adds the child to the next layer, unless a state with the same jobs is nowhere worse.
func (p *pass) record(st state, times []instance.Time) {
	l := &p.next
	set, added := l.sets.Add(p.child)
	if added {
		l.heads = append(l.heads, -1)
	}
	p.work += 80
	for link := &l.heads[set]; *link >= 0; {
		other := &l.states[*link]
		noWorse, noBetter := other.cost <= st.cost, st.cost <= other.cost
		for i := 0; i < len(times) && (noWorse || noBetter); i++ {
			theirs := l.times[int(other.times)+i]
			noWorse, noBetter = noWorse && theirs <= times[i], noBetter && times[i] <= theirs
		}
		p.work += 15
		switch {
		case noWorse:
			return
		case noBetter:
			other.bound, *link = instance.Never, other.sibling
		default:
			link = &other.sibling
		}
	}
	st.set, st.sibling, st.times, st.count = int32(set), l.heads[set], int32(len(l.times)), int32(len(times))
	l.heads[set] = int32(len(l.states))
	l.states, l.times = append(l.states, st), append(l.times, times...)
}
