package dfs

import (
	"io"
	"time"

	"github.com/colinmarc/hdfs/v2"
)

// reader gives up on a datanode that falls silent.
type reader struct {
	*hdfs.FileReader
	store *Store
	name  string
}

func (r *reader) Read(data []byte) (n int, err error) {
	if err = r.SetDeadline(time.Now().Add(patience.datanode)); err == nil {
		n, err = r.FileReader.Read(data)
	}
	if err == io.EOF { //nolint:errorlint // the bare value is the end, and a wrapped one a lost datanode
		return n, err
	}
	return n, r.store.failed("read", r.name, err)
}

// writer gives up on a silent datanode too, and on Close waits until the file is whole.
type writer struct {
	file  *hdfs.FileWriter
	store *Store
	name  string
	err   error
}

// Write is never repeated: after a failure between two blocks, the library has lost its place.
func (w *writer) Write(data []byte) (n int, err error) {
	if w.err == nil {
		w.err = w.store.failed("write", w.name, w.timed(func() error {
			n, err = w.file.Write(data)
			return err
		}))
	}
	return n, w.err
}

func (w *writer) Close() error {
	if w.err != nil {
		return w.err
	}
	return w.store.do("close", w.name, func(string) error { return w.timed(w.file.Close) })
}

// timed lifts the deadline afterwards, as it would also end a write that is waiting for input.
func (w *writer) timed(call func() error) error {
	if err := w.file.SetDeadline(time.Now().Add(patience.datanode)); err != nil {
		return err
	}
	if err := call(); err != nil {
		return err
	}
	return w.file.SetDeadline(time.Time{})
}
