package takt

import (
	"errors"
	"math"
	"runtime"
	"time"
)

// DefaultMemoryLimit is the memory limit when Options gives none.
const DefaultMemoryLimit = 2 << 30

// Options says how to solve. The zero value searches on all cores until it has a proof.
type Options struct {
	// TimeLimit ends the search, as the context does. 0 means none.
	TimeLimit time.Duration
	// MemoryLimit is the number of bytes that the solve may hold. 0 means DefaultMemoryLimit.
	// Go's collector may keep as much again in garbage, unless the program also calls
	// [runtime/debug.SetMemoryLimit].
	MemoryLimit int64
	// Threads is the most cores to use. 0 means all.
	Threads int
	// Method names an engine. The empty name and "auto" choose the best one for the problem.
	Method string
	// Gap ends the search once Result.Gap is no more than this: 0.01 is 1%. 0 asks for a proof.
	Gap float64
	// Start is an earlier schedule to begin from. Only its order counts, so jobs may have been
	// added, removed or changed since.
	Start []ScheduledJob
	// Progress, unless nil, is called whenever the schedule or the bound improves. The calls do not
	// overlap, but may come from any goroutine, and the search waits for them.
	Progress func(Progress)
}

// Progress is the state of a running solve.
type Progress struct {
	Objective    Objective
	HasSchedule  bool
	Value, Bound int64 // as in Result
	Elapsed      time.Duration
}

// Gap is as in Result.
func (p Progress) Gap() float64 {
	switch {
	case !p.HasSchedule:
		return math.Inf(1)
	case p.Bound >= p.Value:
		return 0
	}
	return float64(p.Value-p.Bound) / math.Abs(float64(p.Value))
}

func (o Options) withDefaults() (Options, error) {
	if o.TimeLimit < 0 || o.MemoryLimit < 0 || o.Threads < 0 || o.Gap < 0 || math.IsNaN(o.Gap) {
		return o, errors.New("takt: TimeLimit, MemoryLimit, Threads and Gap cannot be negative")
	}
	if o.MemoryLimit == 0 {
		o.MemoryLimit = DefaultMemoryLimit
	}
	if cores := runtime.GOMAXPROCS(0); o.Threads == 0 || o.Threads > cores {
		o.Threads = cores
	}
	return o, nil
}
