// Infomr-finish-reducer ends the search in memory, once the contracted network fits one task.
package main

import (
	"flag"

	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/mr/stage"
	"github.com/coterie-graph/coterie/internal/search"
	"github.com/coterie-graph/coterie/internal/search/shard"
)

var (
	problem   = shard.ProblemFlags()
	nodeTerm  = flag.Float64("node-term", 0, "the `sum` of p log p over the original nodes")
	regions   = flag.Float64("regions", 0, "also group the modules in regions, each with at most this `fraction` of the visits")
	taskEdges = shard.LimitFlag()
)

func main() {
	stage.Main(stage.Help{
		About:  "Runs the search of the local engine on all rows of a network, sorted. Beyond --task-edges it drops the lightest edges.",
		Input:  shard.RowFormat,
		Output: shard.StateFormat + "\n#enter  flow\n" + shard.TermsFormat + "\n#regions  ends\n#thinned  1",
	}, run)
}

func run(in *record.Reader, out *record.Writer) error {
	stage.StayAlive("searching")
	rows := &shard.Skeleton{Limit: *taskEdges}
	network, err := rows.ReadAll(in)
	if err != nil || network.Nodes() == 0 {
		return err
	}
	network.Objective = problem.Objective(network.Visits, *nodeTerm)
	found := network.Search(problem.Options)
	var ends []int32
	if *regions > 0 {
		ends = network.Regions(found, *regions, problem.Options)
	}
	for v, label := range found.Labels {
		shard.WriteLabel(out, rows.IDs[v], label)
	}
	var terms search.Terms
	modules := network.Modules(found.Labels, found.Count)
	for module, flow := range modules {
		shard.WriteModule(out, int32(module), flow, flow)
		terms.Add(&network.Objective, flow)
	}
	out.Summary(shard.Enter).Int(terms.Enter).End()
	shard.WriteTerms(out, terms)
	if ends != nil {
		out.Summary(shard.Regions).Nodes(ends).End()
	}
	if rows.Thinned {
		out.Summary(shard.Thinned).Int(1).End()
	}
	return nil
}
