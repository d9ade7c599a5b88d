package geosim

import (
	"bytes"
	"iter"

	"github.com/coterie-graph/coterie/internal/algo/similarity"
	"github.com/coterie-graph/coterie/internal/method/geosim/mixture"
	wordnet "github.com/coterie-graph/coterie/wordnet-data"
)

// Word is a distinct interest: "Dogs" and "dog" are one. Its number depends on the order
// in which a task met it, so no result may.
type Word = int32

// Meaning is what is known of words besides their spelling.
type Meaning struct {
	Taxonomy *wordnet.Taxonomy
	Vectors  *similarity.Vectors // may be nil
}

// Vocabulary looks each interest up in WordNet once.
type Vocabulary struct {
	taxonomy  *wordnet.Taxonomy
	lexicon   *similarity.Lexicon
	vectors   *similarity.Vectors
	terms     []similarity.Term // by Word
	positions []int             // by Word: where it was last put into a list
	byKey     map[string]Word
	byText    map[string]Word
}

// NewVocabulary returns an empty Vocabulary, without vectors.
func NewVocabulary(taxonomy *wordnet.Taxonomy) *Vocabulary {
	return Meaning{Taxonomy: taxonomy}.NewVocabulary()
}

// NewVocabulary returns an empty Vocabulary.
func (m Meaning) NewVocabulary() *Vocabulary {
	return &Vocabulary{
		taxonomy: m.Taxonomy, lexicon: similarity.New(m.Taxonomy), vectors: m.Vectors, byKey: map[string]Word{}, byText: map[string]Word{},
	}
}

// Key returns a word's base form.
func (v *Vocabulary) Key(word Word) string { return v.terms[word].Key }

func (v *Vocabulary) termsOf(words []Word) iter.Seq[similarity.Term] {
	return func(yield func(similarity.Term) bool) {
		for _, word := range words {
			if !yield(v.terms[word]) {
				return
			}
		}
	}
}

// vector returns a word's vector, of length 1, or nil.
func (v *Vocabulary) vector(word Word) []float32 { return v.vectors.Of(v.lexicon, v.Key(word)) }

// Interests is a list of words and their values.
type Interests struct {
	Words  []Word
	Values []float32 // nil if all are 1
}

// relative appends the values to list, scaled to the mean 1.
func (in Interests) relative(list []float32) []float32 {
	if in.Values != nil {
		return mixture.Relative(list, in.Values)
	}
	for range in.Words {
		list = append(list, 1)
	}
	return list
}

// Words appends the distinct words of a record's "|"-separated interests to list.
func (v *Vocabulary) Words(list []Word, interests []byte) []Word {
	all := Interests{Words: list}
	v.Read(&all, interests, nil)
	return all.Words
}

// Read appends the distinct words of a record's interests to list, with their values unless those are nil.
func (v *Vocabulary) Read(list *Interests, interests []byte, values []float32) {
	first, i := len(list.Words), -1
	for text := range bytes.SplitSeq(interests, []byte{'|'}) {
		i++
		if len(text) == 0 {
			continue
		}
		word, known := v.byText[string(text)]
		if !known {
			word = v.add(v.lexicon.Term(string(text)))
			v.byText[string(text)] = word
		}
		v.appendNew(list, first, word, values, i)
	}
}

func (v *Vocabulary) add(term similarity.Term) Word {
	word, known := v.byKey[term.Key]
	if !known {
		word = Word(len(v.terms))
		v.byKey[term.Key], v.terms, v.positions = word, append(v.terms, term), append(v.positions, 0)
	}
	return word
}

// truncate forgets every spelling, and all but the first words.
func (v *Vocabulary) truncate(words int) {
	for _, term := range v.terms[words:] {
		delete(v.byKey, term.Key)
	}
	clear(v.byText)
	v.terms, v.positions = v.terms[:words], v.positions[:words]
}

// appendNew appends a word with values[i], unless the list has it from first on. Two spellings of
// one word keep the greater value.
func (v *Vocabulary) appendNew(list *Interests, first int, word Word, values []float32, i int) {
	at := v.positions[word]
	if at < first || at >= len(list.Words) || list.Words[at] != word {
		at = len(list.Words)
		v.positions[word], list.Words = at, append(list.Words, word)
		if values != nil {
			list.Values = append(list.Values, 0)
		}
	}
	if values != nil {
		list.Values[at] = max(list.Values[at], values[i])
	}
}
