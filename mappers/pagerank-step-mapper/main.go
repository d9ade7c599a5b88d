// Pagerank-step-mapper is the map phase of ParP: it sends each node's rank along its links.
package main

import (
	"flag"

	"github.com/coterie-graph/coterie/internal/algo/pagerank"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/mr/stage"
)

var (
	nodes   = flag.Int64("first-of", 0, "run the first round of a graph of `N` nodes, on node records")
	toLinks = flag.Float64("to-links", 0, "in the first round, teleport by the nodes' shares of this total `weight`, not evenly")
)

var (
	mix   pagerank.Mix
	mixes bool
)

func main() {
	flag.Func("mix", "start from a mixture with these `weights` of the earlier ranks, joined by commas", func(list string) error {
		mixes = true
		return mix.Set(list)
	})
	stage.Main(stage.Help{
		About:  "Divides each node's rank among its links, by their weights.",
		Input:  pagerank.RankFormat + "\n" + pagerank.HistoryFormat + "  (with --mix)\n" + record.NodeFormat + "  (with --first-of)",
		Output: pagerank.ShuffleFormat,
	}, run)
}

func run(in *record.Reader, out *record.Writer) error {
	walk := pagerank.Walk{ToLinks: *toLinks > 0}
	var links []graph.Link
	var ranks []int64
	for in.Next() {
		var rank int64
		out.Key(in.Node()).Tag(pagerank.NodeTag)
		switch {
		case *nodes > 0:
			links = in.Links(links[:0])
			landing := walk.Landing(pagerank.Strength(links), *toLinks, *nodes)
			rank = pagerank.First(landing)
			out.Int(rank).Float(landing).Links(links).End()
		case mixes:
			newest, landing := in.Int(), in.Text()
			links = in.Links(links[:0])
			ranks = in.Ints(append(ranks[:0], newest))
			if len(ranks) <= len(mix) {
				in.Failf("--mix needs %d earlier ranks", len(mix))
				return nil
			}
			rank = mix.Of(newest, ranks[1:])
			out.Int(rank).Text(landing).Links(links).Ints(ranks).Text(in.Rest()).End()
		default:
			out.Text(in.Peek()).End()
			rank, _, links = in.Int(), in.Text(), in.Links(links[:0])
		}
		strength := pagerank.Strength(links)
		for _, link := range links {
			out.Key(link.To).Tag(pagerank.ShareTag).Int(pagerank.Share(rank, link.Weight, strength)).End()
		}
	}
	return nil
}
