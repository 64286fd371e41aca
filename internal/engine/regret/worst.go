package regret

import (
	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// Worst is what is known about the worst case of an order.
type Worst struct {
	Low      int64 // the regret in the scenario
	High     int64 // no scenario has more
	Scenario Scenario
}

// Exact reports whether the scenario is proved the worst.
func (w Worst) Exact() bool { return w.Low == w.High }

// maxSweep is the most jobs for which the worst case is searched, not only bounded.
const maxSweep = 3000

// Judge finds the worst case of an order, given by each job's own weight and the weight behind it.
// It searches with ever wider beams, until it is exact, a scenario reaches enough, or the work or
// memory runs out.
func (g *Group) Judge(behind []int64, enough, work int64, limits search.Limits) Worst {
	d := g.newGuide(behind, limits.Stop)
	w := Worst{High: d.atMost(0), Scenario: g.rounded(d)}
	w.Low = g.regretIn(behind, w.Scenario)
	n := int64(len(g.jobs))
	for width := int64(16); n <= maxSweep && !w.Exact() && w.Low < enough && !limits.Stop(); width *= 6 {
		if work -= width * n * (200 + n/4); work < 0 || width*(400+n+8*min(n, 64)) > limits.Memory/2 {
			break
		}
		g.sweep(behind, d, int(width), &w, limits.Stop)
	}
	return w
}

// A partial scenario has settled the jobs whose lower end is passed.
type partial struct {
	regret  int64 // of the jobs that the optimal order has run so far
	left    int64 // the weight of the others
	penalty float64
	long    search.Step // the jobs that take their longest duration
}

// sweep goes up through the levels, which is the optimal order of any scenario. A state is the set
// of jobs that have passed their lower end and wait for their upper one.
func (g *Group) sweep(behind []int64, d *guide, width int, w *Worst, stop func() bool) {
	var sets, nextSets search.Table
	var trail search.Trail
	var beam search.Beam
	beam.Reset(width)
	set := instance.NewSet(len(g.jobs))
	sets.Add(set)
	states, next, kept := []partial{{left: g.weight}}, []partial(nil), []int{0}
	record := func(p partial) {
		if i, added := nextSets.Add(set); added {
			next = append(next, p)
		} else if p.regret > next[i].regret {
			next[i] = p
		}
	}
	for k, e := range g.events {
		j := int(e / 2)
		nextSets.Reset()
		next = next[:0]
		for count, i := range kept {
			if count%4096 == 0 && stop() {
				return
			}
			p := states[i]
			copy(set, sets.Key(i))
			runs := e%2 == 0 || set.Has(j)
			if e%2 == 0 && g.jobs[j].Min < g.jobs[j].Max {
				set.Add(j)
				record(partial{p.regret, p.left, p.penalty + max(0, -d.gains[j]), trail.Extend(p.long, j)})
				p.penalty += max(0, d.gains[j])
			}
			if set.Remove(j); runs {
				p.regret, p.left = p.regret+g.duration(e)*(behind[j]-p.left), p.left-g.jobs[j].W
			}
			record(p)
		}
		sets, nextSets, states, next = nextSets, sets, next, states
		for i := 0; i < len(states) && k+1 < len(g.events); i++ {
			off := float64(states[i].left) - d.curve[k]
			states[i].penalty += off * off * (g.levels[k+1] - g.levels[k]) / 2
		}
		kept = beam.Keep(len(states), -w.Low-1, func(i int) int64 { return -d.atMost(states[i].penalty) })
		trail.Collect(func(visit func(*search.Step)) {
			for _, i := range kept {
				visit(&states[i].long)
			}
		})
	}
	if len(kept) > 0 && states[kept[0]].regret > w.Low {
		w.Low, w.Scenario = states[kept[0]].regret, make(Scenario, len(g.jobs))
		for _, j := range trail.Jobs(states[kept[0]].long) {
			w.Scenario[j] = true
		}
	}
	w.High = min(w.High, max(w.Low, -beam.Dropped))
}
