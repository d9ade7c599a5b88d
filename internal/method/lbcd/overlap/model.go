// Package overlap fits overlapping communities to a graph, by a model of its links.
//
// With chance μ a link of node v is background, and lands on anyone in proportion to their
// strength. Otherwise it goes into one of v's communities M(v), all equally likely, and lands on
// a member u in proportion to strength(u)/|M(u)|. The sum of that over a community c, as a share
// of the whole graph's strength, is its volume V(c). So a link is likelier than by chance by
//
//	r(v,u) = μ + (1 − μ) · Σ 1/(|M(v)|·|M(u)|·V(c))    over the communities c that v and u share
//
// Each node in turn takes the communities that best explain its links, less the price of naming
// them (choice.go). μ and the prices are then estimated again (census.go).
package overlap

import (
	"slices"

	"github.com/coterie-graph/coterie/internal/graph"
)

// grain is how many nodes a thread takes at a time.
const grain = 1 << 10

// Model is an undirected graph with communities. A task's Model has only some of the graph's
// rows, and the other nodes that these name have no links in it.
type Model struct {
	*graph.Graph
	*Sets
	Volumes []float64 // of each community, in the whole graph
	Total   float64   // of the strengths, in the whole graph
}

// New returns the Model of a whole graph.
func New(g *graph.Graph, sets *Sets) *Model {
	m := &Model{Graph: g, Sets: sets}
	for v := range int32(g.Nodes()) {
		m.Total += m.Strength(v)
	}
	return m
}

// Strength returns the total weight of v's links.
func (m *Model) Strength(v int32) (strength float64) {
	if m.Weights == nil {
		return float64(m.Degree(v))
	}
	for _, weight := range m.Weights[m.Offsets[v]:m.Offsets[v+1]] {
		strength += weight
	}
	return strength
}

// Contributions returns what the nodes with links add to the volume and the size of each community.
func (m *Model) Contributions() (volumes []float64, sizes []int64) {
	span := m.span()
	volumes, sizes = make([]float64, span), make([]int64, span)
	for v := range int32(m.Nodes()) {
		if m.Degree(v) == 0 {
			continue
		}
		own := m.Of(v)
		part := m.Strength(v) / m.Total / float64(len(own))
		for _, c := range own {
			volumes[c] += part
			sizes[c]++
		}
	}
	return volumes, sizes
}

// Survey brings the Volumes of a whole graph up to date, and returns its Census.
func (m *Model) Survey() Census {
	volumes, sizes := m.Contributions()
	m.Volumes = volumes
	census := m.CountLinks()
	for c, size := range sizes {
		census.AddCommunity(volumes[c], size)
	}
	return census
}

// Grant gives each node of a partition every further community within the shortfall, whether or
// not the model favours it. It leaves the Volumes as they were.
func (m *Model) Grant(shortfall float64) {
	granted, c := Partition(m.slots), chooser{Model: m, Rule: Rule{Shortfall: shortfall}}
	var communities []int32
	for v := range int32(m.Nodes()) {
		c.gather(v)
		communities = append(communities[:0], m.Of(v)[0])
		for i := 1; i < len(c.ties); i++ {
			if c.admits(0, i) {
				communities = append(communities, c.ties[i].community)
			}
		}
		granted.Give(v, communities)
	}
	m.Sets = granted
}

// Attached appends the communities of v in which it has a neighbour, or else its main one.
func (m *Model) Attached(communities []int32, v int32) []int32 {
	own, before := m.Of(v), len(communities)
	for _, c := range own {
		if slices.ContainsFunc(m.Neighbours(v), func(u int32) bool { return slices.Contains(m.Of(u), c) }) {
			communities = append(communities, c)
		}
	}
	if len(communities) == before {
		return append(communities, own[0])
	}
	return communities
}
