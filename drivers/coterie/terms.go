package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/tool/overview"
)

func termsCommand() *cli.Command {
	return &cli.Command{
		Name:      "terms",
		Usage:     "list the distinct interests, one a line, to make vectors for",
		ArgsUsage: "GRAPH",
		Description: "Interests come from --interests, or from GRAPH itself where its format holds them.\n\n" +
			"Example:\n   coterie terms examples/friends.tsv --interests examples/interests.tsv",
		Flags:  append(reads{interests: true}.flags(), quietFlag()),
		Action: runTerms,
	}
}

func runTerms(c *cli.Context) error {
	args, err := arguments(c, "GRAPH")
	if err != nil {
		return err
	}
	source, err := graphSource(c, args[0])
	if err != nil {
		return err
	}
	terms, err := overview.Terms(c.Context, source, progress.To(listener(c)))
	if err != nil {
		return err
	}
	_, err = fmt.Println(strings.Join(terms, "\n"))
	return err
}
