package search

import (
	"context"
	"slices"

	"github.com/coterie-graph/coterie/internal/algo/pagerank"
	"github.com/coterie-graph/coterie/internal/base/hugepage"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/graph/contract"
)

// Network is a graph as an Objective sees it. Directions are gone from its links, but live on
// in the difference between each node's Exit and Enter.
type Network struct {
	*contract.Graph
	Flows []Module // of each node alone
	Objective

	most  int32   // people in a community; see Capped
	sizes []int32 // the people that each node stands for; nil without a cap
}

// Codelength returns the bits for a partition of g, whose labels must not be negative.
// It is the value that Infomap gives with --two-level, and --directed if g is.
func Codelength(g *graph.Graph, labels []int32) float64 {
	n, _ := ForMapEquation(context.Background(), g, 0)
	labels = slices.Clone(labels)
	return n.LossOf(n.Modules(labels, contract.Relabel(labels))...)
}

// At returns the same network at another resolution. A new one has 1.
func (n Network) At(resolution float64) *Network {
	n.Resolution = resolution
	return &n
}

// ForModularity returns the Network whose flows are g's weights, in their directions if it has any.
func ForModularity(g *graph.Graph) (n *Network) {
	if g.Directed {
		var scale contract.Scale
		if len(g.Weights) > 0 {
			scale = contract.NewScale(slices.Max(g.Weights), 2*int64(len(g.Weights)))
		}
		n = directed(g, g.Reverse(), func(_ int32, weight float64) int64 { return scale.Whole(weight) })
	} else {
		n = Undirected(contract.From(g))
	}
	n.Modularity = true
	return n
}

// ForMapEquation finds the flow on g. Without directions, a link's flow is its weight. With them it
// is the link's share of the DirectedWalk's ranks, and a node is visited only through its
// links: teleportation is not recorded (Lambiotte and Rosvall 2012).
func ForMapEquation(ctx context.Context, g *graph.Graph, maxRounds int) (*Network, pagerank.Course) {
	if !g.Directed {
		return Undirected(contract.From(g)), pagerank.Course{Converged: true}
	}
	back := g.Reverse()
	ranks, course := DirectedWalk(maxRounds).RanksWith(ctx, g, back)
	return ranked(g, back, ranks), course
}

// Undirected returns the map equation's Network whose flows are the weights of g.
func Undirected(g *contract.Graph) *Network {
	flows := hugepage.Make[Module](g.Nodes())
	g.Team.For(len(flows), 1<<13, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			flows[v] = UndirectedNode(g.Strength(int32(v)))
		}
	})
	return Assemble(g, flows)
}

// UndirectedNode returns a node's flow from the weight of its links.
func UndirectedNode(strength int64) Module { return Module{strength, strength, strength} }

// Assemble returns the Network of original nodes with the given links and flows.
func Assemble(g *contract.Graph, flows []Module) *Network {
	n := &Network{Graph: g, Flows: flows, Objective: Objective{Resolution: 1}}
	for _, flow := range flows {
		n.Visits += flow.Visits
		n.NodeTerm += F(flow.Visits)
	}
	return n
}

// Modules returns the flow of each community, which labels numbers in [0, count).
func (n *Network) Modules(labels []int32, count int) []Module {
	inner, within := make([]int64, count), make([]int64, n.Nodes())
	n.Team.For(n.Nodes(), n.Grain(n.Nodes()), func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			within[v] = n.WeightTo(int32(v), labels, labels[v])
		}
	})
	for v, label := range labels {
		inner[label] += within[v]
	}
	return n.sum(labels, inner)
}

func (n *Network) lossOfLabels(labels []int32, count int) float64 {
	return n.LossOf(n.Modules(labels, count)...)
}

// sum adds up the flows of communities, given the weight inside each, counted from both ends.
func (n *Network) sum(labels []int32, inner []int64) []Module {
	modules := make([]Module, len(inner))
	for c, weight := range inner {
		modules[c] = Module{}.Within(weight)
	}
	for v, label := range labels {
		modules[label] = modules[label].Plus(n.Flows[v], 0)
	}
	return modules
}

// Contract returns the Network whose nodes are the communities that labels numbers in
// [0, count). Any partition of it has the loss of the same partition of n.
func (n *Network) Contract(labels []int32, count int) *Network {
	small, inner := n.Fold(labels, count)
	return &Network{small, n.sum(labels, inner), n.Objective, n.most, n.sizesOf(labels, count)}
}
