package main

import (
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/coterie-graph/coterie"

	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/input/graphfile"
	"github.com/coterie-graph/coterie/internal/output/export"
	"github.com/coterie-graph/coterie/internal/run"
	"github.com/coterie-graph/coterie/internal/tool/convert"
)

func convertCommand() *cli.Command {
	return &cli.Command{
		Name:      "convert",
		Usage:     "write a graph, or a graph and its communities, for another tool",
		ArgsUsage: "GRAPH [OUTPUT]",
		Description: "OUTPUT's name chooses the format. Without one, a tab-separated table goes to stdout.\n\n" +
			"Examples:\n   coterie convert football.gml edges.tsv\n   coterie convert edges.tsv gephi.gexf --communities found",
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "communities", Usage: "add the communities of a result folder or a `FILE`"},
			&cli.StringFlag{Name: "communities-format", Category: inputCategory, Usage: "read the communities in this " + communityLayouts, DefaultText: "by its content"},
			&cli.StringFlag{Name: "communities-column", Category: inputCategory, Usage: "the `COLUMN` that holds the communities, by heading or number", DefaultText: "by its content"},
			&cli.StringFlag{Name: "communities-sheet", Category: inputCategory, Usage: "the `SHEET` of a workbook that holds the communities", DefaultText: "the first"},
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Category: outputCategory, Usage: "another way to name `OUTPUT`"},
			&cli.StringFlag{Name: "to", Category: outputCategory, Usage: "write this `FORMAT`: " + export.FormatNames, DefaultText: "by OUTPUT's name"},
			&cli.BoolFlag{Name: "force", Category: outputCategory, Usage: "replace OUTPUT if it exists"},
			quietFlag(),
		}, reads{directions: true, interests: true}.flags()),
		Action: runConvert,
	}
}

func runConvert(c *cli.Context) error {
	names := []string{"GRAPH"}
	if c.NArg() > 1 && !c.IsSet("output") {
		names = append(names, "OUTPUT")
	}
	args, err := arguments(c, names...)
	if err != nil {
		return err
	}
	conversion, err := conversionOf(c, args[0], append(args, c.String("output"))[1])
	if err != nil {
		return err
	}
	in, err := conversion.Run(c.Context)
	if err != nil {
		return err
	}
	conversion.Log.Notef("%s", describeInput(coterie.Input{
		Nodes: in.Nodes, Edges: int(in.Edges), Repeats: in.Repeats, SelfLoops: in.SelfLoops, ZeroWeights: in.ZeroWeights,
	}))
	return nil
}

func conversionOf(c *cli.Context, graph, output string) (convert.Conversion, error) {
	source, err := graphSource(c, graph)
	format, known := export.FormatNamed(c.String("to"))
	conversion := convert.Conversion{Source: source, Stream: os.Stdout, Format: format, Force: c.Bool("force"), Log: progress.To(listener(c))}
	if c.IsSet("to") && !known {
		return conversion, usage.Errorf("--to is %q; choose %s", c.String("to"), export.FormatNames)
	}
	if output != "-" {
		conversion.File = output
	}
	if c.IsSet("communities") {
		conversion.Communities = &run.Grouping{
			Path: c.String("communities"), Form: graphfile.CommunityForm(c.String("communities-format")),
			Column: c.String("communities-column"), Sheet: c.String("communities-sheet"),
		}
	}
	return conversion, err
}
