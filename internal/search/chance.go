package search

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/coterie-graph/coterie/internal/base/parallel"
	"github.com/coterie-graph/coterie/internal/base/seeded"
	"github.com/coterie-graph/coterie/internal/graph"
)

// Degrees is how many nodes have each degree, which is all that a random graph keeps of a real one.
type Degrees map[int]int64

// Degree returns v's number of links. Uneven weights make it less, (Σw)²/Σw², as chance has the
// same room in a few even links as in many of which a few outweigh the rest.
func (n *Network) Degree(v int32) float64 {
	if n.Weights == nil {
		return float64(len(n.Neighbours(v)))
	}
	var sum, squares float64
	for _, weight := range n.Weights[n.Offsets[v]:n.Offsets[v+1]] {
		sum, squares = sum+float64(weight), squares+float64(float64(weight)*float64(weight))
	}
	return sum * sum / max(squares, 1)
}

// Degrees counts the degrees of n's nodes.
func (n *Network) Degrees() Degrees {
	var counts []int64
	for v := range int32(n.Nodes()) {
		degree := int(math.Round(n.Degree(v)))
		if degree >= len(counts) {
			counts = append(counts, make([]int64, degree+1-len(counts))...)
		}
		counts[degree]++
	}
	d := Degrees{}
	for degree, count := range counts {
		if count > 0 {
			d[degree] = count
		}
	}
	return d
}

// ChanceWarning returns a warning if random graphs with these degrees reach such a modularity, at
// resolution 1, and otherwise nil. For a graph with clear communities it costs nothing.
func (d Degrees) ChanceWarning(team parallel.Team, modularity float64) []string {
	var ends int64
	var ceiling float64
	for _, degree := range slices.Sorted(maps.Keys(d)) {
		ends += int64(degree) * d[degree]
		ceiling += float64(float64(d[degree]) * (float64(min(degree, 1)) + math.Sqrt(float64(degree))))
	}
	// A dense random graph reaches about Σ√k / Σk (Reichardt and Bornholdt 2006), and a sparse one
	// at most a link for each node more.
	if ends == 0 || modularity > ceiling/float64(ends) {
		return nil
	}
	mean, margin := d.chance(team, ends)
	if modularity > mean+margin {
		return nil
	}
	return []string{fmt.Sprintf("a modularity of %.3f is no better than chance: random graphs with the same degrees reach about %.3f, so these communities may mean nothing",
		modularity, mean)}
}

// chance searches random graphs, and returns their mean modularity and how far above it luck may go.
func (d Degrees) chance(team parallel.Team, ends int64) (mean, margin float64) {
	const (
		mostEnds     = 1 << 15 // of links in one random graph; a larger graph is scaled down
		allEnds      = 1 << 16 // in all of them together, as larger ones differ less
		mostGraphs   = 16
		deviations   = 3
		searchMargin = 0.05 // the share of modularity that a more thorough search than this may add
	)
	share := min(1, mostEnds/float64(ends))
	found := make([]float64, min(allEnds/min(ends, mostEnds), mostGraphs))
	team.For(len(found), 1, func(_, i, _ int) {
		g := d.randomGraph(share, seeded.Source(i))
		g.Team = team
		found[i] = 1 - ForModularity(g).Search(Options{Passes: 2, MaxSweeps: 20}).Loss
	})
	var variance float64
	for _, q := range found {
		mean += q / float64(len(found))
	}
	for _, q := range found {
		variance += (q - mean) * (q - mean) / float64(len(found)-1)
	}
	const rounding = 1e-9
	return mean, max(deviations*math.Sqrt(variance), searchMargin*mean, rounding)
}

// randomGraph pairs off the links' ends at random, for a share of the nodes of each degree.
func (d Degrees) randomGraph(share float64, seed seeded.Source) *graph.Graph {
	var ends []int32
	var nodes int32
	owed := 0.5 // fractions of a node carry over to the next degree
	for _, degree := range slices.Sorted(maps.Keys(d)) {
		for owed += float64(share * float64(d[degree])); owed >= 1; owed-- {
			ends, nodes = append(ends, slices.Repeat([]int32{nodes}, degree)...), nodes+1
		}
	}
	for i := range ends {
		j := seed.Below(uint64(i), i+1)
		ends[i], ends[j] = ends[j], ends[i]
	}
	// In a scaled-down graph repeated links stay, as weights: the real one had room to keep them apart.
	if share == 1 {
		untangle(ends, seed.Derive(0))
	}
	edges := make([]graph.Edge, len(ends)/2)
	for i := range edges {
		edges[i] = graph.Edge{From: ends[2*i], To: ends[2*i+1], Weight: 1}
	}
	return graph.FromEdges(int(nodes), edges, graph.Kind{Weighted: share < 1})
}

// untangle swaps an end of each self-loop and repeated link with a random one, where that makes two new links.
func untangle(ends []int32, seed seeded.Source) {
	const tries = 32 // for each link, which suffices unless the graph is nearly complete
	link := func(a, b int32) [2]int32 { return [2]int32{min(a, b), max(a, b)} }
	ends = ends[:len(ends)&^1]
	copies := make(map[[2]int32]int, len(ends)/2)
	for i := 0; i < len(ends); i += 2 {
		copies[link(ends[i], ends[i+1])]++
	}
	for i := 0; i < len(ends); i += 2 {
		for try := 0; try < tries && (ends[i] == ends[i+1] || copies[link(ends[i], ends[i+1])] > 1); try++ {
			j := seed.Below(uint64(i*tries+try), len(ends))
			a, b, c, e := ends[i], ends[i+1], ends[j], ends[j^1]
			if b != c && a != e && copies[link(c, b)] == 0 && copies[link(a, e)] == 0 {
				copies[link(a, b)]--
				copies[link(c, e)]--
				copies[link(c, b)]++
				copies[link(a, e)]++
				ends[i], ends[j] = c, a
			}
		}
	}
}
