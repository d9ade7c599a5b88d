package testkit

import (
	"math/rand/v2"

	"github.com/coterie-graph/coterie/internal/graph"
)

// Lopsided returns a graph with one group of 1,400 nodes and six of 100, and each node's group. One
// link in twenty is random, and the others favour the first members of the group.
func Lopsided(seed uint64) (*graph.Graph, []int32) {
	const nodes, large, small = 2000, 1400, 100
	random, truth := rand.New(rand.NewPCG(seed, 1)), make([]int32, nodes)
	var edges []graph.Edge
	for v := range int32(nodes) {
		first, size := int32(0), int32(large)
		if v >= large {
			truth[v], first, size = 1+(v-large)/small, v-v%small, small
		}
		for range 1 + random.IntN(7) {
			u := first + random.Int32N(1+random.Int32N(size))
			if random.IntN(20) == 0 {
				u = random.Int32N(nodes)
			}
			edges = append(edges, graph.Edge{From: v, To: u, Weight: 1})
		}
	}
	return graph.FromEdges(nodes, edges, graph.Kind{}), truth
}
