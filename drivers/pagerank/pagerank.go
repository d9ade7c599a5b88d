// Package pagerank runs PageRank as a chain of jobs: ParP of the InfoMR paper.
package pagerank

import (
	"context"
	"errors"
	"fmt"

	"github.com/coterie-graph/coterie/drivers/ingest"
	"github.com/coterie-graph/coterie/internal/algo/pagerank"
	"github.com/coterie-graph/coterie/internal/mr/chain"
	"github.com/coterie-graph/coterie/internal/mr/job"
)

// Ranks is the end of a walk.
type Ranks struct {
	// Data has a pagerank.RankFormat record for each node, ascending in each part file.
	Data chain.Data
	pagerank.Course
}

// Run spends one job on the weights, and one on each round of the walk. It gives exactly what walk.Ranks does.
func Run(ctx context.Context, c *chain.Chain, g ingest.Graph, walk pagerank.Walk) (Ranks, error) {
	return run(ctx, c, g, walk, nil)
}

// RunMixed reaches the tolerance of Run in fewer rounds, each of which starts from a mixture of the last ones.
func RunMixed(ctx context.Context, c *chain.Chain, g ingest.Graph, walk pagerank.Walk) (Ranks, error) {
	return run(ctx, c, g, walk, new(history))
}

func run(ctx context.Context, c *chain.Chain, g ingest.Graph, walk pagerank.Walk, past *history) (Ranks, error) {
	weights, err := g.Weights(ctx, c)
	if err != nil {
		return Ranks{}, err
	}
	args := []string{fmt.Sprint("--first-of=", g.Nodes)}
	if walk.ToLinks {
		args = append(args, fmt.Sprint("--to-links=", weights.Total))
	}
	stranded := weights.DeadEnds * pagerank.First(walk.Landing(0, weights.Total, int64(max(g.Nodes, 1))))

	ranks := Ranks{Data: g.Data}
	for more := true; more; {
		reducerArgs := []string{fmt.Sprint("--stranded=", stranded)}
		if past != nil {
			reducerArgs = append(reducerArgs, "--remember")
		}
		out, err := c.Run(ctx, chain.Step{
			Name: "pagerank-step", Inputs: []chain.Data{ranks.Data},
			Mapper:   job.Run("pagerank-step-mapper", args...),
			Combiner: job.Run("pagerank-step-combiner"),
			Reducer:  job.Run("pagerank-step-reducer", reducerArgs...),
		})
		if err == nil && ranks.Data != g.Data {
			err = c.Drop(ranks.Data)
		}
		if err != nil {
			return Ranks{}, err
		}
		change, changeErr := out.Summary.Total(pagerank.Change)
		stranded, err = out.Summary.Total(pagerank.Stranded)
		if err := errors.Join(changeErr, err); err != nil {
			return Ranks{}, err
		}
		ranks.Data, more = out.Data, walk.Advance(&ranks.Course, change)
		c.Log.Statusf("PageRank: round %d changed the ranks by %.2g", ranks.Rounds, pagerank.Fraction(change))
		args = nil
		if past != nil && more {
			if err := past.add(out.Summary, change, stranded); err != nil {
				return Ranks{}, err
			}
			mix := past.mix()
			args, stranded = []string{"--mix=" + mix.Join()}, mix.Of(stranded, past.stranded[1:])
		}
	}
	return ranks, nil
}
