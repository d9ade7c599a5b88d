package table

import (
	"errors"
	"fmt"
	"io/fs"
	"strconv"
	"strings"
)

// The formats read here are described in WordNet's wndb(5) and senseidx(5).

type synset struct {
	offset  int
	name    string
	parents []int // offsets
}

type sense struct {
	spelling            string // as WordNet has it
	offset, rank, count int
}

type inflection struct{ plural, singular string }

// lemma spells a WordNet word as the table does: in lower case, with single spaces for
// underscores and hyphens.
func lemma(word string) string {
	parts := strings.FieldsFunc(strings.ToLower(word), func(r rune) bool { return r == '_' || r == '-' })
	return strings.Join(parts, " ")
}

// fields hands out the fields of a line, and remembers the first thing wrong with them.
type fields struct {
	rest []string
	err  error
}

func (f *fields) word() string {
	if len(f.rest) == 0 {
		f.err = errors.New("too few fields")
		return ""
	}
	word := f.rest[0]
	f.rest = f.rest[1:]
	return word
}

func (f *fields) number(base int) int {
	n, err := strconv.ParseUint(f.word(), base, 8*width)
	if f.err == nil {
		f.err = err
	}
	if f.err != nil {
		return 0
	}
	return int(n)
}

func eachLine(folder fs.FS, name string, read func(*fields)) error {
	data, err := fs.ReadFile(folder, name)
	if err != nil {
		return err
	}
	number := 0
	for line := range strings.Lines(string(data)) {
		number++
		if strings.HasPrefix(line, "  ") { // the licence
			continue
		}
		line, _, _ = strings.Cut(line, "|") // the gloss
		f := fields{rest: strings.Fields(line)}
		if read(&f); f.err != nil {
			return fmt.Errorf("%s:%d: %w", name, number, f.err)
		}
	}
	return nil
}

func readSynsets(folder fs.FS) (synsets []synset, err error) {
	err = eachLine(folder, "data.noun", func(f *fields) {
		s := synset{offset: f.number(10)}
		_, _ = f.word(), f.word() // lexicographer's file, part of speech
		for i := range f.number(16) {
			if word, _ := f.word(), f.word(); i == 0 {
				s.name = lemma(word)
			}
		}
		for range f.number(10) {
			symbol, target, _, _ := f.word(), f.number(10), f.word(), f.word()
			if symbol == "@" || symbol == "@i" { // is a kind of, is an instance of
				s.parents = append(s.parents, target)
			}
		}
		synsets = append(synsets, s)
	})
	return synsets, err
}

// readSenses returns the noun senses of each lemma.
func readSenses(folder fs.FS) (map[string][]sense, error) {
	senses := map[string][]sense{}
	err := eachLine(folder, "index.sense", func(f *fields) {
		if spelling, _, noun := strings.Cut(f.word(), "%1:"); noun {
			s := sense{spelling: spelling, offset: f.number(10), rank: f.number(10), count: f.number(10)}
			senses[lemma(spelling)] = append(senses[lemma(spelling)], s)
		}
	})
	return senses, err
}

func readInflections(folder fs.FS) (inflections []inflection, err error) {
	err = eachLine(folder, "noun.exc", func(f *fields) {
		plural := lemma(f.word())
		for _, singular := range f.rest {
			inflections = append(inflections, inflection{plural, lemma(singular)})
		}
	})
	return inflections, err
}
