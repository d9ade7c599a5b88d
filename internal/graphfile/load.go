package graphfile

import (
	"context"
	"maps"
	"slices"

	"github.com/coterie-graph/coterie/internal/graph"
)

// Load reads the input into memory.
func Load(ctx context.Context, in Input) (*graph.Network, Report, error) {
	c := collector{numbers: map[string]int32{}, terms: map[string][]int32{}, starts: map[int32]string{}}
	report, err := Scan(ctx, in, &c)
	if err != nil {
		return nil, report, err
	}
	n := &graph.Network{}
	rank := make([]int32, len(c.numbers))
	ids := slices.SortedFunc(maps.Keys(c.numbers), func(a, b string) int { return graph.CompareIDs([]byte(a), []byte(b)) })
	for v, id := range ids {
		rank[c.numbers[id]] = int32(v)
		n.IDs.Append([]byte(id))
		if len(c.starts) > 0 {
			n.Start.Append([]byte(c.starts[c.numbers[id]]))
		}
	}
	for i, e := range c.edges {
		c.edges[i].From, c.edges[i].To = rank[e.From], rank[e.To]
	}
	n.Graph = graph.FromEdges(len(ids), c.edges, graph.Kind{Directed: in.Options.Directed, Weighted: report.Weighted})
	report.Repeats = report.EdgeLines - n.Edges()
	if len(c.terms) > 0 {
		n.Interests = graph.Interests{Terms: slices.Sorted(maps.Keys(c.terms)), Offsets: []int{0}}
		rows := make([][]int32, len(ids))
		for t, term := range n.Interests.Terms {
			for _, v := range c.terms[term] {
				rows[rank[v]] = append(rows[rank[v]], int32(t))
			}
		}
		for _, row := range rows {
			n.Interests.Items = append(n.Interests.Items, slices.Compact(row)...)
			n.Interests.Offsets = append(n.Interests.Offsets, len(n.Interests.Items))
		}
	}
	return n, report, nil
}

type collector struct {
	numbers map[string]int32
	edges   []graph.Edge
	terms   map[string][]int32
	starts  map[int32]string
}

func (c *collector) number(id []byte) int32 {
	v, ok := c.numbers[string(id)]
	if !ok {
		v = int32(len(c.numbers))
		c.numbers[string(id)] = v
	}
	return v
}

func (c *collector) Node(id []byte) error     { c.number(id); return nil }
func (c *collector) Label(id, _ []byte) error { return c.Node(id) }

func (c *collector) Edge(from, to []byte, weight float64) error {
	c.edges = append(c.edges, graph.Edge{From: c.number(from), To: c.number(to), Weight: weight})
	return nil
}

func (c *collector) Interest(id, term []byte) error {
	c.terms[string(term)] = append(c.terms[string(term)], c.number(id))
	return nil
}

func (c *collector) Start(id, community []byte) error {
	c.starts[c.number(id)] = string(community)
	return nil
}
