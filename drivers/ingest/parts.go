package ingest

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/coterie-graph/coterie/internal/graph/finding"
	"github.com/coterie-graph/coterie/internal/mr/chain"
	"github.com/coterie-graph/coterie/internal/mr/job"
	"github.com/coterie-graph/coterie/internal/mr/numbering"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/output/result"
	"github.com/coterie-graph/coterie/internal/store"
)

// Remote is a result whose rows stay with the tasks. The driver reads only a record for each community.
type Remote struct {
	Sizes       []result.Size
	Overlapping int
	// Names knows the communities' centres, and reads the node records only for any other node.
	Names result.Names

	chain          *chain.Chain
	nodes          int
	members, names chain.Data
}

// Remote runs the jobs that count the communities of an outcome and name their centres. It returns
// nil unless the method took exactly one Result from g, since only then is the outcome's data known.
func (g Graph) Remote(ctx context.Context, c *chain.Chain, outcome *finding.Outcome) (*Remote, error) {
	if outcome.Members == nil || len(g.results) != 1 || g.Nodes == 0 {
		return nil, nil //nolint:nilnil // the driver then writes the rows
	}
	found := slices.Collect(maps.Keys(g.results))[0]
	r := &Remote{chain: c, nodes: g.Nodes, members: found}
	if mapper := g.results[found]; mapper.Name != "" {
		mapped, err := c.Run(ctx, chain.Step{Name: "result-members", Inputs: []chain.Data{found}, Mapper: mapper})
		if err != nil {
			return nil, err
		}
		r.members = mapped.Data
	}
	if err := r.count(ctx, found); err != nil {
		return nil, err
	}
	named, err := c.Run(ctx, chain.Step{
		Name: "result-names", Inputs: []chain.Data{g.Data}, Mapper: job.Run("result-names-mapper", "--wanted="+numbering.WantedSide),
		Sides: []chain.Side{{Name: numbering.WantedSide, Bytes: record.Build(func(w *record.Writer) {
			for _, group := range outcome.Groups {
				if group.Centre >= 0 {
					w.Node(group.Centre).End()
				}
			}
		})}},
	})
	if err != nil {
		return nil, err
	}
	known := map[int32]result.Name{}
	r.names, r.Names = named.Data, func() (result.NameWalk, error) { return &lazyWalk{known: known, open: g.Names(c)}, nil }
	return r, named.Summary.Each(numbering.Named, func(in *record.Reader) {
		node := in.Node()
		known[node] = result.Name{ID: bytes.Clone(in.Text()), Label: bytes.Clone(in.Text())}
	})
}

// count fills in the sizes. If a node is missing, a resumed run makes the method's own records again, which are in found.
func (r *Remote) count(ctx context.Context, found chain.Data) error {
	counted, err := r.chain.Run(ctx, chain.Step{
		Name: "result-sizes", Inputs: []chain.Data{r.members}, Mapper: job.Run("result-sizes-mapper"), Reducer: job.Run("result-sizes-reducer"),
	})
	if err != nil {
		return err
	}
	var nodes int64
	err = r.chain.Each(counted.Data, func(community int32, in *record.Reader) error {
		census := numbering.ReadCensus(in)
		r.Sizes = append(r.Sizes, result.Size{Community: community, Members: int(census.Size), First: census.First})
		nodes, r.Overlapping = nodes+census.Nodes, r.Overlapping+int(census.Overlapping)
		return nil
	})
	if err == nil && nodes != int64(r.nodes) {
		return r.chain.RejectFrom(found, fmt.Errorf("the last job gave communities for %d of %d nodes", nodes, r.nodes))
	}
	return err
}

// WriteRows has tasks write the table of a result as a folder of parts, which it returns.
func (r *Remote) WriteRows(ctx context.Context, found *result.Result, labels bool) (store.Place, error) {
	c, columns := r.chain, found.Columns(labels)
	shape := []string{fmt.Sprint("--nodes=", r.nodes), fmt.Sprint("--reducers=", c.Reducers)}
	rows, err := c.Run(ctx, chain.Step{
		Name: "result-rows", Inputs: []chain.Data{r.members, r.names}, KeyFields: 2, Verbatim: true,
		Mapper: job.Run("result-rows-mapper", shape...),
		Reducer: job.Run("result-rows-reducer", append([]string{
			fmt.Sprint("--fuzzy=", columns.Fuzzy), fmt.Sprint("--labels=", columns.Labels), fmt.Sprint("--paths=", columns.Paths),
		}, shape...)...),
		Sides: []chain.Side{{Name: numbering.NumbersSide, Bytes: record.Build(func(w *record.Writer) {
			for _, community := range found.Communities {
				w.Node(community.Community).Node(community.Number).String(found.Path(community.Number)).End()
			}
		})}},
		HeldEdges: int64(len(found.Communities)),
	})
	if err != nil {
		return store.Place{}, err
	}
	parts, err := c.Parts(rows.Data)
	// A reducer checks its own range, unless it got no input at all.
	const shortestRow = int64(len("a\t1\n"))
	for i, part := range parts {
		nodes := numbering.FirstOfPart(i+1, len(parts), r.nodes) - numbering.FirstOfPart(i, len(parts), r.nodes)
		if part.Size < shortestRow*int64(nodes) {
			return store.Place{}, c.Reject(fmt.Errorf("%s is too short for the rows of %d nodes", c.Store().Locate(part.Path), nodes))
		}
	}
	return store.Place{Store: c.Store(), Path: c.Path(rows.Data)}, err
}

// lazyWalk begins another walk only for a name that it does not know.
type lazyWalk struct {
	known map[int32]result.Name
	open  result.Names
	walk  result.NameWalk
}

func (w *lazyWalk) At(node int32) (result.Name, error) {
	if name, ok := w.known[node]; ok {
		return name, nil
	}
	if w.walk == nil {
		walk, err := w.open()
		if err != nil {
			return result.Name{}, err
		}
		w.walk = walk
	}
	return w.walk.At(node)
}

func (w *lazyWalk) Close() error {
	if w.walk == nil {
		return nil
	}
	return w.walk.Close()
}
