package search

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/graph/contract"
)

// streets returns a square grid in which every other crossing lacks one of its streets.
func streets(side int32) *Network {
	var edges []graph.Edge
	for v := range side * side {
		if v%side > 0 {
			edges = append(edges, graph.Edge{From: v, To: v - 1})
		}
		if v >= side && (v/side+v%side)%2 == 0 {
			edges = append(edges, graph.Edge{From: v, To: v - side})
		}
	}
	return Undirected(contract.From(graph.FromEdges(int(side*side), edges, graph.Kind{})))
}

func TestRegionsFitTheirShareAndHoldNeighbours(t *testing.T) {
	const share = 0.1
	n, o := streets(60), Options{Seed: 1, MaxSweeps: 100}
	found := n.Search(o)
	before := slices.Clone(found.Labels)
	ends := n.Regions(found, share, o)
	require.Equal(t, int32(found.Count), ends[len(ends)-1])
	assert.LessOrEqual(t, len(ends), int(2/share))

	regions := make([]int32, n.Nodes())
	for v, label := range found.Labels {
		region, _ := slices.BinarySearch(ends, label+1)
		regions[v] = int32(region)
	}
	flows := n.Modules(regions, len(ends))
	for _, flow := range flows {
		assert.LessOrEqual(t, float64(flow.Visits), 1.001*share*float64(n.Visits))
	}
	assert.Less(t, 2*sumEnter(flows), sumEnter(n.Modules(found.Labels, found.Count)), "most links between communities are inside a region")
	contract.Relabel(found.Labels)
	assert.Equal(t, before, found.Labels, "only the numbers have changed")
}

func TestARevisionIsNoWorseThanItsStartOrAFreshSearch(t *testing.T) {
	n, hasty := streets(30), Options{Seed: 1, Passes: 1, MaxSweeps: 100}
	good := n.Search(Options{Seed: 2, Trials: 5, MaxSweeps: 100})
	assert.LessOrEqual(t, n.Revise(good.Labels, hasty).Loss, good.Loss+1e-12)
	assert.LessOrEqual(t, n.Revise(make([]int32, n.Nodes()), hasty).Loss, n.Search(hasty).Loss)
}

func TestPassesGoWhereTheyGain(t *testing.T) {
	o := Options{Seed: 1, MaxSweeps: 100}
	var cliques []graph.Edge
	for v := range int32(10_000) {
		cliques = append(cliques, graph.Edge{From: v, To: (v + 20) % 10_000})
		for u := v - v%20; u < v; u++ {
			cliques = append(cliques, graph.Edge{From: u, To: v})
		}
	}
	planted := Undirected(contract.From(graph.FromEdges(10_000, cliques, graph.Kind{})))
	assert.Equal(t, 1, planted.Search(o).Rounds)
	assert.Greater(t, streets(270).Search(o).Rounds, 1, "a network of the same size, whose first pass leaves much to mend")
}
