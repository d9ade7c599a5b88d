package graphfile

import (
	"bytes"
	"math"
	"regexp"
	"strconv"
	"sync"

	"github.com/coterie-graph/coterie/internal/base/prose"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/input/columns"
	"github.com/coterie-graph/coterie/internal/input/table"
)

// joiner matches the ids of a second file with those of the graph, where they are spelt
// otherwise. Its methods do nothing if it is nil.
type joiner struct {
	graph roll
	// others gives the graph's ids by their plain spellings, and by their labels. An empty id stands for several.
	others func() (bySpelling, byLabel map[string]string)

	byLabel bool // the file names nodes by their labels
	exact   bool // the file itself tells spellings apart
	example string
}

// roll is the nodes of a graph.
type roll interface {
	has(id []byte) bool
	count() int
	some() []byte
	labelled() bool
	// eachText visits at least the ids that are not plain numbers.
	eachText(visit func(id []byte))
	eachLabel(visit func(id, label []byte))
}

func newJoiner(nodes roll) *joiner {
	return &joiner{graph: nodes, others: sync.OnceValues(func() (bySpelling, byLabel map[string]string) {
		bySpelling, byLabel = map[string]string{}, map[string]string{}
		enter := func(index map[string]string, key, id []byte) {
			if known, ok := index[string(key)]; ok && known != string(id) {
				id = nil
			}
			index[string(key)] = string(id)
		}
		nodes.eachText(func(id []byte) {
			if plain := plainSpelling(id); !bytes.Equal(plain, id) {
				enter(bySpelling, plain, id)
				if nodes.has(plain) {
					enter(bySpelling, plain, plain)
				}
			}
		})
		nodes.eachLabel(func(id, label []byte) { enter(byLabel, label, id) })
		return bySpelling, byLabel
	})}
}

// rExponent is how R writes round numbers, such as 1e+05.
var rExponent = regexp.MustCompile(`^\d(\.\d+)?[eE]\+\d\d$`)

// plainSpelling drops what programs and people add to an id or change in it: capitals, a
// leading @ or apostrophe, and the zeros, point or exponent of a whole number.
func plainSpelling(id []byte) []byte {
	if rest := bytes.TrimPrefix(prose.Unguarded(id), []byte("@")); len(rest) > 0 {
		id = table.WithoutPoint(rest)
	}
	if len(id) > 4 && id[len(id)-3] == '+' && rExponent.Match(id) {
		if x, _ := table.ParseNumber(id); x == math.Trunc(x) && x < 1e15 {
			return strconv.AppendInt(nil, int64(x), 10)
		}
	}
	for len(id) > 1 && id[0] == '0' && table.IsInteger(id) {
		id = id[1:]
	}
	return bytes.ToLower(id)
}

func (j *joiner) bySpelling(id []byte) []byte {
	bySpelling, _ := j.others()
	plain := plainSpelling(id)
	if own, ok := bySpelling[string(plain)]; ok {
		return []byte(own)
	}
	if j.graph.has(plain) {
		return plain
	}
	return nil
}

func (j *joiner) labelled(label []byte) []byte {
	_, byLabel := j.others()
	return []byte(byLabel[string(label)])
}

// known tells package columns which cells could be nodes.
func (j *joiner) known() columns.Known {
	if j == nil {
		return nil
	}
	return func(id string) bool {
		return j.graph.has([]byte(id)) || len(j.bySpelling([]byte(id))) > 0 || len(j.labelled([]byte(id))) > 0
	}
}

// settle decides from a sample of the file's ids how all of them join.
func (j *joiner) settle(s *source, ids []string) {
	if j == nil || len(ids) == 0 {
		return
	}
	ids = distinct(ids)
	j.example = ids[0]
	asIDs := count(ids, func(id string) bool { return j.graph.has([]byte(id)) })
	spellings := make([]string, len(ids))
	for i, id := range ids {
		spellings[i] = string(plainSpelling([]byte(id)))
	}
	j.exact = repeats(spellings) > 0
	if !j.graph.labelled() {
		return
	}
	asLabels := count(ids, func(id string) bool { return len(j.labelled([]byte(id))) > 0 })
	other := count(ids, func(id string) bool { own := j.labelled([]byte(id)); return len(own) > 0 && string(own) != id })
	j.byLabel = asLabels > asIDs
	switch {
	case j.byLabel:
		s.note("its ids, such as %s, are the labels of the graph's nodes, and were joined by those", show(ids[0]))
	case asLabels == asIDs && other > 0:
		s.note("its ids were taken for those of the graph's nodes, but they are the labels of other nodes too")
	}
}

const (
	joinedCase   remark = "joined %s to the graph's node whose id differs only in letter case, or by an @"
	joinedNumber remark = "joined %s to the graph's node with that number, as 1.0 or 001 stands for 1"
)

// joined returns the graph's id for one in another file, or else that id itself.
func (in *intake) joined(text []byte) ([]byte, error) {
	id, err := in.id(text)
	j := in.joiner
	if err != nil || j == nil {
		return id, err
	}
	own := id
	switch {
	case j.byLabel && len(j.labelled(id)) > 0:
		own = j.labelled(id)
	case j.byLabel && j.graph.has(id):
		return nil, badf("%s is the label of no single node, but it is the id of one; the other rows give labels", show(id))
	case j.graph.has(id):
	case j.exact || len(j.bySpelling(id)) == 0:
		in.strangers++
		return id, nil
	case table.IsNumber(id):
		own = j.bySpelling(id)
		in.remark(joinedNumber, id)
	default:
		own = j.bySpelling(id)
		in.remark(joinedCase, id)
	}
	in.matched++
	return own, nil
}

// check refuses a file of which hardly any ids are the graph's. It may be about far more
// people than the graph has, or about only a few of them, but not both.
func (j *joiner) check(s *source) error {
	const hardlyAny = 20 // one in so many
	t := s.tally()
	if j == nil || t.strangers == 0 || t.matched*hardlyAny >= min(t.matched+t.strangers, j.graph.count()) {
		return nil
	}
	what := "names no node of the graph"
	if t.matched > 0 {
		what = "names a node of the graph in only " + strconv.Itoa(t.matched) + " of " + prose.Count(t.matched+t.strangers, "row")
	}
	return usage.About(s.name, "%s: it has ids such as %s, and the graph such as %s; %s", what, show(j.example), show(j.graph.some()), j.cause())
}

var digitRun = regexp.MustCompile(`\d+`)

func (j *joiner) cause() string {
	ours, theirs := []byte(j.example), j.graph.some()
	switch digits := digitRun.Find(ours); {
	case len(j.bySpelling(ours)) > 0 || len(j.labelled(ours)) > 0:
		return "it spells some ids in two ways, so letter case and zeros had to count; spell them as the graph does"
	case table.IsNumber(ours) && bytes.ContainsAny(ours, "eE"):
		return "a spreadsheet has rounded its long numbers; save that column as text"
	case len(digits) < len(ours) && j.graph.has(digits), table.IsInteger(ours) && !table.IsInteger(theirs) && digitRun.Match(theirs):
		return "one file has letters around its numbers; give both the same form"
	case table.IsInteger(ours) != table.IsInteger(theirs):
		return "one file has numbers where the other has names; check that they belong together"
	}
	return "check that they belong together"
}
