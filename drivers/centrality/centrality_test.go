package centrality_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/testkit"
)

func run(t *testing.T, file, flags string) string {
	t.Helper()
	return testkit.Coterie(t, append([]string{"centrality", file}, strings.Fields(flags)...)...)
}

func TestSmallGraphsOnBothEngines(t *testing.T) {
	for edges, rows := range map[string]string{
		"a a;":     "a 0 0 0 0 1;",
		"0 1;3 4;": "0 1 0.3333333333 0 0.2 0.25;1 1 0.3333333333 0 0.2 0.25;3 1 0.3333333333 0 0.2 0.25;4 1 0.3333333333 0 0.2 0.25;",
		// In a square, each node carries half the paths between its two neighbours.
		"7 007;007 zoë;zoë a|b;a|b 7;": "7 2 0.75 0.5 0.25 0.25;007 2 0.75 0.5 0.25 0.25;a|b 2 0.75 0.5 0.25 0.25;zoë 2 0.75 0.5 0.25 0.25;",
	} {
		text := strings.NewReplacer(" ", "\t", ";", "\n")
		file := testkit.File(t, "edges.tsv", text.Replace(edges))
		for _, flags := range []string{"", "--engine pipe"} {
			assert.Equal(t, text.Replace("node degree closeness betweenness influence pagerank;"+rows), run(t, file, flags))
		}
	}
}

func TestPipeGivesTheBytesOfLocal(t *testing.T) {
	sparse := testkit.EdgeFile(t, testkit.RandomGraph(1, 500, 700, graph.Kind{Weighted: true}))
	dense := testkit.EdgeFile(t, testkit.RandomGraph(2, 40, 900, graph.Kind{}))
	for _, c := range []struct{ file, flags, tasks string }{
		{sparse, "", "--mappers 5 --reducers 3"},
		{sparse, "--pivots 20 --seed 3 --gamma 0.7", "--mappers 3 --reducers 1"},
		{dense, "", "--mappers 2 --reducers 2 --task-edges 10"},
	} {
		assert.Equal(t, run(t, c.file, c.flags), run(t, c.file, c.flags+" --engine pipe "+c.tasks), c)
	}
}
