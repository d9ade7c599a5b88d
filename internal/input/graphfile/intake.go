package graphfile

import (
	"bytes"
	"errors"
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/coterie-graph/coterie/internal/input/columns"
	"github.com/coterie-graph/coterie/internal/input/table"

	"golang.org/x/text/unicode/norm"
)

// intake stands between a parser and a Sink, and makes the checks that all formats share.
type intake struct {
	sink    Sink
	shard   *shard // the sink again, if it is one: it has a quicker way in
	options *Options
	at      position
	tally
	seen map[remark]*sighting
	// signed is set by formats whose negative values are not to be refused.
	signed remark
	digits [2][]byte // scratch for numbered nodes
	line   []byte    // the one that is being read, if the file is delimited text

	good   int // lines of this block
	fault  *fault
	strict bool // there is no option to skip bad lines

	joiner    *joiner    // nil for the graph itself
	nodeTable *nodeTable // nil unless a graph is read for its nodes' attributes
	examples  []placedExample
}

// direction is what a file says about an edge.
type direction uint8

const (
	unstated direction = iota
	directed
	undirected
)

// tally counts what passed through an intake.
type tally struct {
	nodes, edges, selfLoops, zeroWeights, interests int
	withWeight, withoutWeight, negatives            int
	badLines                                        int
	matched, strangers                              int      // ids that the graph has, and that it lacks
	hiddenRows                                      int      // comments that look like data
	declaredEdges                                   int      // by SNAP's comments
	declaredAt                                      position // the first of those
	stated                                          [3]bool
}

// counts lists the numbers of a tally, in the order of a PartReport's.
func (t *tally) counts() []*int {
	return []*int{
		&t.nodes, &t.edges, &t.selfLoops, &t.zeroWeights, &t.interests, &t.withWeight, &t.withoutWeight, &t.negatives,
		&t.badLines, &t.hiddenRows, &t.declaredEdges, &t.matched, &t.strangers,
	}
}

func (t *tally) add(u tally) {
	if u.declaredEdges > 0 && (t.declaredEdges == 0 || u.declaredAt.compare(t.declaredAt) < 0) {
		t.declaredAt = u.declaredAt
	}
	sums := t.counts()
	for i, count := range u.counts() {
		*sums[i] += *count
	}
	for d, stated := range u.stated {
		t.stated[d] = t.stated[d] || stated
	}
}

// rows returns the number of edges as the file has them.
func (t *tally) rows() int      { return t.withWeight + t.withoutWeight }
func (t *tally) empty() bool    { return t.nodes+t.rows()+t.interests == 0 }
func (t *tally) weighted() bool { return t.withWeight > 0 && t.negatives == 0 }

const (
	composed     remark = "the accents in %s were composed (NFC), so that it equals the same text typed elsewhere; `Encoding=utf-8` leaves text as it is"
	noBreakSpace remark = "the id %s holds a no-break space, so it differs from the same words with a plain space"
)

func isPlain(text []byte) bool {
	for _, b := range text {
		if b < ' ' || b > '~' {
			return false
		}
	}
	return true
}

// compose returns the usual one of the ways in which Unicode can spell a text.
func (in *intake) compose(text []byte) []byte {
	if in.options.Encoding != "" || norm.NFC.IsNormal(text) {
		return text
	}
	in.remark(composed, text)
	return norm.NFC.Bytes(text)
}

// id returns text as an id.
func (in *intake) id(text []byte) ([]byte, error) {
	id := bytes.TrimSpace(text)
	switch {
	case len(id) == 0:
		return nil, badf("a node's id is missing")
	case len(id) > maxText:
		return nil, badf("the id %s is longer than the limit of %d KiB", show(id), maxText>>10)
	case isPlain(id):
		return id, nil
	case !utf8.Valid(id):
		return nil, badf("the id %s is not text in UTF-8", show(id))
	case bytes.ContainsFunc(id, unicode.IsControl):
		return nil, badf("the id %s holds a tab, a line break or another control character, which a table of results cannot carry", show(bytes.ReplaceAll(id, foldedBreak, []byte("\n"))))
	case bytes.ContainsRune(id, '\u00a0'):
		in.remark(noBreakSpace, id)
	}
	return in.compose(id), nil
}

