// Package infomr finds the communities that best compress a random walk.
//
// The default mode minimises the map equation as Infomap does, by moving and contracting
// nodes (search.go). With --paper, it is ParS of the InfoMR paper, doi:10.1109/CSE.2013.143
// (paper.go). docs/infomr.md has the formulas and the records of the jobs.
package infomr

import (
	"context"
	"fmt"

	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/mapequation"
	"github.com/coterie-graph/coterie/internal/pagerank"
	"github.com/coterie-graph/coterie/internal/progress"
	"github.com/coterie-graph/coterie/internal/result"
)

// Options are all that decides a result, the graph and the tasks aside.
type Options struct {
	Paper     bool   `json:"paper"`
	Seed      uint64 `json:"seed"`
	Trials    int    `json:"trials"`
	Passes    int    `json:"passes,omitempty"` // the most in a trial; 0 chooses by the graph's size
	MaxRounds int    `json:"max_rounds"`
}

// DefaultMaxRounds lets PageRank converge on any graph.
const DefaultMaxRounds = 200

// passes gives a small graph the further passes that cost it only milliseconds.
func (o Options) passes(links int) int {
	if o.Passes > 0 {
		return o.Passes
	}
	return min(1+(1<<20)/(links+1), 8)
}

// Local runs either mode in memory. Only --paper needs the number of ranges.
func Local(ctx context.Context, g *graph.Graph, o Options, ranges int, log *progress.Log) (*result.Outcome, error) {
	if o.Paper {
		return localPaper(ctx, g, o, ranges, log), ctx.Err()
	}
	labels, summary := Whole(ctx, g, o, log)
	return summary.Outcome(result.Partition(labels)), ctx.Err()
}

// Whole runs the default mode on a graph in memory.
func Whole(ctx context.Context, g *graph.Graph, o Options, log *progress.Log) ([]int32, Summary) {
	log.Stage("flow")
	network, walk := mapequation.New(ctx, g, o.MaxRounds)
	log.Stage("search")
	found := Search(ctx, network, o, log)
	return found.Labels, Summary{found.Codelength, network.OneModule(), walk, found.Rounds, found.Converged}
}

// Summary is what a run of the default mode has to tell, on any engine.
type Summary struct {
	Codelength, OneCommunity float64
	Walk                     pagerank.Course
	Rounds                   int
	Converged                bool
}

// Outcome returns the result of the run that found the members.
func (s Summary) Outcome(members result.Members) *result.Outcome {
	return &result.Outcome{
		Members: members, Rounds: s.Rounds, Converged: s.Converged && s.Walk.Converged,
		Figures: []result.Figure{{Name: "codelength", Value: s.Codelength}, {Name: "one_community_codelength", Value: s.OneCommunity}},
		Notes:   append([]string{compare("Codelength", s.Codelength, s.OneCommunity)}, unsettled(s.Walk)...),
	}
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
	return []string{fmt.Sprintf("PageRank had not converged by round %d; raise --max-rounds.", walk.Rounds)}
}
