package equalpmtn

import (
	"cmp"
	"slices"

	"github.com/takt/takt/internal/instance"
)

// A block is an instance in which the machine never idles, cut into cells of time.
//
// Every piece of an optimal schedule starts and ends at a release plus a multiple of p. Cells lie
// between such times, so a job takes exactly one cell of each residue, and the number of cells
// does not depend on the time unit.
type block struct {
	jobs     []job            // heaviest first; the earlier release first among equals
	arrivals []int            // jobs by first cell; no two share one
	ideal    []instance.Piece // the schedule that always runs the heaviest job
	residues int              // cells in any stretch of length p
	offsets  []instance.Time  // where they begin within it, from 0
	times    []instance.Time  // where each cell begins, and where the last ends
	start, p instance.Time
	constant int64 // the value of a schedule, less Σ weight·(completion − times[first] − p)
}

type job struct {
	index      int // in the instance
	weight     int64
	first      int  // the first cell in which it may run
	interrupts bool // whether it may displace a running job there
}

// newBlock orders the jobs and finds the residues. It leaves the cells to cutCells, because
// there may be too many.
func newBlock(in *instance.Instance) *block {
	order := instance.Identity(len(in.Jobs))
	slices.SortFunc(order, func(a, b int) int {
		x, y := in.Jobs[a], in.Jobs[b]
		return cmp.Or(cmp.Compare(y.W, x.W), cmp.Compare(x.R, y.R), a-b)
	})
	b := &block{jobs: make([]job, len(order)), p: in.Jobs[0].P}
	rank := instance.Ranks(order)
	in.RunByPriority(order, func(piece instance.Piece) {
		piece.Job = rank[piece.Job]
		b.ideal = append(b.ideal, piece)
	})
	b.start = b.ideal[0].Start
	for k, j := range order {
		b.jobs[k] = job{index: j, weight: in.Jobs[j].W}
	}
	for _, piece := range b.ideal {
		if job := &b.jobs[piece.Job]; piece.Start == in.Jobs[job.index].R {
			job.interrupts = true
			b.offsets = append(b.offsets, (piece.Start-b.start)%b.p)
		}
	}
	slices.Sort(b.offsets)
	b.offsets = slices.Compact(b.offsets)
	b.residues = len(b.offsets)
	return b
}

func (b *block) cells() int { return len(b.jobs) * b.residues }

func (b *block) totalWeight() (total int64) {
	for _, job := range b.jobs {
		total += job.weight
	}
	return total
}

// cutCells lays out the cells and each job's first one. A job never starts while a heavier one
// is unfinished, and no schedule clears the heavier ones sooner than the ideal schedule does.
func (b *block) cutCells(in *instance.Instance) {
	b.times = make([]instance.Time, b.cells()+1)
	for c := range b.times {
		b.times[c] = instance.Time(c/b.residues)*b.p + b.offsets[c%b.residues]
	}
	for _, piece := range slices.Backward(b.ideal) {
		b.jobs[piece.Job].first = b.cellAt(piece.Start)
	}
	firsts := make([]int64, len(b.jobs))
	for j, job := range b.jobs {
		firsts[j] = int64(job.first)
		b.constant += in.Cost(job.index, b.start+b.times[job.first]+b.p)
	}
	b.arrivals = instance.SortedBy(firsts)
}

// cellAt returns the cell that begins at time t of the instance.
func (b *block) cellAt(t instance.Time) int {
	residue, _ := slices.BinarySearch(b.offsets, (t-b.start)%b.p)
	return int((t-b.start)/b.p)*b.residues + residue
}

// order turns places in b.jobs into the instance's job numbers.
func (b *block) order(ranks []int) []int {
	for k, rank := range ranks {
		ranks[k] = b.jobs[rank].index
	}
	return ranks
}
