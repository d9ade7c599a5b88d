// Infomr-divide-mapper sends the links inside each module to the reducer that divides it.
package main

import (
	"flag"
	"slices"

	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/mr/stage"
	"github.com/coterie-graph/coterie/internal/search/shard"
)

var (
	loader  = shard.NewLoader()
	regions = flag.String("regions", "", "take ranges of modules together: a side `file` with the list of the numbers before which they end")
)

func main() {
	stage.Main(stage.Help{
		About:  "Puts each row under its module, and keeps only its links to higher nodes of that module.\nWith --regions, a region takes the module's place.",
		Input:  shard.RowFormat,
		Output: shard.InnerFormat + "\n" + shard.RegionFormat,
	}, run)
}

func run(in *record.Reader, out *record.Writer) error {
	var ends []int32
	if *regions != "" {
		if err := stage.ReadSide(*regions, func(r *record.Reader) { ends = r.Nodes(ends) }); err != nil {
			return err
		}
	}
	var targets []int32
	var weights []int64
	return loader.Each(in, func(s *shard.Shard) error {
		groups := slices.Clone(s.Modules.IDs)
		if ends != nil {
			for module, id := range groups {
				region, _ := slices.BinarySearch(ends, id+1)
				groups[module] = int32(region)
			}
		}
		for v, piece := range s.Pieces {
			group := groups[s.Labels[v]]
			targets, weights = targets[:0], weights[:0]
			for link := s.Offsets[v]; link < s.Offsets[v+1]; link++ {
				if u := s.Targets[link]; s.IDs[u] > s.IDs[v] && groups[s.Labels[u]] == group {
					targets, weights = append(targets, s.IDs[u]), append(weights, s.Weights[link])
				}
			}
			shard.AddFlow(out.Key(group).Key(s.IDs[v]).Key(piece), s.Flows[v]).Nodes(targets).Ints(weights)
			if ends != nil {
				shard.AddFlow(out.Node(s.Modules.IDs[s.Labels[v]]), s.Share(int32(v)))
			}
			out.End()
		}
		return nil
	})
}
