package takt

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// A Report is the verdict on a schedule.
type Report struct {
	Objective  Objective   // as chosen, if the problem left it open
	Value      int64       // what the schedule costs, if it is valid
	Violations []Violation // by job, in the problem's order
}

// Valid reports whether the schedule breaks no rule.
func (r *Report) Valid() bool { return len(r.Violations) == 0 }

// A Violation is one rule that one job breaks.
type Violation struct {
	ID      string
	Message string // continues a sentence that begins with the job
}

func (v Violation) String() string { return fmt.Sprintf("job %q %s", v.ID, v.Message) }

// Check says whether a schedule is valid for a problem, and what it costs. The scheduled jobs may
// come in any order, and each needs its Pieces. An error means that the problem itself is bad.
//
// The checker shares no code with the engines.
func Check(problem Problem, schedule []ScheduledJob) (*Report, error) {
	p, err := validate(problem)
	if err != nil {
		return nil, err
	}
	return p.check(schedule), nil
}

// maxScheduleTime is far beyond any sensible schedule, and small enough to add and subtract.
const maxScheduleTime = 1e18

type checker struct {
	*validProblem
	runs   []run
	spans  []span // by job
	faults []fault
}

// A run is a piece with its job.
type run struct {
	Piece
	job int
}

type span struct {
	start, end   int64
	listed, read bool // the schedule names the job; its times are of use
}

type fault struct {
	job int
	Violation
}

func (c *checker) fail(j int, format string, args ...any) {
	c.faults = append(c.faults, fault{j, Violation{c.id(j), fmt.Sprintf(format, args...)}})
}

func (p *validProblem) check(schedule []ScheduledJob) *Report {
	c := &checker{validProblem: p, spans: make([]span, len(p.Jobs)), runs: make([]run, 0, len(schedule))}
	for k, s := range schedule {
		j, known := k, k < len(p.Jobs) && p.Jobs[k].ID == s.ID && s.ID != ""
		if !known {
			j, known = p.places[s.ID]
		}
		switch {
		case !known:
			c.faults = append(c.faults, fault{len(p.Jobs), Violation{s.ID, "is in the schedule, but not among the jobs"}})
		case c.spans[j].listed:
			c.fail(j, "is in the schedule more than once")
		default:
			c.spans[j].listed = true
			c.checkPieces(j, s)
		}
	}
	for j := range p.Jobs {
		c.checkTimes(j)
	}
	c.checkMachines()
	report := &Report{Objective: p.Objective}
	if len(c.faults) == 0 {
		report.Value = c.value()
	}
	slices.SortStableFunc(c.faults, func(a, b fault) int { return a.job - b.job })
	for _, f := range c.faults {
		report.Violations = append(report.Violations, f.Violation)
	}
	return report
}

// checkPieces checks a job's pieces on their own, and records them.
func (c *checker) checkPieces(j int, s ScheduledJob) {
	if len(s.Pieces) == 0 {
		c.fail(j, "has no pieces")
		return
	}
	t, pieces := c.Units.Moment, s.Pieces
	if len(pieces) > 1 {
		pieces = slices.SortedFunc(slices.Values(pieces), func(a, b Piece) int {
			return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
		})
	}
	first := pieces[0]
	end, work, broken := first.Start, int64(0), false
	for _, piece := range pieces {
		if piece.Start < -maxScheduleTime || piece.End > maxScheduleTime {
			c.fail(j, "has a time beyond the limit of %s", t(maxScheduleTime))
			return
		}
		if piece.End < piece.Start {
			c.fail(j, "has a piece that ends at %s, before it starts at %s", t(piece.End), t(piece.Start))
			return
		}
		if piece.Start < end {
			c.fail(j, "has two pieces at once at %s", t(piece.Start))
			return
		}
		if piece.Machine < 1 || piece.Machine > c.Machines {
			c.fail(j, "is on machine %d, but the machines are numbered 1 to %d", piece.Machine, c.Machines)
		} else if piece.Start < piece.End {
			c.runs = append(c.runs, run{piece, j})
		}
		broken = broken || piece.Start > end || piece.Machine != first.Machine
		end, work = piece.End, work+piece.End-piece.Start
	}
	c.spans[j] = span{first.Start, end, true, true}
	if broken && !c.Preemptive {
		c.fail(j, "is interrupted, but the problem is not preemptive")
	}
	if work != c.Jobs[j].Duration {
		c.fail(j, "runs for %s, but its duration is %s", c.Units.Time(work), c.Units.Time(c.Jobs[j].Duration))
	}
	if s.Start != first.Start || s.End != end {
		c.fail(j, "is said to run from %s to %s, but its pieces run from %s to %s", t(s.Start), t(s.End), t(first.Start), t(end))
	}
}

// checkTimes checks a job against its release, its deadline and its predecessors.
func (c *checker) checkTimes(j int) {
	t, job, s := c.Units.Moment, &c.Jobs[j], c.spans[j]
	if !s.listed {
		c.fail(j, "is missing from the schedule")
	}
	if !s.read {
		return
	}
	if s.start < job.Release {
		c.fail(j, "starts at %s, before its release at %s", t(s.start), t(job.Release))
	}
	if job.Deadline.set && s.end > job.Deadline.time {
		c.fail(j, "ends at %s, after its deadline at %s", t(s.end), t(job.Deadline.time))
	}
	for _, id := range job.After {
		if before := c.spans[c.places[id]]; before.read && s.start < before.end {
			c.fail(j, "starts at %s, before %q ends at %s", t(s.start), id, t(before.end))
		}
	}
}

// checkMachines blames each piece that starts while its machine is busy.
func (c *checker) checkMachines() {
	slices.SortFunc(c.runs, func(a, b run) int {
		if a.Machine != b.Machine {
			return a.Machine - b.Machine
		}
		return cmp.Or(cmp.Compare(a.Start, b.Start), a.job-b.job)
	})
	var busy run // the piece on this machine that ends last, so far
	for _, r := range c.runs {
		if r.Machine == busy.Machine && r.Start < busy.End {
			c.fail(r.job, "overlaps %q on machine %d, from %s to %s",
				c.id(busy.job), r.Machine, c.Units.Moment(r.Start), c.Units.Moment(min(r.End, busy.End)))
		}
		if r.Machine != busy.Machine || r.End > busy.End {
			busy = r
		}
	}
}

// value returns the cost of a schedule that has passed all other checks.
func (c *checker) value() int64 {
	var total int64
	counted := false
	for j, job := range c.Jobs {
		amount := c.spans[j].end
		if c.Objective.general() != WeightedCompletion && c.Objective != Makespan {
			if !job.Due.set {
				continue
			}
			amount -= job.Due.time
		}
		if !c.Objective.weighted() {
			if !counted || amount > total {
				total, counted = amount, true
			}
			continue
		}
		if amount = max(amount, 0); c.Objective.general() == WeightedLate {
			amount = min(amount, 1)
		}
		if amount > 0 && c.weight(j) > (math.MaxInt64-total)/amount {
			c.fail(j, "ends so late that the cost is beyond the limit of %s", c.Units.Value(c.Objective, math.MaxInt64))
			return 0
		}
		total += c.weight(j) * amount
	}
	return total
}
