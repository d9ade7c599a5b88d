package coterie_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/coterie-graph/coterie"
	"github.com/coterie-graph/coterie/internal/algo/centrality"
	"github.com/coterie-graph/coterie/internal/base/option"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/method/infomr"
	"github.com/coterie-graph/coterie/internal/method/lbcd"
	"github.com/coterie-graph/coterie/internal/run"
	"github.com/coterie-graph/coterie/internal/testkit"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const friends = "examples/friends.tsv"

func readFriends(t *testing.T) *coterie.Graph {
	graph, err := coterie.Read(t.Context(), friends, coterie.ReadOptions{Interests: "examples/interests.tsv"})
	require.NoError(t, err)
	return graph
}

// tableOf runs a method, and returns the table that the command would print.
func tableOf(t *testing.T, graph *coterie.Graph, method coterie.Method, options coterie.Options) string {
	found, err := coterie.Run(t.Context(), graph, method, options)
	if !assert.NoError(t, err) {
		return ""
	}
	var table strings.Builder
	assert.NoError(t, errors.Join(found.Write(t.Context(), coterie.Output{Table: &table}), found.Close()))
	return table.String()
}

func onPipe(t *testing.T) coterie.Options {
	return coterie.Options{Engine: "pipe", StageDir: testkit.Bin(t), WorkDir: t.TempDir()}
}

func TestRunsGoOnAtOnceAndMatchTheCommand(t *testing.T) {
	graph, cores := readFriends(t), runtime.GOMAXPROCS(0)
	var all sync.WaitGroup
	for command, method := range map[string]coterie.Method{
		"infomr":                  coterie.InfoMR{},
		"infomr --paper --seed 0": coterie.InfoMR{Paper: true, Seed: new(uint64(0))},
		"lbcd":                    coterie.LBCD{},
		"lbcd --radius 0":         coterie.LBCD{Radius: new(0)},
		"centrality":              coterie.Centrality{},
		"geosim -k 5 --alpha 0 --interests examples/interests.tsv": coterie.GeoSim{K: 5, Alpha: new(0.0)},
	} {
		want := testkit.Coterie(t, append(strings.Fields(command), friends)...)
		for _, options := range []coterie.Options{{Threads: 1}, {Threads: 5}, onPipe(t)} {
			all.Go(func() { assert.Equal(t, want, tableOf(t, graph, method, options), "%s with %+v", command, options) })
		}
	}
	all.Wait()
	assert.Equal(t, cores, runtime.GOMAXPROCS(0))
}

func TestAGraphInMemoryEqualsItsFile(t *testing.T) {
	edges := []coterie.Edge{{From: "NA", To: "#b", Weight: 2.5}, {From: "#b", To: `c, "d"`}, {From: "NA", To: "NA"}}
	graph, err := coterie.FromEdges(t.Context(), edges, []coterie.Node{{ID: "alone", Label: "All Alone"}}, coterie.ReadOptions{})
	require.NoError(t, err)
	for _, options := range []coterie.Options{{}, onPipe(t)} {
		found, err := coterie.Run(t.Context(), graph, coterie.InfoMR{}, options)
		require.NoError(t, err)
		var table strings.Builder
		require.NoError(t, errors.Join(found.Write(t.Context(), coterie.Output{Table: &table, Labels: true}), found.Close()))
		assert.Equal(t, "node\tcommunity\tlabel\n#b\t1\t\nNA\t1\t\nalone\t2\tAll Alone\nc, \"d\"\t1\t\n", table.String())
		assert.Equal(t, coterie.Input{Nodes: 4, Edges: 2, SelfLoops: 1}, found.Input)
	}
}

func TestMistakesAreTypedAndNameOptions(t *testing.T) {
	file := testkit.File(t, "edges.tsv", "a\tb\t1\nb\tc\t2\nc\td\t-3\n")
	_, err := coterie.Read(t.Context(), file, coterie.ReadOptions{})
	mistake, ok := errors.AsType[*coterie.Error](err)
	require.True(t, ok, err)
	assert.Equal(t, file, mistake.File)
	assert.Equal(t, 3, mistake.Line)
	assert.NotContains(t, mistake.Error(), "--")

	graph := readFriends(t)
	directed, err := coterie.Open(friends, coterie.ReadOptions{Directed: true})
	require.NoError(t, err)
	for want, c := range map[string]struct {
		graph   *coterie.Graph
		method  coterie.Method
		options coterie.Options
	}{
		"`Trials` is -1":       {graph, coterie.InfoMR{Trials: -1}, coterie.Options{}},
		"`K` is 51":            {graph, coterie.GeoSim{K: 51}, coterie.Options{}},
		"`Threads` is 1000000": {graph, coterie.InfoMR{}, coterie.Options{Threads: 1_000_000}},
		`Engine` + "` is":      {graph, coterie.InfoMR{}, coterie.Options{Engine: "steam"}},
		"without `Directed`":   {directed, coterie.LBCD{}, coterie.Options{}},
		"leave out `Paper`":    {graph, coterie.InfoMR{Paper: true}, coterie.Options{Start: coterie.File{Path: "examples/truth.tsv"}}},
		"one of them is nil":   {nil, coterie.InfoMR{}, coterie.Options{}},
	} {
		_, err := coterie.Run(t.Context(), c.graph, c.method, c.options)
		assert.ErrorContains(t, err, want)
		assert.ErrorAs(t, err, new(*coterie.Error))
	}
}

