package lbcd

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/algo/quality"
	"github.com/coterie-graph/coterie/internal/base/seeded"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/testkit"
	"github.com/coterie-graph/coterie/internal/tool/generate"
)

// plant returns the edges and the truth of an LFR graph, whose exponents are the usual ones.
func plant(t *testing.T, o generate.Options) ([]graph.Edge, quality.Cover) {
	o.DegreeExponent, o.SizeExponent, o.Seed = generate.DefaultDegreeExponent, generate.DefaultSizeExponent, 1
	plan, err := generate.New(o)
	require.NoError(t, err)
	var edges []graph.Edge
	_, err = plan.Links(t.Context(), func(v, w int32) { edges = append(edges, graph.Edge{From: v, To: w, Weight: 1}) })
	require.NoError(t, err)
	return edges, plan.Truth
}

// inTopTenth reports whether fewer than a tenth of the true community that is most like the found
// one have more links inside it than the leader has.
func inTopTenth(g *graph.Graph, truth, trueMembers quality.Cover, found []int32, leader int32) bool {
	among := func(nodes []int32, community int32) (count int) {
		for _, v := range nodes {
			if slices.Contains(truth.Of(v), community) {
				count++
			}
		}
		return count
	}
	community := slices.MaxFunc(truth.Of(leader), func(a, b int32) int { return among(found, a) - among(found, b) })
	better := 0
	for _, v := range trueMembers.Of(community) {
		if among(g.Neighbours(v), community) > among(g.Neighbours(leader), community) {
			better++
		}
	}
	return 10*better < len(trueMembers.Of(community))
}

func TestPlantedOverlapsAndTheirLeadersAreFound(t *testing.T) {
	for _, c := range []struct {
		generate.Options
		onmi float64
	}{
		{generate.Options{Mixing: 0.6}, 0.99},
		{generate.Options{Mixing: 0.2, OverlappingNodes: 500, Memberships: 2}, 0.99},
		{generate.Options{Mixing: 0.2, OverlappingNodes: 1500, Memberships: 3}, 0.97},
		{generate.Options{Mixing: 0.2, OverlappingNodes: 2500, Memberships: 4}, 0.87},
		{generate.Options{Mixing: 0.2, OverlappingNodes: 2000, Memberships: 6, Degree: 40}, 0.93},
	} {
		c.Nodes = 5000
		edges, truth := plant(t, c.Options)
		g := graph.FromEdges(c.Nodes, edges, graph.Kind{})
		found := find(g, Defaults())
		cover := soundCover(t, g, Defaults(), found)
		assert.GreaterOrEqual(t, quality.ONMI(cover, truth), c.onmi, c)

		members, trueMembers, leading := cover.Transpose(), truth.Transpose(), 0.0
		for _, p := range found.Profiles {
			if inTopTenth(g, truth, trueMembers, members.Of(p.Community), p.Influential[0].Node) {
				leading++
			}
		}
		assert.GreaterOrEqual(t, leading/float64(len(found.Profiles)), 0.8, c)
	}
}

func overlapping() generate.Options {
	return generate.Options{Nodes: 2000, Mixing: 0.2, OverlappingNodes: 600, Memberships: 3}
}

func TestTheUnitOfTheWeightsDoesNotMatter(t *testing.T) {
	edges, truth := plant(t, overlapping())
	var covers []quality.Cover
	for _, unit := range []float64{0x1p-300, 1, 0x1p300} {
		for i := range edges {
			edges[i].Weight = unit * (1 + seeded.Source(1).Unit(uint64(i)))
		}
		covers = append(covers, coverOf(t, find(graph.FromEdges(truth.Nodes(), edges, graph.Kind{Weighted: true}), Defaults())))
	}
	assert.Greater(t, quality.ONMI(covers[1], truth), 0.95)
	assert.Equal(t, covers[1], covers[0])
	assert.Equal(t, covers[1], covers[2])
}

