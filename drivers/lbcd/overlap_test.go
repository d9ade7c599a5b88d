package lbcd_test

import (
	"encoding/json"
	"flag"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/testkit"
)

var runSLPA = flag.Bool("slpa", false, "run CDlib's SLPA, which takes minutes, instead of using its recorded scores, and try all the graphs")

// overlapping returns the nodes that have several rows.
func overlapping(rows string) map[string]bool {
	seen, several := map[string]bool{}, map[string]bool{}
	for row := range strings.Lines(rows) {
		node, _, _ := strings.Cut(row, "\t")
		if seen[node] {
			several[node] = true
		}
		seen[node] = true
	}
	return several
}

func TestPlantedOverlapsAreFound(t *testing.T) {
	for i, c := range []struct {
		shape string
		slpa  float64 // overlapping NMI
	}{
		{"--degree 20 --min-community 20 --max-community 100 --seed 1", 0.8819},
		{"--degree 10 --min-community 10 --max-community 50 --seed 1", 0.6101},
		{"--degree 10 --min-community 20 --max-community 100 --seed 2", 0.6536},
		{"--degree 20 --min-community 10 --max-community 50 --seed 3", 0.7143},
	} {
		if i >= 2 && !*runSLPA {
			break
		}
		folder := filepath.Join(t.TempDir(), "lfr")
		testkit.Coterie(t, append(strings.Fields("generate lfr --nodes 5000 --mixing 0.2 --overlapping-nodes 500 --max-degree 50 "+c.shape), "-o", folder)...)
		edges := filepath.Join(folder, "edges.tsv")
		onmi := func(rows string) float64 {
			var scores struct{ ONMI float64 }
			text := testkit.Coterie(t, "score", edges, testkit.File(t, "found.tsv", rows), "--truth", filepath.Join(folder, "truth.tsv"), "--json")
			require.NoError(t, json.Unmarshal([]byte(text), &scores))
			return scores.ONMI
		}
		if *runSLPA {
			rows, err := exec.Command(testkit.Python(t), "testdata/slpa.py", edges).Output()
			require.NoError(t, err)
			c.slpa = onmi(string(rows))
		}

		rows := testkit.Coterie(t, "lbcd", edges)
		found, planted, both := overlapping(rows), overlapping(read(t, folder, "truth.tsv")), 0
		for node := range found {
			if planted[node] {
				both++
			}
		}
		ours, f1 := onmi(rows), 2*float64(both)/float64(len(found)+len(planted))
		t.Logf("%s: overlapping NMI %.3f, SLPA's %.3f; F1 of the overlapping nodes %.3f", c.shape, ours, c.slpa, f1)
		assert.GreaterOrEqual(t, ours, c.slpa, c.shape)
		assert.GreaterOrEqual(t, f1, 0.7, c.shape)
	}
}
