// Package dispatch leads from an instance to the engines for it. On the way it sets aside the jobs
// that need no search, shrinks the numbers, and splits the instance where the machines idle.
package dispatch

import (
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// A Plan is an instance with the method chosen for it.
type Plan struct {
	Method string
	engine search.Engine
	*reduction
}

// New plans the solve of an instance by the named method. An error continues a sentence that
// begins with the word "method".
func New(in *instance.Instance, name string) (*Plan, error) {
	p := &Plan{reduction: reduce(in)}
	m, err := choose(p.core, name)
	if err != nil {
		return nil, err
	}
	p.Method, p.engine = m.Name, m.engine
	return p, nil
}

// Run solves the instance, starting from the reporter's schedule if it has one.
func (p *Plan) Run(rep *search.Reporter) {
	if rep.Raise(p.whole.EarliestValue()); rep.Proved() {
		return
	}
	if len(p.core.Jobs) == 0 {
		rep.Offer(p.restore(nil))
		rep.Prove()
		return
	}
	limits, offered := rep.Limits, int64(instance.Never)
	limits.Stop = rep.Done
	core := search.NewReporter(p.core, limits, func(ends []instance.Time, value, bound int64) {
		if value < offered {
			offered = value
			rep.Offer(p.restore(ends))
		}
		rep.Raise(p.bound(bound))
	})
	core.Raise(p.core.EarliestValue())
	if best := rep.Best(); best != nil {
		core.OfferOrder(orderWithin(p.whole, p.kept, best))
	}
	if !rep.Proved() {
		p.engine(p.core, core)
	}
}

// orderWithin returns the order in which a schedule has some of the jobs, by their places in the list.
func orderWithin(in *instance.Instance, jobs []int, ends []instance.Time) []int {
	own := make([]instance.Time, len(jobs))
	for k, j := range jobs {
		own[k] = ends[j]
	}
	return in.Subset(jobs).Sequence(own)
}
