package takt

import (
	"context"
	"slices"
	"time"

	"github.com/takt/takt/internal/classic/structure"
	"github.com/takt/takt/internal/classic/tardiness"
	"github.com/takt/takt/internal/dispatch"
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// A Method is one way to solve, for Options.Method.
type Method struct {
	Name       string
	Problems   string // in three-field notation
	Complexity string // in the worst case
	Exact      string // "yes", "no", or when
}

// Methods lists takt's own engines in the order in which "auto" tries them, and then the published methods.
func Methods() (all []Method) {
	for _, m := range dispatch.Catalogue() {
		all = append(all, Method{m.Name, m.Problems, m.Complexity, "yes"})
	}
	for _, m := range tardiness.Methods {
		all = append(all, Method{m.Name, m.Problems(), m.Complexity, m.Exact})
	}
	return append(all,
		Method{"mip", "those of the formulations", "exponential", "yes, as far as the outside solver is"},
		Method{"cuts", "P|prec,pj=1|Cmax", "exponential", "yes, as far as the outside solver is"})
}

// From leaveFrom jobs on, an engine may have steps so long that Solve waits only leaveAfter for it to stop.
const (
	leaveFrom  = 100
	leaveAfter = 80 * time.Millisecond
)

// A plan is a method, ready to run on one instance.
type plan struct {
	method string
	run    func(ctx context.Context, rep *search.Reporter, extra *extras) error
}

// extras is what only some methods find out.
type extras struct {
	nodes      []int64
	relaxation *Relaxation
	pieces     []instance.Piece // of the reporter's schedule, if the method lays it out itself
	ended      bool             // the method ran its course, with or without a proof
}

func (p *validProblem) plan(in *instance.Instance, options Options) (plan, error) {
	if options.Order != nil && options.Method != "" && options.Method != "auto" {
		return plan{}, p.errorAt(-1, "method", "cannot be chosen together with an order")
	}
	if options.Method == "mip" || options.Method == "cuts" {
		return p.planMIP(in, options)
	}
	if options.MIP != (MIPOptions{}) {
		return plan{}, p.errorAt(-1, "method", "must be mip or cuts for a formulation, a solver or a relaxation")
	}
	if options.Order != nil {
		return p.planOrder(in, options)
	}
	for _, m := range tardiness.Methods {
		if m.Name == options.Method {
			return p.planPublished(in, m)
		}
	}
	engines, err := dispatch.New(in, options.Method)
	if err != nil {
		return plan{}, p.errorAt(-1, "method", "%v", err)
	}
	return plan{engines.Method, func(ctx context.Context, rep *search.Reporter, _ *extras) error {
		if n := len(in.Jobs); n < leaveFrom {
			engines.Run(rep)
		} else {
			rep.RunOrLeave(ctx, leaveAfter+finishPerJob*time.Duration(n), func() { engines.Run(rep) })
		}
		return nil
	}}, nil
}

func (p *validProblem) planPublished(in *instance.Instance, m tardiness.Method) (plan, error) {
	if lack := m.Lacks(in); lack != "" {
		return plan{}, p.errorAt(-1, "method", "is %s, which needs %s", m.Name, lack)
	}
	return plan{m.Name, func(_ context.Context, rep *search.Reporter, extra *extras) error {
		extra.nodes, extra.ended = m.Run(in, rep)
		return nil
	}}, nil
}

func (p *validProblem) planOrder(in *instance.Instance, options Options) (plan, error) {
	order, listed := make([]int, 0, len(p.Jobs)), make([]bool, len(p.Jobs))
	for _, id := range options.Order {
		j, known := p.places[id]
		switch {
		case !known:
			return plan{}, p.errorAt(-1, "order", "names %q, but no job has that id", id)
		case listed[j]:
			return plan{}, p.errorAt(-1, "order", "names %q twice", id)
		}
		for _, i := range in.Graph.Preds(j) {
			if !listed[i] {
				return plan{}, p.errorAt(-1, "order", "must have %q before %q, which waits for it", p.id(int(i)), id)
			}
		}
		order, listed[j] = append(order, j), true
	}
	if j := slices.Index(listed, false); j >= 0 {
		return plan{}, p.errorAt(-1, "order", "lacks %q; it must name every job", p.id(j))
	}
	if len(options.Start) > 0 {
		return plan{}, p.errorAt(-1, "order", "cannot be given together with a start")
	}
	ends := in.Schedule(order)
	var pieces []instance.Piece
	if in.Preemptive {
		ends, pieces = structure.Procedure1(in, order)
	}
	for j, end := range ends {
		if end > in.Jobs[j].Deadline {
			return plan{}, p.errorAt(-1, "order", "ends %q at %s, after its deadline at %s", p.id(j), p.Units.Moment(end), p.Units.Moment(in.Jobs[j].Deadline))
		}
	}
	return plan{"order", func(_ context.Context, rep *search.Reporter, extra *extras) error {
		rep.Offer(ends)
		rep.Raise(in.EarliestValue())
		extra.pieces, extra.ended = pieces, true
		return nil
	}}, nil
}
