package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/testkit"
)

func TestGeneratedFoldersCanBeScored(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "network")
	edges, truth, interests := filepath.Join(folder, "edges.tsv"), filepath.Join(folder, "truth.tsv"), filepath.Join(folder, "interests.tsv")

	testkit.Coterie(t, "generate", "interests", "--nodes", "1000", "--communities", "10", "--mixing", "0.4", "-o", folder)
	scores, _ := scoreJSON(t, edges, truth)
	assert.Equal(t, []float64{1000, 10}, []float64{scores["nodes"], scores["communities"]})
	assert.InEpsilon(t, 10_000, scores["edges"], 0.05)
	assert.InDelta(t, 1-0.4-0.1, scores["modularity"], 0.01)
	text, err := os.ReadFile(interests)
	require.NoError(t, err)
	assert.Equal(t, 1000, strings.Count(string(text), "\n"))
	assert.Regexp(t, `^(\d+\t[a-z ]+(\|[a-z ]+){3,4}\n)+$`, string(text))

	lfr := []string{"generate", "lfr", "--nodes", "1000", "--overlapping-nodes", "100", "--memberships", "3", "-o", folder}
	assertRefused(t, "--force", lfr...)
	testkit.Coterie(t, append(lfr, "--force")...)
	scores, _ = scoreJSON(t, edges, truth)
	assert.Equal(t, 100.0, scores["overlapping_nodes"])
	assert.NoFileExists(t, interests, "they were of the earlier network")
}

func TestGenerateRefusesBadUsageAndWritesNothing(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "network")
	for message, args := range map[string]string{
		"--nodes is missing":     "lfr",
		"--nodes is -5":          "interests --nodes -5",
		"--mixing is 1.5":        "lfr --nodes 100 --mixing 1.5",
		"--degree is NaN":        "lfr --nodes 100 --degree NaN",
		"--communities is 0":     "interests --nodes 100 --communities 0",
		"--communities is 101":   "interests --nodes 100 --communities 101",
		"--overlapping-nodes":    "lfr --nodes 100 --memberships 3",
		"fewer and larger":       "interests --nodes 50 --communities 5 --degree 20",
		`unexpected argument "x`: "lfr --nodes 100 x",
	} {
		assertRefused(t, message, append(strings.Fields("generate "+args), "-o", folder)...)
		assert.NoDirExists(t, folder)
	}
	assertRefused(t, "--output is missing", "generate", "lfr", "--nodes", "100")
}
