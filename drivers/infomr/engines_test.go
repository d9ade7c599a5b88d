package infomr_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/search"
	"github.com/coterie-graph/coterie/internal/search/shard"
	"github.com/coterie-graph/coterie/internal/testkit"
)

func flagsOf(kind graph.Kind, more ...string) []string {
	return append(more, "--directed="+strconv.FormatBool(kind.Directed), "--max-rounds", "6")
}

func TestPipeGivesTheBytesOfLocal(t *testing.T) {
	for seed, kind := range testkit.Kinds() {
		file := testkit.EdgeFile(t, testkit.RandomGraph(uint64(seed), 300, 700, kind))
		// The default mode does so only for a graph that fits one task.
		for _, mode := range []string{"--paper=true", "--paper=false"} {
			flags := flagsOf(kind, mode, "--reducers", "3", "--trials", "2", "--seed", "9")
			local, piped := infomr(t, file, flags...), infomr(t, file, append(flags, "--engine", "pipe", "--mappers", "3")...)
			assert.Equal(t, local.rows, piped.rows, "%+v %s", kind, mode)
			assert.Equal(t, local.Figures, piped.Figures)
			assert.Equal(t, local.Rounds, piped.Rounds)
			assert.Equal(t, local.Converged, piped.Converged)
		}
	}
}

func TestDistributedResultsAreSound(t *testing.T) {
	for seed, kind := range testkit.Kinds() {
		t.Run(fmt.Sprintf("%+v", kind), func(t *testing.T) {
			g := testkit.RandomGraph(uint64(seed), 400, 700, kind)
			file := testkit.EdgeFile(t, g)
			directed, exact := fmt.Sprint("--directed=", kind.Directed), 1e-9
			if kind.Directed {
				exact = 1e-6 // the jobs reach PageRank's tolerance by other rounds than those in memory
			}
			found := infomr(t, file, spread(100+150*(seed%2), 3, "--mappers", "1", directed)...)
			require.True(t, found.ran("infomr-contract"))

			labels := found.labels(t)
			network, _ := search.ForMapEquation(t.Context(), g, 0)
			assert.InDelta(t, network.LossOf(network.Modules(labels, found.Communities+1)...), found.codelength(), exact)
			assert.InDelta(t, network.Undivided(), found.Figures[1].Value, exact)
			assert.Equal(t, found.Communities, network.Split(labels), "every community is connected")
			assert.Less(t, found.codelength(), 1.02*infomr(t, file, directed).codelength())
		})
	}
}

func TestDistributedResultsIgnoreLineOrderAndMappers(t *testing.T) {
	kind := graph.Kind{Directed: true, Weighted: true}
	file := testkit.EdgeFile(t, testkit.RandomGraph(8, 300, 600, kind))
	text, err := os.ReadFile(file)
	require.NoError(t, err)
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	slices.Reverse(lines)
	want := infomr(t, file, flagsOf(kind, spread(200, 2, "--mappers", "1", "--threads", "1")...)...)
	found := infomr(t, edges(t, strings.Join(lines, "\n")), flagsOf(kind, spread(200, 2, "--mappers", "4")...)...)
	assert.Equal(t, want.rows, found.rows)
	assert.Equal(t, want.Figures, found.Figures)
}

func TestDistributedTrialsKeepTheBest(t *testing.T) {
	file := testkit.EdgeFile(t, testkit.RandomGraph(2, 300, 600, graph.Kind{}))
	one, three := infomr(t, file, spread(400, 2, "--max-rounds", "2")...), infomr(t, file, spread(400, 2, "--max-rounds", "2", "--trials", "3")...)
	assert.LessOrEqual(t, three.codelength(), one.codelength())
	assert.Equal(t, 3*one.Rounds, three.Rounds)
	assert.InDelta(t, score(t, file, three.file).Codelength, three.codelength(), 1e-9)
}

func TestHubsLargerThanATaskAreSharedOut(t *testing.T) {
	lines := []string{"hub0 hub1"}
	for leaf := range 600 {
		lines = append(lines, fmt.Sprintf("hub%d %d", leaf%2, leaf))
	}
	work := t.TempDir()
	found := infomr(t, edges(t, strings.Join(lines, "; ")), spread(75, 4, "--keep", "--work-dir", work)...)
	assert.Equal(t, infomr(t, edges(t, strings.Join(lines, "; "))).rows, found.rows)
	assert.Equal(t, 2, found.Communities)

	parts, err := filepath.Glob(filepath.Join(work, "*", "*-infomr-rows", "part-*"))
	require.NoError(t, err)
	var rows []byte
	for _, part := range parts {
		text, err := os.ReadFile(part)
		require.NoError(t, err)
		rows = append(rows, text...)
	}
	links := map[string]int{}
	for r := record.Parse([]byte(testkit.Stage(t, string(rows), "infomr-move-mapper", "--reducers=4").Stdout)); r.Next(); {
		route := string(r.Text())
		var row shard.Row
		row.Read(r)
		assert.LessOrEqual(t, len(row.Targets), 75)
		links[route] += len(row.Targets)
	}
	require.Len(t, links, 4)
	for _, held := range links {
		assert.InDelta(t, 300, held, 5)
	}
}

func TestRefusals(t *testing.T) {
	file := edges(t, "1 2; 2 3; 1 3; 3 4")
	for message, flags := range map[string][]string{
		"--trials":                         {"--trials", "0"},
		"--hierarchy belong":               {"--paper", "-k", "2"},
		"--passes belongs":                 {"--paper", "--passes", "2"},
		"raise --reducers or --task-edges": spread(3, 1, "--paper", "--max-rounds", "1"),
	} {
		ran := testkit.Try(t, append([]string{"infomr", file}, flags...)...)
		assert.Equal(t, 2, ran.Status)
		assert.Contains(t, ran.Stderr, message)
		assert.Empty(t, ran.Stdout)
	}
}
