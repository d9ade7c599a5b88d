// Package ingest starts and ends every distributed run: it turns the user's input into
// numbered node records, and reads a method's last job back as a result.
package ingest

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/input/graphfile"
	"github.com/coterie-graph/coterie/internal/mr/chain"
	"github.com/coterie-graph/coterie/internal/mr/job"
	"github.com/coterie-graph/coterie/internal/mr/numbering"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/store"
)

// Graph is a graph in a chain's work folder.
type Graph struct {
	graph.Kind
	Data       chain.Data // record.Node records; they name the result's nodes, so never drop them
	Nodes      int
	Edges      int64
	Hub        int32 // the first node of highest degree
	HubDegree  int
	Starts     []string // the starting communities that the input names, ascending
	Interested graph.Interested
	// Earlier is empty unless the run starts from an earlier result. Then it has a record
	// "node  communities" for each node that had any, ascending, as graph.Earlier gives them.
	Earlier      chain.Data
	EarlierCount int

	results map[chain.Data]job.Program // what Result was given, through any copy of the Graph
}

// Staged is an input that has been checked and copied to the work folder.
type Staged struct {
	Report   graphfile.Report
	directed bool
	data     []chain.Data
	sample   numbering.Sample

	// These are set if tasks read the edges.
	divided    *graphfile.Divided
	folder     chain.Data
	interested bool // the input has a file of interests
}

// Stage is Copy and then Read.
func Stage(ctx context.Context, c *chain.Chain, input graphfile.Input) (Staged, error) {
	s, err := Copy(ctx, c, input)
	if err != nil {
		return s, err
	}
	return s.Read(ctx, c)
}

// Copy streams into the work folder an input that tasks cannot read themselves. Both
// ways use the local engine's reader, so that every engine accepts and refuses the same files.
func Copy(ctx context.Context, c *chain.Chain, input graphfile.Input) (Staged, error) {
	input.Options.Checksum = true
	s := &Staged{directed: input.Options.Directed, interested: input.Interests != nil}
	stage := c.StageInput
	if input.Given == nil && isStream(input.Graph) || input.Interests != nil && isStream(*input.Interests) {
		stage = c.StageStream
	} else {
		s.divided, s.folder = divide(ctx, c, input)
	}
	data, err := stage(func(w *bufio.Writer) (string, error) {
		if s.divided != nil {
			return listing(ctx, s.divided, input.Interests)
		}
		sink := numbering.NewStager(w, numbering.SampleSize, false)
		report, err := graphfile.Scan(ctx, input, sink)
		s.Report, s.sample = report, sink.Sample
		return report.Checksum, err
	})
	s.data = []chain.Data{data}
	return *s, err
}

// isStream reports whether a place can be read only once.
func isStream(place store.Place) bool {
	if place.Path == "-" {
		return true
	}
	info, err := place.Store.Stat(place.Path)
	return err == nil && !info.IsDir() && !info.Mode().IsRegular()
}

// Read has tasks read what Copy left to them, and so completes the Report.
func (s Staged) Read(ctx context.Context, c *chain.Chain) (Staged, error) {
	if s.divided != nil {
		if err := s.readParts(ctx, c); err != nil {
			return s, err
		}
	}
	c.Tasks = c.Sized(int64(s.Report.EdgeLines))
	return s, nil
}

