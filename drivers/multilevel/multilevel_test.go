package multilevel_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/algo/quality"
	"github.com/coterie-graph/coterie/internal/base/seeded"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/graph/contract"
	"github.com/coterie-graph/coterie/internal/output/runfile"
	"github.com/coterie-graph/coterie/internal/store"
	"github.com/coterie-graph/coterie/internal/testkit"
)

const taskEdges = 120

var (
	methods = []string{"infomr", "leiden"}
	spread  = []string{"--engine", "pipe", "--task-edges", strconv.Itoa(taskEdges), "--reducers", "2", "--mappers", "1", "--max-rounds", "12"}
	ways    = map[string][]string{"local": nil, "spread": spread}
)

// result is the folder of one run of the command, whose communities are known to be connected.
type result struct {
	runfile.Run
	folder, rows string
	labels       []int32
	sizes        map[int32]int
	paths        []string
}

func run(t *testing.T, g *graph.Graph, args ...[]string) result {
	t.Helper()
	r := result{folder: filepath.Join(t.TempDir(), "result"), sizes: map[int32]int{}}
	testkit.Coterie(t, append(slices.Concat(args...), testkit.EdgeFile(t, g), "-o", r.folder, fmt.Sprint("--directed=", g.Directed))...)
	var err error
	r.Run, err = runfile.Read(store.Place{Store: store.Disk(r.folder), Path: runfile.Name})
	require.NoError(t, err)
	rows, err := os.ReadFile(filepath.Join(r.folder, "communities.tsv"))
	require.NoError(t, err)
	r.rows = string(rows)
	for _, row := range strings.Split(strings.TrimSpace(r.rows), "\n")[1:] {
		fields := strings.Split(row, "\t")
		number, err := strconv.Atoi(fields[1])
		require.NoError(t, err)
		r.labels, r.paths = append(r.labels, int32(number)), append(r.paths, fields[len(fields)-1])
		r.sizes[int32(number)]++
	}
	require.Equal(t, len(r.sizes), contract.From(g).Split(slices.Clone(r.labels)), "every community is connected")
	return r
}

func (r result) largest() (size int) {
	for _, members := range r.sizes {
		size = max(size, members)
	}
	return size
}

// towns returns a ring of towns, each a ring of 4 well-linked cliques of 5.
func towns(count int32) *graph.Graph {
	var edges []graph.Edge
	for v := range 20 * count {
		for u := v - v%5; u < v; u++ {
			edges = append(edges, graph.Edge{From: u, To: v})
		}
		if town := v - v%20; v%5 < 2 {
			edges = append(edges, graph.Edge{From: v, To: town + (v+7)%20})
		}
		if v%20 == 4 {
			edges = append(edges, graph.Edge{From: v, To: (v + 25) % (20 * count)})
		}
	}
	return graph.FromEdges(int(20*count), edges, graph.Kind{})
}

func eachWay(t *testing.T, check func(t *testing.T, command []string)) {
	for _, method := range methods {
		for name, way := range ways {
			t.Run(method+" "+name, func(t *testing.T) { check(t, append([]string{method}, way...)) })
		}
	}
}

func flags(line string) []string { return strings.Fields(line) }

func TestModularityAsJobsIsTrueAndNearThatOfLocal(t *testing.T) {
	for seed, kind := range testkit.Kinds() {
		g := testkit.RandomGraph(uint64(seed), 300, 600, kind)
		found := run(t, g, flags("leiden"), spread)
		assert.InDelta(t, quality.Modularity(g, found.labels), found.Figures[0].Value, 1e-9, "%+v", kind)
	}
	g := towns(12)
	assert.Greater(t, run(t, g, flags("leiden"), spread).Figures[0].Value, 0.99*run(t, g, flags("leiden")).Figures[0].Value)
}

func TestAGraphThatFitsOneTaskGivesTheBytesOfLocal(t *testing.T) {
	g := testkit.RandomGraph(1, 300, 900, graph.Kind{Weighted: true})
	for _, method := range methods {
		earlier := run(t, g, flags(method+" --seed 5")).folder
		for _, wish := range [][]string{flags("--hierarchy --resolution 1.5"), flags("-k 12 --max-size 40"), {"--start", earlier}} {
			local, piped := run(t, g, flags(method), wish), run(t, g, flags(method+" --engine pipe"), wish)
			assert.Equal(t, local.rows, piped.rows, "%s %s", method, wish)
			assert.Equal(t, local.Figures, piped.Figures)
			assert.Equal(t, local.Warnings, piped.Warnings)
		}
	}
}

func TestKAndTheCapAreMet(t *testing.T) {
	eachWay(t, func(t *testing.T, command []string) {
		for seed, wish := range []struct{ k, most int }{{3, 0}, {90, 0}, {0, 7}, {10, 26}} {
			g, args := testkit.RandomGraph(uint64(seed), 200, 800, testkit.Kinds()[seed%2]), slices.Clone(command)
			if wish.k > 0 {
				args = append(args, "-k", strconv.Itoa(wish.k))
			}
			if wish.most > 0 {
				args = append(args, "--max-size", strconv.Itoa(wish.most))
			}
			found := run(t, g, args)
			assert.True(t, wish.k == 0 || wish.k == len(found.sizes), "%d communities for %+v", len(found.sizes), wish)
			assert.True(t, wish.most == 0 || wish.most >= found.largest(), "%d members for %+v", found.largest(), wish)
		}
	})
}

