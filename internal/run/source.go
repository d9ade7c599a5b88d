package run

import (
	"context"
	"sync"

	"github.com/coterie-graph/coterie/internal/base/parallel"
	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/base/prose"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/input/graphfile"
)

// ReadOptions say how to read a graph.
type ReadOptions struct {
	Interests string `help:"{FILE} of lines such as node<TAB>jazz|chess, or a JSON map of lists"`
	graphfile.Options
}

// Source is a graph in a file or in a caller's memory. The local engine loads it once, and
// the others stream it for each run. It is safe for concurrent use.
type Source struct {
	Path  string
	Given *graphfile.Given // in place of the file at Path
	ReadOptions

	mu      sync.Mutex
	network *graph.Network
	report  graphfile.Report
}

// input resolves the source's paths.
func (s *Source) input(ctx context.Context, places *Places) (graphfile.Input, error) {
	file, err := places.Find(ctx, s.Path)
	input := graphfile.Input{Graph: file, Given: s.Given, Options: s.Options}
	if err != nil || s.Interests == "" {
		return input, err
	}
	interests, err := places.Find(ctx, s.Interests)
	input.Interests = &interests
	return input, err
}

// load returns the network, which runs its loops on the Team of ctx. The caller may replace
// its fields, but must not change what they point to.
func (s *Source) load(ctx context.Context) (*graph.Network, graphfile.Report, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.network == nil {
		var places Places
		defer places.Close()
		input, err := s.input(ctx, &places)
		if err != nil {
			return nil, graphfile.Report{}, err
		}
		network, report, err := graphfile.Load(ctx, input)
		if err != nil {
			return nil, report, err
		}
		s.network, s.report = network, report
	}
	return onTeamOf(ctx, s.network), s.report, nil
}

// Use loads the network, tells what was assumed or left out, and calls use, whose loops end when ctx does.
func (s *Source) Use(ctx context.Context, log *progress.Log, use func(*graph.Network, graphfile.Report) error) error {
	return parallel.Stoppable(ctx, func(ctx context.Context) error {
		network, report, err := s.load(ctx)
		if err != nil {
			return err
		}
		tellReading(log, report)
		return use(network, report)
	})
}

// CheckStdin refuses to read standard input twice, among the source's files and those of the groupings, which may be nil.
func (s *Source) CheckStdin(groupings ...*Grouping) error {
	taken := s.Path == "-" || s.Interests == "-"
	for _, g := range groupings {
		if g != nil && g.Path == "-" {
			if taken {
				return usage.Errorf(`only one input can be "-"; give the others as files`)
			}
			taken = true
		}
	}
	return nil
}

// onTeamOf returns a view of a network for one computation.
func onTeamOf(ctx context.Context, network *graph.Network) *graph.Network {
	view, links := *network, *network.Graph
	links.Team, view.Graph = parallel.TeamOf(ctx), &links
	return &view
}

// TellNotes passes on what a reader assumed.
func TellNotes(log *progress.Log, notes []string) {
	for _, note := range notes {
		log.Notef("note: %s", note)
	}
}

func tellReading(log *progress.Log, report graphfile.Report) {
	TellNotes(log, report.Notes)
	if report.BadLines > 0 {
		log.Warnf("skipped %s", prose.Count(report.BadLines, "bad line"))
	}
}

// tellUnmatched counts the people who are in only one of the graph and the interests.
func tellUnmatched(log *progress.Log, nodes int, interested graph.Interested) {
	if interested.Nodes == 0 || interested.Nodes == nodes && interested.Friendless == 0 {
		return
	}
	log.Notef("note: kept %s without interests, and %d with interests but no friends", prose.Count(nodes-interested.Nodes, "node"), interested.Friendless)
	if interested.Friendless == interested.Nodes && interested.Nodes < nodes {
		log.Warnf("nobody has both friends and interests; check that the two files use the same ids")
	}
}
