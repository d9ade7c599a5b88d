package run

import (
	"archive/tar"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/klauspost/compress/zstd"

	"github.com/coterie-graph/coterie/internal/mr/job"
)

// A wheel has the stage programs in one pack beside coterie, named by its checksum. They are so
// alike that this takes a third of the room that the wheel's own zip would.
const packPrefix, packSuffix = "coterie-stages-", ".tar.zst"

// withStages returns the options with the stage programs found: in the folder named, or else beside this
// program, or else beside the coterie on the PATH, since a program that uses the library has none.
func (c Cluster) withStages() (Cluster, error) {
	if c.StageDir != "" {
		return c, nil
	}
	for _, folder := range []string{folderOf(os.Executable()), folderOf(exec.LookPath("coterie"))} {
		if folder == "" {
			continue
		}
		c.installed = folder
		// Where both pip and make have installed, the later one wrote coterie.
		pack, loose := packIn(folder), filepath.Join(folder, job.Identity.Name)
		if pack != "" && !written(loose).After(written(pack)) {
			var err error
			c.installed, err = unpacked(pack)
			return c, err
		}
		if exists(loose) {
			break
		}
	}
	return c, nil
}

// stages returns the folder of the stage programs, after withStages.
func (c Cluster) stages(forCluster bool) job.StageDir {
	if c.StageDir != "" {
		return job.StageDir(c.StageDir)
	}
	// A cluster cannot run a Mac's binaries, so what is built for macOS has Linux ones too.
	if linux := filepath.Join(c.installed, "linux-amd64"); forCluster && exists(linux) {
		return job.StageDir(linux)
	}
	return job.StageDir(c.installed)
}

// written returns the zero time for a file that is missing.
func written(file string) time.Time {
	info, err := os.Stat(file)
	if err != nil {
		return time.Time{}
	}
	return info.ModTime()
}

// packIn returns the pack that was installed with the coterie in a folder, or "".
func packIn(folder string) string {
	entries, _ := os.ReadDir(folder) // the search for a stage will say if it is unreadable
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), packPrefix) && strings.HasSuffix(entry.Name(), packSuffix) {
			return filepath.Join(folder, entry.Name())
		}
	}
	return ""
}

// unpacked returns the folder in the user's cache that holds a pack's programs, and fills it the first time.
func unpacked(pack string) (string, error) {
	cache, err := os.UserCacheDir()
	folder := filepath.Join(cache, "coterie", strings.TrimSuffix(filepath.Base(pack), packSuffix))
	if err == nil && !exists(folder) {
		err = unpackAside(pack, folder)
	}
	if err != nil {
		return "", fmt.Errorf("the stage programs could not be unpacked into your cache folder: %w; or unpack %s yourself and name its folder with `StageDir`", err, pack)
	}
	return folder, nil
}

// unpackAside makes the folder appear whole. Of several runs that do so at once, the first wins.
func unpackAside(pack, folder string) (err error) {
	if err := os.MkdirAll(filepath.Dir(folder), 0o777); err != nil {
		return err
	}
	aside, err := os.MkdirTemp(filepath.Dir(folder), ".partial-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(aside)) }()
	if err := unpack(pack, aside); err != nil {
		return err
	}
	if err := os.Rename(aside, folder); err != nil && !exists(folder) {
		return err
	}
	return nil
}

func unpack(pack, folder string) (err error) {
	file, err := os.Open(pack)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	stream, err := zstd.NewReader(file)
	if err != nil {
		return err
	}
	defer stream.Close()
	archive := tar.NewReader(stream)
	for {
		header, err := archive.Next()
		switch {
		case errors.Is(err, io.EOF):
			_, err = io.Copy(io.Discard, stream) // its checksum comes last
			return err
		case err != nil:
			return err
		case header.Typeflag != tar.TypeReg || !filepath.IsLocal(header.Name):
			return fmt.Errorf("%q in the pack is no program", header.Name)
		}
		if err := writeProgram(filepath.Join(folder, header.Name), archive); err != nil {
			return err
		}
	}
}

func writeProgram(name string, contents io.Reader) error {
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o777)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, contents)
	return errors.Join(err, file.Close())
}

// folderOf returns the folder that a program really lies in, or "" if it was not found.
func folderOf(program string, err error) string {
	if err == nil {
		program, err = filepath.EvalSymlinks(program)
	}
	if err != nil {
		return ""
	}
	return filepath.Dir(program)
}

func exists(file string) bool {
	_, err := os.Stat(file)
	return err == nil
}
