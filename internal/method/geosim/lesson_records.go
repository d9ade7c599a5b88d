package geosim

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"errors"
	"slices"

	"github.com/coterie-graph/coterie/internal/algo/similarity"
	"github.com/coterie-graph/coterie/internal/base/parallel"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/method/geosim/mixture"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/mr/stage"
	wordnet "github.com/coterie-graph/coterie/wordnet-data"
)

// The side files of the default mode.
const (
	VectorsSide  = "vectors"
	SampleSide   = "sample"
	StandingSide = "standing"
)

// ScoutTag marks the record of a scout.
const ScoutTag = 'w'

// The records that the default mode learns from and the lesson's, for the stages' help.
const (
	ScoutFormat    = "node  w  origin    a scout at the node"
	GatheredFormat = record.NodeFormat + "\nnode  communities    in an earlier result"
	SampledFormat  = "node  community  anchor  interests  [values]"
	FindingsFormat = "#findings  JSON"
	VectorsHelp    = "side `file` of the interests' vectors: \"v  term  signed-bytes-in-base64\""
)

// Gathered is a reducer's group of records about one node.
type Gathered struct {
	record.Node
	Found  bool    // the group has the node's own record
	Given  int32   // the community that it starts in, or None
	Scouts []int32 // their origins, ascending

	line   []byte
	values []float32
}

// isNodeRecord reports whether the rest of a record, after its key, is that of a record.Node.
func isNodeRecord(rest []byte) bool {
	return bytes.Count(rest, []byte{'\t'}) >= 2 // an earlier result's has one at most, which Hadoop adds
}

// IsScout reports whether the rest of a record, after its key, is that of a scout.
func IsScout(rest []byte) bool { return len(rest) > 0 && rest[0] == ScoutTag }

// Collect reads the current group into g, whose memory it reuses.
func (s Setup) Collect(in *record.Reader, g *Gathered) {
	g.Number, g.Found, g.Given, g.Scouts = s.CheckNode(in, in.GroupNode()), false, None, g.Scouts[:0]
	for in.NextInGroup() {
		switch {
		case IsScout(in.Peek()):
			in.Tag()
			g.Scouts = append(g.Scouts, s.CheckNode(in, in.Node()))
		case isNodeRecord(in.Peek()):
			g.Found = true
			s.keepNode(in, g)
		default:
			earlier := in.Nodes(nil)
			if len(earlier) == 0 || int(earlier[0]) >= s.Earlier {
				in.Failf("this is neither a node's record nor a community below --earlier %d", s.Earlier)
				return
			}
			g.Given = earlier[0]
		}
	}
	if g.Found && s.Earlier == 0 {
		g.Given = s.Given(g.Start)
	}
	slices.Sort(g.Scouts)
}

// keepNode reads a copy of the current record, which outlasts the rest of the group.
func (s Setup) keepNode(in *record.Reader, g *Gathered) {
	g.line = append(g.line[:0], in.Line()...)
	r := record.Parse(g.line)
	r.Next()
	g.Read(r)
	g.values = r.ValuesIn(g.Interests, g.Values, g.values[:0])
	if r.Err() != nil {
		in.Failf("this is not a node's record: %w", r.Err())
	}
	for _, link := range g.Links {
		s.CheckNode(in, link.To)
	}
}

// ReadInterests replaces the contents of list with the node's interests.
func (g *Gathered) ReadInterests(v *Vocabulary, list *Interests) {
	list.Words, list.Values = list.Words[:0], list.Values[:0]
	v.Read(list, g.Interests, g.values)
}

// WriteVectors writes the contents of VectorsSide.
func WriteVectors(w *record.Writer, vectors *similarity.Vectors) {
	var raw []byte
	vectors.Each(func(key string, numbers []int8) {
		raw = raw[:0]
		for _, number := range numbers {
			raw = append(raw, byte(number))
		}
		// The tag keeps a term such as "#go" from passing for a summary.
		w.Tag('v').String(key).String(base64.StdEncoding.EncodeToString(raw)).End()
	})
}

