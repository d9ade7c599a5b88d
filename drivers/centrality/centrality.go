// Package centrality runs the jobs that measure centralities.
package centrality

import (
	"context"
	"errors"
	"fmt"

	"github.com/coterie-graph/coterie/drivers/ingest"
	walk "github.com/coterie-graph/coterie/drivers/pagerank"
	"github.com/coterie-graph/coterie/internal/algo/centrality"
	"github.com/coterie-graph/coterie/internal/algo/pagerank"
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

// Rank gives what centrality.Rank does. PageRank takes a job for each round, unless the graph
// is within TaskEdges.
func Rank(ctx context.Context, c *chain.Chain, g ingest.Graph, sampling centrality.Sampling) (centrality.Ranking, error) {
	c.Log.Stage("centrality")
	links, err := PackLinks(c, g)
	if err != nil {
		return nil, err
	}
	step, small := Step(g, links, sampling), g.Edges <= c.TaskEdges
	step.Mapper.Args = append(step.Mapper.Args, fmt.Sprint("--pagerank=", small))
	measured, err := c.Run(ctx, step)
	if err != nil || small {
		return func(visit func(int32, centrality.Measures, float64) error) error {
			return g.EachNode(c, measured.Data, func(v int32, r *record.Reader) error {
				return visit(v, centrality.ReadMeasures(r), r.Float())
			})
		}, err
	}
	c.Log.Stage("PageRank")
	ranks, err := walk.Run(ctx, c, g, pagerank.Standard)
	return join(c, g, measured.Data, ranks.Data), err
}

func join(c *chain.Chain, g ingest.Graph, measures, ranks chain.Data) centrality.Ranking {
	return func(visit func(int32, centrality.Measures, float64) error) error {
		merge, err := c.Merge(ranks)
		if err != nil {
			return err
		}
		return errors.Join(g.EachNode(c, measures, func(v int32, r *record.Reader) error {
			node, rank, ok := merge.Next()
			if !ok || node != v {
				return c.RejectFrom(ranks, fmt.Errorf("there is no PageRank for node %d", v))
			}
			return visit(v, centrality.ReadMeasures(r), pagerank.Fraction(rank.Int()))
		}), merge.Close())
	}
}
