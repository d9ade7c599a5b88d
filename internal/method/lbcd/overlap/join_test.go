package overlap

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/graph/contract"
	"github.com/coterie-graph/coterie/internal/testkit"
)

// join returns the labels that Census.Join leads to on a graph without weights, and its Saving.
func join(g *graph.Graph, labels []int32) ([]int32, float64) {
	count := contract.Relabel(labels)
	m, total := New(g, Partition(labels)), float64(len(g.Targets))
	census, coarse := m.Survey(), contract.From(g).Contract(labels, count)
	volumes, sizes := m.Contributions()
	parts := make([]Part, count)
	for c := range parts {
		parts[c] = Part{volumes[c], float64(coarse.Strength(int32(c))) / total, sizes[c]}
	}
	joined := census.Join(coarse, total, parts)
	for v, label := range labels {
		labels[v] = joined[label]
	}
	return labels, census.Saving()
}

func plainSaving(g *graph.Graph, labels []int32) float64 {
	census := New(g, Partition(labels)).Survey()
	return census.Saving()
}

func TestJoiningEndsWhenNoTwoLinkedCommunitiesSaveMoreAsOne(t *testing.T) {
	for seed := range uint64(8) {
		g := cliques(12, 1).Graph
		if seed%2 == 1 {
			g = testkit.RandomGraph(seed, 96, 90, graph.Kind{})
		}
		labels := testkit.RandomLabels(seed, g.Nodes(), 3)
		for v := range labels {
			labels[v] += int32(v / 8 * 3)
		}
		before := plainSaving(g, labels)
		labels, saving := join(g, labels)
		require.Greater(t, saving, before)
		require.InDelta(t, plainSaving(g, labels), saving, 1e-9)
		for v, a := range labels {
			for _, u := range g.Neighbours(int32(v)) {
				one := slices.Clone(labels)
				for w := range one {
					if one[w] == labels[u] {
						one[w] = a
					}
				}
				require.LessOrEqual(t, plainSaving(g, one), saving+2*slight)
			}
		}
	}
}
