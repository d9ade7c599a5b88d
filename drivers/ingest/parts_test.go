package ingest_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/mr/enginetest"
	"github.com/coterie-graph/coterie/internal/store"
	"github.com/coterie-graph/coterie/internal/testkit"
)

func text(t *testing.T, s store.Store, file string) string {
	data, err := store.Read(s, file)
	require.NoError(t, err)
	return string(data)
}

func TestThePartsOfAResultEndToEndAreItsTable(t *testing.T) {
	work, geosim := partsInWorkDir(t) // its ids begin with "#", as summaries do
	small := testkit.File(t, "small.tsv", "a b\nb c\nc a\nc d\nd e\n")
	for _, c := range []struct {
		args  []string
		parts int
	}{
		{geosim, 3},
		{[]string{"infomr", work.Locate("edges"), "--labels", "--reducers", "4"}, 4},
		{[]string{"infomr", small, "--reducers", "7"}, 7},
		{[]string{"leiden", work.Locate("edges"), "--hierarchy", "--reducers", "3"}, 3},
		{[]string{"lbcd", small}, 1},
	} {
		out := store.Disk(t.TempDir())
		args := slices.Concat(c.args, []string{"--engine", "pipe", "--force", "-o", out.Locate("")})
		testkit.Coterie(t, args...)
		table, summary := text(t, out, "communities.tsv"), text(t, out, "summary.tsv")

		for range 2 {
			testkit.Coterie(t, append(args, "--parts")...)
		}
		parts := enginetest.PartTexts(t, out, "communities.tsv")
		assert.Len(t, parts, c.parts, c.args)
		assert.Equal(t, table, strings.Join(parts, ""))
		assert.Equal(t, summary, text(t, out, "summary.tsv"))

		testkit.Coterie(t, args...)
		assert.Equal(t, table, text(t, out, "communities.tsv"))
	}
}

func TestAResultInPartsCanBeStartedFrom(t *testing.T) {
	graph, out := testkit.File(t, "small.tsv", "a b\nb c\nc a\nc d\nd e\ne f\nf d\n"), t.TempDir()
	testkit.Coterie(t, "infomr", graph, "--engine", "pipe", "--parts", "-o", out)
	assert.Equal(t, testkit.Coterie(t, "infomr", graph), testkit.Coterie(t, "infomr", graph, "--start", out))
	assert.Contains(t, testkit.Try(t, "infomr", graph, "--parts").Stderr, "name one with -o")
}

func TestALostPartOfTheResultIsNoSuccess(t *testing.T) {
	_, args := partsInWorkDir(t)
	for _, victim := range []string{"result-sizes-mapper", "result-names-mapper", "result-rows-mapper", "result-rows-reducer"} {
		lossy, out := stagesWith(t, victim, `"$stage" "$@" | awk -v task=$mapreduce_task_partition 'task != 0'`), store.Disk(t.TempDir())
		ran := testkit.Try(t, append(args, "--engine", "pipe", "--work-dir", t.TempDir(), "--stage-dir", lossy, "--parts", "-o", out.Locate("result"))...)
		assert.Equal(t, 1, ran.Status, "%s: %s", victim, ran.Stderr)
		assert.NoDirExists(t, out.Locate("result"))
	}
}

// The job that loses the node need not be the last, since others follow it with --parts.
func TestAResumedRunRedoesTheJobThatLostANode(t *testing.T) {
	graph := testkit.File(t, "small.tsv", "a b\nb c\nc a\nc d\nd e\ne f\nf d\n")
	for command, victim := range map[string]string{
		"infomr --parts":        "infomr-whole-reducer",
		"geosim -k 2 --alpha 1": "geosim-learn-reducer",
		"centrality":            "lbcd-centrality-reducer",
		"lbcd":                  "lbcd-model-reducer",
	} {
		t.Run(command, func(t *testing.T) {
			out := store.Disk(t.TempDir())
			args := append(strings.Fields(command), graph, "--engine", "pipe", "--work-dir", t.TempDir(), "--resume", "-o", out.Locate("result"))
			lossy := stagesWith(t, victim, `"$stage" "$@" | awk '!/^a?1\t/'`)
			ran := testkit.Try(t, append(args, "--stage-dir", lossy)...)
			require.Equal(t, 1, ran.Status, ran.Stderr)
			require.Contains(t, ran.Stderr, "the last job")
			testkit.Coterie(t, args...)
		})
	}
}
