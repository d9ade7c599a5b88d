package export

import (
	"bufio"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/input/graphfile"
	_ "github.com/coterie-graph/coterie/internal/input/table/parquet"
	"github.com/coterie-graph/coterie/internal/store"
	"github.com/coterie-graph/coterie/internal/testkit"
)

func fileOf(t *testing.T, text string) store.Place {
	return store.Place{Store: store.Disk(""), Path: testkit.File(t, "file", text)}
}

func written(t *testing.T, format Format, d Document) string {
	var text strings.Builder
	w := bufio.NewWriter(&text)
	require.NoError(t, format.Write(w, d))
	require.NoError(t, w.Flush())
	return text.String()
}

func named(g *graph.Graph, ids ...string) *graph.Network {
	n := &graph.Network{Graph: g}
	for _, id := range ids {
		n.IDs.Append([]byte(id))
	}
	return n
}

func TestGraphsReadBackAsTheyWere(t *testing.T) {
	ids := []string{"7", "%s", "-1", `"a"`, "#go", "007", "1 2", "<&>", "a,b", "a;b", "a|b", "k=v", "zoë", "NA", "=1+1", "'@a", `"=a`, `'"=a`, "[a, b]", "Ann Lee"}
	slices.SortFunc(ids, func(a, b string) int { return graph.CompareIDs([]byte(a), []byte(b)) })
	for seed := range uint64(4) {
		for _, kind := range testkit.Kinds() {
			want := named(testkit.RandomGraph(seed, len(ids), 10, kind), ids...)
			for _, format := range []Format{"tsv", "csv", "graphml", "gexf", "parquet"} {
				text := written(t, format, OfNetwork(want))
				got, _, err := graphfile.Load(t.Context(), graphfile.Input{Graph: fileOf(t, text), Options: graphfile.Options{Directed: kind.Directed}})
				require.NoError(t, err, text)
				require.Equal(t, want.IDs, got.IDs, text)
				require.Equal(t, want.Graph, got.Graph, text)
			}
		}
	}
}

func TestOverlappingCommunities(t *testing.T) {
	n := named(graph.FromEdges(4, nil, graph.Kind{}), "-5", "out", "=1+1", "@a, b")
	d, _, err := OfFile(t.Context(), n, fileOf(t, "node\tcommunity\tmembership\n-5\t1\t1\n=1+1\t1\t0.25\n=1+1\t2\t0.75\n@a, b\t2\t1\n"), graphfile.CommunityOptions{})
	require.NoError(t, err)
	assert.Equal(t, "node,community,membership\n-5,1,1\n'=1+1,1,0.25\n'=1+1,2,0.75\n\"'@a, b\",2,1\n", written(t, "csv", d))
	assert.Equal(t, "# node_id module\n-5 1\n=1+1 2\n\"@a, b\" 2\n", written(t, "clu", d))
	assert.JSONEq(t, `{"format_version": 1, "nodes": [
		{"id": "-5", "community": 1, "memberships": [{"community": 1, "membership": 1}]},
		{"id": "out", "community": null},
		{"id": "=1+1", "community": 2, "memberships": [{"community": 1, "membership": 0.25}, {"community": 2, "membership": 0.75}]},
		{"id": "@a, b", "community": 2, "memberships": [{"community": 2, "membership": 1}]}]}`, written(t, "json", d))
	assert.Contains(t, written(t, "graphml", d), `<node id="=1+1"><data key="community">2</data><data key="membership">0.75</data><data key="communities">1|2</data>`)
}

func TestCommunitiesKeepTheirNames(t *testing.T) {
	n := named(graph.FromEdges(1, nil, graph.Kind{}), "a")
	d, _, err := OfFile(t.Context(), n, fileOf(t, "a\t01\n"), graphfile.CommunityOptions{})
	require.NoError(t, err)
	assert.JSONEq(t, `{"format_version": 1, "nodes": [{"id": "a", "community": "01"}]}`, written(t, "json", d))
	assert.Contains(t, written(t, "gexf", d), `title="community" type="string"`)
}

