package search

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/algo/pagerank"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/graph/contract"
	"github.com/coterie-graph/coterie/internal/testkit"
)

// plainRanks is proportional to the rate at which the walker leaves each node.
func plainRanks(g *graph.Graph) []float64 {
	strengths := pagerank.Strengths(g)
	ranks := strengths
	for round := 0; g.Directed && round < 300; round++ {
		next := pagerank.Strengths(g) // teleportation, up to a factor
		for v := range ranks {
			for link := g.Offsets[v]; link < g.Offsets[v+1]; link++ {
				next[g.Targets[link]] += 0.85 * ranks[v] * g.Weight(link) / strengths[v]
			}
		}
		ranks = next
	}
	return ranks
}

// plainCodelength is the map equation as first stated: each codebook's entropy times its use.
func plainCodelength(g *graph.Graph, labels []int32) float64 {
	ranks, strengths := plainRanks(g), pagerank.Strengths(g)
	visits, exit, enter := make([]float64, g.Nodes()), make([]float64, g.Nodes()), make([]float64, g.Nodes())
	var total float64
	for v := range ranks {
		for link := g.Offsets[v]; link < g.Offsets[v+1]; link++ {
			u, flow := g.Targets[link], ranks[v]*g.Weight(link)/strengths[v]
			total += flow
			visits[u] += flow
			if labels[u] != labels[v] {
				exit[labels[v]] += flow
				enter[labels[u]] += flow
			}
		}
	}
	codebooks := make([][]float64, g.Nodes())
	for v, label := range labels {
		codebooks[label] = append(codebooks[label], visits[v])
	}
	length := bitsSpent(enter)
	for label, rates := range codebooks {
		length += bitsSpent(append(rates, exit[label]))
	}
	return length / total
}

func bitsSpent(rates []float64) (bits float64) {
	var use float64
	for _, rate := range rates {
		use += rate
	}
	for _, rate := range rates {
		if rate > 0 {
			bits -= rate * math.Log2(rate/use)
		}
	}
	return bits
}

func TestCodelengthIsTheWeightedEntropyOfTheCodebooks(t *testing.T) {
	for seed := range uint64(60) {
		g := testkit.RandomGraph(seed, 50, 15+5*int(seed), testkit.Kinds()[seed%4])
		labels := testkit.RandomLabels(seed, 50, 1+int(seed%13))
		require.InDelta(t, plainCodelength(g, labels), Codelength(g, labels), 1e-7, "seed %d", seed)
	}
}

func TestContractionKeepsEveryCodelength(t *testing.T) {
	for seed := range uint64(60) {
		g := testkit.RandomGraph(seed, 80, 30+8*int(seed), testkit.Kinds()[seed%4])
		network, _ := ForMapEquation(t.Context(), g, 0)
		labels := contract.Singletons(80)
		for _, count := range []int{30, 9, 2} {
			merged := testkit.RandomLabels(seed, network.Nodes(), count)
			for v := range labels {
				labels[v] = merged[labels[v]]
			}
			modules := network.Modules(merged, count)
			network = network.Contract(merged, count)
			require.Equal(t, modules, network.Flows)
			require.InDelta(t, plainCodelength(g, labels), network.LossOf(network.Flows...), 1e-7, "seed %d", seed)
		}
	}
}

func TestTwoTrianglesByHand(t *testing.T) {
	var edges []graph.Edge
	for _, ends := range [][2]int32{{0, 1}, {1, 2}, {0, 2}, {2, 3}, {3, 4}, {4, 5}, {3, 5}} {
		edges = append(edges, graph.Edge{From: ends[0], To: ends[1]})
	}
	g := graph.FromEdges(6, edges, graph.Kind{})
	// Of 14 steps, 2 cross the bridge at 1 bit; each side spends 8 words on rates 2, 2, 3 and 1.
	want := (2 + 2*(2*2+2*2+3*math.Log2(8.0/3)+3)) / 14
	assert.InDelta(t, want, Codelength(g, []int32{7, 7, 7, 90, 90, 90}), 1e-12)
	network, _ := ForMapEquation(t.Context(), g, 0)
	assert.InDelta(t, plainCodelength(g, make([]int32, 6)), network.Undivided(), 1e-12)
}

func TestNoLinksCostNothing(t *testing.T) {
	for _, kind := range testkit.Kinds() {
		assert.Zero(t, Codelength(graph.FromEdges(2, nil, kind), []int32{0, 1}))
		assert.Zero(t, Codelength(graph.Empty(kind), nil))
	}
}

func TestFHasFullPrecision(t *testing.T) {
	assert.Equal(t, []float64{0, 0, 0}, []float64{F(-3), F(0), F(1)})
	random := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		x := 2 + random.Int64N(1<<(1+random.IntN(62)))
		require.InEpsilon(t, float64(x)*math.Log(float64(x))/math.Ln2, F(x), 1e-15, "F(%d)", x)
	}
}

func TestTheParabolaFollowsTheIndexToTheSecondOrder(t *testing.T) {
	const enter, weight = 1_000_000, 500
	for _, o := range []Objective{{Resolution: 1}, {Resolution: 2.5}, {Resolution: 1, Outside: 300_000}, {Modularity: true}} {
		for _, cut := range []int64{weight, -weight} {
			// The second-order term is about 0.7 here, and the third 0.0002.
			assert.InDelta(t, o.index(enter+2*cut)-o.index(enter), o.indexNear(enter).growth(cut), 1e-3, "%+v", o)
		}
	}
}
