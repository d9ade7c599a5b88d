package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/testkit"
	"github.com/coterie-graph/coterie/internal/testkit/browser"
)

func openReport(t *testing.T, file string) *browser.Page {
	page := browser.Open(t, file)
	page.Await(`document.body?.classList.contains("ready")`)
	return page
}

func TestReportOfALargeGraph(t *testing.T) {
	file := filepath.Join(t.TempDir(), "report.html")
	testkit.Coterie(t, "infomr", testkit.Data(t, "large/com-dblp.ungraph.txt.gz"), "--report", file)
	info, err := os.Stat(file)
	require.NoError(t, err)
	assert.Less(t, info.Size(), int64(10_000_000))

	page := openReport(t, file)
	assert.Contains(t, page.Text("#figures"), "People317,080Links1,049,866")
	assert.Equal(t, []int{317_080, 2 * 1_049_866}, browser.Eval[[]int](page, `[explorer.report.population, explorer.report.friends.items.length]`))
	browser.Eval[string](page, `location.hash = "#person=425956"`)
	page.Await(`explorer.viewer.emphasis.mark?.label === "425956"`)
}

func TestReportIsTheSameAfterJobs(t *testing.T) {
	interests := testkit.File(t, "interests.tsv", "<script>\therons|owl\nb\tstork|owl\nc\towl\nd\tviolin\ne\tcello\nf\tviola|<b>\n")
	var contents []string
	for _, engine := range []string{"local", "pipe"} {
		file := filepath.Join(t.TempDir(), "report.html")
		command := testkit.Command(t, "coterie", "geosim", "-", "--interests", interests, "-k", "2", "--paper", "--engine", engine, "--report", file)
		command.Stdin = strings.NewReader(strings.ReplaceAll(joinedTriangles, "a", "<script>"))
		ran := testkit.Finish(t, command)
		require.Zero(t, ran.Status, ran.Stderr)
		assert.Contains(t, ran.Stdout, "<script>\t")

		page := openReport(t, file)
		browser.Eval[string](page, `location.hash = "#person=%3Cscript%3E"`)
		page.Await(`document.querySelector("#panel h2")?.textContent === "<script>"`)
		assert.Regexp(t, `1 hop from the mean node, c\..*herons ≈ owl`, page.Text("#panel"))
		contents = append(contents, browser.Eval[string](page, `JSON.stringify(["people", "communities", "links", "interests"].map((key) => explorer.report[key]))`))
	}
	assert.Equal(t, contents[0], contents[1])
}

func TestReportReplacesOnlyAReport(t *testing.T) {
	edges, folder := testkit.File(t, "edges.tsv", joinedTriangles), t.TempDir()
	file := filepath.Join(folder, "out", "report.html")
	testkit.Coterie(t, "lbcd", edges, "-o", filepath.Dir(file), "--report", file)
	testkit.Coterie(t, "infomr", edges, "--report", file)

	assertRefused(t, "is not a report", "infomr", edges, "--report", edges)
	assertRefused(t, "not a plain file", "infomr", edges, "--report", folder, "--force")
	assertRefused(t, "not a directory", "infomr", edges, "--report", filepath.Join(edges, "report.html"))
	assertRefused(t, "name a file", "infomr", edges, "--report", "-")
	text, err := os.ReadFile(edges)
	require.NoError(t, err)
	assert.Equal(t, joinedTriangles, string(text))

	testkit.Coterie(t, "infomr", edges, "--report", testkit.File(t, "other.html", "mine"), "--force")
}
