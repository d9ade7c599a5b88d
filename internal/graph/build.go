package graph

import (
	"slices"

	"github.com/coterie-graph/coterie/internal/base/hugepage"
	"github.com/coterie-graph/coterie/internal/base/parallel"
)

// Batch is a run of edges.
type Batch struct {
	Ends    []int32   // from, to, from, to, ...
	Weights []float64 // one for each edge; nil when all are 1
}

// Build is FromEdges for large inputs, which must be free of self-loops: a counting sort
// on all cores. It clears batches, so that their memory can be collected.
//
// The sort is stable, so the rows of a sorted edge list need no further sorting.
func Build(team parallel.Team, nodes int, batches []Batch, kind Kind) *Graph {
	g := &Graph{Offsets: hugepage.Make[int](nodes + 1), Directed: kind.Directed, Team: team}
	shares := shareOut(batches, nodes, team.Workers())
	// cursors[s][v] first counts the links of v in share s, then says where the next goes.
	cursors := make([][]int, len(shares))
	g.Team.For(len(shares), 1, func(_, s, _ int) { cursors[s] = countLinks(nodes, shares[s], kind) })
	links := 0
	for v := range nodes {
		for _, cursor := range cursors {
			cursor[v], links = links, links+cursor[v]
		}
		g.Offsets[v+1] = links
	}
	g.Targets = hugepage.Make[int32](links)
	if kind.Weighted {
		g.Weights = hugepage.Make[float64](links)
	}
	g.Team.For(len(shares), 1, func(_, s, _ int) {
		for _, batch := range shares[s] {
			g.place(batch, cursors[s])
		}
	})
	clear(batches)
	g.mergeRows(cursors[0])
	return g
}

// shareOut cuts batches into runs of about equal size, one for each worker. A run needs a
// cursor for every node, so a sparse graph gets fewer.
func shareOut(batches []Batch, nodes, workers int) [][]Batch {
	total := 0
	for _, batch := range batches {
		total += len(batch.Ends)
	}
	count := max(1, min(workers, total/(2*nodes+1)))
	var shares [][]Batch
	start, seen := 0, 0
	for i, batch := range batches {
		if seen += len(batch.Ends); len(shares) < count-1 && seen*count >= total*(len(shares)+1) {
			shares, start = append(shares, batches[start:i+1]), i+1
		}
	}
	return append(shares, batches[start:])
}

func countLinks(nodes int, batches []Batch, kind Kind) []int {
	counts := hugepage.Make[int](nodes)
	step := 1
	if kind.Directed {
		step = 2
	}
	for _, batch := range batches {
		for i := 0; i < len(batch.Ends); i += step {
			counts[batch.Ends[i]]++
		}
	}
	return counts
}

// place stores the links of a batch where their nodes' cursors point.
func (g *Graph) place(batch Batch, cursor []int) {
	ends, targets, weights := batch.Ends, g.Targets, g.Weights
	step := 1
	if g.Directed {
		step = 2
	}
	for i := 0; i < len(ends); i += step {
		link := cursor[ends[i]]
		cursor[ends[i]]++
		targets[link] = ends[i^1]
		if weights != nil {
			weights[link] = 1
			if batch.Weights != nil {
				weights[link] = batch.Weights[i/2]
			}
		}
	}
}

// mergeRows sorts each row, merges its repeats and closes the gaps that they leave.
// degrees is scratch space.
func (g *Graph) mergeRows(degrees []int) {
	const linksInPiece = 1 << 15
	g.Team.For(g.Nodes(), 1+g.Nodes()*linksInPiece/(1+g.Nodes()+len(g.Targets)), func(_, lo, hi int) {
		var scratch []Link
		var spare []int32
		for v := lo; v < hi; v++ {
			switch row := g.Neighbours(int32(v)); {
			case ascends(row):
				degrees[v] = len(row)
			case g.Weights == nil:
				spare = sortRow(row, spare, g.Nodes())
				degrees[v] = len(slices.Compact(row))
			default:
				weights := g.Weights[g.Offsets[v]:]
				scratch = scratch[:0]
				for i, u := range row {
					scratch = append(scratch, Link{u, weights[i]})
				}
				scratch = MergeLinks(scratch, true)
				for i, link := range scratch {
					row[i], weights[i] = link.To, link.Weight
				}
				degrees[v] = len(scratch)
			}
		}
	})
	links := 0
	for v, degree := range degrees {
		if start := g.Offsets[v]; start != links {
			copy(g.Targets[links:], g.Targets[start:start+degree])
			if g.Weights != nil {
				copy(g.Weights[links:], g.Weights[start:start+degree])
			}
			g.Offsets[v] = links
		}
		links += degree
	}
	g.Offsets[g.Nodes()] = links
	g.Targets = shrink(g.Targets, links)
	if g.Weights != nil {
		g.Weights = shrink(g.Weights, links)
	}
}

func ascends(row []int32) bool {
	for i := 1; i < len(row); i++ {
		if row[i-1] >= row[i] {
			return false
		}
	}
	return true
}

// sortRow sorts numbers below a bound, and returns its spare room for the next call. It takes more steps
// than slices.Sort, but has no branch that could be mispredicted.
func sortRow(row, spare []int32, bound int) []int32 {
	const short = 40 // beyond which the 256 counts of a byte cost less than insertion
	if len(row) <= short {
		sortByInsertion(row)
		return spare
	}
	spare = slices.Grow(spare[:0], len(row))[:len(row)]
	for shift := 0; bound>>shift > 0; shift += 8 {
		var places [257]int32
		for _, u := range row {
			places[int(byte(u>>shift))+1]++
		}
		for digit := range 256 {
			places[digit+1] += places[digit]
		}
		for _, u := range row {
			spare[places[byte(u>>shift)]] = u
			places[byte(u>>shift)]++
		}
		copy(row, spare)
	}
	return spare
}

func sortByInsertion(row []int32) {
	for i, carried := range row {
		for j, held := range row[:i] {
			row[j], carried = min(held, carried), max(held, carried)
		}
		row[i] = carried
	}
}

// shrink cuts list to length n, and moves it if that frees much: a file that lists each
// edge from both ends leaves half unused.
func shrink[T any](list []T, n int) []T {
	if n < len(list)*3/4 {
		return slices.Clone(list[:n])
	}
	return list[:n]
}
