package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/testkit"
)

func contentsOf(t *testing.T, file string) string {
	t.Helper()
	text, err := os.ReadFile(file)
	require.NoError(t, err)
	return string(text)
}

func TestConvertWritesAnEdgeList(t *testing.T) {
	pajek := testkit.File(t, "g.net", "*Vertices 3\n*Edges\n2 1 0.5\n")
	const want = "source\ttarget\tweight\n1\t2\t0.5\n3\t\t\n"
	assert.Equal(t, want, testkit.Coterie(t, "convert", pajek))

	out := filepath.Join(t.TempDir(), "edges.TSV")
	testkit.Coterie(t, "convert", pajek, out)
	assert.Equal(t, want, contentsOf(t, out))
	assertRefused(t, "--force", "convert", pajek, "-o", out)
	testkit.Coterie(t, "convert", pajek, "-o", out, "--force")
	assertRefused(t, "cannot tell what to write", "convert", pajek, out+".xls")
	assertRefused(t, "give --communities", "convert", pajek, "--to", "clu")
	assertRefused(t, `the node "9"`, "convert", pajek, "--communities", testkit.File(t, "c", "9 1\n"))
}

func TestExportsAgreeAcrossEnginesAndWithConvert(t *testing.T) {
	edges := testkit.File(t, "edges", joinedTriangles)
	formats := []string{"graphml", "gexf", "clu", "json", "csv"}
	folders := map[string]string{"local": t.TempDir(), "pipe": t.TempDir()}
	for engine, folder := range folders {
		args := []string{"lbcd", edges, "--engine", engine, "-o", folder}
		for _, format := range formats {
			args = append(args, "--export", filepath.Join(folder, "out."+format))
		}
		testkit.Coterie(t, args...)
	}
	for _, format := range formats {
		converted := testkit.Coterie(t, "convert", edges, "--communities", folders["local"], "--to", format)
		for engine, folder := range folders {
			assert.Equal(t, converted, contentsOf(t, filepath.Join(folder, "out."+format)), engine)
		}
	}
}

func TestLabelsReachTheResult(t *testing.T) {
	pajek := testkit.File(t, "g.net", "*Vertices 2\n1 \"Ann Lee\"\n*Edges\n1 2\n")
	for _, engine := range []string{"local", "pipe"} {
		assert.Equal(t, "node\tcommunity\tlabel\n1\t1\tAnn Lee\n2\t1\t\n", testkit.Coterie(t, "infomr", pajek, "--labels", "--engine", engine))
	}
}

func TestPeersReadOurExports(t *testing.T) {
	python, folder := testkit.Python(t), t.TempDir()
	edges := testkit.File(t, "edges", "007\t<zoë \"7\">\t1.5\n7\t007\t2\nalone\n")
	communities := testkit.File(t, "c", "node\tcommunity\n7\t1\n007\t1\nalone\t3\n<zoë \"7\">\t2\n")
	for _, peer := range [][2]string{{"networkx", "g.graphml"}, {"networkx", "g.gexf"}, {"igraph", "h.graphml"}} {
		file := filepath.Join(folder, peer[1])
		testkit.Coterie(t, "convert", edges, file, "--communities", communities, "--interests", testkit.File(t, "i", "7\tR&B|tea\n"))
		ran := testkit.Finish(t, exec.Command(python, "testdata/read_back.py", peer[0], file))
		assert.Equal(t, `007 -- 7 2.0
007 -- <zoë "7"> 1.5
007 in 1 likes `+`
7 in 1 likes R&B|tea
<zoë "7"> in 2 likes `+`
alone in 3 likes `+"\n", ran.Stdout, ran.Stderr)
	}
}