// Build runs the two jobs that make node records (see package numbering).
func (s Staged) Build(ctx context.Context, c *chain.Chain) (Graph, error) {
	kind := graph.Kind{Directed: s.directed, Weighted: s.Report.Weighted}
	directed := "--directed=" + strconv.FormatBool(kind.Directed)
	mapper := job.Run("graph-nodes-mapper", directed, "--bounds="+numbering.BoundsSide, "--reducers="+strconv.Itoa(c.Reducers))
	if s.divided != nil {
		mapper.Args = append(mapper.Args, "--marked")
	}
	placed, err := c.Run(ctx, chain.Step{
		Name: "graph-nodes", Inputs: s.data, KeyFields: 2, Mapper: mapper,
		Reducer: job.Run("graph-nodes-reducer", directed), Checking: []string{"--count"},
		Sides: []chain.Side{{Name: numbering.BoundsSide, Bytes: record.Build(func(w *record.Writer) {
			for _, id := range numbering.Bounds(s.sample.IDs, c.Reducers) {
				w.Tag(numbering.Declared).Text(id).End()
			}
		})}},
	})
	if err != nil {
		return Graph{}, err
	}
	firsts, nodes, err := firstNumbers(placed.Summary, c.Reducers)
	if err := cmp.Or(err, s.checkMentions(placed.Summary, nodes)); err != nil {
		return Graph{}, c.Reject(err)
	}
	if err := c.Drop(s.data...); err != nil {
		return Graph{}, err
	}
	built, err := c.Run(ctx, chain.Step{
		Name: "graph-links", Inputs: []chain.Data{placed.Data},
		Reducer: job.Run("graph-links-reducer", "--firsts="+numbering.FirstsSide, "--weighted="+strconv.FormatBool(kind.Weighted)),
		Sides:   []chain.Side{{Name: numbering.FirstsSide, Bytes: firsts}},
	})
	if err != nil {
		return Graph{}, err
	}
	g, err := describe(built, kind)
	if err := cmp.Or(err, s.checkCounts(g, nodes)); err != nil {
		return g, c.Reject(err)
	}
	return g, c.Drop(placed.Data)
}

// checkMentions holds the first job to the count of the input. One from a work folder of format 1 gave none.
func (s Staged) checkMentions(summary record.Summary, nodes int64) error {
	mentions, err := summary.Total(numbering.Mentions)
	if err == nil && mentions != s.sample.Mentions && (mentions > 0 || nodes == 0) {
		err = fmt.Errorf("the input mentions ids %d times, but the job that numbers them accounts for %d", s.sample.Mentions, mentions)
	}
	return err
}

func (s Staged) checkCounts(g Graph, nodes int64) error {
	if lines := int64(s.Report.EdgeLines); int64(g.Nodes) != nodes || g.Edges > lines || g.Edges == 0 && lines > 0 {
		return fmt.Errorf("the input has %d nodes and %d lines of edges, but the node records have %d nodes and %d edges", nodes, lines, g.Nodes, g.Edges)
	}
	return nil
}

// firstNumbers returns the side file that says where each range's numbers begin, and the count of all.
func firstNumbers(summary record.Summary, ranges int) (side []byte, nodes int64, err error) {
	sizes := make([]int64, ranges)
	err = summary.Each(numbering.RangeSize, func(r *record.Reader) { sizes[int(r.Node())%ranges] = r.Int() })
	var first int64
	side = record.Build(func(w *record.Writer) {
		for _, size := range sizes {
			w.Int(first).End()
			first += size
		}
	})
	if first > math.MaxInt32 {
		return nil, 0, usage.Errorf("the graph has %d nodes, and at most %d can be numbered", first, math.MaxInt32)
	}
	return side, first, err
}

func describe(built chain.Output, kind graph.Kind) (Graph, error) {
	g := Graph{Kind: kind, Data: built.Data, HubDegree: -1, results: map[chain.Data]job.Program{}}
	err := errors.Join(
		built.Summary.Each(numbering.Nodes, func(r *record.Reader) { g.Nodes += int(r.Int()) }),
		built.Summary.Each(numbering.Links, func(r *record.Reader) { g.Edges += r.Int() }),
		built.Summary.Each(numbering.Starts, func(r *record.Reader) { g.Starts = append(g.Starts, string(r.Text())) }),
		built.Summary.Each(numbering.Interested, func(r *record.Reader) {
			g.Interested.Nodes += int(r.Int())
			g.Interested.Friendless += int(r.Int())
		}),
		built.Summary.Each(numbering.MaxDegree, func(r *record.Reader) {
			node, degree := r.Node(), int(r.Int())
			if degree > g.HubDegree || degree == g.HubDegree && node < g.Hub {
				g.Hub, g.HubDegree = node, degree
			}
		}))
	slices.Sort(g.Starts)
	g.Starts = slices.Compact(g.Starts)
	if !kind.Directed {
		g.Edges /= 2
	}
	return g, err
}
