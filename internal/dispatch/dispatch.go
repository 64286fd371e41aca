// Package dispatch leads from an instance to the engine for it. On the way it sets aside the jobs
// that need no search, shrinks the numbers, and splits the instance where the machine idles.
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
	p.Method, p.engine = m.name, m.engine
	return p, nil
}

// Run solves the instance.
func (p *Plan) Run(rep *search.Reporter) {
	rep.Raise(earliestBound(p.whole))
	if len(p.core.Jobs) == 0 {
		rep.Offer(p.restore(nil))
		rep.Prove()
		return
	}
	var offered int64 = instance.Never
	core := search.NewReporter(p.core, rep.Limits, func(ends []instance.Time, value, bound int64) {
		if value < offered {
			offered = value
			rep.Offer(p.restore(ends))
		}
		rep.Raise(p.bound(bound))
	})
	core.Raise(earliestBound(p.core))
	if !rep.Proved() {
		p.engine(p.core, core)
	}
}

// earliestBound returns the cost if no job ever waited for a machine, or Never if a deadline is
// missed even then.
func earliestBound(in *instance.Instance) int64 {
	ends := make([]instance.Time, len(in.Jobs))
	for _, j := range in.Graph.Order(len(ends)) {
		ends[j] = in.Ready(j, ends) + in.Jobs[j].P
	}
	return in.Value(ends)
}
