// Package tardiness holds the published methods for 1|r_j, p_j=p|Σw_jT_j, written to be read beside
// the paper. They are far slower than the default engine.
package tardiness

import (
	"fmt"
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// A Method is one of the paper's algorithms.
type Method struct {
	Name, Complexity, Exact string

	maxJobs int
	anySum  bool // it takes weighted late jobs too
	run     func(*run)
}

// A run is one method at work.
type run struct {
	*instance.Instance
	rep       *search.Reporter
	p         instance.Time
	nodes     []int64
	exhausted bool // the memory ran out
}

const whenAgreeable = "if heavier jobs are due no later"

// Methods lists them all.
var Methods = []Method{
	{"subset-dp", "O(n³2ⁿ)", "yes", 63, true, (*run).subsetDP},
	{"anchors", "O(n³2ⁿ)", "yes", 2000, true, (*run).anchors},
	{"assignment", "O(n³)", "if the releases differ by multiples of p", 20000, true, (*run).assignment},
	{"baptiste", "O(n⁷)", whenAgreeable, 200, false, (*run).baptiste},
	{"baptiste-plus-one", "O(n⁹)", whenAgreeable + ", but for one", 200, false, (*run).baptistePlusOne},
	{"branch-and-bound", "exponential", "yes", 200, false, func(r *run) { r.branchAndBound(true) }},
	{"branch-and-bound-plain", "exponential; no Property 1", "yes", 200, false, func(r *run) { r.branchAndBound(false) }},
	{"left-shift", "O(n³) a step", "no", 20000, true, func(r *run) { r.descend(leftShift) }},
	{"right-shift", "O(n³) a step", "no", 20000, true, func(r *run) { r.descend(rightShift) }},
	{"swap", "O(n³) a step", "no", 20000, true, func(r *run) { r.descend(swap) }},
	{"local-search", "O(n³) a step", "no", 20000, true, func(r *run) { r.descend(leftShift, rightShift, swap) }},
	{"joint-left-shift", "O(n⁴) a step", "no", 200, true, (*run).shiftLateJobs},
	{"round-down", "O(n³)", "no", 20000, true, (*run).roundDown},
	{"round-nearest", "O(n³)", "no", 20000, true, (*run).roundNearest},
}

// Problems names what the method solves.
func (m Method) Problems() string {
	if m.anySum {
		return "1|rj,pj=p|any sum"
	}
	return "1|rj,pj=p|ΣwjTj, ΣwjCj"
}

// Lacks returns what the instance lacks for the method, or "".
func (m Method) Lacks(in *instance.Instance) string {
	switch {
	case in.Machines > 1 || in.Preemptive:
		return "one machine without preemption"
	case in.Graph != nil || in.HasDeadlines():
		return "no precedence and no deadlines"
	case !in.EqualDurations() || len(in.Jobs) > 0 && in.Jobs[0].P == 0:
		return "equal durations above 0"
	case in.Objective == instance.Lateness:
		return "a weighted objective"
	case in.Objective == instance.Late && !m.anySum:
		return "weighted tardiness or weighted completion"
	case len(in.Jobs) > m.maxJobs:
		return fmt.Sprintf("at most %d jobs", m.maxJobs)
	}
	return ""
}

// Run starts from the reporter's schedule, or else from the jobs as listed. It returns the nodes by
// level if the method counts them, and whether it had the memory to run its course.
func (m Method) Run(in *instance.Instance, rep *search.Reporter) (nodes []int64, ended bool) {
	if rep.Best() == nil {
		rep.Offer(in.Schedule(instance.Identity(len(in.Jobs))))
	}
	if rep.Raise(in.EarliestValue()); len(in.Jobs) == 0 {
		return nil, true
	}
	r := &run{Instance: in, rep: rep, p: in.Jobs[0].P}
	m.run(r)
	return r.nodes, !r.exhausted
}

func (r *run) stopped() bool { return r.exhausted || r.rep.Stop() }

// prove records that the method was exact for this instance, if it ran to its end.
func (r *run) prove() {
	if !r.stopped() {
		r.rep.Prove()
	}
}

// offer offers the schedule of an order just as it is.
func (r *run) offer(order []int) int64 { return r.rep.Offer(r.Schedule(order)) }

// theta returns the paper's set Θ of possible starts, rising.
func (r *run) theta() (times []instance.Time) {
	for _, job := range r.Jobs {
		for k := range instance.Time(len(r.Jobs)) {
			times = append(times, job.R+k*r.p)
		}
	}
	slices.Sort(times)
	return slices.Compact(times)
}

// bytesPerEntry is what one entry of a dynamic program's map takes, at worst.
const bytesPerEntry = 128

// room reports whether a map may grow beyond its size.
func (r *run) room(entries int) bool {
	r.exhausted = r.exhausted || int64(entries)*bytesPerEntry > r.rep.Memory
	return !r.stopped()
}
