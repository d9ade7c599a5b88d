package infomr

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/contract"
	"github.com/coterie-graph/coterie/internal/mapequation"
	"github.com/coterie-graph/coterie/internal/seeded"
)

// ringOfCliques links the first nodes of neighbouring cliques.
func ringOfCliques(cliques, size int32) *mapequation.Network {
	g, nodes := &contract.Graph{Offsets: []int{0}}, cliques*size
	for v := range nodes {
		for u := v - v%size; u < v-v%size+size; u++ {
			if u != v {
				g.Targets = append(g.Targets, u)
			}
		}
		if v%size == 0 {
			g.Targets = append(g.Targets, (v+size)%nodes, (v+nodes-size)%nodes)
		}
		g.Offsets = append(g.Offsets, len(g.Targets))
	}
	return mapequation.Undirected(g)
}

func TestBisectPartsJoinedCliquesAndLeavesSingleOnes(t *testing.T) {
	const size = 8
	n := ringOfCliques(7, size)
	var labels, want []int32
	for clique, label := range []int32{0, 0, 1, 2, 2, 3, 4} {
		labels, want = append(labels, slices.Repeat([]int32{label}, size)...), append(want, slices.Repeat([]int32{int32(clique)}, size)...)
	}
	parts, count := bisect(n, partition{labels, n.Modules(labels, 5)})
	assert.Equal(t, want, parts)
	assert.Equal(t, 7, count)
}

func TestBisectOnlyShortensTheCode(t *testing.T) {
	cuts := 0
	for seed := range uint64(40) {
		n := randomNetwork(t, seed, 200, 500)
		labels := make([]int32, n.Nodes())
		for v := range labels {
			labels[v] = int32(seeded.Source(seed).Below(uint64(v), 12))
		}
		communities := contract.Relabel(labels)
		parts, count := bisect(n, partition{labels, n.Modules(labels, communities)})
		for v, part := range parts {
			require.Equal(t, labels[slices.Index(parts, part)], labels[v], "seed %d: a part spans communities", seed)
		}
		require.LessOrEqual(t, n.Codelength(parts, count), n.Codelength(labels, communities), "seed %d", seed)
		cuts += count - communities
	}
	assert.Greater(t, cuts, 40)
}
