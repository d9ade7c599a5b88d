package overview

import (
	"cmp"
	"context"

	"github.com/coterie-graph/coterie/internal/algo/similarity"
	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/input/graphfile"
	"github.com/coterie-graph/coterie/internal/run"
	wordnet "github.com/coterie-graph/coterie/wordnet-data"
)

// Read loads a graph and describes it.
func Read(ctx context.Context, source *run.Source, log *progress.Log) (o Overview, err error) {
	source.Describe = true
	err = source.Use(ctx, log, func(network *graph.Network, report graphfile.Report) error {
		o = Of(network, report, similarity.New(wordnet.Load()))
		return nil
	})
	return o, err
}

// Terms loads a graph and returns its distinct interests, in order.
func Terms(ctx context.Context, source *run.Source, log *progress.Log) (terms []string, err error) {
	err = source.Use(ctx, log, func(network *graph.Network, _ graphfile.Report) error {
		terms = network.Interests.Terms
		if len(terms) == 0 {
			return usage.About(cmp.Or(source.Interests, source.Path), "holds no interests; give `Interests=FILE` with lines such as node<TAB>jazz|chess")
		}
		return nil
	})
	return terms, err
}
