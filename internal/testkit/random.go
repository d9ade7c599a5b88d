package testkit

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/coterie-graph/coterie/internal/graph"
)

// RandomGraph returns a seeded graph of about so many edges, half of them between nodes
// with near numbers so that it has some structure. A sparse one has isolated nodes and,
// if directed, dead ends.
func RandomGraph(seed uint64, nodes, edges int, kind graph.Kind) *graph.Graph {
	random := rand.New(rand.NewPCG(seed, 0))
	list := make([]graph.Edge, edges)
	for i := range list {
		from, reach := random.IntN(nodes), nodes
		if i%2 == 0 {
			reach = 8
		}
		list[i] = graph.Edge{From: int32(from), To: int32((from + random.IntN(reach)) % nodes), Weight: 0.01 + random.ExpFloat64()}
	}
	return graph.FromEdges(nodes, list, kind)
}

// RandomLabels returns a seeded label in [0, communities) for each node.
func RandomLabels(seed uint64, nodes, communities int) []int32 {
	random := rand.New(rand.NewPCG(seed, 1))
	labels := make([]int32, nodes)
	for v := range labels {
		labels[v] = int32(random.IntN(communities))
	}
	return labels
}

// Kinds lists every kind of graph.
func Kinds() []graph.Kind {
	return []graph.Kind{{}, {Weighted: true}, {Directed: true}, {Directed: true, Weighted: true}}
}

// EdgeFile writes g as an edge list that reads back with the same node numbers, and returns its path.
func EdgeFile(t testing.TB, g *graph.Graph) string {
	t.Helper()
	var text strings.Builder
	line := func(from, to int32, weight float64) {
		if g.Weights == nil {
			fmt.Fprintln(&text, from, to)
		} else {
			fmt.Fprintln(&text, from, to, weight)
		}
	}
	for v := range int32(g.Nodes()) {
		if g.Degree(v) == 0 {
			line(v, v, 1) // a self-loop is dropped, and its node kept
		}
		for i, u := range g.Neighbours(v) {
			if g.Directed || v < u {
				line(v, u, g.Weight(g.Offsets[v]+i))
			}
		}
	}
	return File(t, "edges.txt", text.String())
}
