package store

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"

	"github.com/coterie-graph/coterie/internal/base/usage"
)

// File is a file to be written.
type File struct {
	Name  string
	Write func(w *bufio.Writer) error
	// Fill, in place of Write, makes it a folder of part files.
	Fill func(folder Place) error
}

func (f File) create(at Place) error {
	if f.Fill != nil {
		return f.Fill(at)
	}
	return Write(at.Store, at.Path, f.Write)
}

// Folder is an output folder that is either whole or plainly not: the last of its files
// marks it as finished. Files of other names in it are left alone.
type Folder struct {
	Place
	Force bool // replace files of the same names
}

// Check reports, before any work is done, why files of these names could not be written.
func (f Folder) Check(names ...string) error {
	info, err := f.Store.Stat(f.Path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return Vet(f.Place)
	case err != nil:
		return usage.Errorf("cannot write to %s: %w", f.Place, err)
	case !info.IsDir():
		return usage.Errorf("%s is a file; name a folder to write", f.Place)
	}
	for _, name := range slices.Backward(names) {
		switch _, err := f.Store.Stat(path.Join(f.Path, name)); {
		case f.Force || errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return usage.Errorf("cannot write to %s: %w", f.Place, err)
		default:
			return usage.Errorf("%s already holds %s; choose another folder, or pass `Force` to replace it", f.Place, name)
		}
	}
	return Vet(f.Place)
}

// Vetter is a Store that can tell beforehand whether it would take new files.
type Vetter interface {
	// Vet returns why no file could be written, and read back, in an existing folder.
	Vet(folder string) error
}

// Vet reports, before any work is done, why no file could be written in a folder, which need not exist yet.
func Vet(folder Place) error {
	vetter, ok := folder.Store.(Vetter)
	if !ok {
		return nil
	}
	// S3 needs no folder above a new one, and its rights may begin at any prefix.
	_, anywhere := folder.Store.(Copier)
	for nearest := path.Clean(folder.Path); ; nearest = path.Dir(nearest) {
		_, err := folder.Store.Stat(nearest)
		switch {
		case err == nil || anywhere && errors.Is(err, fs.ErrNotExist):
			err = vetter.Vet(nearest)
		case errors.Is(err, fs.ErrNotExist) && nearest == path.Dir(nearest):
			return nil
		case errors.Is(err, fs.ErrNotExist):
			continue
		}
		if err != nil {
			return usage.Errorf("cannot write to %s: %w", folder, err)
		}
		return nil
	}
}

// Write writes the files aside and then moves them in: a new folder at once if the Store can, and
// otherwise one by one, with the marker absent until the end. It deletes the stale files, which an
// earlier run wrote.
func (f Folder) Write(files []File, stale ...string) (err error) {
	var names []string
	for _, file := range files {
		names = append(names, file.Name)
	}
	if err := f.Check(names...); err != nil {
		return err
	}
	_, missing := f.Store.Stat(f.Path)
	_, copier := f.Store.(Copier)
	atOnce := errors.Is(missing, fs.ErrNotExist) && !copier
	aside := Aside(path.Join(f.Path, "new"))
	if atOnce {
		aside = Aside(f.Path)
	}
	defer func() { err = errors.Join(err, f.Store.RemoveAll(aside)) }()
	for _, file := range files {
		if err := file.create(Place{f.Store, path.Join(aside, file.Name)}); err != nil {
			return fmt.Errorf("writing %s: %w", f.Store.Locate(path.Join(f.Path, file.Name)), err)
		}
	}
	if atOnce {
		return f.Store.Rename(aside, f.Path)
	}
	// The marker goes first. The others go too, as a folder of parts cannot replace a file, nor a file it.
	for _, name := range slices.Concat(names[len(names)-1:], stale, names) {
		if err := f.removeFile(name); err != nil {
			return err
		}
	}
	for _, name := range names {
		if err := f.Store.Rename(path.Join(aside, name), path.Join(f.Path, name)); err != nil {
			return err
		}
	}
	return nil
}

// removeFile deletes a plain file, or a table in parts, of the folder itself and nothing else, whatever name says.
func (f Folder) removeFile(name string) error {
	file := path.Join(f.Path, path.Base(name))
	switch info, err := f.Store.Stat(file); {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil || info.IsDir() && (path.Ext(file) != ".tsv" || !holdsOnlyParts(f.Store, file)):
		return err
	}
	return f.Store.RemoveAll(file)
}
