package table

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
)

const nounSynsets = 82115 // in WordNet 3.0

// Build makes the table from a folder with WordNet 3.0's data.noun, index.sense and noun.exc.
func Build(folder fs.FS) (*Table, error) {
	synsets, errSynsets := readSynsets(folder)
	senses, errSenses := readSenses(folder)
	inflections, errInflections := readInflections(folder)
	if err := errors.Join(errSynsets, errSenses, errInflections); err != nil {
		return nil, err
	}
	if len(synsets) != nounSynsets {
		return nil, fmt.Errorf("data.noun has %d synsets, but that of WordNet 3.0 has %d", len(synsets), nounSynsets)
	}
	b := builder{synsets: synsets, number: map[int]int{}, tagged: make([]int, len(synsets))}
	for i, s := range synsets {
		b.number[s.offset] = i
	}
	b.addLemmas(senses)
	b.addSynsets()
	b.addCounts()
	b.addInflections(inflections)
	return &b.Table, b.err
}

type builder struct {
	Table
	synsets []synset
	number  map[int]int // of the synset at an offset
	tagged  []int       // uses of each synset, by any of its words
	err     error
}

func (b *builder) synsetAt(offset int) int {
	i, ok := b.number[offset]
	if !ok {
		b.err = fmt.Errorf("data.noun has no synset at %d", offset)
	}
	return i
}

// addLemmas merges spellings that differ only in hyphens, such as "set-back" and "set back".
func (b *builder) addLemmas(senses map[string][]sense) {
	lemmas := slices.Sorted(maps.Keys(senses))
	var ends, sets, counts []int
	for _, word := range lemmas {
		slices.SortFunc(senses[word], func(x, y sense) int {
			return cmp.Or(cmp.Compare(x.rank, y.rank), cmp.Compare(y.count, x.count), cmp.Compare(x.spelling, y.spelling))
		})
		start := len(sets)
		for _, s := range senses[word] {
			set := b.synsetAt(s.offset)
			b.tagged[set] += s.count
			if twin := slices.Index(sets[start:], set); twin >= 0 {
				counts[start+twin] += s.count
			} else {
				sets, counts = append(sets, set), append(counts, s.count)
			}
		}
		ends = append(ends, len(sets))
	}
	b.Lemmas, b.SenseEnds = newWords(lemmas), newColumn(ends)
	b.SenseSets, b.SenseCounts = newColumn(sets), newColumn(counts)
}

func (b *builder) addSynsets() {
	var offsets, names, ends, parents []int
	for _, s := range b.synsets {
		name, ok := b.Lemmas.Find(s.name)
		if !ok {
			b.err = fmt.Errorf("index.sense lacks %q", s.name)
		}
		for _, offset := range s.parents {
			parents = append(parents, b.synsetAt(offset))
		}
		offsets, names, ends = append(offsets, s.offset), append(names, name), append(ends, len(parents))
	}
	b.Offsets, b.Names = newColumn(offsets), newColumn(names)
	b.ParentEnds, b.Parents = newColumn(ends), newColumn(parents)
}

// addCounts credits each synset's uses to every ancestor once, however many paths lead there.
func (b *builder) addCounts() {
	counts := make([]int, len(b.synsets))
	var lineage []int
	for i := range b.synsets {
		lineage = append(lineage[:0], i)
		for next := 0; next < len(lineage); next++ {
			counts[lineage[next]] += b.tagged[i] + 1
			for _, offset := range b.synsets[lineage[next]].parents {
				if parent := b.synsetAt(offset); !slices.Contains(lineage, parent) {
					lineage = append(lineage, parent)
				}
			}
		}
	}
	b.Counts = newColumn(counts)
}

// addInflections keeps those that lead to a noun. An entry such as "gas gas" stays, as it
// tells that the word is no regular plural.
func (b *builder) addInflections(inflections []inflection) {
	slices.SortFunc(inflections, func(x, y inflection) int {
		return cmp.Or(cmp.Compare(x.plural, y.plural), cmp.Compare(x.singular, y.singular))
	})
	var plurals []string
	var singulars []int
	for _, in := range slices.Compact(inflections) {
		if singular, ok := b.Lemmas.Find(in.singular); ok {
			plurals, singulars = append(plurals, in.plural), append(singulars, singular)
		}
	}
	b.Plurals, b.Singulars = newWords(plurals), newColumn(singulars)
}
