package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/coterie-graph/coterie/internal/algo/similarity"
	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/run"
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
	meaning, err := run.Meaning{VectorsFile: c.String("vectors"), ICFile: c.String("ic")}.Load(c.Context)
	if err != nil {
		return err
	}
	lexicon, log := similarity.New(meaning.Taxonomy), progress.New(os.Stderr, c.Bool("quiet"))
	run.TellNotes(log, meaning.Notes)
	var terms [2]similarity.Term
	for i, word := range words {
		if strings.TrimSpace(word) == "" {
			return usage.Errorf("WORD is %q; give a word or a phrase", word)
		}
		terms[i] = lexicon.Term(word)
	}
	score, byVectors := meaning.Vectors.Similarity(lexicon, terms[0].Key, terms[1].Key)
	if !byVectors {
		score = similarity.Lin(terms[0], terms[1])
		for i, term := range terms {
			if meaning.Vectors != nil && meaning.Vectors.Of(lexicon, term.Key) == nil {
				log.Notef("note: %q has no vector, so WordNet decides", words[i])
			}
			tellMatch(log, words[i], term.Match)
		}
	}
	_, err = fmt.Printf("%.6f\n", score)
	return err
}

func tellMatch(log *progress.Log, word string, match similarity.Match) {
	switch match {
	case similarity.Unknown:
		log.Notef("note: %q is not a noun in WordNet, so it matches only itself", word)
	case similarity.ByWords:
		log.Notef("note: %q is not a noun in WordNet, so the best of its words counts", word)
	}
}