func TestResolutionAndOverlapSteerTheResult(t *testing.T) {
	edges, truth := plant(t, overlapping())
	g := graph.FromEdges(truth.Nodes(), edges, graph.Kind{})
	var communities, memberships []int
	for _, resolution := range []float64{0.4, 1, 3} {
		o := Defaults()
		o.Resolution = resolution
		communities = append(communities, len(find(g, o).Profiles))
	}
	assert.IsIncreasing(t, communities)
	for _, overlap := range []float64{0, 0.3, 0.9} {
		o := Defaults()
		o.Overlap = overlap
		memberships = append(memberships, len(soundCover(t, g, o, find(g, o)).Communities))
	}
	assert.IsIncreasing(t, memberships)
}

// earlierOf returns a result as the start of a graph of so many nodes, of which the last may be new.
func earlierOf(t *testing.T, found Result, nodes int) *graph.Earlier {
	numbers, earlier := map[int32]int32{}, &graph.Earlier{Count: len(found.Profiles), Offsets: []int{0}}
	for number, p := range found.Profiles {
		numbers[p.Community] = int32(number)
	}
	require.NoError(t, found.Places(false, func(_ int32, p *Place) error {
		for _, share := range p.Communities {
			earlier.Communities = append(earlier.Communities, numbers[share.Community])
		}
		earlier.Offsets = append(earlier.Offsets, len(earlier.Communities))
		return nil
	}))
	for len(earlier.Offsets) <= nodes {
		earlier.Offsets = append(earlier.Offsets, len(earlier.Communities))
	}
	return earlier
}

func TestAStartKeepsOverlapsAndMakesRoomForNewcomers(t *testing.T) {
	shape := overlapping()
	shape.OverlappingNodes, shape.Memberships = 1000, 4 // hard enough for two fresh runs to disagree
	edges, truth := plant(t, shape)
	nodes := int32(truth.Nodes())
	first := find(graph.FromEdges(int(nodes), edges, graph.Kind{}), Defaults())

	const newcomers = 10
	edges = slices.DeleteFunc(edges, func(e graph.Edge) bool { return seeded.Source(e.From).Below(uint64(e.To), 100) == 0 })
	for v := nodes; v < nodes+newcomers; v++ {
		edges = append(edges, graph.Edge{From: v, To: v - nodes, Weight: 1})
		for u := nodes; u < v; u++ {
			edges = append(edges, graph.Edge{From: v, To: u, Weight: 1})
		}
	}
	g, o := graph.FromEdges(int(nodes+newcomers), edges, graph.Kind{}), Defaults()
	o.Seed = 2
	updated := soundCover(t, g, o, o.Detect(g, earlierOf(t, first, g.Nodes()), nil))
	assert.Len(t, updated.Transpose().Of(updated.Of(nodes)[0]), newcomers)

	likeness := func(c quality.Cover) float64 {
		return quality.ONMI(coverOf(t, first), quality.Cover{Offsets: c.Offsets[:nodes+1], Communities: c.Communities[:c.Offsets[nodes]]})
	}
	t.Log(likeness(updated), likeness(coverOf(t, find(g, o))))
	assert.Greater(t, likeness(updated), 0.97)
	assert.Greater(t, likeness(updated), likeness(coverOf(t, find(g, o))))
}

// The map equation leaves the large group in crumbs, and modularity cuts it in several parts.
func TestAGroupWithMostOfTheLinksStaysWhole(t *testing.T) {
	for seed := range uint64(4) {
		g, truth := testkit.Lopsided(seed)
		found := find(g, Defaults())
		assert.Len(t, found.Profiles, 7)
		assert.Greater(t, quality.ONMI(soundCover(t, g, Defaults(), found), quality.Partition(truth)), 0.9)

		o := Defaults()
		updated := o.Detect(g, earlierOf(t, found, g.Nodes()), nil)
		assert.Greater(t, quality.ONMI(coverOf(t, updated), coverOf(t, found)), 0.97, "a start keeps it")
		o.Resolution = 0.9
		assert.LessOrEqual(t, len(find(g, o).Profiles), len(found.Profiles), "a lower resolution gives no smaller communities")
	}
}
