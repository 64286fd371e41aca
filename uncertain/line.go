package uncertain

import (
	"iter"
	"math"
	"slices"

	"github.com/takt/takt/internal/instance"
)

// A line lays the jobs out by level, which is duration over weight. A job without weight lies at
// infinity. Fixed jobs of one level are glued into a block; every other job is a block of its own.
// One block dominates another exactly when it closes before the other opens.
type line struct {
	members []int   // the jobs, block after block
	blocks  []block // in the order in which they open
	events  []event
	parts   []part
}

type block struct{ first, end, opens, closes int32 } // its members and its events

// An event is twice a block's number, and one more where it closes.
type event int32

func (e event) block() int   { return int(e / 2) }
func (e event) closes() bool { return e%2 == 1 }

// A part is a run of blocks that dominates all later ones and cannot be cut further. Its events
// are those from 2·first to 2·end.
type part struct{ first, end int }

func isPoint(job Job) bool { return job.Min == job.Max || job.Weight == 0 }

// level returns an end of a job's interval as a duration and a weight.
func level(job Job, upper bool) instance.Job {
	switch {
	case job.Weight == 0:
		return instance.Job{P: 1}
	case upper:
		return instance.Job{P: job.Max, W: job.Weight}
	}
	return instance.Job{P: job.Min, W: job.Weight}
}

// sortedEnds returns the jobs' ends by level, as 2j for a lower end or a point and 2j+1 for an upper
// end. At one level upper ends come first and lower ends last, since touching intervals are in order.
func sortedEnds(jobs []Job) []int {
	ends, keys := make([]int, 0, 2*len(jobs)), make([]int64, 0, 2*len(jobs))
	for _, kind := range [...]struct{ point, upper bool }{{false, true}, {true, false}, {false, false}} {
		for j, job := range jobs {
			if l := level(job, kind.upper); isPoint(job) == kind.point {
				ends, keys = append(ends, 2*j), append(keys, int64(math.Float64bits(float64(l.P)/float64(l.W))))
				if kind.upper {
					ends[len(ends)-1]++
				}
			}
		}
	}
	order := instance.SortedBy(keys)
	exactly := func(a, b int) int {
		return instance.CompareRatios(level(jobs[ends[a]/2], ends[a]%2 == 1), level(jobs[ends[b]/2], ends[b]%2 == 1))
	}
	// Division rounds monotonically, so only equal keys can be out of order.
	for from, to := 0, 0; from < len(order); from = to {
		for to < len(order) && keys[order[to]] == keys[order[from]] {
			to++
		}
		if run := order[from:to]; !slices.IsSortedFunc(run, exactly) {
			slices.SortStableFunc(run, exactly)
		}
	}
	for k, i := range order {
		order[k] = ends[i]
	}
	return order
}

func newLine(jobs []Job) line {
	n := len(jobs)
	l := line{members: make([]int, 0, n), blocks: make([]block, 0, n), events: make([]event, 0, 2*n)}
	blockOf, open, begin := make([]int32, n), 0, 0
	closeBlock := func(b int32) {
		l.blocks[b].closes, l.events = int32(len(l.events)), append(l.events, event(2*b+1))
		if open--; open == 0 {
			l.parts, begin = append(l.parts, part{begin, len(l.blocks)}), len(l.blocks)
		}
	}
	previous := -1 // the job of the last end, if that was a point
	for _, end := range sortedEnds(jobs) {
		j, point := end/2, false
		switch {
		case end%2 == 1:
			closeBlock(blockOf[j])
		case previous >= 0 && isPoint(jobs[j]) && instance.CompareRatios(level(jobs[previous], false), level(jobs[j], false)) == 0:
			l.members, point = append(l.members, j), true
			l.blocks[len(l.blocks)-1].end++
		default:
			b, at := int32(len(l.blocks)), int32(len(l.members))
			l.blocks = append(l.blocks, block{first: at, end: at + 1, opens: int32(len(l.events))})
			l.members, l.events, blockOf[j], open = append(l.members, j), append(l.events, event(2*b)), b, open+1
			if point = isPoint(jobs[j]); point {
				closeBlock(b)
			}
		}
		if previous = -1; point {
			previous = j
		}
	}
	return l
}

func (l *line) jobsOf(first, end int) []int {
	return l.members[l.blocks[first].first:l.blocks[end-1].end]
}

// Groups returns the groups of jobs whose order is in doubt, from the first to run to the last.
// Every other job has its place in all scenarios.
func (a *Analysis) Groups() (groups [][]string) {
	for _, p := range a.parts {
		if p.end-p.first > 1 {
			groups = append(groups, a.ids(a.jobsOf(p.first, p.end)))
		}
	}
	return groups
}

// Next returns the jobs that are the best first one in some scenario. If safe is true, any of them
// is best in every scenario.
func (a *Analysis) Next() (ids []string, safe bool) {
	if len(a.jobs) == 0 {
		return nil, true
	}
	count := slices.IndexFunc(a.events, event.closes)
	return a.ids(a.jobsOf(0, count)), count == 1
}

// covers yields each block with the range of blocks that it dominates directly: those that open
// after it closes, and before any of them closes.
func (l *line) covers() iter.Seq2[int, part] {
	return func(yield func(int, part) bool) {
		opened := make([]int32, len(l.events)+1) // before each event
		for k, e := range l.events {
			opened[k+1] = opened[k] + 1 - int32(e%2)
		}
		soonest := make([]int32, len(l.blocks)+1) // the first close from each block on
		soonest[len(l.blocks)] = int32(len(l.events))
		for b, blk := range slices.Backward(l.blocks) {
			soonest[b] = min(soonest[b+1], blk.closes)
		}
		for b, blk := range l.blocks {
			if first := opened[blk.closes]; !yield(b, part{int(first), int(opened[soonest[first]])}) {
				return
			}
		}
	}
}

// Dominance yields the transitive reduction of the dominance order. One job dominates another if
// its weight over its longest duration is no less than the other's over its shortest. Of two fixed
// jobs with the same ratio, the one listed first dominates.
func (a *Analysis) Dominance() iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		for b, later := range a.covers() {
			jobs := a.jobsOf(b, b+1)
			for k, j := range jobs[1:] {
				if !yield(a.jobs[jobs[k]].ID, a.jobs[j].ID) {
					return
				}
			}
			for _, next := range a.blocks[later.first:later.end] {
				if !yield(a.jobs[jobs[len(jobs)-1]].ID, a.jobs[a.members[next.first]].ID) {
					return
				}
			}
		}
	}
}

// DominanceCount returns the number of pairs that Dominance yields, in O(n).
func (a *Analysis) DominanceCount() int64 {
	count := int64(len(a.jobs) - len(a.blocks))
	for _, later := range a.covers() {
		count += int64(later.end - later.first)
	}
	return count
}
