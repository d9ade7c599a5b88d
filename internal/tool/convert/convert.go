// Package convert writes a graph, and perhaps its communities, for another tool.
package convert

import (
	"bufio"
	"cmp"
	"context"
	"io"

	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/input/graphfile"
	"github.com/coterie-graph/coterie/internal/output/export"
	"github.com/coterie-graph/coterie/internal/output/runfile"
	"github.com/coterie-graph/coterie/internal/run"
)

// Conversion is what to read, and where to write it.
type Conversion struct {
	Source      *run.Source
	Communities *run.Grouping // or nil
	File        string        // or "", to write to Stream
	Stream      io.Writer
	Format      export.Format // by default the one that File's name gives, or else tsv
	Force       bool
	Log         *progress.Log
}

// Run converts, and returns what the graph's file held.
func (c Conversion) Run(ctx context.Context) (input runfile.Input, err error) {
	if err := c.Source.CheckStdin(c.Communities); err != nil {
		return input, err
	}
	var places run.Places
	defer places.Close()
	target := run.ExportFile{Format: cmp.Or(c.Format, "tsv")}
	if c.File != "" {
		target, err = places.ExportFile(ctx, c.File, c.Format, c.Force)
		if err != nil {
			return input, err
		}
	}
	if target.Format.NeedsCommunities() && c.Communities == nil {
		return input, usage.Errorf("the format %s holds communities and no edges; give `Communities`, or write graphml, gexf, csv or tsv", target.Format)
	}
	var document export.Document
	err = c.Source.Use(ctx, c.Log, func(network *graph.Network, report graphfile.Report) (err error) {
		input = runfile.Input{Nodes: network.Nodes(), Edges: int64(network.Edges()), Report: report}
		document, err = c.document(ctx, &places, network)
		return err
	})
	switch {
	case err != nil:
		return input, err
	case c.File != "":
		return input, target.Write(ctx, document)
	}
	return input, run.Stream(c.Stream, func(w *bufio.Writer) error { return target.Format.Write(w, document) })
}

func (c Conversion) document(ctx context.Context, places *run.Places, network *graph.Network) (export.Document, error) {
	if c.Communities == nil {
		return export.OfNetwork(network), nil
	}
	file, err := c.Communities.File(ctx, places)
	if err != nil {
		return export.Document{}, err
	}
	document, notes, err := export.OfFile(ctx, network, file, c.Communities.Options(c.Source, "CommunitiesColumn"))
	run.TellNotes(c.Log, notes)
	return document, err
}
