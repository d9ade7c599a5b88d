// Geosim-whole-reducer runs the earlier default mode in one task, for a graph that fits it.
package main

import (
	"flag"
	"os"

	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/method/geosim"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/mr/stage"
	wordnet "github.com/coterie-graph/coterie/wordnet-data"
)

var (
	threshold = flag.Float64("threshold", 0, "stop when at most this share of the nodes moves")
	maxRounds = flag.Int("max-rounds", 50, "stop after so many rounds")
)

func main() {
	geosim.Main(stage.Help{
		About:  "Loads the whole graph and runs the in-memory form of the earlier default mode. It is its job's only reducer.",
		Input:  record.NodeFormat,
		Output: geosim.ResultFormat + "\n#round  nodes-moved\n#course  converged",
	}, run)
}

func run(s geosim.Setting, in *record.Reader, out *record.Writer) error {
	people := geosim.NewPeople(s, wordnet.Load())
	var node record.Node
	for in.Next() {
		if node.Read(in); int(node.Number) != people.Nodes() {
			in.Failf("node %d is missing", people.Nodes())
		}
		for _, link := range node.Links {
			s.CheckNode(in, link.To)
		}
		people.Add(&node)
	}
	if in.Err() != nil || people.Nodes() != s.Nodes {
		return usage.Errorf("there are %d records for --nodes %d", people.Nodes(), s.Nodes)
	}
	stage.StayAlive("finding communities")
	log := progress.New(os.Stderr, true)
	labels, course := people.Refined(geosim.Options{Threshold: *threshold, MaxRounds: *maxRounds}, log)
	for v, community := range labels {
		out.Key(int32(v)).Node(community).End()
	}
	for community, description := range people.Describe(labels) {
		description.Write(out, int32(community))
	}
	_, rounds := log.Finish()
	for _, round := range rounds {
		out.Summary(geosim.RoundSummary).Int(round.Moved).End()
	}
	out.Summary(geosim.CourseSummary).Bool(course.Converged).End()
	return nil
}
