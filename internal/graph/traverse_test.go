package graph

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

// drawEdges draws a small multigraph with self-loops and isolated nodes.
func drawEdges(t *rapid.T) (nodes int, edges []Edge) {
	nodes = rapid.IntRange(1, 40).Draw(t, "nodes")
	node := rapid.Int32Range(0, int32(nodes-1))
	return nodes, rapid.SliceOf(rapid.Custom(func(t *rapid.T) Edge {
		return Edge{node.Draw(t, "from"), node.Draw(t, "to"), float64(rapid.IntRange(1, 9).Draw(t, "weight"))}
	})).Draw(t, "edges")
}

func requireSameGraph(t require.TestingT, want, got *Graph) {
	require.Equal(t, want.Offsets, got.Offsets)
	require.Equal(t, append([]int32{}, want.Targets...), append([]int32{}, got.Targets...))
	require.Equal(t, want.Weights, got.Weights)
	require.Equal(t, want.Directed, got.Directed)
}

func TestReverseAndUndirectedEqualARebuild(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		nodes, edges := drawEdges(t)
		kind := Kind{Directed: true, Weighted: rapid.Bool().Draw(t, "weighted")}
		g := FromEdges(nodes, edges, kind)
		requireSameGraph(t, FromEdges(nodes, edges, Kind{Weighted: kind.Weighted}), g.Undirected())
		for i, e := range edges {
			edges[i].From, edges[i].To = e.To, e.From
		}
		requireSameGraph(t, FromEdges(nodes, edges, kind), g.Reverse())
	})
}

func TestComponentsEqualFlooding(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		nodes, edges := drawEdges(t)
		both := FromEdges(nodes, edges, Kind{})
		want, seen, count := make([]int32, nodes), make([]bool, nodes), 0
		var flood func(v int32)
		flood = func(v int32) {
			if !seen[v] {
				seen[v], want[v] = true, int32(count)
				for _, u := range both.Neighbours(v) {
					flood(u)
				}
			}
		}
		for v := range int32(nodes) {
			if !seen[v] {
				flood(v)
				count++
			}
		}
		labels, got := FromEdges(nodes, edges, Kind{Directed: rapid.Bool().Draw(t, "directed")}).Components()
		require.Equal(t, want, labels)
		require.Equal(t, count, got)
	})
}
