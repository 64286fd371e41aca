package search

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// A batch is a numbered set of tasks, each of which goes to the first goroutine that asks.
type batch struct {
	task        func(i int)
	count       int64
	taken, done atomic.Int64
	failure     atomic.Pointer[any] // the cause of a panic
}

// work runs tasks until none is left to take, and reports whether there were any.
func (b *batch) work() (worked bool) {
	for b.taken.Load() < b.count {
		if i := b.taken.Add(1) - 1; i < b.count {
			b.run(int(i))
			worked = true
		}
	}
	return worked
}

func (b *batch) run(i int) {
	defer func() {
		if cause := recover(); cause != nil {
			b.failure.Store(new(cause))
		}
		b.done.Add(1)
	}()
	if b.failure.Load() == nil {
		b.task(i)
	}
}

func (b *batch) passOnPanic() {
	if cause := b.failure.Load(); cause != nil {
		panic(*cause)
	}
}

// Parallel begins task(0) to task(count−1) in order, on at most the given number of goroutines, and
// waits. A panic in a task comes back in the caller's goroutine.
func Parallel(threads, count int, task func(i int)) {
	if threads <= 1 || count <= 1 {
		for i := range count {
			task(i)
		}
		return
	}
	b := &batch{task: task, count: int64(count)}
	var workers sync.WaitGroup
	for range min(threads, count) - 1 {
		workers.Go(func() { b.work() })
	}
	b.work()
	workers.Wait()
	b.passOnPanic()
}

// A crew is goroutines that watch for the next batch without sleeping, because waking a thread
// takes longer than a short task. Each ends when it has seen none for a while.
type crew struct {
	latest atomic.Pointer[batch]
	awake  atomic.Int64
}

// patience is how often a goroutine looks before it gives way: some tenths of a millisecond.
const patience = 400_000

func (c *crew) watch() {
	defer c.awake.Add(-1)
	for looks := 0; looks < patience; looks++ {
		if b := c.latest.Load(); b.taken.Load() < b.count && b.work() {
			looks = 0
		}
	}
}

// Share is Parallel for tasks of some microseconds that come one batch after another. It uses the
// threads that a Helper leaves free. Only the engine's own goroutine may call it, and the tasks must
// not call Spend.
func (r *Reporter) Share(count int, task func(i int)) {
	threads := r.Threads
	if r.Rivals != nil {
		threads /= max(1, int(r.Rivals.Load()))
	}
	spare := int64(min(threads-int(r.helping.Load()), count) - 1)
	if spare <= 0 {
		Parallel(1, count, task)
		return
	}
	b := &batch{task: task, count: int64(count)}
	b.taken.Store(1) // The first task stays with the caller, and so in its cache.
	r.crew.latest.Store(b)
	for r.crew.awake.Load() < spare {
		r.crew.awake.Add(1)
		go r.crew.watch()
	}
	b.run(0)
	b.work()
	for looks := 0; b.done.Load() < b.count; looks++ {
		if looks > patience {
			runtime.Gosched()
		}
	}
	b.passOnPanic()
}

// Apart returns a slice that shares no cache line with other data, for one thread's scratch.
func Apart[T any](n int) []T { return make([]T, n+32)[16:][:n] }
