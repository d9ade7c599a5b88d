package block

import (
	"math"

	"github.com/coterie-graph/coterie/internal/base/seeded"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/graph/finding"
	"github.com/coterie-graph/coterie/internal/method/lbcd"
	"github.com/coterie-graph/coterie/internal/method/lbcd/overlap"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/mr/stage"
)

// The steps that a Task can take.
const (
	Seat     = "seat"     // report the communities as they are; only the rows need notices
	Tally    = "count"    // give the census
	Ties     = "ties"     // give the weights between the communities of a partition, for Join
	Rename   = "rename"   // apply the JoinsSide to a partition, and report
	Sweep    = "sweep"    // give the census, let the nodes choose, and report
	Grant    = "grant"    // grant Options.Overlap, and report
	Describe = "describe" // give the census, the places, and the insiders for the Election
)

// turnShare is the share of nodes that may act in a sweep. Neighbours in different blocks choose
// at the same time, and would otherwise trade places for ever.
const turnShare = 0.8

// Task takes one step on each block of a reducer.
type Task struct {
	lbcd.Options
	Blocks   Count
	Step     string
	Weighted bool
	Total    float64 // of the whole graph's strengths
	Round    int     // of sweeps
	Learned  bool    // the CensusSide is of fitted communities, and not of a partition

	census           overlap.Census
	restless, mended int64
}

// Run reads rows and notices.
func (t *Task) Run(in *record.Reader, out *record.Writer) error {
	step, err := t.step(out)
	if err != nil {
		return err
	}
	b := &Block{Model: &overlap.Model{Graph: graph.Empty(graph.Kind{Weighted: t.Weighted}), Total: t.Total}, local: map[int32]int32{}}
	for in.NextGroup() {
		b.read(in, t.Step != Seat)
		if in.Err() != nil {
			return in.Err()
		}
		step(b)
	}
	t.census.Write(out.Summary(Census))
	out.Summary(Restless).Int(t.restless).End()
	out.Summary(Mended).Int(t.mended).End()
	return nil
}

func (t *Task) step(out *record.Writer) (func(*Block), error) {
	switch t.Step {
	case Seat:
		return func(b *Block) { b.report(out, t.Blocks) }, nil
	case Tally:
		return func(b *Block) { t.census.Add(b.CountLinks()) }, nil
	case Ties:
		return func(b *Block) { b.writeTies(out) }, nil
	case Rename:
		joins, err := loadJoins()
		return func(b *Block) {
			b.rename(joins)
			b.report(out, t.Blocks)
		}, err
	case Sweep:
		rates, err := t.loadRates()
		return func(b *Block) { t.sweep(b, rates, out) }, err
	case Grant:
		return func(b *Block) {
			b.Grant(t.Overlap)
			b.report(out, t.Blocks)
		}, nil
	case Describe:
		return func(b *Block) { t.describe(b, out) }, nil
	}
	return nil, usage.Errorf("there is no step %q", t.Step)
}

func loadCensus() (census overlap.Census, err error) {
	err = stage.ReadSide(CensusSide, func(r *record.Reader) { census.Add(overlap.ReadCensus(r)) })
	return census, err
}

func (t *Task) loadRates() (overlap.Rates, error) {
	census, err := loadCensus()
	if t.Learned {
		return census.Rates(), err
	}
	return census.FirstRates(), err
}

func (t *Task) sweep(b *Block, rates overlap.Rates, out *record.Writer) {
	t.census.Add(b.CountLinks())
	turns := seeded.Source(t.Seed).Derive(t.Round)
	t.restless += overlap.NewSweeper(b.Model, t.Rule()).Sweep(rates, func(v int32) bool { return turns.Unit(uint64(b.nodes[v])) < turnShare })
	b.report(out, t.Blocks)
}

func (t *Task) describe(b *Block, out *record.Writer) {
	t.census.Add(b.CountLinks())
	var (
		place    lbcd.Place
		attached []int32
		bridges  lbcd.Bridges
		order    []byte
	)
	s := lbcd.Surveyor{Model: b.Model}
	for v := range b.rows {
		s.Place(&place, v, true)
		place.Main = b.communities[place.Main]
		b.relabel(place.Communities)
		b.relabel(place.Fuzzy)
		place.Write(out, b.nodes[v], 0)

		attached = b.Attached(attached[:0], v)
		t.mended += int64(len(b.Of(v)) - len(attached))
		for i, community := range attached {
			friends := s.Friends(v, community)
			for j, u := range friends {
				friends[j] = b.nodes[u]
			}
			bridges = bridges[:0]
			s.OfferBridges(&bridges, v, community)
			for j := range bridges {
				bridges[j].Node, bridges[j].To = b.nodes[v], b.communities[bridges[j].To]
			}
			// The best connected come first, in case a task has no room for all.
			order = record.AppendKey(order[:0], int64(math.MaxInt32-len(friends))<<31|int64(b.nodes[v]))
			out.Key(b.communities[community]).Tag(insiderTag).Text(order).Node(b.nodes[v]).Int(int64(b.Degree(v))).Bool(i == 0).Nodes(friends)
			bridges.Write(out).End()
		}
	}
}

func (b *Block) relabel(shares []finding.Share) {
	for i := range shares {
		shares[i].Community = b.communities[shares[i].Community]
	}
}
