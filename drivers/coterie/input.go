package main

import (
	"github.com/urfave/cli/v2"

	"github.com/coterie-graph/coterie/internal/graphfile"
)

// inputFlags are the flags of every command that reads a graph. A command that can use
// them adds "interests" and "directed" itself.
func inputFlags() []cli.Flag {
	const category = "Input"
	return []cli.Flag{
		&cli.StringFlag{Name: "format", Category: category, Usage: "read GRAPH as this `FORMAT`", DefaultText: "by its content"},
		&cli.BoolFlag{Name: "skip-bad-lines", Category: category, Usage: "count unreadable lines and go on"},
	}
}

// graphInput returns what the input flags say of reading the graph at path.
func graphInput(c *cli.Context, path string) (input graphfile.Input, err error) {
	input.Options = graphfile.Options{
		Format:       graphfile.Format(c.String("format")),
		Directed:     c.Bool("directed"),
		SkipBadLines: c.Bool("skip-bad-lines"),
	}
	if input.Graph, err = place(c, path); err != nil || !c.IsSet("interests") {
		return input, err
	}
	interests, err := place(c, c.String("interests"))
	input.Interests = &interests
	return input, err
}
