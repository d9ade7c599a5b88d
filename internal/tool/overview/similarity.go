package overview

import (
	"context"

	"github.com/coterie-graph/coterie/internal/algo/similarity"
	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/run"
)

// Similarity returns how close two interests are in meaning, and tells of one that is not known as it stands.
func Similarity(ctx context.Context, files run.Meaning, first, second string, log *progress.Log) (float64, error) {
	meaning, err := files.Load(ctx)
	if err != nil {
		return 0, err
	}
	run.TellNotes(log, meaning.Notes)
	lexicon := similarity.New(meaning.Taxonomy)
	terms := []similarity.Term{lexicon.Term(first), lexicon.Term(second)}
	if score, byVectors := meaning.Vectors.Similarity(lexicon, terms[0].Key, terms[1].Key); byVectors {
		return score, nil
	}
	for i, word := range []string{first, second} {
		if meaning.Vectors != nil && meaning.Vectors.Of(lexicon, terms[i].Key) == nil {
			log.Notef("note: %q has no vector, so WordNet decides", word)
		}
		switch terms[i].Match {
		case similarity.Unknown:
			log.Notef("note: %q is not a noun in WordNet, so it matches only itself", word)
		case similarity.ByWords:
			log.Notef("note: %q is not a noun in WordNet, so the best of its words counts", word)
		}
	}
	return similarity.Lin(terms[0], terms[1]), nil
}
