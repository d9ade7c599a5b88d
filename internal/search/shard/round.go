package shard

import (
	"flag"
	"math"

	"github.com/coterie-graph/coterie/internal/base/hugepage"
	"github.com/coterie-graph/coterie/internal/base/seeded"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/search"
)

// RoundFormat is the summary of a task in a round of moves.
const RoundFormat = "#moved  nodes\n#eager  nodes\n#enter  flow\n#enter-before  flow\n#node-term  sum\n" + TermsFormat + "\n" + DegreeFormat

// Share is what a task knows of a module's flow: exactly before its moves, and after them
// but for links whose two ends moved in different tasks.
type Share struct{ Before, After search.Module }

// Round is one task's part in a round of moves.
type Round struct {
	Pricing *Pricing
	Terms   search.Terms

	enter   int64
	seed    uint64
	number  int
	share   float64
	upwards bool

	moved, eager            int64
	enterBefore, enterAfter int64
	nodeTerm                float64
	degrees                 search.Degrees
}

// NewRound declares the flags of a Round.
func NewRound() *Round {
	r := &Round{Pricing: PricingFlags(), degrees: search.Degrees{}}
	flag.Int64Var(&r.enter, "enter", 0, "the `flow` into all modules together")
	flag.Uint64Var(&r.seed, "seed", 1, "seed `N` of all random choices")
	flag.IntVar(&r.number, "round", 0, "the round's `number`")
	flag.Float64Var(&r.share, "share", 0.5, "the `fraction` of the nodes that have their turn in one round")
	flag.BoolVar(&r.upwards, "upwards", false, "let a node join a larger module even out of turn")
	return r
}

// Play is Move for a shard whose partition is in the loader's states. Without any, nothing moves.
func (r *Round) Play(s *Shard, l *Loader) ([]Share, error) {
	if len(l.states) == 0 {
		return r.begin(s), nil
	}
	totals, err := l.totals(s)
	if err != nil {
		return nil, err
	}
	return r.Move(s, totals), nil
}

// begin prices the single nodes of a shard, and returns the shares of its modules.
func (r *Round) begin(s *Shard) []Share {
	shares, objective := hugepage.Make[Share](len(s.Modules.IDs)), r.Pricing.Objective()
	for v, piece := range s.Pieces {
		if piece != 0 {
			continue
		}
		flow := s.Flows[v]
		shares[s.Labels[v]] = Share{flow, flow}
		r.Terms.Add(objective, flow)
		r.enterAfter += flow.Enter
		r.nodeTerm += search.F(flow.Visits)
		if objective.Modularity {
			// A hub's first piece is a sample of its links.
			held := float64(max(s.Strength(int32(v)), 1)) / float64(max(flow.Strength(), 1))
			r.degrees[int(math.Round(s.Degree(int32(v))/held))]++
		}
	}
	return shares
}

// Move changes a shard's labels, given the whole flows of its modules, and returns its shares of those.
// It changes the totals too.
func (r *Round) Move(s *Shard, totals []search.Module) []Share {
	s.Objective = *r.Pricing.Objective()
	shares := hugepage.Make[Share](len(totals))
	part := search.Part{Network: &s.Network, Labels: s.Labels, Modules: totals, Enter: r.enter, Turns: make([]search.Turn, s.Nodes())}
	for v := range int32(s.Rows()) {
		share := &shares[s.Labels[v]]
		share.Before = share.Before.Plus(s.Share(v), 0)
		if s.Pieces[v] == 0 {
			part.Turns[v] = r.turn(s.IDs[v])
			s.speakForHub(v)
		}
	}
	for module := range shares {
		share := &shares[module]
		share.After = share.Before.Minus(totals[module], 0)
	}
	moved, eager := part.Move(seeded.Source(r.seed).Derive(r.number).Derive(int(s.IDs[0])))
	s.Labels, r.moved, r.eager = part.Labels, r.moved+moved, r.eager+eager
	for module := range shares {
		share := &shares[module]
		share.After = share.After.Plus(part.Modules[module], 0)
		r.enterBefore, r.enterAfter = r.enterBefore+share.Before.Enter, r.enterAfter+share.After.Enter
	}
	return shares
}

// turn keeps neighbours in different tasks from changing places for ever. Nodes that had
// no turn in one round are first in the next, and every second round the draw is new.
func (r *Round) turn(node int32) search.Turn {
	draw := seeded.Source(r.seed).Derive(-1 - r.number/2).Unit(uint64(node))
	switch {
	case math.Mod(draw+float64(r.number%2)*r.share, 1) < r.share:
		return search.Free
	case r.upwards:
		return search.Upwards
	}
	return search.Waiting
}

// speakForHub scales up the links of a hub's first piece, so that it chooses for the whole hub.
func (s *Shard) speakForHub(v int32) {
	held, whole := s.Strength(v), s.Flows[v].Strength()
	if held >= whole {
		return
	}
	s.hubs = append(s.hubs, v)
	for link := s.Offsets[v]; link < s.Offsets[v+1]; link++ {
		s.Weights[link] = int64(float64(s.Weights[link]) * (float64(whole) / float64(held)))
	}
}

// Summarise writes the RoundFormat lines.
func (r *Round) Summarise(out *record.Writer) {
	out.Summary(Moved).Int(r.moved).End()
	out.Summary(Eager).Int(r.eager).End()
	out.Summary(Enter).Int(r.enterAfter).End()
	out.Summary(EnterBefore).Int(r.enterBefore).End()
	out.Summary(NodeTerm).Float(r.nodeTerm).End()
	WriteTerms(out, r.Terms)
	WriteDegrees(out, r.degrees)
}

// WriteState writes the labels of a shard's rows, and its shares of the modules, as StateFormat records.
func (s *Shard) WriteState(out *record.Writer, shares []Share) {
	for v, piece := range s.Pieces {
		if piece == 0 {
			WriteLabel(out, s.IDs[v], s.Modules.IDs[s.Labels[v]])
		}
	}
	for module, share := range shares {
		if share != (Share{}) {
			WriteModule(out, s.Modules.IDs[module], share.Before, share.After)
		}
	}
}
