// Infomr-start-mapper turns given communities into the state from which rounds of moves begin.
package main

import (
	"flag"

	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/mr/stage"
	"github.com/coterie-graph/coterie/internal/search/shard"
)

var (
	loader = shard.NewLoader()
	start  = flag.String("start", "start", "side `file` of records \"node  communities\", of which the first counts")
	nodes  = flag.Int("nodes", 0, "the `number` of nodes in the graph")
)

func main() {
	stage.Main(stage.Help{
		About:  "Puts each node in its given community, or alone if it has none, and finds the shares of the modules' flows.",
		Input:  shard.RowFormat,
		Output: shard.StateFormat + "\n#enter  flow",
	}, run)
}

func run(in *record.Reader, out *record.Writer) error {
	var enter int64
	err := loader.Each(in, func(s *shard.Shard) error {
		if err := s.Begin(*start, *nodes); err != nil {
			return err
		}
		shares := make([]shard.Share, len(s.Modules.IDs))
		for v := range int32(s.Rows()) {
			flow := shares[s.Labels[v]].After.Plus(s.Share(v), 0)
			shares[s.Labels[v]] = shard.Share{Before: flow, After: flow}
		}
		for _, share := range shares {
			enter += share.After.Enter
		}
		s.WriteState(out, shares)
		return nil
	})
	out.Summary(shard.Enter).Int(enter).End()
	return err
}
