package run

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/output/export"
	"github.com/coterie-graph/coterie/internal/store"
)

// ExportFile is a file to be written for another tool.
type ExportFile struct {
	store.Place
	Format export.Format
}

// ExportFile resolves a file to be exported, and checks that it is free. An empty format is taken from the name.
func (p *Places) ExportFile(ctx context.Context, name string, format export.Format, force bool) (file ExportFile, err error) {
	file.Format = format
	if format == "" {
		file.Format, err = export.FormatOf(name)
		if err != nil {
			return file, err
		}
	}
	file.Place, err = p.freeFile(ctx, name, "exists", func(store.Place) bool { return force })
	return file, err
}

// freeFile resolves a file to be written. taken describes, for the error, one that may not be replaced.
func (p *Places) freeFile(ctx context.Context, name, taken string, mayReplace func(store.Place) bool) (store.Place, error) {
	file, err := p.Find(ctx, name)
	if err != nil {
		return file, err
	}
	switch info, err := file.Store.Stat(file.Path); {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return file, usage.Errorf("%w; name another file to write", err)
	case !info.Mode().IsRegular():
		return file, usage.About(name, "is not a plain file; name another to write")
	case info.Size() > 0 && !mayReplace(file):
		return file, usage.About(name, "%s; name another file, or pass `Force` to replace it", taken)
	}
	return file, store.Vet(file.Folder())
}

// Write writes the file, which appears only once it is whole.
func (f ExportFile) Write(ctx context.Context, document export.Document) error {
	err := store.WriteWhole(f.Store, f.Path, func(w *bufio.Writer) error {
		if err := f.Format.Write(w, document); err != nil {
			return err
		}
		return ctx.Err()
	})
	if err != nil {
		return fmt.Errorf("writing %s: %w", f.Place, err)
	}
	return nil
}
