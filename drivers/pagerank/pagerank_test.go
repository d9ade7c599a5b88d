package pagerank_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/drivers/ingest"
	jobs "github.com/coterie-graph/coterie/drivers/pagerank"
	"github.com/coterie-graph/coterie/internal/algo/pagerank"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/input/graphfile"
	"github.com/coterie-graph/coterie/internal/mr/chain"
	"github.com/coterie-graph/coterie/internal/mr/job"
	"github.com/coterie-graph/coterie/internal/mr/pipe"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/store"
	"github.com/coterie-graph/coterie/internal/testkit"
)

type runner func(context.Context, *chain.Chain, ingest.Graph, pagerank.Walk) (jobs.Ranks, error)

func runJobs(t *testing.T, run runner, g *graph.Graph, walk pagerank.Walk, tasks chain.Tasks) (ranks []int64, course pagerank.Course) {
	t.Helper()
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
	found, err := run(t.Context(), c, built, walk)
	require.NoError(t, err)
	require.NoError(t, c.Each(found.Data, func(_ int32, r *record.Reader) error {
		ranks = append(ranks, r.Int())
		return nil
	}))
	return ranks, found.Course
}

func TestJobsGiveTheBitsOfTheInMemoryForm(t *testing.T) {
	for i, kind := range testkit.Kinds() {
		t.Run(fmt.Sprintf("%+v", kind), func(t *testing.T) {
			g, walk := testkit.RandomGraph(uint64(i), 200, 350, kind), pagerank.Standard
			if kind != (graph.Kind{Directed: true, Weighted: true}) {
				walk.MaxRounds = 3
			}
			want, wantCourse := walk.Ranks(t.Context(), g)
			ranks, course := runJobs(t, jobs.Run, g, walk, chain.Tasks{Mappers: 4 - i, Reducers: 4 - i})
			assert.Equal(t, want, ranks)
			assert.Equal(t, wantCourse, course)
		})
	}
}

func TestTeleportingToLinksIgnoresTheTasks(t *testing.T) {
	g := testkit.RandomGraph(7, 200, 350, graph.Kind{Directed: true, Weighted: true})
	walk := pagerank.Walk{ToLinks: true, MaxRounds: 3}
	want, _ := walk.Ranks(t.Context(), g)
	ranks, _ := runJobs(t, jobs.Run, g, walk, chain.Tasks{Mappers: 1, Reducers: 1})
	assert.InDeltaSlice(t, want, ranks, 1e-14*float64(pagerank.Whole))
	again, _ := runJobs(t, jobs.Run, g, walk, chain.Tasks{Mappers: 4, Reducers: 3})
	assert.Equal(t, ranks, again)
}

func TestMixedRoundsReachTheToleranceSooner(t *testing.T) {
	var traps, path []graph.Edge // a trap is a pair that a walker cannot leave, which plain rounds are slowest on
	for v := range int32(30) {
		traps = append(traps, graph.Edge{From: 3 * v, To: 3*v + 1}, graph.Edge{From: 3*v + 1, To: 3*v + 2},
			graph.Edge{From: 3*v + 2, To: 3*v + 1}, graph.Edge{From: 3 * v, To: 3 * ((7*v + 1) % 30)})
		if v < 8 {
			path = append(path, graph.Edge{From: v, To: v + 1})
		}
	}
	for name, c := range map[string]struct {
		g    *graph.Graph
		most float64 // of the plain rounds
	}{
		"traps":  {graph.FromEdges(90, traps, graph.Kind{Directed: true}), 0.2},
		"random": {testkit.RandomGraph(3, 200, 1200, graph.Kind{Directed: true, Weighted: true}), 1},
		"a path": {graph.FromEdges(9, path, graph.Kind{Directed: true}), 1},
	} {
		walk := pagerank.Walk{ToLinks: true, Tolerance: 1e-8}
		_, plain := walk.Ranks(t.Context(), c.g)
		limit, _ := pagerank.Walk{ToLinks: true, Tolerance: 1e-14}.Ranks(t.Context(), c.g)
		ranks, course := runJobs(t, jobs.RunMixed, c.g, walk, chain.Tasks{Mappers: 1, Reducers: 2})
		var off int64
		for v, rank := range ranks {
			off += max(rank-limit[v], limit[v]-rank)
		}
		assert.True(t, course.Converged, name)
		assert.Less(t, pagerank.Fraction(off), walk.Tolerance*(1-pagerank.Teleportation)/pagerank.Teleportation, name)
		assert.LessOrEqual(t, float64(course.Rounds), c.most*float64(plain.Rounds), name)
	}
}
