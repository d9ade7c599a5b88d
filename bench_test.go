package coterie_test

import (
	"flag"
	"io"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie"
	"github.com/coterie-graph/coterie/internal/graph/contract"
	"github.com/coterie-graph/coterie/internal/input/graphfile"
	"github.com/coterie-graph/coterie/internal/store"
	"github.com/coterie-graph/coterie/internal/testkit"
)

// scripts/scale runs these benchmarks on graphs of its own.
var (
	benchEdges     = flag.String("edges", "", "the graph of the benchmarks (default: github, of the public data)")
	benchInterests = flag.String("interests", "", "its interests, for GeoSim")
	benchK         = flag.Int("k", 0, "its number of communities, for GeoSim")
	benchDirected  = flag.Bool("directed", false, "keep its directions")
)

func benchGraph(b *testing.B) string {
	if *benchEdges == "" {
		return testkit.Data(b, "varied/github.edges.gz")
	}
	return *benchEdges
}

// BenchmarkFloor reads the graph, and looks up a label at the far end of each link, as any method must.
func BenchmarkFloor(b *testing.B) {
	folder, name := filepath.Split(benchGraph(b))
	input := graphfile.Input{Graph: store.Place{Store: store.Disk(folder), Path: name}}
	if *benchInterests != "" {
		input.Interests = &store.Place{Store: store.Disk(""), Path: *benchInterests}
	}
	for b.Loop() {
		network, _, err := graphfile.Load(b.Context(), input)
		require.NoError(b, err)
		g := contract.From(network.Graph)
		labels, within := contract.Singletons(g.Nodes()), make([]int64, g.Nodes())
		g.Team.For(g.Nodes(), g.Grain(g.Nodes()), func(_, lo, hi int) {
			for v := lo; v < hi; v++ {
				within[v] = g.WeightTo(int32(v), labels, labels[v])
			}
		})
	}
}

// BenchmarkRun reads the graph, finds its communities and writes their table.
func BenchmarkRun(b *testing.B) {
	for name, method := range map[string]coterie.Method{
		"infomr": coterie.InfoMR{}, "hierarchy": coterie.InfoMR{Hierarchy: true}, "leiden": coterie.Leiden{}, "lbcd": coterie.LBCD{},
		"geosim": coterie.GeoSim{K: *benchK},
	} {
		b.Run(name, func(b *testing.B) {
			if name == "geosim" && *benchInterests == "" {
				b.Skip("it needs -interests")
			}
			for b.Loop() {
				g, err := coterie.Open(benchGraph(b), coterie.ReadOptions{Interests: *benchInterests, Directed: *benchDirected})
				require.NoError(b, err)
				result, err := coterie.Run(b.Context(), g, method, coterie.Options{})
				require.NoError(b, err)
				require.NoError(b, result.Write(b.Context(), coterie.Output{Table: io.Discard}))
				require.NoError(b, result.Close())
			}
		})
	}
}
