// Package parallel spreads loops over the cores that --threads allows (GOMAXPROCS).
package parallel

import (
	"runtime"
	"sync/atomic"
)

// Workers returns how many goroutines For uses at most. Size scratch space by it.
func Workers() int { return runtime.GOMAXPROCS(0) }

// For calls body on the consecutive ranges [lo, hi) of length grain that cover [0, n),
// and waits for all. The ranges depend only on n and grain, but which worker gets
// which is left to chance, so a result must not depend on it.
func For(n, grain int, body func(worker, lo, hi int)) {
	workers := min(Workers(), (n+grain-1)/grain)
	if workers <= 1 {
		for lo := 0; lo < n; lo += grain {
			body(0, lo, min(lo+grain, n))
		}
		return
	}
	l := &loop{n: n, grain: grain, body: body, finished: make(chan struct{})}
	for worker := 1; worker < workers; worker++ {
		enlist(worker, l)
	}
	l.report(l.work(0))
	if !spinUntil(func() bool { return l.done.Load() == int64(n) }) {
		<-l.finished
	}
}

// loop is one call of For. It counts items and not workers, so it never waits for one that comes late.
type loop struct {
	n, grain   int
	body       func(worker, lo, hi int)
	next, done atomic.Int64
	finished   chan struct{}
}

// work takes ranges until none is left, and returns how many items it did.
func (l *loop) work(worker int) (items int) {
	for {
		lo := int(l.next.Add(int64(l.grain))) - l.grain
		if lo >= l.n {
			return items
		}
		hi := min(lo+l.grain, l.n)
		l.body(worker, lo, hi)
		items += hi - lo
	}
}

func (l *loop) report(items int) {
	if items > 0 && l.done.Add(int64(items)) == int64(l.n) {
		close(l.finished)
	}
}
