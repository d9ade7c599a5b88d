package main

import (
	"fmt"
	"math"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/base/prose"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/run"
	"github.com/coterie-graph/coterie/internal/tool/generate"
)

func generateCommand() *cli.Command {
	return &cli.Command{
		Name:        "generate",
		Usage:       "make a benchmark network with known communities",
		Description: "Example:\n   coterie generate lfr --nodes 5000 -o lfr",
		Subcommands: []*cli.Command{generateLFRCommand(), generateInterestsCommand()},
	}
}

func generateLFRCommand() *cli.Command {
	return &cli.Command{
		Name:  "lfr",
		Usage: "the benchmark of Lancichinetti, Fortunato and Radicchi: power laws of degree and community size",
		Description: "Writes edges.tsv, truth.tsv and generated.json.\n\n" +
			"Example:\n   coterie generate lfr --nodes 5000 --mixing 0.6 --min-community 10 --max-community 50 -o lfr",
		Flags: generateFlags(0.3,
			&cli.IntFlag{Name: "communities", Aliases: []string{"k"}, Usage: "make exactly `K` communities", DefaultText: "as many as the sizes give"},
			&cli.IntFlag{Name: "min-community", Usage: "give a community at least `N` nodes", DefaultText: "the mean degree"},
			&cli.IntFlag{Name: "max-community", Usage: "give a community at most `N` nodes", DefaultText: "twice the maximum degree"},
			&cli.Float64Flag{Name: "size-exponent", Value: generate.DefaultSizeExponent, Usage: "exponent `X` of the power law of sizes"},
			&cli.IntFlag{Name: "overlapping-nodes", Usage: "put `N` nodes in several communities"},
			&cli.IntFlag{Name: "memberships", Value: 2, Usage: "give each overlapping node `M` communities"},
		),
		Action: func(c *cli.Context) error { return runGenerate(c, false) },
	}
}

func generateInterestsCommand() *cli.Command {
	return &cli.Command{
		Name:  "interests",
		Usage: "communities of equal size, whose members draw 4 or 5 interests from one WordNet branch each",
		Description: "Writes edges.tsv, interests.tsv, truth.tsv and generated.json.\n\n" +
			"Example:\n   coterie generate interests --nodes 10000 --communities 10 -o people",
		Flags:  generateFlags(0.2, &cli.IntFlag{Name: "communities", Aliases: []string{"k"}, Value: 5, Usage: "make `K` communities"}),
		Action: func(c *cli.Context) error { return runGenerate(c, true) },
	}
}

// generateFlags returns the flags that both generators have, and one's own.
func generateFlags(mixing float64, own ...cli.Flag) []cli.Flag {
	return append([]cli.Flag{
		&cli.IntFlag{Name: "nodes", Usage: "make `N` nodes", DefaultText: "required"},
		&cli.Float64Flag{Name: "degree", Aliases: []string{"mean-degree"}, Usage: "mean degree `D`", DefaultText: fmt.Sprintf("%d, or what fits", generate.DefaultDegree)},
		&cli.IntFlag{Name: "max-degree", Usage: "maximum degree `N`", DefaultText: "2.5 times the mean, or what fits"},
		&cli.Float64Flag{Name: "degree-exponent", Value: generate.DefaultDegreeExponent, Usage: "exponent `X` of the power law of degrees"},
		&cli.Float64Flag{Name: "mixing", Value: mixing, Usage: "share `F` of each node's links that leave its community"},
		&cli.Uint64Flag{Name: "seed", Value: 1, Usage: "seed `N` of all random choices"},
		&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Category: outputCategory, Usage: "write the folder `DIR`", DefaultText: "required"},
		&cli.BoolFlag{Name: "force", Category: outputCategory, Usage: "replace an earlier network"},
		quietFlag(),
	}, own...)
}

func checkGenerateFlags(c *cli.Context) error {
	if _, err := arguments(c); err != nil {
		return err
	}
	for _, name := range []string{"nodes", "output"} {
		if !c.IsSet(name) {
			return usage.Errorf("--%s is missing; see %s --help", name, c.Command.HelpName)
		}
	}
	for _, name := range []string{"degree-exponent", "size-exponent"} {
		if value := c.Float64(name); !(0 <= value && value <= 10) {
			return usage.Errorf("--%s is %v; give a number from 0 to 10", name, value)
		}
	}
	if degree := c.Float64("degree"); c.IsSet("degree") && !(degree >= 1) {
		return usage.Errorf("--degree is %v; give 1 or more", degree)
	}
	if c.IsSet("memberships") && !c.IsSet("overlapping-nodes") {
		return usage.Errorf("--memberships is about overlapping nodes; say how many with --overlapping-nodes")
	}
	for least, names := range [][]string{{"overlapping-nodes"}, {"communities", "max-degree", "min-community"}, {"memberships", "max-community"}} {
		if err := atLeast(c, least, names...); err != nil {
			return err
		}
	}
	return fractions(c, "mixing")
}

func generateOptions(c *cli.Context) generate.Options {
	o := generate.Options{
		Nodes: c.Int("nodes"), Communities: c.Int("communities"), Mixing: c.Float64("mixing"), Seed: c.Uint64("seed"),
		Degree: c.Float64("degree"), MaxDegree: c.Int("max-degree"), DegreeExponent: c.Float64("degree-exponent"),
		MinCommunity: c.Int("min-community"), MaxCommunity: c.Int("max-community"), SizeExponent: c.Float64("size-exponent"),
	}
	if c.Int("overlapping-nodes") > 0 {
		o.OverlappingNodes, o.Memberships = c.Int("overlapping-nodes"), c.Int("memberships")
	}
	if o.Communities == 1 && !c.IsSet("mixing") {
		o.Mixing = 0
	}
	return o
}

func runGenerate(c *cli.Context, interests bool) error {
	if err := checkGenerateFlags(c); err != nil {
		return err
	}
	var places run.Places
	defer places.Close()
	folder, err := outputFolder(c, &places, generate.FileNames()...)
	if err != nil {
		return err
	}
	log := progress.New(os.Stderr, c.Bool("quiet"))
	defer log.Finish()

	plan, measured, err := generate.Make(c.Context, generateOptions(c), interests, *folder, log)
	if err != nil {
		return err
	}
	summariseGenerated(log, plan, measured, folder.String())
	return nil
}

func summariseGenerated(log *progress.Log, plan *generate.Plan, m generate.Measured, folder string) {
	o := plan.Options
	log.Notef("Wrote %s and %s to %s: %s of %d to %d nodes, mean degree %.2f, maximum %d, mixing %.3f.",
		prose.Count(o.Nodes, "node"), prose.Count(m.Edges, "edge"), folder, prose.Count(len(plan.Sizes), "community"),
		plan.Sizes[len(plan.Sizes)-1], plan.Sizes[0], m.Degree, m.MaxDegree, m.Mixing)
	chance := 3 / math.Sqrt(float64(o.Nodes)) // how far the mean of few nodes may stray anyway
	if math.Abs(m.Degree/o.Degree-1) > 0.02+chance || math.Abs(m.Mixing-o.Mixing) > 0.02+chance/10 {
		log.Warnf("the communities had no room for a mean degree of %v at a mixing of %v, and have %.2f and %.3f; lower --degree or change their sizes",
			o.Degree, o.Mixing, m.Degree, m.Mixing)
	}
}
