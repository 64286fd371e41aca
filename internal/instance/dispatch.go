package instance

// Dispatch returns the order in which the jobs start if no machine idles by choice, and each takes
// the ready job with the lowest key.
func (in *Instance) Dispatch(key func(j int) int64) []int {
	n := len(in.Jobs)
	readyAt, waiting := make([]Time, n), in.Graph.InDegrees(n)
	var future, ready Heap
	for j, job := range in.Jobs {
		if readyAt[j] = job.R; waiting[j] == 0 {
			future.Push(job.R, j)
		}
	}
	order, machines := make([]int, 0, n), make(Heap, in.Machines)
	finish := func(j int, end Time) {
		order = append(order, j)
		for _, s := range in.Graph.Succs(j) {
			readyAt[s] = max(readyAt[s], end)
			if waiting[s]--; waiting[s] == 0 {
				future.Push(readyAt[s], int(s))
			}
		}
	}
	for now := Time(0); len(order) < n; {
		if now = max(now, machines[0].Key); len(ready) == 0 {
			now = max(now, future[0].Key)
		}
		for len(future) > 0 && future[0].Key <= now {
			if e := future.Pop(); in.Jobs[e.Index].P == 0 {
				finish(e.Index, e.Key)
			} else {
				ready.Push(key(e.Index), e.Index)
			}
		}
		if len(ready) > 0 {
			j := ready.Pop().Index
			machines.ReplaceFirst(now+in.Jobs[j].P, 0)
			finish(j, now+in.Jobs[j].P)
		}
	}
	return order
}
