package centrality

import (
	"github.com/coterie-graph/coterie/internal/base/hugepage"
	"github.com/coterie-graph/coterie/internal/base/seeded"
	"github.com/coterie-graph/coterie/internal/graph"
)

// forest holds the trees that hang from a graph. Paths inside a tree are unique, so their
// share of each measure has a closed form, and searches can skip them (Baglioni et al. 2012).
type forest struct {
	folded []int32 // children before their parents
	parent []int32 // -1 for a node that stays
	size   []int32 // of the subtree, its root included
	pairs  []int64 // of nodes in different branches below the node
}

// foldTrees removes nodes of degree 1 until none is left. A whole tree leaves one node.
func foldTrees(g *graph.Graph) forest {
	n := g.Nodes()
	f := forest{parent: make([]int32, n), size: make([]int32, n), pairs: make([]int64, n)}
	degrees := make([]int32, n)
	var leaves []int32
	for v := range int32(n) {
		f.parent[v], f.size[v], degrees[v] = -1, 1, int32(g.Degree(v))
		if degrees[v] == 1 {
			leaves = append(leaves, v)
		}
	}
	for i := 0; i < len(leaves); i++ {
		leaf := leaves[i]
		for _, p := range g.Neighbours(leaf) {
			if !f.stays(p) {
				continue
			}
			f.parent[leaf], f.folded = p, append(f.folded, leaf)
			f.pairs[p] += int64(f.size[p]-1) * int64(f.size[leaf])
			f.size[p] += f.size[leaf]
			degrees[p]--
			if degrees[p] == 1 {
				leaves = append(leaves, p)
			}
		}
	}
	return f
}

func (f *forest) stays(v int32) bool { return f.parent[v] < 0 }

// findTwins returns the lowest twin of each node that stays, and -1 for the others. Twins are
// linked to each other and to the same other nodes, so one search serves them all
// (Sarıyüce et al. 2013).
func findTwins(g *graph.Graph, f *forest) []int32 {
	const anySeed = seeded.Source(0)
	prints, firsts := make([]uint64, g.Nodes()), make([]int32, g.Nodes())
	g.Team.For(g.Nodes(), 1<<12, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			prints[v] = anySeed.Hash(uint64(v))
			for _, u := range g.Neighbours(int32(v)) {
				if f.stays(u) {
					prints[v] += anySeed.Hash(uint64(u))
				}
			}
		}
	})
	firstTwin := func(v int32) int32 {
		for _, u := range g.Neighbours(v) {
			if u > v {
				break
			}
			if prints[u] == prints[v] && f.stays(u) && areTwins(g, f, u, v) {
				return u
			}
		}
		return v
	}
	g.Team.For(g.Nodes(), 1<<12, func(_, lo, hi int) {
		for v := int32(lo); v < int32(hi); v++ {
			firsts[v] = -1
			if f.stays(v) {
				firsts[v] = firstTwin(v)
			}
		}
	})
	return firsts
}

func areTwins(g *graph.Graph, f *forest, u, v int32) bool {
	skip := func(row []int32) []int32 {
		for len(row) > 0 && (row[0] == u || row[0] == v || !f.stays(row[0])) {
			row = row[1:]
		}
		return row
	}
	a, b := skip(g.Neighbours(u)), skip(g.Neighbours(v))
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = skip(a[1:]), skip(b[1:])
	}
	return len(a) == 0 && len(b) == 0
}

// renumber returns the graph of the first twins, numbered breadth-first from each of the
// starts in turn. Neighbours then lie close in memory, and sources with consecutive numbers
// reach most nodes at the same depth. It also returns each new node's old number, and the reverse.
func renumber(g *graph.Graph, firstTwins, starts []int32) (core *graph.Graph, nodes, numbers []int32) {
	const absent, waiting = -1, -2
	numbers = make([]int32, g.Nodes())
	for v, first := range firstTwins {
		numbers[v] = absent
		if int(first) == v {
			numbers[v] = waiting
		}
	}
	// Row c starts at offsets[c+1], which advances to the row's end as it is filled.
	offsets, nodes := make([]int, 2, g.Nodes()+2), make([]int32, 0, g.Nodes())
	for _, start := range starts {
		numbers[start], nodes = int32(len(nodes)), append(nodes, start)
		for c := len(nodes) - 1; c < len(nodes); c++ {
			end := offsets[c+1]
			for _, u := range g.Neighbours(nodes[c]) {
				if numbers[u] == waiting {
					numbers[u], nodes = int32(len(nodes)), append(nodes, u)
				}
				if numbers[u] != absent {
					end++
				}
			}
			offsets = append(offsets, end)
		}
	}
	targets := hugepage.Make[int32](offsets[len(nodes)+1])
	for c, v := range nodes {
		for _, u := range g.Neighbours(v) {
			if row := numbers[u]; row != absent {
				targets[offsets[row+1]] = int32(c)
				offsets[row+1]++
			}
		}
	}
	return &graph.Graph{Offsets: offsets[:len(nodes)+1], Targets: targets, Team: g.Team}, nodes, numbers
}