func TestKAndResolutionChooseAmongPlantedLevels(t *testing.T) {
	g := towns(8)
	eachWay(t, func(t *testing.T, command []string) {
		cliques := map[string]string{"infomr": "--resolution 1.2", "leiden": "--resolution 8"}[command[0]]
		for wish, size := range map[string]int{"-k 8": 20, cliques: 5} {
			found := run(t, g, command, flags(wish))
			assert.Len(t, found.sizes, g.Nodes()/size, wish)
			assert.Equal(t, size, found.largest(), wish)
		}
	})
}

func TestAWishThatCannotBeMetIsRefused(t *testing.T) {
	file := testkit.EdgeFile(t, testkit.RandomGraph(1, 200, 150, graph.Kind{}))
	eachWay(t, func(t *testing.T, command []string) {
		for k, message := range map[string]string{"2": "components, and no community spans two", "201": "only 200 nodes"} {
			ran := testkit.Try(t, append(slices.Clone(command), file, "-k", k)...)
			assert.Equal(t, 2, ran.Status)
			assert.Contains(t, ran.Stderr, "-k is "+k)
			assert.Contains(t, ran.Stderr, message)
		}
	})
}

func TestGraphsWithHardlyAnyLinksTakeEveryWish(t *testing.T) {
	for communities, g := range map[int]*graph.Graph{
		1: graph.FromEdges(1, nil, graph.Kind{}),
		4: graph.FromEdges(4, nil, graph.Kind{}),
		3: graph.FromEdges(5, []graph.Edge{{From: 0, To: 1}, {From: 2, To: 3}}, graph.Kind{}),
	} {
		for _, method := range methods {
			for _, way := range []string{"", "--engine pipe --task-edges 1 --mappers 1"} {
				for _, wish := range []string{"--hierarchy", fmt.Sprint("--max-size 2 -k ", communities)} {
					assert.Len(t, run(t, g, flags(method), flags(way), flags(wish)).sizes, communities, "%s %s %s", method, way, wish)
				}
			}
		}
	}
}

func TestPathsNestInConnectedModules(t *testing.T) {
	g := towns(16)
	eachWay(t, func(t *testing.T, command []string) {
		found := run(t, g, command, flags("--hierarchy"))
		communities := map[string]int32{}
		for v, path := range found.paths {
			require.Contains(t, path, ":")
			require.Equal(t, cmp.Or(communities[path], found.labels[v]), found.labels[v], "a path has one community")
			communities[path] = found.labels[v]
		}
		require.Len(t, communities, len(found.sizes), "a community has one path")
		for depth := 1; depth <= 3; depth++ {
			numbers, modules := map[string]int32{}, make([]int32, g.Nodes())
			for v, path := range found.paths {
				steps := strings.Split(path, ":")
				module := strings.Join(steps[:min(depth, len(steps))], ":")
				require.False(t, depth < len(steps) && communities[module] != 0, "%s is a community and holds another", module)
				numbers[module] = cmp.Or(numbers[module], int32(len(numbers)+1))
				modules[v] = numbers[module]
			}
			require.Equal(t, len(numbers), contract.From(g).Split(modules))
		}
		if command[0] == "infomr" {
			var scores struct {
				Length float64 `json:"hierarchical_codelength"`
			}
			require.NoError(t, json.Unmarshal([]byte(testkit.Coterie(t, "score", "--json", testkit.EdgeFile(t, g), found.folder)), &scores))
			assert.InDelta(t, scores.Length, found.Figures[2].Value, 1e-9)
			assert.Less(t, scores.Length, 0.95*run(t, g, flags("infomr")).Figures[0].Value)
		}
	})
}

func TestAnUpdateKeepsWhatHasNotChanged(t *testing.T) {
	before, after := towns(8), towns(9)
	eachWay(t, func(t *testing.T, command []string) {
		for _, wish := range []string{"--seed 2", "--max-size 5"} {
			earlier := run(t, before, command[:1], flags(wish))
			found := run(t, after, command, flags(wish), []string{"--start", earlier.folder})
			assert.Equal(t, earlier.labels, found.labels[:before.Nodes()])
			assert.InEpsilon(t, run(t, after, command[:1], flags(wish)).Figures[0].Value, found.Figures[0].Value, 0.005)
		}
	})
}

func TestARandomGraphBringsAWarning(t *testing.T) {
	var edges []graph.Edge
	for pair := range int32(100 * 100) {
		if u, v := pair/100, pair%100; u < v && seeded.Source(1).Unit(uint64(pair)) < 0.1 {
			edges = append(edges, graph.Edge{From: u, To: v})
		}
	}
	for name, way := range ways {
		assert.Contains(t, strings.Join(run(t, graph.FromEdges(100, edges, graph.Kind{}), flags("leiden"), way).Warnings, ""), "no better than chance", name)
		assert.Empty(t, run(t, towns(8), flags("leiden"), way).Warnings, name)
	}
}

func TestAStreetMapAsJobsIsNearLocalInFewJobs(t *testing.T) {
	const side = 60
	var edges []graph.Edge
	place := rand.New(rand.NewPCG(1, 1)).Perm(side * side) // so that no task is dealt a neighbourhood
	for v := range side * side {
		for _, u := range []int{v - 1, v - side} {
			if u >= 0 && (u == v-side || v%side > 0) && seeded.Source(u).Unit(uint64(v)) < 0.7 {
				edges = append(edges, graph.Edge{From: int32(place[u]), To: int32(place[v])})
			}
		}
	}
	g := graph.FromEdges(side*side, edges, graph.Kind{})
	found := run(t, g, flags(fmt.Sprint("infomr --engine pipe --mappers 1 --reducers 8 --task-edges ", len(edges)/20)))
	assert.Less(t, found.Figures[0].Value, 1.004*run(t, g, flags("infomr")).Figures[0].Value)
	assert.LessOrEqual(t, len(found.Jobs), 30)
}