// entriesOf lists a file's entries, with the parts that the format is expected to keep.
func entriesOf(t *testing.T, n *graph.Network, text string) (entries []string) {
	_, err := graphfile.ReadEntries(t.Context(), fileOf(t, text), graphfile.CommunityOptions{Network: n}, func(e graphfile.Entry) error {
		entries = append(entries, fmt.Sprintf("%s in %s by %g under %s", e.ID, e.Community, e.Membership, e.Path))
		return nil
	})
	require.NoError(t, err, text)
	slices.Sort(entries)
	return entries
}

func TestEveryExportOfCommunitiesReadsBack(t *testing.T) {
	for _, ids := range [][]string{{"1", "2", "30", "400"}, {"NA", "#go", "=1+1", `a "b", c`}} {
		n := named(graph.FromEdges(4, []graph.Edge{{From: 0, To: 1, Weight: 1}, {From: 1, To: 2, Weight: 1}}, graph.Kind{}), ids...)
		for rows, formats := range map[string][]Format{
			"node\tcommunity\n%s\t1\n%s\t1\n%s\t2\n%s\t3\n":                                            {"clu"},
			"node\tcommunity\tpath\n%s\t1\t1:1\n%s\t1\t1:1\n%s\t2\t1:2\n%s\t3\t2\n":                    {"graphml", "gexf", "json", "parquet", "csv", "tsv"},
			"node\tcommunity\tmembership\n%s\t1\t1\n%s\t1\t0.25\n%[2]s\t2\t0.75\n%s\t2\t1\n%s\t3\t1\n": {"graphml", "gexf", "json", "parquet", "csv", "tsv"},
			"node\tcommunity\tpath\n%s\t1\t1\n%s\t1\t1\n%s\t2:1\t2:1\n%s\t2:2\t2:2\n":                  {"tree"},
		} {
			result := fmt.Sprintf(rows, ids[0], ids[1], ids[2], ids[3])
			d, _, err := OfFile(t.Context(), n, fileOf(t, result), graphfile.CommunityOptions{})
			require.NoError(t, err)
			for _, format := range formats {
				assert.Equal(t, entriesOf(t, n, result), entriesOf(t, n, written(t, format, d)), format)
			}
		}
	}
}

func TestTreeHasPathsRanksAndFlows(t *testing.T) {
	n := named(graph.FromEdges(3, []graph.Edge{{From: 0, To: 1, Weight: 1}, {From: 1, To: 2, Weight: 1}}, graph.Kind{}), "5", "6", "7")
	d, _, err := OfFile(t.Context(), n, fileOf(t, "node\tcommunity\tpath\n5\t1\t10:1\n6\t1\t10:1\n7\t2\t2\n"), graphfile.CommunityOptions{})
	require.NoError(t, err)
	assert.Equal(t, "# path flow name node_id\n2:1 0.25 \"7\" 7\n10:1:1 0.5 \"6\" 6\n10:1:2 0.25 \"5\" 5\n", written(t, "tree", d))
}

func TestParquetHasWholeNumbersAsIntegers(t *testing.T) {
	for id, kind := range map[string]parquet.Kind{"-12": parquet.Int64, "012": parquet.ByteArray, "9223372036854775808": parquet.ByteArray} {
		text := written(t, "parquet", OfNetwork(named(graph.FromEdges(2, nil, graph.Kind{}), "7", id)))
		file, err := parquet.OpenFile(strings.NewReader(text), int64(len(text)))
		require.NoError(t, err)
		assert.EqualValues(t, 2, file.NumRows())
		assert.Equal(t, kind, file.Root().Column("source").Type().Kind(), id)
	}
}

func TestValuesOfInterestsReadBack(t *testing.T) {
	want, _, err := graphfile.Load(t.Context(), graphfile.Input{Graph: fileOf(t, "a b\n"), Interests: new(fileOf(t, "a\tjazz:0.1|tea:3\nb\tgolf:2\n"))})
	require.NoError(t, err)
	require.Equal(t, []float32{0.1, 3, 2}, want.Interests.Values)
	for _, format := range []Format{"graphml", "gexf"} {
		got, _, err := graphfile.Load(t.Context(), graphfile.Input{Graph: fileOf(t, written(t, format, OfNetwork(want)))})
		require.NoError(t, err)
		assert.Equal(t, want.Interests, got.Interests, format)
	}
}
