package search

import (
	"github.com/coterie-graph/coterie/internal/algo/pagerank"
	"github.com/coterie-graph/coterie/internal/base/hugepage"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/graph/contract"
)

// DirectedWalk returns the walk that gives the flow of a directed graph.
func DirectedWalk(maxRounds int) pagerank.Walk {
	return pagerank.Walk{ToLinks: true, Tolerance: 1e-8, MaxRounds: maxRounds}
}

// HalfFlow returns half the flow along a directed link, which is its part in the weight
// of the undirected one. It is never zero: that would cut the link.
func HalfFlow(rank int64, weight, strength float64) int64 {
	return max(1, pagerank.Share(rank, weight, strength)/2)
}

// DirectedNode returns a node's flow from the sums of HalfFlow out of it and into it.
func DirectedNode(out, in int64) Module { return Module{Visits: 2 * in, Exit: 2 * out, Enter: 2 * in} }

// Directed returns the Network in which each node's rank flows out along its links.
func Directed(g *graph.Graph, ranks []int64) *Network { return ranked(g, g.Reverse(), ranks) }

// ranked is Directed for a caller that has g's Reverse.
func ranked(g, back *graph.Graph, ranks []int64) *Network {
	strengths := pagerank.Strengths(g)
	return directed(g, back, func(from int32, weight float64) int64 { return HalfFlow(ranks[from], weight, strengths[from]) })
}

// directed joins the links of g and of its Reverse, whose rows ascend.
func directed(g, back *graph.Graph, halfFlow func(from int32, weight float64) int64) *Network {
	const grain = 1 << 10
	both := &contract.Graph{Offsets: hugepage.Make[int](g.Nodes() + 1), Team: g.Team}
	g.Team.For(g.Nodes(), grain, func(_, lo, hi int) {
		for v := int32(lo); v < int32(hi); v++ {
			both.Offsets[v+1] = unionSize(g.Neighbours(v), back.Neighbours(v))
		}
	})
	for v := range g.Nodes() {
		both.Offsets[v+1] += both.Offsets[v]
	}
	both.Targets, both.Weights = hugepage.Make[int32](both.Offsets[g.Nodes()]), hugepage.Make[int64](both.Offsets[g.Nodes()])
	flows := hugepage.Make[Module](g.Nodes())
	g.Team.For(g.Nodes(), grain, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			var outFlow, inFlow int64
			out, outEnd, in, inEnd := g.Offsets[v], g.Offsets[v+1], back.Offsets[v], back.Offsets[v+1]
			for link := both.Offsets[v]; link < both.Offsets[v+1]; link++ {
				leaves := out < outEnd && (in == inEnd || g.Targets[out] <= back.Targets[in])
				arrives := in < inEnd && (out == outEnd || back.Targets[in] <= g.Targets[out])
				if leaves {
					half := halfFlow(int32(v), g.Weight(out))
					both.Targets[link], both.Weights[link], outFlow = g.Targets[out], half, outFlow+half
					out++
				}
				if arrives {
					half := halfFlow(back.Targets[in], back.Weight(in))
					both.Targets[link], both.Weights[link], inFlow = back.Targets[in], both.Weights[link]+half, inFlow+half
					in++
				}
			}
			flows[v] = DirectedNode(outFlow, inFlow)
		}
	})
	return Assemble(both, flows)
}

// unionSize counts the nodes that are in either of two ascending lists.
func unionSize(a, b []int32) int {
	size := 0
	for ; len(a) > 0 && len(b) > 0; size++ {
		a, b = a[bit(a[0] <= b[0]):], b[bit(b[0] <= a[0]):]
	}
	return size + len(a) + len(b)
}
