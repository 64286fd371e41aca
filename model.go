package takt

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/mip"
	"github.com/takt/takt/internal/search"
)

// Formulations returns the names of the published models. All are for jobs of one duration:
// "boolean" and "residue" with preemption, "time-indexed" without, and "unit-steps" for the
// makespan of a task graph.
func Formulations() []string {
	return []string{mip.Boolean, mip.Residue, mip.TimeIndexed, mip.UnitSteps}
}

// ModelOptions says what WriteModel writes.
type ModelOptions struct {
	// Formulation is one of Formulations. If it is empty, the problem decides.
	Formulation string
	// MPS asks for free MPS in place of the CPLEX LP format.
	MPS bool
	// Relax writes the LP relaxation.
	Relax bool
}

// WriteModel writes the problem as an integer program, whose optimum is the problem's optimum as
// [Units.Value] writes it. If the formulation does not apply or would be too large, it writes
// nothing and returns an [*InputError].
func WriteModel(w io.Writer, problem Problem, options ModelOptions) error {
	p, err := validate(problem)
	if err != nil {
		return err
	}
	in := p.instance()
	name, err := p.formulation(in, options.Formulation)
	if err != nil {
		return err
	}
	if len(p.Jobs) == 0 {
		return p.errorAt(-1, "formulation", "is %s, which needs at least one job", name)
	}
	model, err := p.model(in, name, DefaultMemoryLimit)
	if err != nil {
		return err
	}
	return model.Write(w, mip.Style{
		MPS: options.MPS, Relax: options.Relax,
		Cost: func(cost int64) string { return p.Units.Value(p.Objective, cost) },
	})
}

func (p *validProblem) formulation(in *instance.Instance, name string) (string, error) {
	if name == "" {
		return mip.Choose(in), nil
	}
	if !slices.Contains(Formulations(), name) {
		return "", p.errorAt(-1, "formulation", "is %q; choose from %v", name, Formulations())
	}
	return name, nil
}

func (p *validProblem) model(in *instance.Instance, name string, memory int64) (*mip.Model, error) {
	model, err := mip.Build(name, in, memory)
	if err != nil {
		return nil, p.errorAt(-1, "formulation", "is %s, which %v", name, err)
	}
	return model, nil
}

// planMIP prepares the methods "mip" and "cuts".
func (p *validProblem) planMIP(in *instance.Instance, options Options) (plan, error) {
	method := mip.Method{Cuts: options.Method == "cuts", Relax: options.MIP.Relax}
	if method.Cuts && options.MIP.Formulation == "" {
		options.MIP.Formulation = mip.UnitSteps
	}
	name, err := p.formulation(in, options.MIP.Formulation)
	if err != nil {
		return plan{}, err
	}
	if method.Cuts && name != mip.UnitSteps {
		return plan{}, p.errorAt(-1, "formulation", "is %s, but the cuts are for %s", name, mip.UnitSteps)
	}
	if len(p.Jobs) == 0 {
		return plan{options.Method, func(context.Context, *search.Reporter, *extras) error { return nil }}, nil
	}
	model, err := p.model(in, name, cmp.Or(options.MemoryLimit, DefaultMemoryLimit))
	if err != nil {
		return plan{}, err
	}
	if method.Solver, err = mip.Find(options.MIP.Solver); err != nil {
		return plan{}, p.errorAt(-1, "solver", "%v", err)
	}
	return plan{options.Method, func(ctx context.Context, rep *search.Reporter, extra *extras) error {
		lp, err := model.Solve(ctx, method, rep)
		extra.relaxation, extra.ended = (*Relaxation)(lp), true
		return err
	}}, nil
}
