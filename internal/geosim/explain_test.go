package geosim

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/hops"
	"github.com/coterie-graph/coterie/internal/result"
	"github.com/coterie-graph/coterie/internal/similarity"
	"github.com/coterie-graph/coterie/internal/testkit"
	wordnet "github.com/coterie-graph/coterie/wordnet-data"
)

func TestReasonsGiveTheHopsFromOnesOwnMeanNode(t *testing.T) {
	const nodes, k = 300, 70 // more than one search holds
	network, labels := &graph.Network{Graph: testkit.RandomGraph(1, nodes, 330, graph.Kind{})}, testkit.RandomLabels(1, nodes, k)
	outcome := &result.Outcome{Members: result.Partition(labels)}
	for c := range int32(k) {
		outcome.Groups = append(outcome.Groups, result.Group{Community: c, Centre: 3 * c})
	}
	explain, err := Explainer(outcome, true, wordnet.Load())(network)
	require.NoError(t, err)
	for v, c := range labels {
		distances, _ := hops.From(network.Graph, 3*c)
		assert.EqualValues(t, distances[v], explain(int32(v)).Hops, "node %d", v)
	}
}

func TestReasonsMatchInterests(t *testing.T) {
	// Node 0, the mean node, likes storks; 1 likes herons and jazz; 2 likes jazz.
	network := &graph.Network{
		Graph:     graph.FromEdges(3, nil, graph.Kind{}),
		Interests: graph.Interests{Terms: []string{"Herons", "jazz", "stork"}, Offsets: []int{0, 1, 3, 4}, Items: []int32{2, 0, 1, 1}},
	}
	outcome := &result.Outcome{Members: result.Partition([]int32{0, 0, 0}), Groups: []result.Group{{}}}
	lexicon := similarity.New(wordnet.Load())
	birds := result.Match{Own: "Herons", Theirs: "stork", Similarity: similarity.Lin(lexicon.Term("heron"), lexicon.Term("stork"))}
	for paper, jazz := range map[bool]result.Match{true: {Own: "jazz"}, false: {Own: "jazz", Theirs: "jazz", Similarity: 1}} {
		explain, err := Explainer(outcome, paper, wordnet.Load())(network)
		require.NoError(t, err)
		assert.Equal(t, result.Reason{Hops: -1, Matches: []result.Match{birds, jazz}}, explain(1))
	}
}
