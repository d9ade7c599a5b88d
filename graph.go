package coterie

import (
	"context"
	"iter"

	"github.com/coterie-graph/coterie/internal/base/option"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/input/graphfile"
	"github.com/coterie-graph/coterie/internal/run"
)

// Graph is a network of nodes, whose ids are text, and perhaps their labels and interests.
type Graph struct{ source run.Source }

// Read reads a graph into memory. The path may be a file, a folder of parts, an hdfs://
// or s3:// address or "-" for standard input.
func Read(ctx context.Context, path string, options ReadOptions) (*Graph, error) {
	graph, err := Open(path, options)
	if err != nil {
		return nil, err
	}
	return graph, graph.load(ctx)
}

// Open is Read for a graph that may be too large for this machine: it reads nothing yet. A run
// on the local engine then loads the graph, and one on any other streams it to the jobs.
func Open(path string, options ReadOptions) (*Graph, error) {
	reading, err := option.Settle[run.ReadOptions](options)
	if err != nil {
		return nil, err
	}
	reading.Checksum = !options.NoChecksum
	return &Graph{run.Source{Path: path, ReadOptions: reading}}, nil
}

// Edge joins two nodes. A Weight of 0 stands for none, which counts as 1.
type Edge struct {
	From, To string
	Weight   float64
}

// Node gives a node a label or interests, or declares one that has no edges.
type Node struct {
	ID, Label string
	Interests []string
}

// FromEdges makes a graph of edges and nodes in memory, which must not change while it is in
// use. An Error names "edges" or "nodes" as its file, and counts them from 1 as its lines.
func FromEdges(ctx context.Context, edges []Edge, nodes []Node, options ReadOptions) (*Graph, error) {
	graph, err := Open(graphfile.GivenName, options)
	if err != nil {
		return nil, err
	}
	graph.source.Given = &graphfile.Given{
		Edges: each(edges, func(e Edge) graphfile.GivenEdge { return graphfile.GivenEdge(e) }),
		Nodes: each(nodes, func(n Node) graphfile.GivenNode { return graphfile.GivenNode(n) }),
	}
	return graph, graph.load(ctx)
}

func each[From, To any](items []From, convert func(From) To) iter.Seq[To] {
	return func(yield func(To) bool) {
		for _, item := range items {
			if !yield(convert(item)) {
				return
			}
		}
	}
}

// load says nothing, as each run tells what was assumed.
func (g *Graph) load(ctx context.Context) error {
	return g.source.Use(ctx, logTo(nil), func(*graph.Network, graphfile.Report) error { return nil })
}
