// Package wordnet is the noun taxonomy of WordNet 3.0, with information content.
//
// The table is part of the program and is read in place. WordNet is copyright 2006 by
// Princeton University; LICENSE has its terms.
package wordnet

import (
	_ "embed"
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/coterie-graph/coterie/wordnet-data/internal/table"
)

//go:generate go run generate.go

//go:embed nouns.bin
var nouns string

// Synset is a concept, numbered from 0 to Len()-1.
type Synset int32

// Root is "entity", above every other synset.
const Root Synset = 0

// Sense is one meaning of a word.
type Sense struct {
	Synset Synset
	Count  int // how often the word had this meaning in WordNet's tagged texts
}

// Taxonomy is the nouns and their "is a" links. It is safe for concurrent use.
//
// Its lemmas are in lower case, with a space where WordNet has an underscore or a hyphen.
type Taxonomy struct {
	table    *table.Table
	content  []float64 // from WithIC; nil for the table's own counts
	children func() [][]Synset
}

// Load returns the taxonomy. Its cost does not depend on the table's size.
func Load() *Taxonomy {
	decoded, err := table.Decode(nouns)
	if err != nil {
		panic(err.Error() + "; run `make wordnet` and build again")
	}
	t := &Taxonomy{table: decoded}
	t.children = sync.OnceValue(t.invertParents)
	return t
}

// Len returns the number of synsets.
func (t *Taxonomy) Len() int { return t.table.Offsets.Len() }

// Name returns the first lemma of s.
func (t *Taxonomy) Name(s Synset) string { return t.table.Lemmas.At(t.table.Names.At(int(s))) }

// IC returns the information content of s, −ln p(s), where p is the chance that a noun
// in a text means s or something below it (Resnik 1995). It is 0 at the Root.
func (t *Taxonomy) IC(s Synset) float64 {
	if t.content != nil {
		return t.content[s]
	}
	return informationContent(float64(t.table.Counts.At(int(s))), float64(t.table.Counts.At(int(Root))))
}

func informationContent(count, total float64) float64 { return math.Log(total / count) }

// Parents returns what s is a kind of, or an instance of.
func (t *Taxonomy) Parents(s Synset) []Synset { return t.appendParents(nil, s, 0) }

// AppendLineage appends s and then each of its ancestors once, the nearest first.
func (t *Taxonomy) AppendLineage(list []Synset, s Synset) []Synset {
	start := len(list)
	list = append(list, s)
	for next := start; next < len(list); next++ {
		list = t.appendParents(list, list[next], start)
	}
	return list
}

// appendParents appends the parents of s that list[from:] lacks.
func (t *Taxonomy) appendParents(list []Synset, s Synset, from int) []Synset {
	for i, end := t.table.ParentEnds.Run(int(s)); i < end; i++ {
		if parent := Synset(t.table.Parents.At(i)); !slices.Contains(list[from:], parent) {
			list = append(list, parent)
		}
	}
	return list
}

// Children returns the kinds and instances of s, ascending. The caller must not change
// them. The first call builds the lists of all synsets.
func (t *Taxonomy) Children(s Synset) []Synset { return t.children()[s] }

func (t *Taxonomy) invertParents() [][]Synset {
	children := make([][]Synset, t.Len())
	var parents []Synset
	for s := range Synset(t.Len()) {
		parents = t.appendParents(parents[:0], s, 0)
		for _, parent := range parents {
			children[parent] = append(children[parent], s)
		}
	}
	return children
}

// Lemmas yields every noun, ascending.
func (t *Taxonomy) Lemmas() iter.Seq[string] {
	return func(yield func(string) bool) {
		for i := range t.table.Lemmas.Len() {
			if !yield(t.table.Lemmas.At(i)) {
				return
			}
		}
	}
}

// Senses returns the meanings of a lemma in WordNet's order, the commonest first, or nil
// if it is no noun.
func (t *Taxonomy) Senses(lemma string) []Sense {
	index, ok := t.table.Lemmas.Find(lemma)
	if !ok {
		return nil
	}
	start, end := t.table.SenseEnds.Run(index)
	senses := make([]Sense, end-start)
	for i := range senses {
		senses[i] = Sense{Synset(t.table.SenseSets.At(start + i)), t.table.SenseCounts.At(start + i)}
	}
	return senses
}

// Exceptions returns the singulars of an irregular plural, such as "goose" for "geese".
// A word that only looks like a plural, such as "gas", may have itself.
func (t *Taxonomy) Exceptions(plural string) []string {
	var singulars []string
	plurals := &t.table.Plurals
	for i, _ := plurals.Find(plural); i < plurals.Len() && plurals.At(i) == plural; i++ {
		singulars = append(singulars, t.table.Lemmas.At(t.table.Singulars.At(i)))
	}
	return singulars
}
