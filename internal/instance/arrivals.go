package instance

// Arrivals yields the jobs in the order in which they become ready: released, and with all
// predecessors finished.
type Arrivals struct {
	in      *Instance
	sources []Entry // the jobs without predecessors, by release
	later   Heap
	readyAt []Time
	waiting []int32
}

// Arrivals begins with no job finished.
func (in *Instance) Arrivals() *Arrivals {
	a := &Arrivals{in: in, sources: make([]Entry, 0, len(in.Jobs))}
	if in.Graph != nil {
		a.readyAt, a.waiting = make([]Time, len(in.Jobs)), in.Graph.InDegrees(len(in.Jobs))
	}
	for j, job := range in.Jobs {
		if len(in.Graph.Preds(j)) == 0 {
			a.sources = append(a.sources, Entry{job.R, j})
		}
	}
	a.sources = sortEntries(a.sources)
	return a
}

// Next returns when the next job is ready, or Never if none is before another finishes.
func (a *Arrivals) Next() Time {
	next := Time(Never)
	if len(a.sources) > 0 {
		next = a.sources[0].Key
	}
	if len(a.later) > 0 {
		next = min(next, a.later[0].Key)
	}
	return next
}

// Take removes the next job, and returns it with the time at which it is ready.
func (a *Arrivals) Take() (job int, ready Time) {
	var e Entry
	if len(a.sources) == 0 || len(a.later) > 0 && a.later[0].before(a.sources[0]) {
		e = a.later.Pop()
	} else {
		e, a.sources = a.sources[0], a.sources[1:]
	}
	return e.Index, e.Key
}

// Finish records that job j completes at the given time.
func (a *Arrivals) Finish(j int, end Time) {
	for _, s := range a.in.Graph.Succs(j) {
		a.readyAt[s] = max(a.readyAt[s], end)
		if a.waiting[s]--; a.waiting[s] == 0 {
			a.later.Push(max(a.readyAt[s], a.in.Jobs[s].R), int(s))
		}
	}
}

// Dispatch returns the order in which the jobs start if no machine idles by choice, and each takes
// the ready job with the lowest key.
func (in *Instance) Dispatch(key func(j int) int64) []int {
	arrivals, order := in.Arrivals(), make([]int, 0, len(in.Jobs))
	ready, machines := make(Heap, 0, min(len(in.Jobs), 256)), make(Heap, in.Machines)
	for now := Time(0); len(order) < len(in.Jobs); {
		if now = max(now, machines[0].Key); len(ready) == 0 {
			now = max(now, arrivals.Next())
		}
		for arrivals.Next() <= now {
			if j, at := arrivals.Take(); in.Jobs[j].P == 0 {
				order = append(order, j)
				arrivals.Finish(j, at)
			} else {
				ready.Push(key(j), j)
			}
		}
		if len(ready) > 0 {
			j := ready.Pop().Index
			order = append(order, j)
			machines.ReplaceFirst(now+in.Jobs[j].P, 0)
			arrivals.Finish(j, now+in.Jobs[j].P)
		}
	}
	return order
}
