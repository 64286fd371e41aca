package takt

import "time"

// Status says how much is known after a solve.
type Status string

// The statuses.
const (
	Optimal    Status = "optimal"    // the schedule is proved best
	Feasible   Status = "feasible"   // there is a schedule, and a better one may exist
	Infeasible Status = "infeasible" // it is proved that no schedule meets the deadlines
	Unknown    Status = "unknown"    // no schedule was found within the limits
)

// StopReason says why a solve ended without a proof.
type StopReason string

// The reasons to stop.
const (
	TimeLimit   StopReason = "time-limit"   // Options.TimeLimit, or the context's deadline
	MemoryLimit StopReason = "memory-limit" // the search could do no more within Options.MemoryLimit
	Interrupted StopReason = "interrupted"  // the context was cancelled
	GapReached  StopReason = "gap"          // Options.Gap
	MethodEnded StopReason = "method-ended" // the method is a heuristic or a relaxation, and has run its course
)

// A Result is the outcome of Solve.
type Result struct {
	Class      string    // the problem in three-field notation, such as "1|rj,pj=p|ΣwjTj"
	Objective  Objective // as chosen, if the problem left it open
	Machines   int
	Preemptive bool

	Status  Status
	Stopped StopReason     // empty if Status is Optimal or Infeasible
	Value   int64          // of the schedule, if there is one
	Bound   int64          // no schedule costs less; equal to Value if Status is Optimal
	Jobs    []ScheduledJob // in the problem's order; nil if there is no schedule

	// If Status is Infeasible, Conflict names a small set of jobs that cannot all meet their
	// deadlines, and Reason says why.
	Conflict []string
	Reason   string
	// BoundReason says why no schedule ends before Bound, for the makespan on several machines. It is
	// empty if the reason is not a chain of jobs or a window with too much work.
	BoundReason string

	// Nodes counts the nodes of the published branch and bound, by level. Other methods leave it nil.
	Nodes []int64
	// Relaxation is set by the methods that solve an LP.
	Relaxation *Relaxation

	Method  string
	Elapsed time.Duration
}

// A Relaxation is the optimum of an LP, as an outside solver reports it in floating point.
type Relaxation struct {
	Value    float64 // in the units of Result.Value
	Integral bool    // whether the optimal point is
	Cuts     int     // how many had been added
}

// HasSchedule reports whether Value and Jobs hold a schedule.
func (r *Result) HasSchedule() bool { return r.Status == Optimal || r.Status == Feasible }

// Gap returns by what share of Value the schedule may miss the optimum. It is +Inf if there is
// no schedule, or if Value is 0 and Bound is below it.
func (r *Result) Gap() float64 {
	return Progress{HasSchedule: r.HasSchedule(), Value: r.Value, Bound: r.Bound}.Gap()
}

// A ScheduledJob says when and where one job runs.
type ScheduledJob struct {
	ID         string
	Start, End int64   // of the first piece and the last
	Pieces     []Piece // in order of time; several only if the job is interrupted
}

// A Piece is a stretch of time in which a machine works on a job. Machines count from 1.
type Piece struct {
	Machine    int
	Start, End int64
}
