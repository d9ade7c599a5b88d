// Package shard holds what the jobs of the multilevel search share: their records, and
// the bounded piece of a network that a task keeps in memory.
package shard

import (
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/search"
)

// The records of the jobs. A flow is three fields: visits, exit and enter.
const (
	// RowFormat is a node of any level. A hub takes several pieces, the first with its flow.
	RowFormat = "node  piece  visits  exit  enter  neighbours  [weights]"
	// StateFormat is a partition: labels, and each task's shares of the modules' flows.
	// The first flow is exact, for the partition before; the second is for this one, and
	// exact but for links whose two ends moved in different tasks.
	StateFormat = "L  node  module\nM  module  visits  exit  enter  visits  exit  enter"
	// MoveFormat is what a round of moves shuffles: rows, and the exact shares of a state.
	MoveFormat = "route  " + RowFormat + "\nroute  M  module  visits  exit  enter"
	// TieFormat is the makings of rows: shares of a node's flow, and of its links' weights.
	TieFormat = "node  F  visits  exit  enter\nnode  neighbour  weight"
	// MemberFormat is a share of a node's flow, and a node of its module that it can reach.
	MemberFormat = "module  node  reached  visits  exit  enter"
	// InnerFormat is a row with only its links to higher nodes of its own module.
	InnerFormat = "module  " + RowFormat
	// RegionFormat is the same for a region of whole modules, with the row's module and its share of that module's flow.
	RegionFormat = "region  node  piece  visits  exit  enter  neighbours  weights  module  visits  exit  enter"
	// SizeFormat is the summary of some rows.
	SizeFormat = "#nodes  count\n#linked  count\n#links  count"
	// TermsFormat is the summary of some modules' terms of the objective.
	TermsFormat = "#terms  visits  enter  cost"
)

// MoveKeyFields sorts the records of a round of moves by route, node and piece.
const MoveKeyFields = 3

// InnerKeyFields sorts InnerFormat records by module, node and piece.
const InnerKeyFields = 3

// The tags of those records. They sort before any key of a node.
const (
	LabelTag  = 'L'
	ModuleTag = 'M'
	FlowTag   = 'F'
)

// The summaries of the jobs.
const (
	Nodes       = "nodes"
	Linked      = "linked" // nodes that have links
	Links       = "links"
	Moved       = "moved"
	Eager       = "eager"        // nodes that would have moved, had it been their turn
	Enter       = "enter"        // the sum over the modules of the new partition
	EnterBefore = "enter-before" // the exact sum for the old one
	NodeTerm    = "node-term"
	Communities = "communities"
	Regions     = "regions" // where each range of modules ends
	Thinned     = "thinned" // edges were dropped, and so the terms are not exact
	Unmet       = "unmet"   // no way was found to meet both K and the cap
	terms       = "terms"
	plainCost   = "plain-cost"
)

// ReadFlow reads the three fields of a flow.
func ReadFlow(r *record.Reader) search.Module {
	return search.Module{Visits: r.Int(), Exit: r.Int(), Enter: r.Int()}
}

// AddFlow adds the three fields of a flow to a record.
func AddFlow(w *record.Writer, flow search.Module) *record.Writer {
	return w.Int(flow.Visits).Int(flow.Exit).Int(flow.Enter)
}

// WriteLabel writes a node's module.
func WriteLabel(w *record.Writer, node, module int32) { w.Tag(LabelTag).Node(node).Node(module).End() }

// Tagged reports whether the next field of r is the tag, and if so skips it.
func Tagged(r *record.Reader, tag byte) bool {
	rest := r.Peek()
	return len(rest) > 0 && rest[0] == tag && r.Tag() == tag
}

// WriteModule writes a task's shares of a module, before and after its moves.
func WriteModule(w *record.Writer, module int32, before, after search.Module) {
	AddFlow(AddFlow(w.Tag(ModuleTag).Node(module), before), after).End()
}

// WriteTerms writes a TermsFormat summary.
func WriteTerms(w *record.Writer, t search.Terms) {
	w.Summary(terms).Int(t.Visits).Int(t.Enter).Float(t.Cost).End()
}

// WritePlainCost writes the cost of some modules at resolution 1.
func WritePlainCost(w *record.Writer, cost float64) { w.Summary(plainCost).Float(cost).End() }

// SumPlainCost adds up what WritePlainCost wrote.
func SumPlainCost(s record.Summary) (total float64, err error) {
	err = s.Each(plainCost, func(r *record.Reader) { total += r.Float() })
	return total, err
}

// SumTerms adds up a job's TermsFormat summaries.
func SumTerms(s record.Summary) (total search.Terms, err error) {
	err = s.Each(terms, func(r *record.Reader) {
		total.Merge(search.Terms{Visits: r.Int(), Enter: r.Int(), Cost: r.Float()})
	})
	return total, err
}
