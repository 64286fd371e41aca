package mip

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// maxRounds is the most times that cuts are added.
const maxRounds = 20

// A Method says how a model is solved.
type Method struct {
	Solver Solver
	Cuts   bool // first add t-partite cuts, to a unit-steps model
	Relax  bool // do not branch
}

// A Relaxation is the optimum of an LP.
type Relaxation struct {
	Value    float64
	Integral bool
	Cuts     int
}

// Solve reports the model's schedules and bounds, and returns the last LP that it solved to the end,
// or nil. If time runs out, it returns no sooner than the context ends. Cuts stay in the model.
func (m *Model) Solve(ctx context.Context, method Method, rep *search.Reporter) (lp *Relaxation, err error) {
	m.seed(rep)
	branchAt, limited := ctx.Deadline()
	branchAt = branchAt.Add(-time.Until(branchAt) / 2)
	for round, cuts := 0, 0; method.Cuts || method.Relax; round++ {
		a, err := m.ask(ctx, method.Solver, true, rep)
		if err != nil || a.status != optimal {
			return lp, err
		}
		lp = &Relaxation{a.bound, m.integral(a.point), cuts}
		hurried := rep.Done() || limited && time.Now().After(branchAt)
		if !method.Cuts || round == maxRounds || hurried && !method.Relax {
			break
		}
		found := m.steps.separate(m.in, a.point, rep.Stop)
		if len(found) == 0 {
			break
		}
		for _, c := range found {
			m.atMost(c.width(), m.steps.terms(c))
		}
		cuts += len(found)
	}
	if !method.Relax && !rep.Stop() && (lp == nil || !rep.Proved()) {
		_, err = m.ask(ctx, method.Solver, false, rep)
	}
	return lp, err
}

// seed reports a bound and a schedule that need no solver.
func (m *Model) seed(rep *search.Reporter) {
	in, bound := m.in, int64(0)
	if s := m.steps; s != nil {
		for j, job := range in.Jobs {
			bound = max(bound, int64(s.first[j]+s.tail[j])*job.P)
		}
		rep.Raise(bound)
		rep.Offer(s.list(in))
		return
	}
	for j, job := range in.Jobs {
		bound += in.Cost(j, job.R+job.P)
	}
	rep.Raise(bound)
	rep.OfferOrder(in.Dispatch(func(j int) int64 { return -in.Jobs[j].W }))
	rep.OfferOrder(in.Dispatch(func(j int) int64 { return in.Jobs[j].Deadline }))
}

// ask runs the solver once, checks its answer and reports it. The answer's bound comes back in the
// instance's units.
func (m *Model) ask(ctx context.Context, solver Solver, relax bool, rep *search.Reporter) (answer, error) {
	sc := m.scale()
	a, err := solver.run(ctx, m, Style{MPS: true, Relax: relax, Cost: sc.write})
	if err != nil {
		return answer{}, err
	}
	if a.point != nil {
		rep.Offer(m.schedule(a.point))
	}
	a.bound *= sc.divisor * float64(sc.grain)
	bound := sc.safeBound(a.bound)
	if a.status == infeasible {
		bound = instance.Never
	}
	if bound > rep.Value() {
		return answer{}, fmt.Errorf("%s failed: its answer rules out a schedule that exists", solver.path)
	}
	rep.Raise(bound)
	if _, limited := ctx.Deadline(); a.status == unfinished && !rep.Done() {
		if !limited && ctx.Err() == nil {
			return answer{}, fmt.Errorf("%s failed: it stopped at a limit, but was given none", solver.path)
		}
		<-ctx.Done() // Only the margin of ownLimit is left, and the result must name the time limit.
	}
	return a, nil
}

// A scale turns costs into numbers of a size that suits a solver's tolerances.
type scale struct {
	grain   int64   // divides every cost, and so every schedule's value
	largest float64 // cost, in grains
	divisor float64 // a power of two
}

func (m *Model) scale() scale {
	var grain, largest int64
	for _, v := range m.vars {
		grain, largest = instance.GCD(grain, v.cost), max(largest, v.cost)
	}
	sc := scale{grain: max(1, grain), divisor: 1}
	for sc.largest = float64(largest / sc.grain); sc.largest/sc.divisor > 1e6; {
		sc.divisor *= 2
	}
	return sc
}

func (sc scale) write(cost int64) string {
	return strconv.FormatFloat(float64(cost/sc.grain)/sc.divisor, 'g', -1, 64)
}

// safeBound lowers a solver's bound by what floating point may have added, and rounds it up to a
// whole grain. So from about 10⁸ grains on, a solver's word is no longer a proof.
func (sc scale) safeBound(bound float64) int64 {
	grains := bound / float64(sc.grain)
	grains = math.Ceil(grains - 1e-3 - 1e-8*max(grains, sc.largest))
	if !(grains > 0) {
		return 0
	}
	return int64(min(grains, float64(instance.Never/2/sc.grain))) * sc.grain
}
