// Package block holds the stages that fit LBCD's overlaps to a graph that no task can hold.
//
// The nodes are dealt into blocks, each with about as many links as a task may hold. A sweep
// takes two jobs. In the first, a block's nodes choose their communities, and report to them.
// In the second, each community adds up its volume, and sends a notice of its members to the
// blocks that hold them or their neighbours. So a task reads only what concerns its own nodes.
package block

import (
	"flag"
	"fmt"
	"strconv"

	"github.com/coterie-graph/coterie/internal/base/seeded"
	"github.com/coterie-graph/coterie/internal/base/usage"
)

// The records, for the help of the stages. A member is "main" if this is its main community.
const (
	RowFormat     = "block  l  node  links"
	NoticeFormat  = "block  n  community  volume  main-members  other-members"
	AmountFormat  = "community  a  block  volume  size"
	MemberFormat  = "community  m  node  main?  blocks"
	InsiderFormat = "community  i  order  node  degree  main?  friends  bridges  to-communities  weights"
	TieFormat     = "community  t  other  weight  size    the weight is in units of 2⁻⁶⁰ of all; a size comes only with the community itself"
	JoinFormat    = "community  new-community"
	SeatFormat    = "community  0  s  node  new-community  main?"
)

// KeyFields is how many fields the records are sorted by. It fixes the order of every sum.
const KeyFields = 3

// The tags, whose order is that in which a reducer needs the records.
const (
	rowTag     = 'l'
	noticeTag  = 'n'
	amountTag  = 'a'
	memberTag  = 'm'
	insiderTag = 'i'
	tieTag     = 't'
	// SeatTag marks the records of the last job that a result leaves out.
	SeatTag = 's'
)

// The names of the summaries.
const (
	Census   = "census"   // an overlap.Census, in part
	Restless = "restless" // nodes that wanted other communities
	Mended   = "mended"   // memberships dropped and communities cut, to make all connected
	Span     = "span"     // one more than the highest community
)

// The side files.
const (
	CensusSide = "census" // from which a sweep takes its rates, and Join the Saving
	JoinsSide  = "joins"  // the output of Join
)

// Count is the number of blocks.
type Count int

// CountFlag declares the flag that Count.Arg gives.
func CountFlag() *Count {
	count := Count(1)
	flag.Func("blocks", "deal the nodes into `N` blocks (default 1)", func(text string) error {
		n, err := strconv.ParseInt(text, 10, 32)
		if err != nil || n < 1 {
			return usage.Errorf("it must be a whole number of at least 1")
		}
		count = Count(n)
		return nil
	})
	return &count
}

// Arg returns the flag of a stage.
func (c Count) Arg() string { return fmt.Sprint("--blocks=", int(c)) }

// Of returns the block of a node. A hash spreads the hubs, wherever their numbers lie.
func (c Count) Of(node int32) int32 { return int32(seeded.Source(0).Below(uint64(node), int(c))) }
