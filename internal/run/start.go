package run

import (
	"bufio"
	"context"
	"path"

	"github.com/coterie-graph/coterie/drivers/ingest"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/graph/finding"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/output/lineage"
	"github.com/coterie-graph/coterie/internal/output/runfile"
	"github.com/coterie-graph/coterie/internal/store"
)

// readStart reads the earlier result, if the run has one.
func (r *Run) readStart(ctx context.Context) error {
	if r.Start == nil {
		return nil
	}
	if err := r.Source.CheckStdin(r.Start); err != nil {
		return err
	}
	r.Log.Stage("reading")
	var places Places
	defer places.Close()
	file, err := r.Start.File(ctx, &places)
	if err != nil {
		return err
	}
	earlier, notes, err := lineage.Read(ctx, file, r.Start.Form)
	if err != nil {
		return err
	}
	TellNotes(r.Log, notes)
	earlier.Highest = max(earlier.Highest, r.Start.Highest)
	r.earlier, r.Account.Start = earlier, &runfile.Start{Result: r.Start.Path, Checksum: earlier.Checksum()}
	return nil
}

// joinStart returns the earlier communities of the graph's nodes, or nil.
func (r *Run) joinStart() (*graph.Earlier, error) {
	if r.earlier == nil {
		return nil, nil
	}
	joined, err := r.earlier.Join(r.names, r.Account.Input.Nodes)
	if err == nil && 2*r.earlier.Kept < r.Account.Input.Nodes {
		r.Log.Warnf("%s has only %d of the graph's %d nodes; check that the two use the same ids", r.Start.Path, r.earlier.Kept, r.Account.Input.Nodes)
	}
	return joined, err
}

// stageStart gives the jobs the earlier communities of g's nodes.
func (r *Run) stageStart(g *ingest.Graph) error {
	joined, err := r.joinStart()
	if joined == nil {
		return err
	}
	g.Earlier, g.EarlierCount = r.chain.Scratch("earlier"), joined.Count
	return store.WriteWhole(r.chain.Store(), path.Join(string(g.Earlier), "part-00000"), func(out *bufio.Writer) error {
		w := record.NewWriter(out)
		for v := range int32(g.Nodes) {
			if had := joined.Of(v); len(had) > 0 {
				w.Key(v).Nodes(had).End()
			}
		}
		return w.Flush()
	})
}

// continueNumbers gives the communities that were there before their earlier numbers.
func (r *Run) continueNumbers() (err error) {
	if r.earlier == nil {
		return nil
	}
	r.Update, err = r.earlier.Continue(r.Found)
	if err != nil {
		return err
	}
	r.Account.HighestNumber = r.Update.Highest
	r.Found.Figures = append(r.Found.Figures, finding.Figure{Name: "stayed", Value: r.Update.Stayed})
	r.Found.Notes = append(r.Found.Notes, r.Update.Note())
	return nil
}
