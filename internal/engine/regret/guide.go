package regret

import (
	"math"
	"slices"

	"github.com/takt/takt/internal/instance"
)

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
