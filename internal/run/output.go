package run

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"

	"github.com/coterie-graph/coterie/internal/base/parallel"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/output/export"
	"github.com/coterie-graph/coterie/internal/output/result"
	"github.com/coterie-graph/coterie/internal/output/runfile"
	"github.com/coterie-graph/coterie/internal/store"
)

// Output says what to write of a result. Paths may be in HDFS.
type Output struct {
	Table  io.Writer // gets the table of nodes and communities
	Folder string
	Export []string
	Report string
	Labels bool
	Force  bool
}

// targets is an Output whose paths are resolved and free.
type targets struct {
	folder  *store.Folder
	exports []ExportFile
	report  *store.Place
}

// folderFiles are those that mark a folder as an earlier result.
var folderFiles = []string{result.CommunitiesFile, result.SummaryFile, runfile.Name}

// Check reports, before any work is done, why the Output could not be written.
func (o Output) Check(ctx context.Context) error {
	var places Places
	defer places.Close()
	_, err := o.resolve(ctx, &places)
	return err
}

// CheckForMeasures refuses what cannot be written of a result without communities.
func (o Output) CheckForMeasures() error {
	if o.Report != "" {
		return usage.Errorf("`Report` draws communities, and this method finds none; leave it out")
	}
	for _, file := range o.Export {
		if err := export.CheckForMeasures(file); err != nil {
			return err
		}
	}
	return nil
}

func (o Output) resolve(ctx context.Context, places *Places) (t targets, err error) {
	if o.Folder != "" {
		t.folder, err = places.Folder(ctx, o.Folder, o.Force, folderFiles...)
		if err != nil {
			return t, err
		}
	}
	if err := o.spare(folderFiles...); err != nil {
		return t, err
	}
	for _, name := range o.Export {
		file, err := places.ExportFile(ctx, name, "", o.Force)
		if err != nil {
			return t, err
		}
		t.exports = append(t.exports, file)
	}
	t.report, err = o.reportFile(ctx, places)
	return t, err
}

// spare refuses an export that would replace one of these files of the result folder.
func (o Output) spare(files ...string) error {
	for _, name := range o.Export {
		folder, base := path.Split(name)
		if o.Folder != "" && path.Clean(folder) == path.Clean(o.Folder) && slices.Contains(files, base) {
			return usage.Errorf("`Export` %s is a file of the result folder; choose another name", name)
		}
	}
	return nil
}

// Folder resolves an output folder, and checks that it can take the named files.
func (p *Places) Folder(ctx context.Context, name string, force bool, files ...string) (*store.Folder, error) {
	target, err := p.Find(ctx, name)
	if err != nil {
		return nil, err
	}
	folder := &store.Folder{Place: target, Force: force}
	return folder, folder.Check(files...)
}

// Write writes the result. If that fails after jobs, Close keeps their work, so that the run can be resumed.
func (r *Run) Write(ctx context.Context, o Output) error {
	err := r.write(parallel.WithThreads(ctx, r.Engine.Threads), o)
	if err != nil {
		r.failure = errors.New(err.Error()) // no mistake of usage, for which the chain would delete its work
	}
	r.Log.Finish()
	return err
}

func (r *Run) write(ctx context.Context, o Output) error {
	var places Places
	defer places.Close()
	t, err := o.resolve(ctx, &places)
	if err != nil {
		return err
	}
	if r.Found.Members == nil {
		if err := o.CheckForMeasures(); err != nil {
			return err
		}
	}
	files := r.files(o.Labels)
	for _, file := range files { // only now are the method's own tables known
		if err := o.spare(file.Name); err != nil {
			return err
		}
	}
	if o.Table != nil {
		if err := Stream(o.Table, files[0].Write); err != nil {
			return err
		}
	}
	if t.folder != nil && r.Engine.Parts {
		files[0], err = r.inParts(ctx, files[0], o.Labels)
		if err != nil {
			return err
		}
	}
	if t.folder != nil {
		if err := r.writeFolder(*t.folder, files); err != nil {
			return err
		}
	}
	for _, file := range t.exports {
		if err := file.Write(ctx, export.OfResult(r.Found, r.network, o.Labels)); err != nil {
			return fmt.Errorf("the result is whole, but an export is missing: %w", err)
		}
		r.Log.Notef("Wrote %s.", file.Place)
	}
	return r.writeReport(ctx, o, &places)
}

// Stream writes through a buffer, and fails if not all of it arrives.
func Stream(out io.Writer, write func(w *bufio.Writer) error) error {
	const bufferBytes = 1 << 18 // so that a large result takes few system calls
	buffered := bufio.NewWriterSize(out, bufferBytes)
	if err := write(buffered); err != nil {
		return err
	}
	if err := buffered.Flush(); err != nil {
		return fmt.Errorf("the result is incomplete: %w", err)
	}
	return nil
}
