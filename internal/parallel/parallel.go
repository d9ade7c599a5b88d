// Package parallel spreads loops over the cores that --threads allows (GOMAXPROCS).
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers returns how many goroutines For uses at most. Size scratch space by it.
func Workers() int { return runtime.GOMAXPROCS(0) }

// For calls body on the consecutive ranges [lo, hi) of length grain that cover [0, n),
// and waits for all. The ranges depend only on n and grain, but which worker gets
// which is left to chance, so a result must not depend on it.
func For(n, grain int, body func(worker, lo, hi int)) {
	var next atomic.Int64
	work := func(worker int) {
		for {
			lo := int(next.Add(int64(grain))) - grain
			if lo >= n {
				return
			}
			body(worker, lo, min(lo+grain, n))
		}
	}
	var helpers sync.WaitGroup
	for worker := 1; worker < Workers() && worker*grain < n; worker++ {
		helpers.Go(func() { work(worker) })
	}
	work(0)
	helpers.Wait()
}
