// Lbcd-block-reducer takes one step in fitting overlaps, on one block of nodes at a time.
package main

import (
	"flag"

	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/method/lbcd"
	"github.com/coterie-graph/coterie/internal/method/lbcd/block"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/mr/stage"
)

var (
	options  = lbcd.StageFlags()
	blocks   = block.CountFlag()
	step     = flag.String("step", block.Seat, "the `step`: seat, count, ties, rename, sweep, grant or describe")
	weighted = flag.Bool("weighted", false, "the links have weights")
	total    = flag.Float64("total", 1, "the `weight` of all links, each counted from both ends")
	round    = flag.Int("round", 0, "the `number` of the sweep, which draws the nodes that may act")
	learned  = flag.Bool("learned", false, "the side \"census\" is of fitted communities, and not of a partition")
)

func main() {
	stage.Main(stage.Help{
		About: "Holds a block's rows, with the communities of their nodes and neighbours. The steps seat, rename, sweep\n" +
			"and grant write amounts and members; ties writes ties; describe writes places and insiders.\n" +
			"A sweep reads the side \"census\", and rename the side \"joins\".",
		Input: block.RowFormat + "\n" + block.NoticeFormat,
		Output: block.AmountFormat + "\n" + block.MemberFormat + "\n" + block.TieFormat + "\n" + lbcd.PlaceFormat + "\n" + block.InsiderFormat +
			"\n#census  sums\n#restless  nodes\n#mended  memberships",
	}, run)
}

func run(in *record.Reader, out *record.Writer) error {
	if !(*total >= 0) {
		return usage.Errorf("--total is %v, but must not be negative", *total)
	}
	task := block.Task{Options: *options, Blocks: *blocks, Step: *step, Weighted: *weighted, Total: *total, Round: *round, Learned: *learned}
	return task.Run(in, out)
}
