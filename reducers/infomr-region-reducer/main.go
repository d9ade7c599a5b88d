// Infomr-region-reducer searches groups of neighbouring modules in memory, which can part what rounds of moves have joined.
package main

import (
	"flag"

	"github.com/coterie-graph/coterie/internal/graph/contract"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/mr/stage"
	"github.com/coterie-graph/coterie/internal/search"
	"github.com/coterie-graph/coterie/internal/search/shard"
)

var (
	problem   = shard.ProblemFlags()
	enter     = flag.Int64("enter", 0, "the `flow` into all modules together")
	taskEdges = shard.LimitFlag()
)

func main() {
	stage.Main(stage.Help{
		About: "Shortens the code of one region at a time, and names each module after its lowest node.\n" +
			"A region with more than --task-edges edges keeps its modules.",
		Input:  shard.RegionFormat,
		Output: shard.StateFormat + "\n#enter  flow\n" + shard.TermsFormat,
	}, run)
}

func run(in *record.Reader, out *record.Writer) error {
	stage.StayAlive("searching regions")
	var terms search.Terms
	objective := problem.Objective(0, 0)
	for in.NextGroup() {
		r := region{Skeleton: shard.Skeleton{Limit: *taskEdges}}
		for in.NextInGroup() {
			r.add(in)
		}
		if err := r.revise(); err != nil {
			return err
		}
		groups := contract.Group(r.labels, len(r.flows))
		for module, flow := range r.flows {
			name := r.IDs[groups.Members(module)[0]]
			for _, v := range groups.Members(module) {
				shard.WriteLabel(out, r.IDs[v], name)
			}
			shard.WriteModule(out, name, flow, flow)
			terms.Add(&objective, flow)
		}
	}
	out.Summary(shard.Enter).Int(terms.Enter).End()
	shard.WriteTerms(out, terms)
	return nil
}

// region is some whole modules.
type region struct {
	shard.Skeleton
	modules shard.Numbers
	labels  []int32
	flows   []search.Module // of the modules
}

func (r *region) add(in *record.Reader) {
	r.Add(in)
	id, share := in.Node(), shard.ReadFlow(in)
	if len(r.labels) < len(r.IDs) {
		r.labels = append(r.labels, r.modules.Of(id))
		r.flows = append(r.flows, make([]search.Module, len(r.modules.IDs)-len(r.flows))...)
	}
	module := r.labels[len(r.labels)-1]
	r.flows[module] = r.flows[module].Plus(share, 0)
}

func (r *region) revise() error {
	n, err := r.Network()
	if err != nil || r.Thinned { // dropped edges make modules look looser than they are
		return err
	}
	outside := *enter
	for _, flow := range r.flows {
		outside -= flow.Enter
	}
	n.Objective = problem.Objective(n.Visits, n.NodeTerm)
	found := n.Inside(max(outside, 0)).Revise(r.labels, problem.Options)
	r.labels, r.flows = found.Labels, n.Modules(found.Labels, found.Count)
	return nil
}
