package main

import (
	"bufio"
	"cmp"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/coterie-graph/coterie"

	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/input/graphfile"
)

const communityLayouts = "`LAYOUT`: rows (a node and its community on each line) or lists (one community on each line)"

func scoreCommand() *cli.Command {
	return &cli.Command{
		Name:      "score",
		Usage:     "measure communities against their graph, and against a truth",
		ArgsUsage: "GRAPH COMMUNITIES",
		Description: "COMMUNITIES is a result folder, or a file from any tool. It and the truth may overlap,\n" +
			"and need not cover the graph.\n\n" +
			"Example:\n   coterie score edges.tsv communities.tsv --truth truth.tsv",
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "truth", Usage: "compare with the known communities in `FILE`"},
			&cli.StringFlag{Name: "communities-format", Usage: "read COMMUNITIES in this " + communityLayouts, DefaultText: "by its content"},
			&cli.StringFlag{Name: "truth-format", Usage: "read the truth in this " + communityLayouts, DefaultText: "by its content"},
			&cli.StringFlag{Name: "communities-column", Usage: "the `COLUMN` of COMMUNITIES that holds them, by heading or number", DefaultText: "by its content"},
			&cli.StringFlag{Name: "truth-column", Usage: "the `COLUMN` or attribute that holds the truth, or the level of Infomap's tree", DefaultText: "by its content"},
			&cli.StringFlag{Name: "communities-sheet", Usage: "the `SHEET` of a workbook that holds COMMUNITIES", DefaultText: "the first"},
			&cli.StringFlag{Name: "truth-sheet", Usage: "the `SHEET` of a workbook that holds the truth", DefaultText: "the first"},
			&cli.BoolFlag{Name: "json", Category: outputCategory, Usage: "print JSON, with every digit"},
			quietFlag(),
		}, reads{directions: true}.flags()...),
		Action: runScore,
	}
}

func runScore(c *cli.Context) error {
	args, err := arguments(c, "GRAPH", "COMMUNITIES")
	if err != nil {
		return err
	}
	graph, graphErr := openGraph(c, args[0])
	found, foundErr := communitiesOf(c, args[1], "communities")
	truth, truthErr := communitiesOf(c, c.String("truth"), "truth")
	if err := cmp.Or(graphErr, foundErr, truthErr); err != nil {
		return err
	}
	scores, err := coterie.Score(c.Context, graph, found, coterie.ScoreOptions{Truth: truth, Progress: listener(c)})
	switch {
	case err != nil:
		return err
	case c.Bool("json"):
		return printJSON(scores)
	}
	return toStdout(func(w *bufio.Writer) error {
		writeScores(w, scores)
		return nil
	})
}

// communitiesOf returns the communities at path, or nil if the flag that would name them is absent.
// The flags NAME-format, NAME-column and NAME-sheet say how to read them.
func communitiesOf(c *cli.Context, path, name string) (coterie.Grouping, error) {
	format := c.String(name + "-format")
	switch form := graphfile.CommunityForm(format); {
	case c.IsSet(name+"-format") && form != graphfile.NodeRows && form != graphfile.CommunityRows:
		return nil, usage.Errorf("--%s-format is %q; choose %s or %s", name, form, graphfile.NodeRows, graphfile.CommunityRows)
	case path == "" && !c.IsSet(name):
		return nil, nil
	}
	return coterie.File{Path: path, Format: format, Column: c.String(name + "-column"), Sheet: c.String(name + "-sheet")}, nil
}

func writeScores(w *bufio.Writer, s coterie.Scores) {
	whole := func(name string, n int) { fmt.Fprintf(w, "%-18s %d\n", name, n) }
	measure := func(name string, x float64) { fmt.Fprintf(w, "%-18s %.4f\n", name, x) }
	whole("nodes", s.Nodes)
	whole("edges", s.Edges)
	whole("communities", s.Communities)
	if s.Overlapping > 0 {
		whole("overlapping_nodes", s.Overlapping)
	}
	if s.Unassigned > 0 {
		whole("unassigned_nodes", s.Unassigned)
	}
	measure("modularity", s.Modularity)
	measure("eq", s.EQ)
	measure("codelength", s.Codelength)
	if s.Hierarchical != nil {
		measure("hierarchical_codelength", *s.Hierarchical)
	}
	if s.Agreement != nil {
		measure("nmi", s.NMI)
		measure("ari", s.ARI)
		measure("onmi", s.ONMI)
		measure("f1", s.F1)
		measure("coverage", s.Coverage)
	}
}
