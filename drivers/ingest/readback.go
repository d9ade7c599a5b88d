package ingest

import (
	"fmt"

	"github.com/coterie-graph/coterie/internal/graph/finding"
	"github.com/coterie-graph/coterie/internal/mr/chain"
	"github.com/coterie-graph/coterie/internal/mr/job"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/output/result"
)

// EachNode calls visit for the records of data, which must be one for each node. If they are not, it
// fails, and a resumed run makes them again.
func (g Graph) EachNode(c *chain.Chain, data chain.Data, visit func(node int32, r *record.Reader) error) error {
	var next int32
	err := c.Each(data, func(node int32, r *record.Reader) error {
		if node != next {
			return c.RejectFrom(data, fmt.Errorf("the last job gave no record for node %d, or gave one twice", min(node, next)))
		}
		next++
		return visit(node, r)
	})
	if err == nil && int(next) != g.Nodes {
		return c.RejectFrom(data, fmt.Errorf("the last job gave records for %d of %d nodes", next, g.Nodes))
	}
	return err
}

// Result returns EachNode over a method's result. The mapper turns its records into those that Members
// reads, and is none if they are such already.
//
// With --parts, tasks write the rows from that data (see Remote). So the Outcome must have the
// communities that the records give, unchanged.
func (g Graph) Result(c *chain.Chain, data chain.Data, mapper job.Program) func(visit func(int32, *record.Reader) error) error {
	g.results[data] = mapper
	return func(visit func(int32, *record.Reader) error) error { return g.EachNode(c, data, visit) }
}

// Members reads a Result from records "node  communities  [memberships]". Both lists are in the same order.
func (g Graph) Members(c *chain.Chain, data chain.Data) finding.Members {
	each := g.Result(c, data, job.Program{})
	return func(visit func(int32, []finding.Share) error) error {
		var (
			communities []int32
			memberships []float64
			shares      []finding.Share
		)
		return each(func(node int32, r *record.Reader) error {
			communities, memberships, shares = r.Nodes(communities[:0]), r.Floats(memberships[:0]), shares[:0]
			if len(communities) == 0 {
				return c.RejectFrom(data, fmt.Errorf("the last job gave no community for node %d", node))
			}
			for i, community := range communities {
				shares = append(shares, finding.Share{Community: community, Membership: 1})
				if i < len(memberships) {
					shares[i].Membership = memberships[i]
				}
			}
			return visit(node, shares)
		})
	}
}

// Names reads the nodes' ids and labels from their records.
func (g Graph) Names(c *chain.Chain) result.Names {
	return func() (result.NameWalk, error) {
		merge, err := c.Merge(g.Data)
		return &nameWalk{merge: merge, node: -1}, err
	}
}

type nameWalk struct {
	merge *chain.Merge
	node  int32
	name  result.Name
}

func (w *nameWalk) At(node int32) (result.Name, error) {
	for w.node < node {
		next, r, ok := w.merge.Next()
		if !ok {
			break
		}
		var n record.Node
		n.ReadTexts(r)
		w.node, w.name = next, result.Name{ID: n.ID, Label: n.Label}
	}
	if w.node != node {
		return result.Name{}, fmt.Errorf("there is no record of node %d", node)
	}
	return w.name, nil
}

func (w *nameWalk) Close() error { return w.merge.Close() }
