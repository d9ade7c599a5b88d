package main

import (
	"encoding/json"
	"math"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/output/result"
	"github.com/coterie-graph/coterie/internal/testkit"
)

// Two triangles, a-b-c and d-e-f, joined by c-d.
const (
	joinedTriangles = "a b\nb c\nc a\nd e\ne f\nf d\nc d\n"
	triangleRows    = "node\tcommunity\na\tx\nb\tx\nc\tx\nd\ty\ne\ty\nf\ty\n"
)

// scoreJSON returns what `score --json` prints, by key, and its stderr.
func scoreJSON(t *testing.T, args ...string) (map[string]float64, string) {
	t.Helper()
	ran := testkit.Try(t, append([]string{"score", "--json"}, args...)...)
	require.Zero(t, ran.Status, ran.Stderr)
	var scores map[string]float64
	require.NoError(t, json.Unmarshal([]byte(ran.Stdout), &scores))
	return scores, ran.Stderr
}

func TestScoreOfAPartition(t *testing.T) {
	edges, rows := testkit.File(t, "edges", joinedTriangles), testkit.File(t, result.CommunitiesFile, triangleRows)
	bits := func(p float64) float64 { return -p * math.Log2(p) }
	q := 2 * (3.0/7 - 0.25)
	want := map[string]float64{
		"nodes": 6, "edges": 7, "communities": 2, "overlapping_nodes": 0, "unassigned_nodes": 0, "modularity": q, "eq": q,
		// The index codebook, then each triangle's: an exit, and nodes of degree 2, 2 and 3.
		"codelength": 2.0/14 + 2*8.0/14*(bits(1.0/8)+2*bits(2.0/8)+bits(3.0/8)),
	}
	scores, _ := scoreJSON(t, edges, rows)
	assert.InDeltaMapValues(t, want, scores, 1e-9)

	for _, key := range []string{"nmi", "ari", "onmi", "f1", "coverage"} {
		want[key] = 1
	}
	scores, _ = scoreJSON(t, edges, filepath.Dir(rows), "--truth", testkit.File(t, "lists", "d e f\na b c\n"))
	assert.InDeltaMapValues(t, want, scores, 1e-9)
	assert.Regexp(t, `(?m)^modularity +0\.3571$`, testkit.Coterie(t, "score", edges, rows))
}

func TestScoreKeepsDirections(t *testing.T) {
	scores, _ := scoreJSON(t, testkit.File(t, "edges", joinedTriangles), testkit.File(t, "rows", triangleRows), "--directed")
	assert.InDelta(t, 6.0/7-2*(4.0*3)/49, scores["modularity"], 1e-12)
}

func TestScoreOfOverlaps(t *testing.T) {
	rows := "node\tcommunity\tmembership\nd\t1\t0.4\na\t1\t1\nb\t1\t1\nc\t1\t1\nd\t2\t0.6\ne\t2\t1\nf\t2\t1\n"
	scores, stderr := scoreJSON(t, testkit.File(t, "edges", joinedTriangles), testkit.File(t, "rows", rows), "--truth", testkit.File(t, "truth", triangleRows))
	assert.Equal(t, 1.0, scores["overlapping_nodes"])
	assert.InDelta(t, (3.5+2)/7-(8.5*8.5+5.5*5.5)/(14*14), scores["eq"], 1e-12)
	assert.InDelta(t, (6.0/7+1)/2, scores["f1"], 1e-12)
	assert.Equal(t, 1.0, scores["nmi"], "d has most of its links in the second community")
	assert.Contains(t, stderr, "most links")
}

func TestAnOverlappingNodeCountsWhereItsLinksWeighMost(t *testing.T) {
	// d has one heavy link to the first triangle, and two light ones to the second.
	edges := testkit.File(t, "edges", "a b 1\nb c 1\nc a 1\nd e 1\ne f 1\nf d 1\nc d 3\n")
	scores, _ := scoreJSON(t, edges, testkit.File(t, "rows", triangleRows+"d\tx\n"))
	assert.InDelta(t, (6.0+1)/9-(14.0*14+4*4)/(18*18), scores["modularity"], 1e-12)
}

func TestScoreAgainstAPartialTruth(t *testing.T) {
	scores, _ := scoreJSON(t, testkit.File(t, "edges", joinedTriangles), testkit.File(t, "rows", triangleRows),
		"--truth", testkit.File(t, "truth", "a b\ne f\n"), "--truth-format", "lists")
	assert.Equal(t, []float64{1, 1, 1, 1, 4.0 / 6}, []float64{scores["nmi"], scores["ari"], scores["onmi"], scores["f1"], scores["coverage"]})
}

func TestScoreOfAResultThatMissesAndAddsNodes(t *testing.T) {
	rows := testkit.File(t, "rows", "node\tcommunity\na\t1\nb\t1\nc\t1\nd\t2\nzed\t3\n")
	scores, stderr := scoreJSON(t, testkit.File(t, "edges", joinedTriangles), rows, "--quiet")
	assert.Equal(t, []float64{2, 2}, []float64{scores["communities"], scores["unassigned_nodes"]})
	assert.InDelta(t, 3.0/7-(49.0+9+4+4)/(14*14), scores["modularity"], 1e-12)
	assert.Contains(t, stderr, "leaves out 2 nodes")
	assert.Contains(t, stderr, `names 1 node that the graph lacks, such as "zed"`)
}

func TestScoreOfAGraphWithNoEdges(t *testing.T) {
	scores, _ := scoreJSON(t, testkit.File(t, "edges", "a a\nb b\n"), testkit.File(t, "rows", triangleRows))
	assert.Equal(t, []float64{0, 0}, []float64{scores["edges"], scores["modularity"]})
}

func TestScoreRefusesBadUsage(t *testing.T) {
	edges, rows := testkit.File(t, "edges", joinedTriangles), testkit.File(t, "rows", triangleRows)
	assertRefused(t, "COMMUNITIES is missing", "score", edges)
	assertRefused(t, "no-such.tsv", "score", edges, rows, "--truth", "no-such.tsv")
	assertRefused(t, "names no node of the graph", "score", edges, testkit.File(t, "other", "node\tcommunity\n1\t1\n2\t1\n"))
	assertRefused(t, "choose rows or lists", "score", edges, rows, "--communities-format", "xml")
}

func TestStandardInputIsReadOnlyOnce(t *testing.T) {
	const message = `only one input can be "-"`
	edges := testkit.File(t, "edges", joinedTriangles)
	assertRefused(t, message, "score", "-", "-")
	assertRefused(t, message, "score", edges, "-", "--truth", "-")
	assertRefused(t, message, "convert", edges, "--interests", "-", "--communities", "-")
	assertRefused(t, message, "infomr", "-", "--start", "-")
	assertRefused(t, `so it cannot be "-"`, "sweep", "infomr", edges, "--start", "-", "-o", t.TempDir())
}
