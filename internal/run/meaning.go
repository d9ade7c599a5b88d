package run

import (
	"bytes"
	"context"

	"github.com/coterie-graph/coterie/internal/algo/similarity"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/input/vectorfile"
	"github.com/coterie-graph/coterie/internal/method/geosim"
	"github.com/coterie-graph/coterie/internal/store"
	wordnet "github.com/coterie-graph/coterie/wordnet-data"
)

// Meaning says where the meaning of interests comes from.
type Meaning struct {
	VectorsFile string `name:"Vectors" help:"take the meaning of interests from {FILE} too: word2vec, GloVe or fastText text, or a table"`
	ICFile      string `name:"IC" unset:"WordNet's own counts" help:"take information content from {FILE}, such as ic-brown-add1.dat"`
}

// Loaded is a Meaning whose files have been read.
type Loaded struct {
	geosim.Meaning
	IC    []byte   // the contents of that file, or nil
	Notes []string // what was assumed in reading
}

// Load returns WordNet's nouns with the information content that is named, and the vectors.
func (m Meaning) Load(ctx context.Context) (Loaded, error) {
	var places Places
	defer places.Close()
	loaded := Loaded{Meaning: geosim.Meaning{Taxonomy: wordnet.Load()}}
	if m.ICFile != "" {
		if err := loaded.readIC(ctx, &places, m.ICFile); err != nil {
			return loaded, err
		}
	}
	if m.VectorsFile == "" {
		return loaded, nil
	}
	err := loaded.readVectors(ctx, &places, m.VectorsFile)
	return loaded, err
}

func (l *Loaded) readIC(ctx context.Context, places *Places, path string) error {
	source, err := places.Find(ctx, path)
	if err != nil {
		return err
	}
	l.IC, err = store.Read(source.Store, source.Path)
	if err != nil {
		return usage.Errorf("`IC`: %w; name an information-content file", err)
	}
	l.Taxonomy, err = l.Taxonomy.WithIC(bytes.NewReader(l.IC), source.String())
	return err
}

func (l *Loaded) readVectors(ctx context.Context, places *Places, path string) error {
	source, err := places.Find(ctx, path)
	if err != nil {
		return err
	}
	lexicon := similarity.New(l.Taxonomy)
	l.Vectors = &similarity.Vectors{}
	l.Notes, err = vectorfile.Read(ctx, source, func(term []byte, vector []float32) error {
		l.Vectors.Add(lexicon, string(term), vector)
		return nil
	})
	if err == nil && l.Vectors.Len() == 0 {
		return usage.About(path, "holds no vectors; give lines of a term and its numbers")
	}
	return err
}
