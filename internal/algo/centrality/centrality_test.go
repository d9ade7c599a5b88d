package centrality

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/coterie-graph/coterie/internal/algo/hops"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/input/graphfile"
	"github.com/coterie-graph/coterie/internal/store"
	"github.com/coterie-graph/coterie/internal/testkit"
)

func classic(t testing.TB, name string) *graph.Graph {
	place := store.Place{Store: store.Disk(""), Path: testkit.Data(t, "classic/"+name+".edges")}
	network, _, err := graphfile.Load(t.Context(), graphfile.Input{Graph: place})
	require.NoError(t, err)
	return network.Graph
}

func TestClassicGraphsMatchGonum(t *testing.T) {
	testkit.Data(t, "classic") // or the test would pass with every case skipped
	for _, name := range testkit.Classic() {
		t.Run(name, func(t *testing.T) { requireSameAsOracles(t, classic(t, name)) })
	}
}

// foldable returns a disconnected graph of overlapping cliques, so rich in twins, with trees on them.
func foldable(seed uint64, nodes int) *graph.Graph {
	random := rand.New(rand.NewPCG(seed, 2))
	var edges []graph.Edge
	for range nodes / 5 {
		clique := random.Perm(1 + nodes/2)
		clique = clique[:min(len(clique), 2+random.IntN(4))]
		for _, v := range clique {
			for _, u := range clique {
				edges = append(edges, graph.Edge{From: int32(v), To: int32(u)})
			}
		}
	}
	for v := nodes / 2; v < nodes; v++ {
		edges = append(edges, graph.Edge{From: int32(v), To: int32(random.IntN(v + 1))})
	}
	return graph.FromEdges(nodes, edges, graph.Kind{})
}

func TestRandomDisconnectedGraphsMatchGonum(t *testing.T) {
	for seed := range uint64(60) {
		nodes := 1 + int(seed)
		requireSameAsOracles(t, testkit.RandomGraph(seed, nodes, nodes*int(1+seed%4)/2, graph.Kind{}))
		requireSameAsOracles(t, foldable(seed, nodes))
	}
}

// A chain of d diamonds has 2^d shortest paths from end to end.
func TestPathCountsBeyondFloat64(t *testing.T) {
	const diamonds = 1100
	var edges []graph.Edge
	for joint := int32(0); joint < 3*diamonds; joint += 3 {
		for side := joint + 1; side <= joint+2; side++ {
			edges = append(edges, graph.Edge{From: joint, To: side}, graph.Edge{From: side, To: joint + 3})
		}
	}
	measures := Of(graph.FromEdges(3*diamonds+1, edges, graph.Kind{}), Sampling{})
	for i := 1; i < diamonds; i++ {
		before, after := float64(3*i), float64(3*(diamonds-i))
		// A joint also carries half the paths between the two sides of each diamond beside it.
		require.InEpsilon(t, before*after+1, measures[3*i].Betweenness, 1e-10)
		require.InEpsilon(t, (before+1)*(after-2)/2, measures[3*i+1].Betweenness, 1e-10)
	}
}

func TestWideSearchAgreesWithABatch(t *testing.T) {
	plan := NewPlan(foldable(1, 300), Sampling{})
	want, got := plan.Search(func(int32) bool { return true }), make([]Sums, len(plan.classes))
	for _, s := range plan.sources {
		plan.searchWide(s, got)
	}
	for v := range int32(300) {
		a, b := plan.Basis(v).Measures(want(v), 300), plan.Basis(v).Measures(got[plan.classOf[v]], 300)
		assert.InDelta(t, a.Betweenness, b.Betweenness, 1e-9)
		assert.Equal(t, a.Closeness, b.Closeness)
	}
}

func TestSourcesCanBeSharedInAnyWay(t *testing.T) {
	g := foldable(3, 2000)
	for _, sampling := range []Sampling{{}, {Pivots: 50, Seed: 7}} {
		testkit.Threads(t, 1)
		want := Of(g, sampling)
		testkit.Threads(t, 5)
		plan, sums := NewPlan(g, sampling), make([]Sums, g.Nodes())
		for task := range int32(3) {
			found := plan.Search(func(v int32) bool { return v%3 == task })
			for v := range sums {
				sums[v].Add(found(int32(v)))
			}
		}
		for v := range sums {
			require.Equal(t, want[v], plan.Basis(int32(v)).Measures(sums[v], g.Nodes()))
		}
	}
}

func TestNegativePivotsGiveExactValues(t *testing.T) {
	g := foldable(1, 60)
	assert.Equal(t, Of(g, Sampling{}), Of(g, Sampling{Pivots: -1}))
}

func TestAMeasurerCarriesNothingFromOneGraphToTheNext(t *testing.T) {
	var measurer Measurer
	for seed, nodes := range []int{200, 12, 90, 300, 5, 150} {
		g, sampling := foldable(uint64(seed), nodes), Sampling{Pivots: 40 * (seed % 2)}
		require.Equal(t, Of(g, sampling), measurer.Of(g, sampling), "%d nodes", nodes)
	}
}

func TestPivotsEstimateTheExactValues(t *testing.T) {
	for _, name := range []string{"yeast", "power", "netscience"} {
		g := classic(t, name)
		exact, estimate := Of(g, Sampling{}), Of(g, Sampling{Pivots: 128, Seed: 1})
		var want, got []float64
		var wantTotal, gotTotal Measures
		for v := range exact {
			want, got = append(want, exact[v].Betweenness), append(got, estimate[v].Betweenness)
			wantTotal.Add(exact[v])
			gotTotal.Add(estimate[v])
			require.InEpsilon(t, exact[v].Closeness, estimate[v].Closeness, 0.1)
		}
		assert.Greater(t, stat.Correlation(want, got, nil), 0.9, name)
		assert.InEpsilon(t, wantTotal.Betweenness, gotTotal.Betweenness, 0.05, name)
	}
}

func TestOnePivotStillGivesAClosenessUpToOne(t *testing.T) {
	for _, m := range Of(testkit.RandomGraph(1, 50, 200, graph.Kind{}), Sampling{Pivots: 1}) {
		assert.True(t, 0 <= m.Closeness && m.Closeness <= 1, m)
	}
}

func TestInfluence(t *testing.T) {
	path := Of(graph.FromEdges(3, []graph.Edge{{From: 0, To: 1}, {From: 1, To: 2}}, graph.Kind{}), Sampling{})
	middle, end := 0.4*2/4+0.4*3/7+0.2, 0.4*1/4+0.4*2/7
	assert.InDeltaSlice(t, []float64{end, middle, end}, PaperWeights.Influences(path), 1e-15)
	assert.InDeltaSlice(t, []float64{end, middle, end}, Weights{2, 2, 1}.Influences(path), 1e-15)

	for _, influence := range PaperWeights.Influences(Of(graph.FromEdges(2, nil, graph.Kind{}), Sampling{})) {
		assert.False(t, math.IsNaN(influence))
	}
}

func TestABatchAllocatesNothing(t *testing.T) {
	plan := NewPlan(testkit.RandomGraph(1, 500, 2000, graph.Kind{}), Sampling{})
	var b batch
	b.reset(plan, hops.Width)
	assert.Zero(t, testing.AllocsPerRun(3, func() { b.search(plan.sources[:hops.Width]) }))
}