func TestGroupingsThatHoldNoCommunitiesAreRefused(t *testing.T) {
	graph := readFriends(t)
	ranks, err := coterie.Run(t.Context(), graph, coterie.Centrality{}, coterie.Options{})
	require.NoError(t, err)
	for want, grouping := range map[string]coterie.Grouping{
		"centrality has no communities":     ranks,
		"memberships:2: the share is 1.5":   coterie.Memberships{{Node: "a"}, {Node: "b", Share: 1.5}},
		`memberships:1: the id "" is blank`: coterie.Memberships{{Community: 1}},
	} {
		_, err := coterie.Score(t.Context(), graph, grouping, coterie.ScoreOptions{})
		assert.ErrorContains(t, err, want)
		_, err = coterie.Run(t.Context(), graph, coterie.InfoMR{}, coterie.Options{Start: grouping})
		assert.ErrorContains(t, err, want)
	}
}

func TestARunEndsWithItsContext(t *testing.T) {
	file := testkit.EdgeFile(t, testkit.RandomGraph(1, 3000, 12_000, graph.Kind{}))
	network, err := coterie.Read(t.Context(), file, coterie.ReadOptions{})
	require.NoError(t, err)
	for _, method := range []coterie.Method{coterie.InfoMR{}, coterie.LBCD{}, coterie.GeoSim{K: 9, Alpha: new(1.0)}, coterie.Centrality{}} {
		ctx, cancel := context.WithCancel(t.Context())
		var stages []string
		_, err := coterie.Run(ctx, network, method, coterie.Options{Progress: func(e coterie.Event) {
			stages = append(stages, e.Stage)
			if e.Stage != "reading" {
				cancel()
			}
		}})
		cancel()
		assert.ErrorIs(t, err, context.Canceled)
		assert.NotContains(t, stages, "numbering", "%T went on to its end", method)
	}
}

func TestAWorkFolderLastsUntilClose(t *testing.T) {
	options := onPipe(t)
	found, err := coterie.Run(t.Context(), readFriends(t), coterie.LBCD{}, options)
	require.NoError(t, err)
	folder := filepath.Join(t.TempDir(), "result")
	require.NoError(t, found.Write(t.Context(), coterie.Output{Folder: folder, Report: folder + ".html", Export: []string{folder + ".gexf"}}))
	leaders, err := found.Table("leaders")
	require.NoError(t, err)
	for _, community := range found.Communities {
		assert.True(t, slices.ContainsFunc(leaders.Rows, func(row coterie.Row) bool {
			return row.Node == community.Leader && row.Community == community.Number
		}), "the leader of %d", community.Number)
	}
	require.NoError(t, found.Close())

	for _, file := range []string{folder + "/run.json", folder + ".html", folder + ".gexf"} {
		assert.FileExists(t, file)
	}
	left, err := os.ReadDir(options.WorkDir)
	require.NoError(t, err)
	assert.Empty(t, left)
	_, err = found.Memberships()
	assert.Error(t, err)
}

// documents fails unless Given has a field for each option that T declares, and no others but those named.
func documents[T, Given any](t *testing.T, others ...string) {
	var fields []string
	for field := range reflect.TypeFor[Given]().Fields() {
		fields = append(fields, field.Name)
	}
	for _, d := range option.Of[T]() {
		others = append(others, d.Name)
	}
	assert.ElementsMatch(t, others, fields, reflect.TypeFor[Given]().Name())
}

func TestEveryDeclaredOptionIsAField(t *testing.T) {
	documents[infomr.Options, coterie.InfoMR](t)
	documents[lbcd.Options, coterie.LBCD](t)
	documents[run.GeoSimOptions, coterie.GeoSim](t)
	documents[centrality.Options, coterie.Centrality](t)
	documents[run.ReadOptions, coterie.ReadOptions](t, "NoChecksum")
	documents[run.Engine, coterie.Options](t, "Start", "Progress")
}

func TestAnExportCannotReplaceAMethodsOwnTable(t *testing.T) {
	g, err := coterie.Open("examples/friends.tsv", coterie.ReadOptions{})
	require.NoError(t, err)
	result, err := coterie.Run(t.Context(), g, coterie.LBCD{}, coterie.Options{})
	require.NoError(t, err)
	folder := filepath.Join(t.TempDir(), "result")
	err = result.Write(t.Context(), coterie.Output{Folder: folder, Export: []string{filepath.Join(folder, "leaders.tsv")}})
	require.ErrorContains(t, err, "is a file of the result folder")
	assert.NoDirExists(t, folder)
	require.NoError(t, result.Close())
}
