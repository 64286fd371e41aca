package regret

import (
	"math"
	"slices"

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

// A guide writes the regret as a ceiling less penalties. For any curve ū, the regret of a scenario is
// the ceiling, less ½∫(u−ū)², less |gain| for each job that goes against the sign of its gain.
type guide struct {
	curve   []float64 // ū after each event
	gains   []float64
	shares  []float64 // how far each job leans to its longest duration
	ceiling float64
}

// atMost returns the most regret that a scenario with this penalty can have.
func (d *guide) atMost(penalty float64) int64 {
	return int64(max(-instance.Never, min(math.Floor(d.ceiling-penalty), instance.Never)))
}

// newGuide takes ū from the worst case in which jobs may take both ends in part.
func (g *Group) newGuide(behind []int64, stop func() bool) *guide {
	n := len(g.jobs)
	d := &guide{curve: make([]float64, 2*n), gains: make([]float64, n), shares: slices.Repeat([]float64{0.5}, n)}
	g.lean(d, behind)
	if n <= maxSweep {
		for sweep := 0; sweep < min(300, 1e8/n/n) && !stop(); sweep++ {
			if g.leanOneByOne(d, behind) < 1e-3 {
				break
			}
		}
		g.lean(d, behind)
	}
	for step := 0; n > maxSweep && step < max(3, min(200, 2e6/n)) && !stop(); step++ {
		g.leanTogether(d)
		g.lean(d, behind)
	}
	return d
}

// ownGain returns what job j adds to the regret by taking its longest duration, apart from ½∫u².
func (g *Group) ownGain(j int, behind []int64) float64 {
	job := &g.jobs[j]
	return float64(job.Max-job.Min) * (float64(behind[j]) - float64(job.W)/2)
}

// lean sets the curve, the gains and the ceiling from the shares.
func (g *Group) lean(d *guide, behind []int64) {
	u, level, area, squares := float64(g.weight), 0.0, 0.0, 0.0
	d.ceiling = 0
	var size float64 // of the terms, for the margin
	for k, e := range g.events {
		j, width := int(e/2), g.levels[k]-level
		job := &g.jobs[j]
		w := float64(job.W)
		area, squares, level = area+u*width, squares+u*u*width, g.levels[k]
		if e%2 == 0 {
			size += float64(job.Max) * math.Abs(float64(behind[j]))
			d.ceiling += float64(job.Min)*(float64(behind[j])-w/2) - w*area
			d.gains[j], u = g.ownGain(j, behind)+w*area, u-w*(1-d.shares[j])
		} else {
			d.gains[j], u = d.gains[j]-w*area, u-w*d.shares[j]
			d.ceiling += max(0, d.gains[j])
		}
		d.curve[k] = u
	}
	d.ceiling += squares/2 + g.margin + size*g.roundoff()
}

// leanOneByOne gives each job in turn its best share, and returns the largest change.
func (g *Group) leanOneByOne(d *guide, behind []int64) (largest float64) {
	for j, span := range g.spans {
		w, gain := float64(g.jobs[j].W), g.ownGain(j, behind)
		if g.jobs[j].Max == g.jobs[j].Min {
			continue
		}
		for k := span[0]; k < span[1]; k++ {
			gain -= w * d.curve[k] * (g.levels[k+1] - g.levels[k])
		}
		change := max(-d.shares[j], min(1-d.shares[j], gain/w/float64(g.jobs[j].Max-g.jobs[j].Min)))
		for k := span[0]; k < span[1] && change != 0; k++ {
			d.curve[k] += w * change
		}
		d.shares[j], largest = d.shares[j]+change, max(largest, math.Abs(change))
	}
	return largest
}

// leanTogether moves all shares towards the sign of their gains, as far as that pays.
func (g *Group) leanTogether(d *guide) {
	towards := func(j int32) float64 {
		if d.gains[j] > 0 {
			return 1 - d.shares[j]
		}
		return -d.shares[j]
	}
	var slope, bend, u, level float64
	for k, e := range g.events {
		bend, level = bend+u*u*(g.levels[k]-level), g.levels[k]
		if change := towards(e / 2); e%2 == 0 {
			u, slope = u+float64(g.jobs[e/2].W)*change, slope+d.gains[e/2]*change
		} else {
			u -= float64(g.jobs[e/2].W) * change
		}
	}
	for j, step := 0, min(1, slope/max(bend, 1e-300)); j < len(d.shares); j++ {
		d.shares[j] += step * towards(int32(j))
	}
}

// rounded returns a scenario whose curve stays close to the guide's.
func (g *Group) rounded(d *guide) Scenario {
	s, u := make(Scenario, len(g.jobs)), float64(g.weight)
	for k, e := range g.events {
		j := e / 2
		if w := float64(g.jobs[j].W); e%2 == 0 {
			s[j] = d.shares[j] > 0.9 || d.shares[j] > 0.1 && u-w/2 < d.curve[k]
		}
		if s.has(e) {
			u -= float64(g.jobs[j].W)
		}
	}
	return s
}

// Judge finds the worst case of an order, given by each job's own weight and the weight behind it. It searches with ever wider beams, until it is exact, a
// scenario reaches enough, or the work or memory runs out.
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
