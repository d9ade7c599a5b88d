package chain

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"hash/crc32"
	"io"
	"path"

	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/store"
)

const (
	stagedName = "000-input"
	stagedPart = "part-00000"
)

// StageInput has write fill the chain's first Data and return the input's checksum. On a resumed
// run the checksum must be the earlier one. The data is then discarded, and write is called
// again only if a job turns out to need it.
func (c *Chain) StageInput(write func(*bufio.Writer) (checksum string, err error)) (Data, error) {
	if c.manifest.Checksum == "" {
		return c.StageStream(write)
	}
	d := &dataset{name: stagedName}
	files, err := c.stage(io.Discard, write)
	if err != nil {
		return "", err
	}
	d.files = files
	d.files.Folder = c.manifest.stagedFolder()
	d.remake = func(context.Context) error { return c.stageFile(d, write) }
	return c.register(d), nil
}

// StageStream is StageInput for an input that can be read only once, and so is always copied.
func (c *Chain) StageStream(write func(*bufio.Writer) (checksum string, err error)) (Data, error) {
	d := &dataset{name: stagedName}
	if err := c.stageFile(d, write); err != nil {
		return "", err
	}
	return c.register(d), nil
}

// InputChecksum returns that of the staged input, or "" while no owner of the folder has staged it.
func (c *Chain) InputChecksum() string { return c.manifest.Checksum }

func (c *Chain) register(d *dataset) Data {
	data := Data(path.Join(c.folder, d.files.Folder))
	c.data[data] = d
	return data
}

func (m manifest) stagedFolder() string { return cmp.Or(m.Staged, stagedName) }

// stageFile copies the input into the work folder.
func (c *Chain) stageFile(d *dataset, write func(*bufio.Writer) (string, error)) error {
	before, folder := c.manifest, c.own(stagedName)
	if err := store.Write(c.Store(), path.Join(c.folder, folder, stagedPart), func(w *bufio.Writer) (err error) {
		d.files, err = c.stage(w, write)
		return err
	}); err != nil {
		c.manifest = before
		return err
	}
	d.files.Folder, c.manifest.Staged = folder, folder
	if err := c.writeManifest(); err != nil || before.stagedFolder() == folder {
		return err
	}
	return c.remove(path.Join(c.folder, before.stagedFolder()))
}

// stage reads the input into out, and compares it with what the manifest knows of it.
func (c *Chain) stage(out io.Writer, write func(*bufio.Writer) (string, error)) (inventory, error) {
	var size byteCount
	sum := crc32.NewIEEE()
	w := bufio.NewWriterSize(io.MultiWriter(out, sum, &size), 1<<18)
	checksum, err := write(w)
	if err == nil {
		err = w.Flush()
	}
	if err == nil {
		err = c.noteInput(checksum, fmt.Sprintf("%d-%08x", size, sum.Sum32()))
	}
	return inventory{Parts: []listedPart{{stagedPart, int64(size)}}}, err
}

// noteInput refuses another input than the earlier run's. If the same input now gives other
// records, no earlier job counts.
func (c *Chain) noteInput(checksum, records string) error {
	earlier := c.manifest
	if earlier.Checksum != "" && earlier.Checksum != checksum {
		return usage.Errorf("cannot resume %s: the input changed; restore it, or leave out `Resume`", c.Folder())
	}
	c.manifest.Checksum, c.manifest.Records = checksum, records
	if earlier.Records == "" || earlier.Records == records {
		return nil
	}
	c.Log.Notef("the input is read differently than in the earlier run; redoing the run from the start")
	if err := c.forgetFrom(1); err != nil || earlier.stagedFolder() == c.own(stagedName) {
		return err
	}
	return c.Store().RemoveAll(path.Join(c.folder, earlier.stagedFolder()))
}

type byteCount int64

func (n *byteCount) Write(data []byte) (int, error) {
	*n += byteCount(len(data))
	return len(data), nil
}
