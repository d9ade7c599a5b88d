// Package table defines the file that holds the noun taxonomy, and builds it from WordNet.
//
// The file is a line that names its format, then sections, each preceded by its length
// in bytes. Every number is three bytes, little-endian. Nothing is unpacked on loading:
// a Table is a set of views into the file.
package table

import (
	"errors"
	"sort"
	"strings"
)

const (
	signature = "coterie wordnet nouns 1\n"
	width     = 3
	largest   = 1<<(8*width) - 1
)

// Table is the taxonomy. Synsets are numbered in the order of WordNet's data.noun.
type Table struct {
	// One entry for each synset.
	Offsets    Column // its address in data.noun, by which other files name it
	Counts     Column // tagged uses plus one, summed over it and all that lie below it
	Names      Column // its first word, as an index into Lemmas
	ParentEnds Column // where its run of Parents ends
	Parents    Column

	Lemmas      Words
	SenseEnds   Column // for each lemma, where its run of senses ends
	SenseSets   Column // for each sense, its synset
	SenseCounts Column // for each sense, its tagged uses

	// Irregular plurals, with an entry for each of their singulars.
	Plurals   Words
	Singulars Column // indices into Lemmas
}

// Column is a list of numbers.
type Column string

// Len returns the number of entries.
func (c Column) Len() int { return len(c) / width }

// At returns entry i.
func (c Column) At(i int) int {
	entry := c[i*width : i*width+width]
	return int(entry[0]) | int(entry[1])<<8 | int(entry[2])<<16
}

// Run reads the column as the ends of consecutive runs, and returns the bounds of run i.
func (c Column) Run(i int) (start, end int) {
	if i > 0 {
		start = c.At(i - 1)
	}
	return start, c.At(i)
}

// Words is an ascending list of strings.
type Words struct {
	Ends Column
	Text string
}

// Len returns the number of words.
func (w *Words) Len() int { return w.Ends.Len() }

// At returns word i.
func (w *Words) At(i int) string {
	start, end := w.Ends.Run(i)
	return w.Text[start:end]
}

// Find returns the index of the first copy of word.
func (w *Words) Find(word string) (int, bool) {
	return sort.Find(w.Len(), func(i int) int { return strings.Compare(word, w.At(i)) })
}

// sections lists the table's parts in the order of the file.
func (t *Table) sections() []*string {
	text := func(c *Column) *string { return (*string)(c) }
	return []*string{
		text(&t.Offsets), text(&t.Counts), text(&t.Names), text(&t.ParentEnds), text(&t.Parents),
		text(&t.Lemmas.Ends), &t.Lemmas.Text, text(&t.SenseEnds), text(&t.SenseSets), text(&t.SenseCounts),
		text(&t.Plurals.Ends), &t.Plurals.Text, text(&t.Singulars),
	}
}

// Decode returns the table that a file holds, without copying it.
func Decode(file string) (*Table, error) {
	rest, ok := strings.CutPrefix(file, signature)
	if !ok {
		return nil, errors.New("the noun table has an unknown format")
	}
	t := new(Table)
	for _, section := range t.sections() {
		if len(rest) < width || len(rest) < width+Column(rest).At(0) {
			return nil, errors.New("the noun table is cut short")
		}
		end := width + Column(rest).At(0)
		*section, rest = rest[width:end], rest[end:]
	}
	return t, nil
}

// Encode returns the file that holds the table.
func (t *Table) Encode() []byte {
	file := []byte(signature)
	for _, section := range t.sections() {
		file = append(appendNumber(file, len(*section)), *section...)
	}
	return file
}

func appendNumber(b []byte, n int) []byte {
	if n < 0 || n > largest {
		panic("a number does not fit the noun table") // WordNet 3.0's all do
	}
	return append(b, byte(n), byte(n>>8), byte(n>>16))
}

func newColumn(numbers []int) Column {
	var b []byte
	for _, n := range numbers {
		b = appendNumber(b, n)
	}
	return Column(b)
}

func newWords(words []string) Words {
	ends, end := make([]int, len(words)), 0
	for i, word := range words {
		end += len(word)
		ends[i] = end
	}
	return Words{Ends: newColumn(ends), Text: strings.Join(words, "")}
}
