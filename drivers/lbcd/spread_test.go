package lbcd_test

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/base/seeded"
	"github.com/coterie-graph/coterie/internal/output/runfile"
	"github.com/coterie-graph/coterie/internal/testkit"
)

const spread = " --engine pipe --mappers 1 --reducers 2 --task-edges "

type scores struct{ ONMI, EQ float64 }

// scored runs lbcd, and checks the EQ that it tells against that of `coterie score`.
func scored(t *testing.T, edges, truth, flags string) (s scores, folder string) {
	t.Helper()
	folder = filepath.Join(t.TempDir(), "out")
	testkit.Coterie(t, append([]string{"lbcd", edges, "-o", folder}, strings.Fields(flags)...)...)
	require.NoError(t, json.Unmarshal([]byte(testkit.Coterie(t, "score", edges, folder, "--truth", truth, "--json")), &s))
	var run runfile.Run
	require.NoError(t, json.Unmarshal([]byte(read(t, folder, runfile.Name)), &run))
	require.InDelta(t, s.EQ, run.Figures[0].Value, 1e-9)
	return s, folder
}

func TestSpreadOverTasksFindsPlantedOverlaps(t *testing.T) {
	lfr := filepath.Join(t.TempDir(), "lfr")
	testkit.Coterie(t, append(strings.Fields("generate lfr --nodes 2000 --mixing 0.2 --overlapping-nodes 600 --memberships 3 -o"), lfr)...)
	edges, truth := filepath.Join(lfr, "edges.tsv"), filepath.Join(lfr, "truth.tsv")
	local, earlier := scored(t, edges, truth, "")
	got, _ := scored(t, edges, truth, spread+"4000")
	assert.Greater(t, local.ONMI, 0.95)
	assert.InDelta(t, local.ONMI, got.ONMI, 0.02)

	kept, _ := scored(t, edges, filepath.Join(earlier, "communities.tsv"), "--seed 2 --start "+earlier+spread+"4000")
	assert.Greater(t, kept.ONMI, 0.98)

	want, _ := runLBCD(t, edges, "--start "+earlier)
	whole, _ := runLBCD(t, edges, "--engine pipe --start "+earlier)
	assert.Equal(t, want, whole)
}

func TestSpreadOverTasksKeepsALargeGroupWhole(t *testing.T) {
	g, groups := testkit.Lopsided(1)
	var truth strings.Builder
	for v, group := range groups {
		fmt.Fprintf(&truth, "%d\t%d\n", v, group)
	}
	got, _ := scored(t, testkit.EdgeFile(t, g), testkit.File(t, "truth.tsv", truth.String()), spread+"6000")
	assert.Greater(t, got.ONMI, 0.9)
}

// Where there is only one good answer, the tasks must find it too.
func TestSpreadOverTasksGivesTheTablesOfLocalOnCliques(t *testing.T) {
	var edges strings.Builder
	for v := range 72 {
		for u := v - v%6; u < v; u++ {
			fmt.Fprintf(&edges, "%d %d 1.5\n", v, u)
		}
		if v%6 == 0 {
			fmt.Fprintf(&edges, "%d %d 0.5\n", v, (v+7)%72)
		}
		if v < 4 || v >= 30 && v < 34 {
			fmt.Fprintf(&edges, "%d friend 1\n", v)
		}
	}
	file := testkit.File(t, "edges.txt", edges.String()+"loner loner 1\n")
	tables := func(flags string) string {
		text, _ := runLBCD(t, file, flags)
		return text[:strings.LastIndexByte(text, '\n')]
	}
	for _, flags := range []string{"", "--overlap 0.2"} {
		want := tables(flags)
		assert.Contains(t, want, "friend\t2\t0.500000")
		assert.Equal(t, want, tables(flags+spread+"60"))
	}
}

func TestOnlyAGraphWithoutCommunitiesGetsAWarning(t *testing.T) {
	var edges strings.Builder
	for v := range 100 {
		for u := range v {
			if seeded.Source(v).Unit(uint64(u)) < 0.1 {
				fmt.Fprintln(&edges, v, u)
			}
		}
	}
	file := testkit.File(t, "edges.txt", edges.String())
	for _, flags := range []string{"", "--resolution 2", "--radius 1", "--engine pipe", spread + "200"} {
		ran := testkit.Try(t, append([]string{"lbcd", file, "--quiet"}, strings.Fields(flags)...)...)
		assert.Contains(t, ran.Stderr, "no better than chance", flags)
	}
	for _, name := range []string{"karate", "dolphins", "football", "polbooks", "polblogs"} {
		assert.Empty(t, testkit.Try(t, "lbcd", testkit.Data(t, "classic/"+name+".edges"), "--quiet").Stderr)
	}
}

func TestAStartAndARadiusAreRefusedTogether(t *testing.T) {
	file, earlier := testkit.File(t, "edges.txt", "a b\n"), testkit.File(t, "earlier.tsv", "a\t1\nb\t1\n")
	for _, engine := range []string{"local", "pipe"} {
		ran := testkit.Try(t, "lbcd", file, "--radius", "1", "--start", earlier, "--engine", engine)
		assert.Equal(t, 2, ran.Status)
		assert.Contains(t, ran.Stderr, "give only one beginning")
	}
}
