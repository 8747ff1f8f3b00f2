package hashing

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// With fewer tasks than this, starting goroutines costs more than it saves.
const minParallelTasks = 4

func taskCount(items, perTask int) int { return (items + perTask - 1) / perTask }

// inParallel calls run once for each range of perTask items, and returns when all calls have.
// If one panics or ends its goroutine, the caller does the same, once the others have stopped.
func inParallel(items, perTask int, run func(task, from, to int)) {
	tasks := taskCount(items, perTask)
	var next atomic.Int64
	work := func() {
		defer next.Store(int64(tasks)) // after a panic, the others need not go on
		for task := int(next.Add(1)) - 1; task < tasks; task = int(next.Add(1)) - 1 {
			run(task, task*perTask, min((task+1)*perTask, items))
		}
	}
	if tasks < minParallelTasks {
		work()
		return
	}
	var helpers crew
	for range min(runtime.GOMAXPROCS(0), tasks) - 1 {
		helpers.start(work)
	}
	defer helpers.running.Wait()
	work()
	helpers.finish()
}

// crew is goroutines that work for one caller.
type crew struct {
	running sync.WaitGroup
	failure atomic.Pointer[func()] // repeats the way in which one of them ended
}

func (c *crew) start(work func()) {
	c.running.Go(func() {
		returned := false
		defer func() {
			if problem := recover(); problem != nil {
				c.failure.Store(new(func() { panic(problem) }))
			} else if !returned {
				c.failure.Store(new(runtime.Goexit))
			}
		}()
		work()
		returned = true
	})
}

func (c *crew) finish() {
	c.running.Wait()
	if repeat := c.failure.Load(); repeat != nil {
		(*repeat)()
	}
}
