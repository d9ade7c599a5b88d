// Infomr-post-reducer adds up the flows of modules, for the blocks that need them in the next round.
package main

import (
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/mr/stage"
	"github.com/coterie-graph/coterie/internal/search"
	"github.com/coterie-graph/coterie/internal/search/shard"
)

var (
	pricing = shard.PricingFlags()
	blocks  = shard.BlockFlags()
)

func main() {
	stage.Main(stage.Help{
		About:  "Sends each module's total to its readers, and prices the partition that the last round began with.",
		Input:  "route  " + shard.SharesFormat,
		Output: shard.TotalsFormat + "\n" + shard.TermsFormat,
	}, run)
}

func run(in *record.Reader, out *record.Writer) error {
	if err := blocks.Check(); err != nil {
		return err
	}
	var terms search.Terms
	var block int32
	office := &shard.PostOffice{Blocks: *blocks}
	for in.Next() {
		in.Text()
		if next := in.Node(); next != block {
			office.Close(out, block, pricing.Objective(), &terms)
			block, office = next, &shard.PostOffice{Blocks: *blocks}
		}
		if !shard.Tagged(in, shard.SharesTag) {
			in.Failf("this is not a letter of shares")
		}
		office.Add(in)
	}
	office.Close(out, block, pricing.Objective(), &terms)
	shard.WriteTerms(out, terms)
	return nil
}
