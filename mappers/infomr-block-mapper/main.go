// Infomr-block-mapper sends rows and letters to the reducers of their blocks.
package main

import (
	"flag"

	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/graph/contract"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/mr/stage"
	"github.com/coterie-graph/coterie/internal/search/shard"
)

var (
	blocks   = shard.BlockFlags()
	reducers = flag.Int("reducers", 1, "the job's `number` of reducers")
	shares   = flag.Bool("shares", false, "pass on the letters of shares, and not those of labels and totals")
)

func main() {
	const letters = shard.LabelsFormat + "\n" + shard.SharesFormat + "\n" + shard.TotalsFormat
	stage.Main(stage.Help{
		About:  "Puts each row in its node's block. A hub's further pieces are cut up, and each link goes to the block at its far end.",
		Input:  shard.RowFormat + "\n" + letters,
		Output: "route  " + shard.BlockRowFormat + "\nroute  (a letter)",
	}, run)
}

func run(in *record.Reader, out *record.Writer) error {
	if err := blocks.Check(); err != nil {
		return err
	}
	if *reducers < 1 {
		return usage.Errorf("--reducers must be at least 1")
	}
	routes := record.Routes(*reducers, shard.BlockKeyFields)
	route := func(block int32) *record.Writer { return out.Text(routes[int(block)%len(routes)]) }
	for in.Next() {
		first := in.Node()
		tag, isLetter := shard.IsLetter(in)
		switch {
		case isLetter && *shares == (tag == shard.SharesTag):
			route(first).Text(in.Line()).End()
		case isLetter:
		case in.Node() == 0:
			route(blocks.Of(first)).Key(blocks.Of(first)).Text(in.Line()).End()
		default:
			scatter(in, route)
		}
	}
	return nil
}

// scatter cuts up a further piece of a hub, so that no block needs a label on its account but the hub's.
func scatter(in *record.Reader, route func(block int32) *record.Writer) {
	var row shard.Row
	line := record.Parse(in.Line())
	line.Next()
	row.Read(line)
	if line.Err() != nil {
		in.Failf("this is not a row")
		return
	}
	homes := make([]int32, len(row.Targets))
	for link, id := range row.Targets {
		homes[link] = blocks.Of(id)
	}
	groups := contract.Group(homes, blocks.Count)
	for block := range int32(blocks.Count) {
		var targets []int32
		var weights []int64
		for _, link := range groups.Members(int(block)) {
			targets, weights = append(targets, row.Targets[link]), append(weights, row.Weights[link])
		}
		if len(targets) > 0 {
			shard.AddFlow(route(block).Key(block).Key(row.Node).Key(row.Piece), row.Flow).Nodes(targets).Ints(weights).End()
		}
	}
}
