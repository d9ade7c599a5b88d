package overlap

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/algo/quality"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/testkit"
)

const communities = 6

// randomModel has neighbours in the same run of nodes, and a random further community for half of them.
func randomModel(seed uint64) (*Model, Census) {
	const nodes = 60
	g := testkit.RandomGraph(seed, nodes, 80+40*int(seed), graph.Kind{Weighted: seed%2 == 1})
	sets := Partition(make([]int32, nodes))
	for v, further := range testkit.RandomLabels(seed, nodes, 2*communities) {
		own := []int32{int32(v * communities / nodes)}
		if further < communities && further != own[0] {
			own = append(own, further)
		}
		sets.Give(int32(v), own)
	}
	m := New(g, sets)
	return m, m.Survey()
}

// plainLikelihood is Σ ln(r/μ) over the links of v, had it these communities, by the package's formula.
func plainLikelihood(m *Model, v int32, own []int32, background float64) (total float64) {
	defer m.Give(v, slices.Clone(m.Of(v)))
	m.Give(v, own)
	volumes := make([]float64, communities)
	for u := range int32(m.Nodes()) {
		for _, c := range m.Of(u) {
			volumes[c] += m.Strength(u) / m.Total / float64(len(m.Of(u)))
		}
	}
	for link := m.Offsets[v]; link < m.Offsets[v+1]; link++ {
		r, theirs := background, m.Of(m.Targets[link])
		for _, c := range own {
			if slices.Contains(theirs, c) {
				r += (1 - background) / (float64(len(own)*len(theirs)) * volumes[c])
			}
		}
		total += m.Weight(link) / m.Strength(v) * float64(m.Degree(v)) * math.Log(r/background)
	}
	return total
}

func TestLikelihoodsAndGainsAreThoseOfTheFormula(t *testing.T) {
	for seed := range uint64(8) {
		m, census := randomModel(seed)
		c := chooser{Model: m, Rates: census.Rates()}
		for v := range int32(m.Nodes()) {
			c.gather(v)
			var ties []int
			var own []int32
			for i := len(c.ties) - 1; i >= 0; i-- {
				own = append(own, c.ties[i].community)
				want := plainLikelihood(m, v, own, c.Background)
				require.InDelta(t, want, c.likelihood(ties, len(own))+c.gain(&c.ties[i], len(own)), 1e-9)
				ties = append(ties, i)
				require.InDelta(t, want, c.likelihood(ties, len(own)), 1e-9)
			}
		}
	}
}

func TestAHardChoiceIsTheLikeliestCommunity(t *testing.T) {
	moves := 0
	for seed := range uint64(8) {
		m, census := randomModel(seed)
		c := chooser{Model: m, Rule: Rule{Hard: true}, Rates: census.FirstRates()}
		for v := range int32(m.Nodes()) {
			best := slices.Clone(m.Of(v))
			if c.consider(v) == wanting {
				best = slices.Clone(c.communities)
				moves++
			}
			for other := int32(0); other < communities && m.Degree(v) > 0; other++ {
				require.Len(t, best, 1)
				require.GreaterOrEqual(t, plainLikelihood(m, v, best, c.Background), plainLikelihood(m, v, []int32{other}, c.Background)-1e-8)
			}
		}
	}
	assert.Greater(t, moves, 100)
}

func TestSweepsKeepTheVolumesAndObeyTheRule(t *testing.T) {
	for seed := range uint64(8) {
		m, census := randomModel(seed)
		before := m.Cover()
		var mains []int32
		for v := range int32(m.Nodes()) {
			mains = append(mains, m.Of(v)[0])
		}
		require.Positive(t, NewSweeper(m, Rule{Shortfall: 0.6, Anchored: true}).Sweep(census.FirstRates(), func(v int32) bool { return v%3 > 0 }))
		volumes, _ := m.Contributions()
		require.InDeltaSlice(t, volumes, m.Volumes, 1e-12)
		after := m.Cover()
		for v := range int32(m.Nodes()) {
			require.Equal(t, mains[v], m.Of(v)[0])
			if v%3 == 0 {
				require.Equal(t, before.Of(v), after.Of(v))
			}
		}
	}
}

func TestTheCensusGivesEQAndSurvivesARecord(t *testing.T) {
	for seed := range uint64(8) {
		m, census := randomModel(seed)
		require.InDelta(t, quality.EQ(m.Graph, m.Cover()), census.EQ(), 1e-12)
		r := record.Parse(record.Build(census.Write))
		require.True(t, r.Next())
		require.Equal(t, census, ReadCensus(r))
	}
}

