package generate

import (
	"bufio"
	"context"
	"encoding/json"
	"strconv"

	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/store"
	wordnet "github.com/coterie-graph/coterie/wordnet-data"
)

const (
	formatVersion = 1

	edgesFile     = "edges.tsv"
	truthFile     = "truth.tsv"
	interestsFile = "interests.tsv"
	manifestFile  = "generated.json"
)

// FileNames lists what a generated folder may hold.
func FileNames() []string { return []string{edgesFile, truthFile, interestsFile, manifestFile} }

// manifest says how a folder was made, and what came out.
type manifest struct {
	FormatVersion int      `json:"format_version"`
	Options       Options  `json:"options"`
	Communities   int      `json:"communities"`
	Measured      Measured `json:"measured"`
	Branches      []Branch `json:"branches,omitempty"` // the first is that of community 1
}

// Make plans a network, with interests if asked, and writes it.
func Make(ctx context.Context, options Options, interests bool, folder store.Folder, log *progress.Log) (_ *Plan, m Measured, err error) {
	log.Stage("planting communities")
	var branches []Branch
	if interests {
		options = options.EqualSizes()
		branches, err = Branches(wordnet.Load(), options.Communities)
		if err != nil {
			return nil, m, err
		}
	}
	// Planning leaves nothing behind, so it is abandoned when ctx ends, and its loops need not watch that.
	var plan *Plan
	done := make(chan error, 1)
	go func() {
		var err error
		plan, err = New(options)
		done <- err
	}()
	select {
	case err = <-done:
	case <-ctx.Done():
		err = ctx.Err()
	}
	if err != nil {
		return nil, m, err
	}
	log.Stage("drawing links")
	m, err = plan.Write(ctx, folder, branches)
	return plan, m, err
}

// Write draws the network into a folder, which appears only when whole. With no branches
// there are no interests. Nodes are numbered from 0 and communities from 1, and the files
// have no header, so that other tools read them as they are.
func (p *Plan) Write(ctx context.Context, folder store.Folder, branches []Branch) (Measured, error) {
	m := manifest{FormatVersion: formatVersion, Options: p.Options, Communities: len(p.Sizes), Branches: branches}
	files := []store.File{
		{Name: edgesFile, Write: func(w *bufio.Writer) (err error) {
			m.Measured, err = p.writeEdges(ctx, w)
			return err
		}},
		{Name: truthFile, Write: p.writeTruth},
	}
	if branches != nil {
		files = append(files, store.File{Name: interestsFile, Write: func(w *bufio.Writer) error { return p.writeInterests(w, branches) }})
	}
	files = append(files, store.File{Name: manifestFile, Write: func(w *bufio.Writer) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(m)
	}})
	err := folder.Write(files, interestsFile)
	return m.Measured, err
}

func (p *Plan) writeEdges(ctx context.Context, w *bufio.Writer) (Measured, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	measured, _ := p.Links(ctx, func(from, to int32) { // its only error is that ctx ended
		if err := writePair(w, from, to); err != nil {
			stop(err)
		}
	})
	return measured, context.Cause(ctx)
}

func (p *Plan) writeTruth(w *bufio.Writer) error {
	for v := range int32(p.Options.Nodes) {
		for _, community := range p.Truth.Of(v) {
			if err := writePair(w, v, community+1); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *Plan) writeInterests(w *bufio.Writer, branches []Branch) error {
	return p.Interests(branches, func(node int32, words []string) error {
		line, separator := strconv.AppendInt(w.AvailableBuffer(), int64(node), 10), byte('\t')
		for _, word := range words {
			line, separator = append(append(line, separator), word...), '|'
		}
		_, err := w.Write(append(line, '\n'))
		return err
	})
}

func writePair(w *bufio.Writer, a, b int32) error {
	line := append(strconv.AppendInt(w.AvailableBuffer(), int64(a), 10), '\t')
	_, err := w.Write(append(strconv.AppendInt(line, int64(b), 10), '\n'))
	return err
}
