package coterie

import (
	"context"

	"github.com/coterie-graph/coterie/internal/run"
)

// InfoMR finds the groups that best compress a random walk. It needs only links, which may be directed.
type InfoMR struct {
	Resolution float64 // more gives smaller communities; 1 by default
	K          int     // find exactly so many communities
	MaxSize    int     // the most nodes in a community
	Hierarchy  bool    // minimise the hierarchical map equation

	Trials int // search so many times, and keep the shortest code; 1 by default
	Passes int // refine each trial in up to so many passes; as many as repay their time by default

	Paper     bool    // run the published algorithm
	Seed      *uint64 // of all random choices; 1 by default
	MaxRounds int     // of each loop; 200 by default
}

func (m InfoMR) settle(context.Context) (run.Method, error) { return settled(m, run.InfoMR) }
