package geosim

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/coterie-graph/coterie/internal/algo/quality"
	"github.com/coterie-graph/coterie/internal/base/parallel"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/graph/finding"
	"github.com/coterie-graph/coterie/internal/input/graphfile"
	"github.com/coterie-graph/coterie/internal/store"
	"github.com/coterie-graph/coterie/internal/testkit"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// planted describes k equal groups. A link stays in its group with chance inside, and a word is
// one of the group's twenty with chance own. Otherwise each is of any group.
type planted struct {
	nodes, k, degree, words int
	inside, own             float64
}

func (p planted) draw(seed uint64) (*graph.Graph, [][]string, []int32) {
	random, k := rand.New(rand.NewPCG(seed, 5)), int32(p.k)
	truth, interests := make([]int32, p.nodes), make([][]string, p.nodes)
	either := func(own int32, chance float64) int32 {
		if random.Float64() < chance {
			return own
		}
		return random.Int32N(k)
	}
	var edges []graph.Edge
	for v := range int32(p.nodes) {
		truth[v] = v % k
		for range p.degree / 2 {
			edges = append(edges, graph.Edge{From: v, To: random.Int32N(int32(p.nodes)/k)*k + either(v%k, p.inside)})
		}
		for range p.words {
			interests[v] = append(interests[v], fmt.Sprintf("tag%d.%d", either(v%k, p.own), random.IntN(20)))
		}
	}
	return graph.FromEdges(p.nodes, edges, graph.Kind{}), interests, truth
}

// learnt returns the default options.
func learnt(k int) Options {
	return Options{K: k, LearnAlpha: true, Threshold: 0.001, Seed: 1, MaxRounds: 50}
}

func rowsOf(t *testing.T, outcome *finding.Outcome) (rows []finding.Row) {
	t.Helper()
	require.NoError(t, outcome.Tables[0].Rows(func(row finding.Row) error {
		row.Values = slices.Clone(row.Values)
		rows = append(rows, row)
		return nil
	}))
	return rows
}

func TestLabelledSetsAreFoundWell(t *testing.T) {
	for _, set := range []struct {
		name, ending string
		k, seeds     int
		least        float64
	}{{"cora", "", 7, 3, 0.52}, {"citeseer", ".gz", 6, 3, 0.42}, {"wisconsin", ".gz", 5, 3, 0.30}, {"blogcatalog", ".gz", 6, 1, 0.80}} {
		folder := store.Disk(testkit.Data(t, "interests/"+set.name))
		n, _, err := graphfile.Load(t.Context(), graphfile.Input{
			Graph: store.Place{Store: folder, Path: "edges.tsv" + set.ending}, Interests: &store.Place{Store: folder, Path: "interests.tsv" + set.ending},
		})
		require.NoError(t, err)
		truth := make([]int32, n.Nodes())
		_, err = graphfile.ReadEntries(t.Context(), store.Place{Store: folder, Path: "truth.tsv"}, graphfile.CommunityOptions{Form: graphfile.NodeRows}, func(e graphfile.Entry) error {
			v, _ := n.Find(e.ID)
			truth[v] = int32(e.Community[0] - '0')
			return nil
		})
		require.NoError(t, err)
		o, nmi := learnt(set.k), 0.0
		for seed := range set.seeds {
			o.Seed = uint64(seed + 1)
			labels, _ := run(t, n, o)
			nmi += quality.NMI(labels, truth) / float64(set.seeds)
		}
		assert.GreaterOrEqual(t, nmi, set.least, set.name)
	}
}

