package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/run"
	"github.com/coterie-graph/coterie/internal/tool/overview"
)

func similarityCommand() *cli.Command {
	return &cli.Command{
		Name:      "similarity",
		Usage:     "say how close two interests are in meaning, from 0 to 1",
		ArgsUsage: "WORD WORD",
		Description: "Prints Lin's similarity in WordNet, or with --vectors the cosine of the two vectors. Quote a phrase.\n\n" +
			"Example:\n   coterie similarity violins \"electric guitar\"",
		Flags:  append(flagsOf[run.Meaning](), quietFlag()),
		Action: runSimilarity,
	}
}

func runSimilarity(c *cli.Context) error {
	words, err := arguments(c, "WORD", "the second WORD")
	if err != nil {
		return err
	}
	for _, word := range words {
		if strings.TrimSpace(word) == "" {
			return usage.Errorf("WORD is %q; give a word or a phrase", word)
		}
	}
	meaning := run.Meaning{VectorsFile: c.String("vectors"), ICFile: c.String("ic")}
	score, err := overview.Similarity(c.Context, meaning, words[0], words[1], progress.To(listener(c)))
	if err != nil {
		return err
	}
	_, err = fmt.Printf("%.6f\n", score)
	return err
}
