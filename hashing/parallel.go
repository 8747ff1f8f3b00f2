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
func inParallel(items, perTask int, run func(task, from, to int)) {
	tasks := taskCount(items, perTask)
	var next atomic.Int64
	work := func() {
		for task := int(next.Add(1)) - 1; task < tasks; task = int(next.Add(1)) - 1 {
			run(task, task*perTask, min((task+1)*perTask, items))
		}
	}
	var helpers sync.WaitGroup
	if tasks >= minParallelTasks {
		for range min(runtime.GOMAXPROCS(0), tasks) - 1 {
			helpers.Go(work)
		}
	}
	work()
	helpers.Wait()
}
