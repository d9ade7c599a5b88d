package main

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/testkit"
)

// awkwardInputs are small files that trip other tools; ";" separates their lines.
var awkwardInputs = []struct {
	name, edges string
	groups      string // the right communities: their members, with ";" between them
	summary     string
}{
	{"a node with no edge", "1 2;3", "1\t2;3", "Read 3 nodes and 1 edge."},
	{"one node", "a", "a", "Read 1 node and 0 edges."},
	{"only self-loops", "1 1;2 2", "1;2", "dropped 2 self-loops"},
	{"a gap in the ids", "0 1;3 4", "0\t1;3\t4", "Read 4 nodes and 2 edges."},
	{"large ids", "100000000 1000000000", "100000000\t1000000000", "Read 2 nodes"},
	{
		"ids that are text", "7\t007;-1\t123456789012345678901;zoë\ta|b;x,y\tAnn Lee;o\"k\tk=v",
		"7\t007;-1\t123456789012345678901;a|b\tzoë;x,y\tAnn Lee;k=v\to\"k", "Read 10 nodes and 5 edges.",
	},
	{"an edge both ways", "3 4;4 3", "3\t4", "Read 2 nodes and 1 edge; merged 1 repeated edge."},
	{"weights both ways", "a b 1;b a 5", "a\tb", "Read 2 nodes and 1 edge; merged 1 repeated edge."},
	{"all weights zero", "a b 0;b c 0", "a;b;c", "dropped 2 zero-weight edges"},
	{"two components", "1 2;3 4;3 5", "1\t2;3\t4\t5", "Read 5 nodes and 3 edges."},
}

func linesFile(t *testing.T, lines string) string {
	return testkit.File(t, "g.tsv", strings.ReplaceAll(lines, ";", "\n"))
}

// methodArgs gives GeoSim as many communities as there are groups, and each group an interest of its own.
func methodArgs(t *testing.T, method string, groups []string) []string {
	if method != "geosim" {
		return []string{method}
	}
	var interests []string
	for g, group := range groups {
		for id := range strings.SplitSeq(group, "\t") {
			interests = append(interests, id+"\t"+[]string{"dog", "violin", "measles", "algebra", "Tuesday"}[g])
		}
	}
	return []string{method, "-k", strconv.Itoa(len(groups)), "--interests", linesFile(t, strings.Join(interests, ";"))}
}

// onBothEngines returns what local gives, having checked that pipe gives the same.
func onBothEngines(t *testing.T, args ...string) testkit.Ran {
	t.Helper()
	local := testkit.Try(t, args...)
	pipe := testkit.Try(t, append(args, "--engine=pipe", "--mappers=1", "--reducers=1")...)
	require.Equal(t, local.Status, pipe.Status, pipe.Stderr)
	require.Equal(t, local.Stdout, pipe.Stdout)
	return local
}

// groupsOf returns the members of each community in a result.
func groupsOf(result string) []string {
	members := map[string]string{}
	for _, row := range strings.Split(strings.TrimSuffix(result, "\n"), "\n")[1:] {
		cells := strings.Split(row, "\t")
		members[cells[1]] = strings.TrimPrefix(members[cells[1]]+"\t"+cells[0], "\t")
	}
	return slices.Collect(maps.Values(members))
}

var methodNames = []string{"geosim", "lbcd", "infomr"}

func TestAwkwardInputs(t *testing.T) {
	for _, input := range awkwardInputs {
		for _, method := range methodNames {
			t.Run(input.name+"/"+method, func(t *testing.T) {
				t.Parallel()
				groups := strings.Split(input.groups, ";")
				args := append(methodArgs(t, method, groups), linesFile(t, input.edges))
				ran := onBothEngines(t, args...)
				require.Zero(t, ran.Status, ran.Stderr)
				assert.ElementsMatch(t, groups, groupsOf(ran.Stdout))
				assert.Contains(t, ran.Stderr, input.summary)

				// The papers' methods may group them otherwise, but must keep every node.
				ran = onBothEngines(t, append(args, "--paper", "--reducers=1")...)
				require.Zero(t, ran.Status, ran.Stderr)
				ids := func(groups []string) []string {
					return slices.Compact(slices.Sorted(strings.SplitSeq(strings.Join(groups, "\t"), "\t")))
				}
				assert.Equal(t, ids(groups), ids(groupsOf(ran.Stdout)))
			})
		}
	}
}

func TestAwkwardInputsThatAreRefused(t *testing.T) {
	for edges, message := range map[string]string{"": "g.tsv is empty", "a b NaN": `g.tsv:1: the weight "NaN"`, "a b -1": `g.tsv:1: the weight "-1"`} {
		for _, method := range methodNames {
			ran := onBothEngines(t, append(methodArgs(t, method, []string{"a\tb"}), linesFile(t, edges))...)
			assert.Equal(t, exitUsage, ran.Status)
			assert.Empty(t, ran.Stdout)
			assert.Contains(t, ran.Stderr, message)
		}
	}
}

func TestASourceASinkAndATwoCycle(t *testing.T) {
	edges, everyone, halves := linesFile(t, "s a;a b;b a;b t"), []string{"a\tb\ts\tt"}, []string{"a\ts", "b\tt"}
	// Without directions it is a path: halves have the best modularity, and one module the shortest code.
	for _, run := range []struct{ args, want []string }{
		{[]string{"infomr", "--directed"}, everyone},
		{[]string{"infomr"}, everyone},
		{[]string{"lbcd"}, halves},
		{methodArgs(t, "geosim", everyone), everyone},
	} {
		ran := onBothEngines(t, append(run.args, edges)...)
		require.Zero(t, ran.Status, ran.Stderr)
		assert.ElementsMatch(t, run.want, groupsOf(ran.Stdout), run.args)
	}
}

func TestEveryMethodsResultCanBeScored(t *testing.T) {
	edges, partial := linesFile(t, "0 1;3 4"), linesFile(t, "0 x;1 x;3 y")
	for _, method := range methodNames {
		found := testkit.File(t, "found", onBothEngines(t, append(methodArgs(t, method, []string{"0\t1", "3\t4"}), edges)...).Stdout)
		scores, _ := scoreJSON(t, edges, found, "--truth", partial)
		assert.Equal(t, []float64{0.75, 1}, []float64{scores["coverage"], scores["nmi"]}, method)
	}
	bowTie := linesFile(t, "a b;a c;a d;b c;b d;c d;d e;d f;d g;e f;e g;f g")
	overlapping := linesFile(t, "a b c d;d e f g")
	scores, _ := scoreJSON(t, bowTie, overlapping, "--truth", overlapping)
	assert.Equal(t, []float64{1, 1, 1}, []float64{scores["overlapping_nodes"], scores["onmi"], scores["f1"]})
}
