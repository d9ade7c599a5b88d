package geosim

import (
	"maps"
	"slices"

	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/mr/stage"
	wordnet "github.com/coterie-graph/coterie/wordnet-data"
)

// The side files and summaries of the earlier default mode.
const (
	ProfileSide = "profile"
	VolumesSide = "volumes"

	TotalsSummary = "totals"
	RoundSummary  = "round"
	CourseSummary = "course"
)

// The default mode's records, for the stages' help.
const (
	WalkersFormat = "origin:walkers|..."
	VisitFormat   = "node  degree  community  interests  " + WalkersFormat
	BeliefFormat  = "community:weight|..."
	StanceFormat  = PersonFormat + "  belief  prior  anchor    beliefs are " + BeliefFormat
	TotalsFormat  = "#totals  moved  volumes"
	ProfileFormat = `w  word  community:weight|...
c  synset  community:weight|...
n  node  community  anchor`
)

// Lists reads and writes the fields that are lists of pairs, reusing its memory.
type Lists struct {
	Setting
	pairs      []graph.Link
	affinities []Affinity
}

// ReadWalkers appends the walkers of the next field to list.
func (l *Lists) ReadWalkers(r *record.Reader, list []Walkers) []Walkers {
	l.pairs = r.Links(l.pairs[:0])
	for _, pair := range l.pairs {
		if !(1 <= pair.Weight && pair.Weight <= mostWalkers) {
			r.Failf("%v is not a number of walkers", pair.Weight)
			break
		}
		list = append(list, Walkers{l.CheckNode(r, pair.To), int32(pair.Weight)})
	}
	return list
}

// WriteWalkers adds a field of walkers.
func (l *Lists) WriteWalkers(w *record.Writer, walkers []Walkers) *record.Writer {
	l.pairs = l.pairs[:0]
	for _, walker := range walkers {
		l.pairs = append(l.pairs, graph.Link{To: walker.Origin, Weight: float64(walker.Count)})
	}
	return w.Links(l.pairs)
}

// ReadAffinities returns those of the next field. They last until the next read.
func (l *Lists) ReadAffinities(r *record.Reader) []Affinity {
	l.pairs, l.affinities = r.Links(l.pairs[:0]), l.affinities[:0]
	for _, pair := range l.pairs {
		l.affinities = append(l.affinities, Affinity{l.checkCommunity(r, int64(pair.To)), int64(pair.Weight)})
	}
	return l.affinities
}

// WriteAffinities adds a field of affinities.
func (l *Lists) WriteAffinities(w *record.Writer, affinities []Affinity) *record.Writer {
	l.pairs = l.pairs[:0]
	for _, a := range affinities {
		l.pairs = append(l.pairs, graph.Link{To: a.Community, Weight: float64(a.Weight)})
	}
	return w.Links(l.pairs)
}

func (l *Lists) readBelief(r *record.Reader) (b Belief) {
	for i, a := range l.ReadAffinities(r) {
		if i == len(b) || a.Weight < 1 || a.Weight > fullBelief {
			r.Failf("a belief has up to %d communities, with weights from 1 to %d", len(b), fullBelief)
			break
		}
		b[i] = pack(a.Community, uint32(a.Weight))
	}
	return b
}

// WriteBelief adds a field with a Belief.
func (l *Lists) WriteBelief(w *record.Writer, b Belief) *record.Writer {
	l.affinities = l.affinities[:0]
	for _, packed := range b {
		if packed != 0 {
			l.affinities = append(l.affinities, unpack(packed))
		}
	}
	return l.WriteAffinities(w, l.affinities)
}

// ReadStance reads the fields that follow a Person.
func (l *Lists) ReadStance(r *record.Reader) Stance {
	return Stance{l.readBelief(r), l.readBelief(r), r.Int() != 0}
}

// WriteStance writes a person's whole record.
func (l *Lists) WriteStance(w *record.Writer, p Person, s Stance) {
	p.Community = s.Belief.Community()
	l.WriteBelief(l.WriteBelief(p.Write(w), s.Belief), s.Prior).Bool(s.Anchor).End()
}

// Write writes the Totals as a summary line.
func (t Totals) Write(w *record.Writer) {
	w.Summary(TotalsSummary).Int(t.Moved).Ints(t.Volumes).End()
}

// ReadTotals adds up the Totals of a job's tasks.
func (s Setting) ReadTotals(summary record.Summary) (Totals, error) {
	totals := Totals{Volumes: make([]int64, s.K)}
	err := summary.Each(TotalsSummary, func(r *record.Reader) {
		totals.Add(Totals{Moved: r.Int(), Volumes: s.ReadVolumes(r)})
	})
	return totals, err
}

// ReadVolumes reads a field with the volume of each community.
func (s Setting) ReadVolumes(r *record.Reader) []int64 {
	volumes := r.Ints(nil)
	if len(volumes) != s.K {
		r.Failf("there are %d volumes for --k %d", len(volumes), s.K)
		return make([]int64, s.K)
	}
	return volumes
}

// Write writes the Profile as records, and its volumes as a summary.
func (p *Profile) Write(w *record.Writer) {
	var lists Lists
	for _, word := range slices.Sorted(maps.Keys(p.words)) {
		lists.WriteAffinities(w.Tag('w').String(word), p.words[word]).End()
	}
	for _, concept := range slices.Sorted(maps.Keys(p.concepts)) {
		lists.WriteAffinities(w.Tag('c').Int(int64(concept)), p.concepts[concept]).End()
	}
	for _, node := range slices.Sorted(maps.Keys(p.sampled)) {
		w.Tag('n').Node(node).Node(p.sampled[node].community).Bool(p.sampled[node].anchor).End()
	}
	Totals{Volumes: p.Volumes}.Write(w)
}

// ReadProfile reads a Profile from a side file, without its volumes.
func (s Setting) ReadProfile(path string) (*Profile, error) {
	p, lists := newProfile(s.K), Lists{Setting: s}
	return p, stage.ReadSide(path, func(r *record.Reader) {
		switch tag := r.Tag(); tag {
		case 'w':
			word := string(r.Text())
			p.words[word] = slices.Clone(lists.ReadAffinities(r))
		case 'c':
			concept := wordnet.Synset(r.Node())
			p.concepts[concept] = slices.Clone(lists.ReadAffinities(r))
		case 'n':
			node := r.Node()
			p.sampled[node] = member{s.checkCommunity(r, r.Int()), r.Int() != 0}
		default:
			r.Failf("unknown tag %q", tag)
		}
	})
}

// Teller sends people's beliefs to their friends: the map step of a Poll.
type Teller struct {
	Lists
	friends []int32
	belief  record.Writer
}

// Tell writes a person's record, and a message to each friend.
func (t *Teller) Tell(in *record.Reader, out *record.Writer, p Person, s Stance) {
	t.WriteStance(out, p, s)
	if s.Belief.Community() == None {
		return
	}
	belief := t.WriteBelief(&t.belief, s.Belief).Take()
	t.friends = p.Friends(in, t.friends[:0])
	for _, friend := range t.friends {
		out.Key(friend).Tag(MessageTag).Text(belief).End()
	}
}
