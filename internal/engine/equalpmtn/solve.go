// Package equalpmtn solves 1|pmtn, r_j, p_j=p|Σw_jC_j.
//
// It sweeps through time with the states that the structure theorems of Lazarev and Kvaratskhelia
// allow, and prunes them with a Lagrangian bound on the residue model of Simanchev and Urazova.
// Ties between weights are broken once and for all, which is the same as a tiny change of the
// weights; so the theorems, stated for distinct positive weights, hold for some optimum.
package equalpmtn

import (
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// bytesPerCell is what the cell times, the prices and the ascent need.
const bytesPerCell = 128

// Solve is a search.Engine for one busy block of jobs with equal, positive durations.
func Solve(in *instance.Instance, rep *search.Reporter) { solve(in, rep, 8) }

// solve alternates between improving the prices and sweeping with a wider beam, and gives the two
// about equal work. The first beam has the given width.
func solve(in *instance.Instance, rep *search.Reporter, width int) {
	b := newBlock(in)
	rep.OfferOrder(b.order(instance.Identity(len(b.jobs))))
	if b.residues == 1 { // Nothing is ever interrupted, so the ideal schedule is the only one left.
		rep.Prove()
	}
	memory := rep.Memory - int64(b.cells())*bytesPerCell
	if rep.Done() || memory < rep.Memory/4 {
		return
	}
	b.cutCells(in)
	r := newRelaxation(b, rep)
	ascent, s := r.newAscent(), newSweep(r)
	cutoff := func() int64 { return r.scale.Cutoff(rep.Value() - b.constant) }
	settle := func() {
		ascent.Refresh()
		rep.Raise(b.constant + r.scale.Bound(ascent.Value()))
		if !rep.Done() {
			r.narrow(ascent.Best(), cutoff()-ascent.Value())
		}
	}
	settle()
	for budget := width * r.work; !rep.Done(); width *= 4 {
		for step, stop := 1, r.work+budget; r.work < stop && !rep.Done(); step++ {
			ascent.Step(r.scale.Up(rep.Value() - b.constant))
			if step%32 == 0 || r.work >= stop || ascent.Value() > cutoff() {
				settle()
			}
		}
		if rep.Done() {
			break
		}
		before := r.work
		order, bound, ok := s.run(ascent.Best(), width, cutoff(), memory)
		if !ok {
			break
		}
		if order != nil {
			rep.OfferOrder(order)
		}
		rep.Raise(b.constant + r.scale.Bound(bound))
		budget = max(budget*7/5, r.work-before)
	}
	rep.Raise(b.constant + r.scale.Bound(ascent.Value()))
}
