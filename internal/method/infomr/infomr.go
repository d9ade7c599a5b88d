// Package infomr finds the communities that best compress a random walk.
//
// The default mode minimises the map equation as Infomap does, by moving and contracting
// nodes (package search). With --paper, it is ParS of the InfoMR paper, doi:10.1109/CSE.2013.143
// (paper.go). docs/infomr.md has the formulas and the records of the jobs.
package infomr

import (
	"context"
	"fmt"

	"github.com/coterie-graph/coterie/internal/algo/pagerank"
	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/graph/finding"
	"github.com/coterie-graph/coterie/internal/search"
)

// Options are all that decides a result, the graph and the tasks aside.
type Options struct {
	Paper  bool   `json:"paper" stage:"-" help:"run the published algorithm, without the refinement"`
	Seed   uint64 `json:"seed" default:"1" help:"seed {N} of all random choices"`
	Trials int    `json:"trials" default:"1" min:"1" help:"search {N} times and keep the shortest code"`
	Passes int    `json:"passes,omitempty" min:"1" unset:"as many as repay their time, up to 8" help:"refine each trial in up to {N} passes"`
	// The default lets PageRank converge on any graph.
	MaxRounds int `json:"max_rounds" default:"200" min:"1" help:"stop each loop after {N} rounds, converged or not"`
	search.Wishes
}

// Problem returns the default mode's options as the search takes them.
func (o Options) Problem() search.Problem {
	return search.Problem{Options: search.Options{Seed: o.Seed, Trials: o.Trials, Passes: o.Passes, MaxSweeps: o.MaxRounds}, Wishes: o.Wishes}
}

// Local runs either mode in memory. Only --paper needs the number of ranges, and earlier may be nil.
func Local(ctx context.Context, g *graph.Graph, earlier *graph.Earlier, o Options, ranges int, log *progress.Log) (*finding.Outcome, error) {
	if o.Paper {
		return localPaper(ctx, g, o, ranges, log), ctx.Err()
	}
	labels, summary, err := o.Problem().From(earlier).Solve(ctx, g, log)
	return o.Outcome(summary, finding.Partition(labels)), err
}

// Outcome returns the result of the default mode's search that found the members.
func (o Options) Outcome(s search.Summary, members finding.Members) *finding.Outcome {
	outcome, name, length := s.Outcome(members), "Codelength", s.Loss
	outcome.Figures = []finding.Figure{{Name: "codelength", Value: s.Plain}, {Name: "one_community_codelength", Value: s.Undivided}}
	if o.Hierarchy {
		outcome.Figures = append(outcome.Figures, finding.Figure{Name: "hierarchical_codelength", Value: s.TreeLength})
		name, length = "Hierarchical codelength", s.TreeLength
	}
	if o.Scaled() {
		outcome.Figures = append(outcome.Figures, finding.Figure{Name: "codelength_at_resolution", Value: s.Loss})
		name = fmt.Sprintf("%s at resolution %v:", name, o.Resolution)
	}
	outcome.Notes = append([]string{compare(name, length, s.Undivided)}, unsettled(s.Walk)...)
	return outcome
}

// compare sets a codelength beside that of one community, which explains a result without structure.
func compare(name string, length, oneCommunity float64) string {
	text := fmt.Sprintf("%s %.4f bits, against %.4f for one single community", name, length, oneCommunity)
	const rounding = 1e-9
	switch saving := 1 - length/oneCommunity; {
	case saving > rounding:
		return fmt.Sprintf("%s: %.3g%% shorter.", text, 100*saving)
	case saving < -rounding:
		return text + ": this division does not compress a random walk."
	}
	return text + ": no division was found that compresses a random walk."
}

func unsettled(walk pagerank.Course) []string {
	if walk.Converged {
		return nil
	}
	return []string{fmt.Sprintf("PageRank had not converged by round %d; raise `MaxRounds`.", walk.Rounds)}
}