func TestASideWithoutSignalIsNamedAndLeftOut(t *testing.T) {
	const nodes, k = 1500, 10
	linked, telling, truth := planted{nodes: nodes, k: k, degree: 20, inside: 0.5, words: 4, own: 1}.draw(1)
	unlinked, idle, _ := planted{nodes: nodes, k: k, degree: 20, words: 4}.draw(2)
	swapped := slices.Clone(telling) // which still fall into ten clear groups, but others
	rand.New(rand.NewPCG(1, 1)).Shuffle(nodes, func(i, j int) { swapped[i], swapped[j] = swapped[j], swapped[i] })
	mostlySwapped := slices.Concat(telling[:nodes/5], swapped[nodes/5:])
	for name, test := range map[string]struct {
		g         *graph.Graph
		interests [][]string
		warning   string
	}{
		"both tell":      {linked, telling, ""},
		"idle words":     {linked, idle, "only the links were used"},
		"swapped words":  {linked, swapped, "only the links were used"},
		"mostly swapped": {linked, mostlySwapped, ""},
		"random links":   {unlinked, telling, "only the interests were used"},
	} {
		labels, outcome := run(t, network(test.g, test.interests, nil), learnt(k))
		assert.GreaterOrEqual(t, quality.NMI(labels, truth), 0.95, name)
		assert.Contains(t, strings.Join(outcome.Warnings, ""), test.warning, name)
		assert.Equal(t, test.warning == "", outcome.Warnings == nil, name)
	}
	_, outcome := run(t, network(unlinked, idle, nil), learnt(k))
	assert.Contains(t, strings.Join(outcome.Warnings, ""), "neither links nor interests")

	// A given α decides between the two divisions.
	for alpha, followsLinks := range map[float64]bool{0.9: true, 0.1: false} {
		labels, outcome := run(t, network(linked, swapped, nil), Options{K: k, Alpha: alpha, Seed: 1, MaxRounds: 50})
		assert.Equal(t, followsLinks, quality.NMI(labels, truth) > 0.9, "α = %v", alpha)
		assert.Empty(t, outcome.Warnings)
	}
}

func TestAlphaAtItsEnds(t *testing.T) {
	const nodes = 150
	graphs := []*graph.Graph{testkit.RandomGraph(1, nodes, 400, graph.Kind{}), testkit.RandomGraph(2, nodes, 200, graph.Kind{})}
	labels := func(g *graph.Graph, interestSeed uint64, alpha float64) []int32 {
		found, _ := run(t, network(g, randomInterests(interestSeed, nodes), nil), Options{K: 5, Alpha: alpha, Seed: 1, MaxRounds: 50})
		return found
	}
	assert.Equal(t, labels(graphs[0], 1, 1), labels(graphs[0], 2, 1), "α = 1 ignores interests")
	assert.Equal(t, labels(graphs[0], 1, 0), labels(graphs[1], 1, 0), "α = 0 ignores links")
	assert.NotEqual(t, labels(graphs[0], 1, 0.7), labels(graphs[0], 2, 0.7))
	assert.NotEqual(t, labels(graphs[0], 1, 0.7), labels(graphs[1], 1, 0.7))
}

func TestWeakEvidenceAddsUp(t *testing.T) {
	for _, nodes := range []int{4000, wholeNodes + 2000} { // learnt whole, and from a sample
		g, interests, truth := planted{nodes: nodes, k: 8, degree: 8, inside: 0.6, words: 4, own: 0.3}.draw(5)
		n := network(g, interests, nil)
		labels, outcome := run(t, n, learnt(8))
		assert.GreaterOrEqual(t, quality.NMI(labels, truth), 0.9, nodes)
		if nodes > wholeNodes {
			continue // the test of the jobs divides that work in another way
		}
		n.Team = parallel.TeamOf(parallel.WithThreads(t.Context(), 5))
		_, again := run(t, n, learnt(8))
		assert.True(t, reflect.DeepEqual(rowsOf(t, outcome), rowsOf(t, again)), "the threads changed the result")
	}
}

func TestConfidenceTellsWhoMayBeMisplaced(t *testing.T) {
	const k = 5
	g, interests, truth := planted{nodes: 2000, k: k, degree: 6, inside: 0.5, words: 3, own: 0.4}.draw(1)
	labels, outcome := run(t, network(g, interests, nil), learnt(k))
	var overlap [k][k]int
	for v, c := range labels {
		overlap[c][truth[v]]++
	}
	var people, right, confidence [2]float64 // of the unsure, and of the sure
	for v, row := range rowsOf(t, outcome) {
		sure := min(1, int(row.Values[0]/0.9))
		people[sure], confidence[sure] = people[sure]+1, confidence[sure]+row.Values[0]
		if overlap[labels[v]][truth[v]] == slices.Max(overlap[labels[v]][:]) {
			right[sure]++
		}
	}
	for sure := range people {
		require.Greater(t, people[sure], 200.0)
		assert.InDelta(t, right[sure]/people[sure], confidence[sure]/people[sure], 0.1)
	}
}

