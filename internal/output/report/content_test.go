package report

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/graph/finding"
	"github.com/coterie-graph/coterie/internal/output/result"
	"github.com/coterie-graph/coterie/internal/output/runfile"
	"github.com/coterie-graph/coterie/internal/testkit"
)

func input(t *testing.T, network *graph.Network, outcome *finding.Outcome, centre string) Input {
	found, err := result.New(outcome, result.NamesOf(network))
	require.NoError(t, err)
	run := runfile.Run{Method: "test", Engine: "local", Converged: true}
	run.Input = runfile.Input{Graph: "edges.tsv", Nodes: network.Nodes(), Edges: int64(network.Edges())}
	return Input{Run: run, Network: network, Result: found, Notes: found.Notes, Centre: centre}
}

// randomInput has numbers for ids, and communities of consecutive nodes, each led by its first.
func randomInput(t *testing.T, nodes, edges, size int, kind graph.Kind) Input {
	network := &graph.Network{Graph: testkit.RandomGraph(1, nodes, edges, kind)}
	labels, outcome := make([]int32, nodes), new(finding.Outcome)
	for v := range nodes {
		network.IDs.Append([]byte(strconv.Itoa(v)))
		if labels[v] = int32(v / size); v%size == 0 {
			outcome.Groups = append(outcome.Groups, finding.Group{Community: labels[v], Centre: int32(v)})
		}
	}
	outcome.Members = finding.Partition(labels)
	return input(t, network, outcome, "leader")
}

func (r rows[T]) split() (lists [][]T) {
	rest := r.Items
	for _, length := range r.Lengths {
		lists, rest = append(lists, rest[:length]), rest[length:]
	}
	return lists
}

// pageEdges returns the page's links between the nodes of a randomInput.
func pageEdges(t *testing.T, c *content) (edges []graph.Edge) {
	node := func(person int) int32 {
		v, err := strconv.Atoi(c.People.IDs[person])
		require.NoError(t, err)
		return int32(v)
	}
	for p, gaps := range c.Links.Gaps.split() {
		q := p
		for _, gap := range gaps {
			q += int(gap)
			edges = append(edges, graph.Edge{From: node(p), To: node(q)})
		}
	}
	return edges
}

func TestContentHoldsTheWholeGraph(t *testing.T) {
	for _, kind := range testkit.Kinds() {
		in := randomInput(t, 100, 300, 10, kind)
		c, err := gather(in, defaultBudget)
		require.NoError(t, err)
		edges := pageEdges(t, c)
		require.Equal(t, in.Network.Undirected().Targets, graph.FromEdges(100, edges, graph.Kind{}).Targets)
		assert.False(t, c.Links.Thinned)

		var between [10][10]int
		for _, e := range edges {
			between[e.From/10][e.To/10]++
			between[e.To/10][e.From/10]++
		}
		bridges := rows[int]{c.Communities.Neighbours.Lengths, c.Communities.Bridges}.split()
		for x, neighbours := range c.Communities.Neighbours.split() {
			assert.Equal(t, between[x][x]/2, c.Communities.Inside[x])
			between[x][x] = 0
			outside := 0
			for _, links := range between[x] {
				outside += links
			}
			assert.Equal(t, outside, c.Communities.Outside[x])
			assert.Equal(t, slices.Max(between[x][:]), bridges[x][0])
			for i, y := range neighbours {
				assert.Equal(t, between[x][y], bridges[x][i])
			}
		}
	}
}

func TestALargeGraphIsCutToTheBudget(t *testing.T) {
	in := randomInput(t, 2000, 40_000, 100, graph.Kind{})
	all, err := gather(in, defaultBudget)
	require.NoError(t, err)
	cut, err := gather(in, budget{people: 400, links: 800})
	require.NoError(t, err)

	require.Len(t, cut.People.IDs, 400)
	assert.Equal(t, all.Communities.Inside, cut.Communities.Inside, "the figures are of the whole graph")
	for c, centre := range cut.Communities.Centres {
		assert.Equal(t, strconv.Itoa(100*c), cut.People.IDs[centre])
		kept := cut.People.Influence[20*c+1 : 20*c+20]
		assert.ElementsMatch(t, slices.Sorted(slices.Values(all.People.Influence[100*c+1 : 100*c+100]))[80:], kept)
	}
	edges := pageEdges(t, cut)
	assert.True(t, cut.Links.Thinned)
	assert.InDelta(t, 600, len(edges), 200)
	for _, e := range edges {
		assert.Contains(t, in.Network.Neighbours(e.From), e.To)
	}
}

func TestEqualRunsGiveEqualPages(t *testing.T) {
	var pages [2]bytes.Buffer
	for i := range pages {
		testkit.Threads(t, 1+3*i)
		require.NoError(t, Write(&pages[i], randomInput(t, 500, 2000, 50, graph.Kind{Weighted: true})))
	}
	assert.True(t, bytes.Equal(pages[0].Bytes(), pages[1].Bytes()))
	assert.True(t, IsReport(&pages[0]))
	assert.False(t, IsReport(strings.NewReader("<!DOCTYPE html>\n<p>Somebody's own page, long enough to compare.")))
}

func TestTitle(t *testing.T) {
	for file, want := range map[string]string{
		"data/karate.gml": "karate", "dblp.txt.gz": "dblp", "data/cora/edges.tsv": "cora", "../edges.tsv": "edges",
		"hdfs:///graphs/friends/": "friends", ".links": ".links", "-": "standard input",
	} {
		assert.Equal(t, want, title(file))
	}
}
