package multilevel

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/drivers/ingest"
	"github.com/coterie-graph/coterie/internal/base/seeded"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/graph/contract"
	"github.com/coterie-graph/coterie/internal/input/graphfile"
	"github.com/coterie-graph/coterie/internal/mr/chain"
	"github.com/coterie-graph/coterie/internal/mr/job"
	"github.com/coterie-graph/coterie/internal/mr/pipe"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/search"
	"github.com/coterie-graph/coterie/internal/store"
	"github.com/coterie-graph/coterie/internal/testkit"
)

func open(t *testing.T, g *graph.Graph, tasks chain.Tasks, shared int64) (*chain.Chain, ingest.Graph) {
	t.Helper()
	before := mostShared
	mostShared = shared
	t.Cleanup(func() { mostShared = before })
	engine, err := pipe.New(t.TempDir(), job.StageDir(testkit.Bin(t)))
	require.NoError(t, err)
	c, err := chain.Open(t.Context(), engine, chain.Run{Command: "test", Options: []byte("{}"), Tasks: tasks}, nil)
	require.NoError(t, err)
	staged, err := ingest.Stage(t.Context(), c, graphfile.Input{
		Graph: store.Place{Store: store.Disk(""), Path: testkit.EdgeFile(t, g)}, Options: graphfile.Options{Directed: g.Directed},
	})
	require.NoError(t, err)
	built, err := staged.Build(t.Context(), c)
	require.NoError(t, err)
	return c, built
}

func labelsOf(t *testing.T, c *chain.Chain, data chain.Data) (labels []int32) {
	t.Helper()
	require.NoError(t, c.Each(data, func(_ int32, r *record.Reader) error {
		labels = append(labels, r.Node())
		return nil
	}))
	return labels
}

func TestLettersTellTasksWhatTheWholePartitionWould(t *testing.T) {
	for seed, kind := range testkit.Kinds() {
		t.Run(fmt.Sprintf("%+v", kind), func(t *testing.T) {
			g := testkit.RandomGraph(uint64(seed), 400, 900, kind)
			p := search.Problem{Options: search.Options{Seed: 1, MaxSweeps: 6}, Modularity: kind.Directed}
			solve := func(shared int64, mappers int) ([]int32, bool) {
				c, built := open(t, g, chain.Tasks{Mappers: mappers, Reducers: 3, TaskEdges: 800}, shared)
				found, err := Run(t.Context(), c, built, p, "")
				require.NoError(t, err)
				return labelsOf(t, c, found.Data), slices.ContainsFunc(c.Jobs(), func(j chain.Finished) bool { return strings.HasSuffix(j.Name, "-post") })
			}
			want, posted := solve(400, 1)
			require.False(t, posted)
			labels, posted := solve(0, 2)
			require.True(t, posted)
			assert.Equal(t, want, labels)
		})
	}
}

func TestLettersPriceARoundExactlyWithHubsInPieces(t *testing.T) {
	const nodes = 500
	var edges []graph.Edge
	for v := int32(3); v < nodes; v++ {
		edges = append(edges, graph.Edge{From: v % 3, To: v}, graph.Edge{From: v, To: int32(seeded.Source(1).Below(uint64(v), int(v)))})
	}
	g := graph.FromEdges(nodes, append(edges, graph.Edge{From: 0, To: 1}, graph.Edge{From: 1, To: 2}), graph.Kind{})
	c, built := open(t, g, chain.Tasks{Mappers: 2, Reducers: 3, TaskEdges: 40}, 0)
	s := spread{jobs: jobs{Chain: c, graph: built}}
	require.NoError(t, s.prepare(t.Context(), ""))
	require.Greater(t, s.blocks(s.first).Count, 32, "readers take several words")

	states, last := []state{s.origin}, report{}
	for round := range 4 {
		var err error
		last, err = s.move(t.Context(), s.first, states[round], turn{seed: 1, round: round, share: 0.5, upwards: true}, true)
		require.NoError(t, err)
		states = append(states, last.state)
	}
	audited, err := s.unposted(t.Context(), states[len(states)-1-auditDelay])
	require.NoError(t, err)
	parts, err := store.Parts(c.Store(), c.Path(audited.folders[0]))
	require.NoError(t, err)
	labels := make([]int32, nodes)
	for _, part := range parts {
		text, err := store.Read(c.Store(), part.Path)
		require.NoError(t, err)
		for r := record.Parse(text); r.Next(); {
			if r.Tag() == 'L' {
				v := r.Node()
				labels[v] = r.Node()
			}
		}
	}
	n, count := search.Undirected(contract.From(g)), contract.Relabel(labels)
	require.Less(t, count, nodes/2)
	assert.InDelta(t, n.LossOf(n.Modules(labels, count)...), s.objective.Loss(last.terms), 1e-9)
}
