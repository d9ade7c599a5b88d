package parallel

import (
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
)

// visitAll checks one loop, and runs inside on each of its ranges.
func visitAll(t *testing.T, n, grain int, inside func()) {
	visits, busy := make([]int, n), make([]atomic.Bool, Workers())
	For(n, grain, func(worker, lo, hi int) {
		assert.False(t, busy[worker].Swap(true), "two goroutines share a number")
		assert.Equal(t, []int{0, min(lo+grain, n)}, []int{lo % grain, hi})
		inside()
		for i := lo; i < hi; i++ {
			visits[i]++
		}
		busy[worker].Store(false)
	})
	assert.Equal(t, slices.Repeat([]int{1}, n), visits)
}

func TestEveryItemIsVisitedOnce(t *testing.T) {
	defer runtime.GOMAXPROCS(Workers())
	for _, threads := range []int{1, 2, 7, len(benches) + 2} {
		runtime.GOMAXPROCS(threads)
		for n := 0; n < 300; n += 13 {
			visitAll(t, n, 1+n%3, runtime.Gosched)
		}
	}
}

func TestLoopsNest(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	visitAll(t, 200, 3, func() { visitAll(t, 50, 4, func() {}) })
}