// phrase returns text as a label or an interest, with control characters as spaces.
func (in *intake) phrase(text []byte) ([]byte, error) {
	if len(text) > maxText {
		return nil, badf("the text %s is longer than the limit of %d KiB", show(text), maxText>>10)
	}
	if !isPlain(text) {
		text = in.compose(bytes.Map(func(r rune) rune {
			if unicode.IsControl(r) || unicode.IsSpace(r) {
				return ' '
			}
			return r
		}, text))
	}
	return bytes.TrimSpace(text), nil
}

func (in *intake) node(text []byte) error {
	id, err := in.id(text)
	if err != nil {
		return err
	}
	in.nodes++
	return in.sink.Node(id)
}

// edge takes an edge whose weight is empty if it has none.
func (in *intake) edge(fromText, toText, weightText []byte, stated direction) error {
	from, err := in.id(fromText)
	if err != nil {
		return err
	}
	to, err := in.id(toText)
	if err != nil {
		return err
	}
	weight := 1.0
	if len(weightText) == 0 || in.options.Weights == columns.NoWeights {
		in.withoutWeight++
	} else {
		weight, err = in.weight(weightText)
		if err != nil {
			return err
		}
		in.withWeight++
	}
	in.stated[stated] = true
	if in.wantsExamples() {
		in.examples = append(in.examples, placedExample{Example{string(from), string(to), weight}, in.at})
	}
	switch {
	case bytes.Equal(from, to):
		in.selfLoops++
		return in.sink.Node(from)
	case weight == 0:
		in.zeroWeights++
		return errors.Join(in.sink.Node(from), in.sink.Node(to))
	case stated == undirected && in.options.Directed:
		in.edges++
		if err := in.sink.Edge(to, from, weight); err != nil {
			return err
		}
	}
	in.edges++
	return in.sink.Edge(from, to, weight)
}

// countQuick counts edges that went straight to the sink, a row each.
func (in *intake) countQuick(rows, weighted int, stated direction) {
	in.at.line += rows
	in.good += rows
	in.edges += rows
	in.withWeight += weighted
	in.withoutWeight += rows - weighted
	in.stated[stated] = in.stated[stated] || rows > 0
}

// numberedEdge is edge for the formats that number their nodes.
func (in *intake) numberedEdge(from, to int, weight []byte, stated direction) error {
	return in.edge(in.spell(0, "", from), in.spell(1, "", to), weight, stated)
}

// spell returns the id of a numbered node, valid until that end is spelt again.
func (in *intake) spell(end int, prefix string, number int) []byte {
	in.digits[end] = strconv.AppendInt(append(in.digits[end][:0], prefix...), int64(number), 10)
	return in.digits[end]
}

// declaredNodes adds the count nodes, numbered from first, that a header announced. It is
// called last, with the number of entries that were read, so that a few bytes cannot ask
// for gigabytes.
func (in *intake) declaredNodes(header position, prefix string, first, count, entries int) error {
	if limit := max(freeNodes, nodesPerEntry*entries); count > limit {
		return header.fail("the header declares %d nodes, but the limit for a file this short is %d; correct the header", count, limit)
	}
	for number := first; number < first+count; number++ {
		if err := in.node(in.spell(0, prefix, number)); err != nil {
			return err
		}
	}
	return nil
}

// describe gives a node a label or a starting community, through one of the sink's methods.
func (in *intake) describe(idText, text []byte, give func(id, text []byte) error) error {
	id, err := in.id(idText)
	if err != nil {
		return err
	}
	text, err = in.phrase(text)
	if err != nil || len(text) == 0 {
		return err
	}
	return give(id, text)
}

// interestList takes a node and its interests, with "|" between them.
func (in *intake) interestList(idText, list []byte) error {
	id, err := in.id(idText)
	if err != nil {
		return err
	}
	before := in.interests
	if err := in.interest(id, list, nil); err != nil || in.interests > before {
		return err
	}
	return in.node(id)
}

// interest gives a node, whose id has been checked, an interest or several with "|" between
// them. The value is empty if there is none, and 0 or a no if the node lacks the interest.
func (in *intake) interest(id, terms, valueText []byte) error {
	value, ok := table.ParseAmount(valueText)
	switch {
	case len(valueText) == 0:
	case !ok || !(value >= 0 && value <= maxWeight):
		return badf("the value %s of the interest %s is not a number from 0 up", show(valueText), show(terms))
	case value == 0:
		return nil
	}
	for text := range bytes.SplitSeq(terms, []byte("|")) {
		term, err := in.phrase(text)
		if err == nil && len(term) > 0 {
			in.interests++
			err = in.sink.Interest(id, term, value)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
