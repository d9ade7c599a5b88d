package score

import (
	"context"

	"github.com/coterie-graph/coterie/internal/algo/quality"
	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/base/prose"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/input/graphfile"
	"github.com/coterie-graph/coterie/internal/run"
)

// Measure reads a graph, its communities and perhaps a truth, and scores them.
func Measure(ctx context.Context, source *run.Source, communities run.Grouping, truth *run.Grouping, log *progress.Log) (scores Scores, err error) {
	if err := source.CheckStdin(&communities, truth); err != nil {
		return scores, err
	}
	err = source.Use(ctx, log, func(network *graph.Network, _ graphfile.Report) (err error) {
		scores, err = measure(ctx, network, source, communities, truth, log)
		return err
	})
	return scores, err
}

func measure(ctx context.Context, network *graph.Network, source *run.Source, communities run.Grouping, truth *run.Grouping, log *progress.Log) (Scores, error) {
	found, err := readFile(ctx, network, communities, communities.Options(source, "CommunitiesColumn"), log)
	if err != nil {
		return Scores{}, err
	}
	var known *quality.Cover
	if truth != nil {
		file, err := readFile(ctx, network, *truth, truth.Options(source, "TruthColumn"), log)
		if err != nil {
			return Scores{}, err
		}
		known = &file.Cover
	}
	scores := Of(network.Graph, found.Cover, known)
	scores.Hierarchical = found.Paths.Codelength(network.Graph)
	if scores.Unassigned > 0 {
		log.Warnf("%s leaves out %s of the graph; each is scored as a community of its own", communities.Path, prose.Count(scores.Unassigned, "node"))
	}
	if scores.Overlapping > 0 || known != nil && Overlapping(*known) > 0 {
		log.Notef("note: eq, onmi and f1 take overlaps in full; the other measures put a node in the community it has most links to")
	}
	if known != nil && scores.Coverage < 1 {
		log.Notef("note: the truth is partial, so nmi, ari, onmi and f1 are taken on its nodes alone")
	}
	return scores, nil
}

func readFile(ctx context.Context, network *graph.Network, grouping run.Grouping, options graphfile.CommunityOptions, log *progress.Log) (*File, error) {
	var places run.Places
	defer places.Close()
	source, err := grouping.File(ctx, &places)
	if err != nil {
		return nil, err
	}
	file, err := Read(ctx, network, source, options)
	if err != nil {
		return nil, err
	}
	run.TellNotes(log, file.Notes)
	if file.Strangers > 0 {
		log.Warnf("%s names %s that the graph lacks, such as %q; they are not scored", source, prose.Count(file.Strangers, "node"), file.SomeStranger)
	}
	return &file, nil
}