// cliques returns a ring of so many cliques of eight, in which each node also links to the given
// cliques after its own.
func cliques(count int32, steps ...int32) *Model {
	const size = 8
	var edges []graph.Edge
	labels := make([]int32, count*size)
	for v := range count * size {
		labels[v] = v / size
		for u := v - v%size; u < v; u++ {
			edges = append(edges, graph.Edge{From: v, To: u, Weight: 1})
		}
		for i, step := range steps {
			edges = append(edges, graph.Edge{From: v, To: (v/size+step)%count*size + (v+int32(i))%size, Weight: 1})
		}
	}
	return New(graph.FromEdges(len(labels), edges, graph.Kind{}), Partition(labels))
}

func TestClumpingIsHowManyStraysGoTogether(t *testing.T) {
	scattered, inThrees := cliques(500, 1, 2, 3).Survey(), cliques(500, 1, 1, 1).Survey()
	assert.InDelta(t, 1, scattered.Rates().Clumping, 0.02)
	assert.InDelta(t, 3, inThrees.Rates().Clumping, 0.02)
	assert.InDelta(t, 6.0/13, scattered.Rates().Background, 0.002)
}

func TestTheSavingOfTwoCliquesByHand(t *testing.T) {
	two := cliques(2)
	census := two.Survey()
	// Each of 56 edges is told ln 2. The 16 labels cost ln 2 each, and the sizes are one of 15 pairs.
	assert.InDelta(t, math.Ln2-(16*math.Ln2+math.Log(15))/56, census.Saving(), 1e-12)

	census = New(two.Graph, Partition(make([]int32, 16))).Survey()
	assert.InDelta(t, 0, census.Saving(), 1e-12)
}

func TestTheSavingFollowsFromTheCommunitiesAlone(t *testing.T) {
	whole := cliques(10, 1, 2).Survey()
	parts := Census{Links: whole.Links, Holders: whole.Holders}
	for range 10 {
		parts.AddPart(Part{0.1, 0.1 * 4 / 11, 8})
	}
	assert.InDelta(t, whole.Saving(), parts.Saving(), 1e-12)
}

func TestALinkIsSharedByTheCommunitiesThatCouldHaveMadeIt(t *testing.T) {
	edges := []graph.Edge{{From: 0, To: 1, Weight: 4}, {From: 0, To: 2, Weight: 4}, {From: 0, To: 3, Weight: 2}}
	m := New(graph.FromEdges(4, edges, graph.Kind{Weighted: true}), Partition(make([]int32, 4)))
	for v, own := range [][]int32{{0, 1}, {0, 1}, {1, 2}, {2, 3}} {
		m.Give(int32(v), own)
	}
	m.Volumes = []float64{0.1, 0.3, 0.3, 0.3}
	var shares []float64
	for _, share := range new(Sharer).Of(m, 0) {
		shares = append(shares, share.Membership)
	}
	assert.InDeltaSlice(t, []float64{0.3, 0.1 + 0.4, 0.1, 0.1}, shares, 1e-12)
}

func TestGrantFollowsTheShortfallAlone(t *testing.T) {
	// Seven links inside, and three to each side.
	for shortfall, want := range map[float64]int{0.5: 1, 0.65: 3} {
		m := cliques(100, 1, 1, 1)
		m.Survey()
		m.Grant(shortfall)
		for v := range int32(m.Nodes()) {
			require.Len(t, m.Of(v), want)
		}
	}
}

// A new Sweeper for each sweep remembers nothing, and so asks every node.
func TestPassingOverContentNodesLeavesNobodyRestless(t *testing.T) {
	everyone, rule := func(int32) bool { return true }, Rule{Shortfall: 0.6}
	m := cliques(300, 1, 2)
	for v, label := range testkit.RandomLabels(1, m.Nodes(), 600) {
		if label < 300 {
			m.Give(int32(v), []int32{label})
		}
	}
	census := m.Survey()
	sweeper, rates, sweeps := NewSweeper(m, rule), census.FirstRates(), 0
	for sweeper.Sweep(rates, everyone) > 0 {
		sweeps++
		require.Less(t, sweeps, 50)
	}
	assert.Greater(t, sweeps, 1)
	assert.Zero(t, NewSweeper(m, rule).Sweep(rates, everyone))
}

func TestThePriceOfASetIsItsChanceAmongThoseOfItsSize(t *testing.T) {
	census := Census{Communities: 10}
	census.Holders[1], census.Holders[2], census.Holders[3] = 6e6, 3e6, 1e6
	prices := census.Rates().prices
	for count, sets := range map[int]float64{1: 10, 2: 100.0 / 2, 3: 1000.0 / 6} {
		assert.InDelta(t, -math.Log(census.Holders[count]/sets), prices[count], 1e-5)
	}
}

func TestTheExcessIsTheLinksLessChance(t *testing.T) {
	m := cliques(4, 1) // seven links inside, and one to each side
	m.Survey()
	c := chooser{Model: m}
	c.gather(0)
	assert.InDelta(t, 7-9*7.0/32, c.excess(0), 1e-12)
	assert.InDelta(t, 1-9*8.0/32, c.excess(1), 1e-12)
}
