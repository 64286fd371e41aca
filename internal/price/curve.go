package price

import (
	"slices"

	"github.com/takt/takt/internal/instance"
)

// A Curve gives a job's least cost, prices included, if it cannot complete before some time.
type Curve struct {
	job    int
	table  *Table
	ends   []instance.Time // the cost is linear between these
	points []point
}

type point struct {
	cost, slope int64
	later       int64 // the least cost at the points after this one
}

// BytesPerBucket is what a Curve needs for each bucket of its table.
const BytesPerBucket = 96

// Buckets returns the number of buckets.
func (t *Table) Buckets() int { return t.buckets }

// Curve returns the curve of job j.
func (t *Table) Curve(j int) Curve {
	c := Curve{job: j, table: t}
	visit := func(end instance.Time, cost int64) bool {
		c.ends, c.points = append(c.ends, end), append(c.points, point{cost: cost})
		return true
	}
	if t.in.Preemptive {
		t.walkPieces(j, visit)
	} else {
		t.walk(j, visit)
	}
	later := int64(2 * instance.Never)
	for i := len(c.ends) - 1; i >= 0; i-- {
		p := &c.points[i]
		if i+1 < len(c.ends) {
			p.slope = (c.points[i+1].cost - p.cost) / (c.ends[i+1] - c.ends[i])
		}
		p.later, later = later, min(later, p.cost)
	}
	return c
}

// walk visits each completion of job j at which its cost without preemption may change its slope.
func (t *Table) walk(j int, visit func(end instance.Time, cost int64) bool) {
	job, last := &t.in.Jobs[j], t.latest(j)
	for end := job.R + job.P; visit(end, t.cost(j, end)) && end < last; {
		next := last
		for _, c := range [...]instance.Time{job.D, job.D + 1, t.edge(t.bucket(end) + 1), t.edge(t.bucket(end-job.P)+1) + job.P} {
			if c > end {
				next = min(next, c)
			}
		}
		end = next
	}
}

// From returns the job's least cost if it completes at the given time or later. The time must not
// be after the job's deadline.
func (c *Curve) From(end instance.Time) int64 {
	if end <= c.table.Ends[c.job] {
		return c.table.Costs[c.job]
	}
	i, exact := slices.BinarySearch(c.ends, end)
	if !exact {
		i--
	}
	p := &c.points[i]
	if i+1 == len(c.ends) { // Time is free from here on.
		in := c.table.in
		return p.cost + c.table.Scale.Up(in.Cost(c.job, end)-in.Cost(c.job, c.ends[i]))
	}
	return min(p.cost+p.slope*(end-c.ends[i]), p.later)
}

// Excess returns by how much the bound rises if job j runs without a break until end.
func (t *Table) Excess(j int, end instance.Time) int64 { return t.cost(j, end) - t.Costs[j] }

// Window returns a range that holds all completions of job j with an Excess up to room.
func (t *Table) Window(j int, room int64) (first, last instance.Time) {
	first, last = instance.Never, -1
	previous, within := t.in.Jobs[j].R+t.in.Jobs[j].P, false
	t.walk(j, func(end instance.Time, cost int64) bool {
		if within {
			last = end
		}
		if within = cost-t.Costs[j] <= room; within {
			first = min(first, previous)
		}
		previous = end
		return true
	})
	if within {
		last = t.in.Jobs[j].Deadline
	}
	return first, last
}
