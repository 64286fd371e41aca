package search

import (
	"sync"
	"sync/atomic"
)

// Parallel calls task(0) to task(count−1) on at most the given number of goroutines, and waits.
// A panic in a task comes back in the caller's goroutine.
func Parallel(threads, count int, task func(i int)) {
	if threads <= 1 || count <= 1 {
		for i := range count {
			task(i)
		}
		return
	}
	var (
		next    atomic.Int64
		failure atomic.Pointer[any]
		workers sync.WaitGroup
	)
	work := func() {
		defer func() {
			if cause := recover(); cause != nil {
				failure.Store(&cause)
			}
		}()
		for i := next.Add(1); i <= int64(count) && failure.Load() == nil; i = next.Add(1) {
			task(int(i - 1))
		}
	}
	for range min(threads, count) - 1 {
		workers.Go(work)
	}
	work()
	workers.Wait()
	if cause := failure.Load(); cause != nil {
		panic(*cause)
	}
}
