// Package headroom puts off a program's first garbage collection, unless GOGC is set. A run on a small graph
// would otherwise spend a quarter of its time collecting. It acts on being imported, which only a program
// may do, and so early that it spares the start of the larger libraries too.
package headroom

import (
	"os"
	"runtime"
	"runtime/debug"
)

// firstPercent makes the first collection wait for 32 MB, as Go's 100 per cent waits for 4.
const firstPercent = 800

func init() {
	if os.Getenv("GOGC") != "" {
		return
	}
	// The cleanup of an unused object runs after the first collection.
	runtime.AddCleanup(new(*int), func(usual int) { debug.SetGCPercent(usual) }, debug.SetGCPercent(firstPercent))
}
