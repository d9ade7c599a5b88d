// Package centrality measures the degree, closeness and betweenness of the nodes of an
// undirected graph, and the degree of influence that LBCD makes of them. Distances are hops.
//
// A Plan folds the graph and lists the sources to search from. Searches add to whole-number
// Sums, so the sources can be shared among threads or tasks in any way.
package centrality

import (
	"github.com/coterie-graph/coterie/internal/base/hugepage"
	"github.com/coterie-graph/coterie/internal/graph"
)

// Measures are the centralities of a node v, in a graph of n nodes of which v reaches r others.
type Measures struct {
	Degree int64
	// Closeness is r/Σd(v,u) · r/(n−1) (Wasserman and Faust 1994), and 0 if r is.
	Closeness float64
	// Betweenness is Σ σ(s,t|v)/σ(s,t) over the unordered pairs of other nodes, where σ counts
	// shortest paths and σ(·|v) those through v (Freeman 1977).
	Betweenness float64
}

// Of returns the Measures of every node.
func Of(g *graph.Graph, sampling Sampling) []Measures { return new(Measurer).Of(g, sampling) }

// Measurer measures one graph after another in the same memory. Each goroutine needs its own.
type Measurer struct {
	batches  []*batch
	measures []Measures
}

// Of returns the Measures of every node. They last until the next call.
func (m *Measurer) Of(g *graph.Graph, sampling Sampling) []Measures {
	m.batches, m.measures = hugepage.Resize(m.batches, g.Team.Workers()), hugepage.Resize(m.measures, g.Nodes())
	plan := NewPlan(g, sampling)
	sums := plan.search(func(int32) bool { return true }, m.batches)
	for v := range int32(g.Nodes()) {
		m.measures[v] = plan.Basis(v).Measures(sums(v), g.Nodes())
	}
	return m.measures
}

// Sums is what some searches found out about a node.
type Sums struct {
	Dependency int64 // Brandes' δ, in fixed point
	Hops       int64
}

// Add includes the Sums of other searches.
func (s *Sums) Add(other Sums) {
	s.Dependency += other.Dependency
	s.Hops += other.Hops
}

// Basis is what is known of a node without a search, and how to read its Sums.
type Basis struct {
	Degree, Reached int64
	Pairs, Hops     int64   // betweenness and total distance that come from the folded parts
	PairUnit        float64 // the betweenness that 1 of Sums.Dependency stands for
	HopUnit         float64 // likewise for Sums.Hops
}

// Measures completes a node's measures from the Sums over all sources.
func (b Basis) Measures(s Sums, nodes int) Measures {
	// Here and below, float64(x*y) forbids a fused multiply-add, which only some processors have.
	m := Measures{Degree: b.Degree, Betweenness: float64(b.Pairs) + float64(float64(s.Dependency)*b.PairUnit)}
	if b.Reached > 0 {
		// All but a node's neighbours are two hops away or more, whatever a few pivots suggest.
		hops := max(float64(b.Hops)+float64(float64(s.Hops)*b.HopUnit), float64(2*b.Reached-b.Degree))
		m.Closeness = float64(b.Reached) / hops * (float64(b.Reached) / float64(nodes-1))
	}
	return m
}
