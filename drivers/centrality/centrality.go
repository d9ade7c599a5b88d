// Package centrality runs the jobs that measure centralities.
package centrality

import (
	"context"
	"fmt"

	"github.com/coterie-graph/coterie/drivers/ingest"
	"github.com/coterie-graph/coterie/internal/algo/centrality"
	"github.com/coterie-graph/coterie/internal/mr/chain"
	"github.com/coterie-graph/coterie/internal/mr/job"
	"github.com/coterie-graph/coterie/internal/mr/record"
)

// PackLinks writes the side file of all the links. It says so if that is more than a task should hold.
func PackLinks(c *chain.Chain, g ingest.Graph) (ingest.Links, error) {
	if g.Edges > c.TaskEdges {
		c.Log.Notef("The centralities need all %d edges in each task, whatever `TaskEdges` says.", g.Edges)
	}
	return g.PackLinks(c)
}

// Step returns the job that leaves a centrality.MeasuresFormat record for each node.
func Step(g ingest.Graph, links ingest.Links, sampling centrality.Sampling) chain.Step {
	return chain.Step{
		Name: "lbcd-centrality", Inputs: []chain.Data{g.Data}, Sides: []chain.Side{links.Side}, HeldEdges: links.HeldEdges,
		Mapper:  job.Run("lbcd-centrality-mapper", fmt.Sprint("--pivots=", sampling.Pivots), fmt.Sprint("--seed=", sampling.Seed)),
		Reducer: job.Run("lbcd-centrality-reducer", fmt.Sprint("--nodes=", g.Nodes)),
	}
}

// Rank gives what centrality.Rank does. The tasks hold all links anyway, so one of them finds the PageRank too.
func Rank(ctx context.Context, c *chain.Chain, g ingest.Graph, sampling centrality.Sampling) (centrality.Ranking, error) {
	c.Log.Stage("centrality")
	links, err := PackLinks(c, g)
	if err != nil {
		return nil, err
	}
	step := Step(g, links, sampling)
	step.Mapper.Args = append(step.Mapper.Args, "--pagerank=true")
	measured, err := c.Run(ctx, step)
	return func(visit func(int32, centrality.Measures, float64) error) error {
		return g.EachNode(c, measured.Data, func(v int32, r *record.Reader) error {
			return visit(v, centrality.ReadMeasures(r), r.Float())
		})
	}, err
}