// ChecksumOf returns the SHA-256 of VectorsSide.
func ChecksumOf(vectors *similarity.Vectors) string {
	hash := sha256.New()
	w := record.NewWriter(hash)
	WriteVectors(w, vectors)
	_ = w.Flush() // a hash takes all that it is given
	return hex.EncodeToString(hash.Sum(nil))
}

// ReadMeaning returns WordNet, and the vectors of a side file unless its path is empty.
func ReadMeaning(vectorsPath string) (Meaning, error) {
	meaning, width := Meaning{Taxonomy: wordnet.Load()}, 0
	if vectorsPath == "" {
		return meaning, nil
	}
	meaning.Vectors = &similarity.Vectors{}
	return meaning, stage.ReadSide(vectorsPath, func(r *record.Reader) {
		r.Tag()
		key := string(r.Text())
		raw, err := base64.StdEncoding.AppendDecode(nil, r.Text())
		if err != nil || len(raw) == 0 || width != 0 && len(raw) != width {
			r.Failf("this is not a vector in base64, as long as the others")
			return
		}
		numbers := make([]int8, len(raw))
		for i, b := range raw {
			numbers[i] = int8(b)
		}
		width = len(raw)
		meaning.Vectors.Set(key, numbers)
	})
}

// WriteSampled writes a sampled person's record of SampledFormat. interests holds its last fields.
func WriteSampled(w *record.Writer, node int32, stance mixture.Stance, interests []byte) {
	w.Key(node).Node(stance.Belief.Community()).Bool(stance.Anchor).Text(interests).End()
}

// ReadTeacher returns the Teacher of a side folder of SampledFormat, with k communities.
func (s Setup) ReadTeacher(path string, v *Vocabulary, k int) (*Teacher, error) {
	sample := NewSample(s, v)
	var stances []mixture.Stance
	err := stage.ReadSide(path, func(r *record.Reader) {
		node, community, anchor, texts := s.CheckNode(r, r.Node()), r.Int(), r.Int() != 0, r.Text()
		if community < None || community >= int64(k) {
			r.Failf("there is no community %d among %d", community, k)
			return
		}
		var interests Interests
		v.Read(&interests, texts, r.ValuesIn(texts, r.Text(), nil))
		sample.Add(node, nil, interests, None)
		stances = append(stances, mixture.Stance{Belief: mixture.Certainly(int32(community)), Anchor: anchor})
	})
	if err != nil {
		return nil, err
	}
	return NewTeacher(parallel.Team{}, sample, stances, k), nil
}

const findingsSummary = "findings"

// Write writes the Findings as a summary line.
func (f Findings) Write(w *record.Writer) error {
	text, err := json.Marshal(f)
	w.Summary(findingsSummary).Text(text).End()
	return err
}

// ReadFindings returns those of the job that learnt.
func ReadFindings(summary record.Summary) (f Findings, err error) {
	failure := errors.New("the job that learnt the communities told nothing of them")
	err = summary.Each(findingsSummary, func(r *record.Reader) { failure = json.Unmarshal(r.Text(), &f) })
	return f, errors.Join(err, failure)
}

// Standing is what a job over the whole graph is told of the communities so far.
type Standing struct {
	Trust  mixture.Trust
	Totals mixture.Totals
}

// StandingHelp describes StandingSide.
const StandingHelp = "side `file` of one line of JSON: the trust in each side, and the totals of the round before"

// Write writes the contents of StandingSide.
func (s Standing) Write(w *record.Writer) {
	text, _ := json.Marshal(s) // it holds only finite numbers
	w.Text(text).End()
}

// ReadStanding reads a side file.
func ReadStanding(path string) (s Standing, err error) {
	err = stage.ReadSide(path, func(r *record.Reader) {
		if err := json.Unmarshal(r.Line(), &s); err != nil {
			r.Failf("%w", err)
		}
	})
	if k := len(s.Totals.Sizes); err == nil && (k == 0 || k > MaxProfiles || len(s.Totals.Volumes) != k) {
		err = usage.About(path, "must give a size and a volume for each of 1 to %d communities", MaxProfiles)
	}
	return s, err
}