func TestPlantedKIsChosen(t *testing.T) {
	for _, k := range []int{2, 5, 20, 37} {
		g, interests, truth := planted{nodes: 40 * max(k, 10), k: k, degree: 12, inside: 0.6, words: 4, own: 0.8}.draw(uint64(k))
		labels, outcome := run(t, network(g, interests, nil), learnt(0))
		assert.Len(t, outcome.Groups, k)
		assert.Greater(t, quality.NMI(labels, truth), 0.95)
		assert.Contains(t, outcome.Notes[0], fmt.Sprintf("K was chosen as %d, with", k))
		assert.Contains(t, outcome.Notes[0], "The runners-up were")
	}
}

func TestWeightsAndValuesCount(t *testing.T) {
	const nodes, k = 600, 3
	g, _, truth := planted{nodes: nodes, k: k, degree: 30}.draw(1)
	nmi := func(n *graph.Network) float64 {
		labels, _ := run(t, n, learnt(k))
		return quality.NMI(labels, truth)
	}
	// Links are random, and everyone has the same interests.
	n := network(g, slices.Repeat([][]string{{"x", "y", "z"}}, nodes), nil)
	assert.Less(t, nmi(n), 0.1)

	for v := range int32(nodes) {
		for item := range int32(k) {
			n.Interests.Values = append(n.Interests.Values, map[bool]float32{true: 9e30, false: 1e30}[item == truth[v]])
		}
	}
	assert.Greater(t, nmi(n), 0.95, "by values")

	n.Interests.Values = nil
	for v := range int32(nodes) {
		for _, friend := range g.Neighbours(v) {
			g.Weights = append(g.Weights, map[bool]float64{true: 1e-299, false: 1e-300}[truth[friend] == truth[v]])
		}
	}
	assert.Greater(t, nmi(n), 0.95, "by weights")
}

func TestNamesAreWhatSetsACommunityApart(t *testing.T) {
	g, interests, truth := planted{nodes: 300, k: 3, degree: 10, inside: 0.9, words: 2, own: 0.9}.draw(1)
	for v := range interests {
		interests[v] = append(interests[v], "music") // the commonest everywhere
	}
	_, outcome := run(t, network(g, interests, nil), learnt(3))
	for _, group := range outcome.Groups {
		require.Len(t, group.Interests, topInterests)
		for _, interest := range group.Interests {
			assert.True(t, strings.HasPrefix(interest, fmt.Sprint("tag", truth[group.Centre])), interest)
		}
	}
}

func TestAStartIsKeptButForRealGains(t *testing.T) {
	const k, misplaced, newcomers = 4, 20, 20
	for _, nodes := range []int{1000, wholeNodes + 1000} {
		g, interests, truth := planted{nodes: nodes, k: k, degree: 16, inside: 0.8, words: 3, own: 0.6}.draw(1)
		n := network(g, interests, nil)
		n.Earlier = &graph.Earlier{Count: k, Offsets: []int{0}}
		for v, c := range truth {
			switch {
			case v < misplaced:
				n.Earlier.Communities = append(n.Earlier.Communities, (c+1)%k)
			case v >= misplaced+newcomers:
				n.Earlier.Communities = append(n.Earlier.Communities, c)
			}
			n.Earlier.Offsets = append(n.Earlier.Offsets, len(n.Earlier.Communities))
		}
		labels, _ := run(t, n, learnt(0))
		assert.Equal(t, truth[:misplaced+newcomers], labels[:misplaced+newcomers])
		assert.Greater(t, quality.NMI(labels, truth), 0.995)

		if nodes < wholeNodes {
			_, outcome := run(t, n, learnt(k+1))
			assert.Len(t, outcome.Groups, k+1)
		}
	}
	_, err := learnt(k-1).Setup(100, 0, nil, k)
	assert.ErrorContains(t, err, "`K` is 3, but `Start` has 4 communities")
}
