package textfile

import (
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path"
	"strings"
	"sync"

	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/input/table"
)

// openingSize is enough of a file to tell what it is.
const openingSize = 512

// Opening returns the first bytes, decompressed but not decoded, of the first file that has
// any. It must be called before anything is read.
func (r *Reader) Opening() ([]byte, error) {
	for {
		if err := r.openNext(); errors.Is(err, io.EOF) {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		opening, err := r.part.plain.Peek(openingSize)
		if err != nil && (!errors.Is(err, io.EOF) || r.part.stored.failure != nil) {
			return nil, r.part.explain(err, 1)
		}
		if len(opening) > 0 {
			return opening, nil
		}
		r.Close()
	}
}

// Stored is a file that is not text. It is a table.File.
type Stored struct {
	Name    string
	Opening []byte
	// Keys and Values come from the key=value folders that the file lies in. A null is empty.
	Keys, Values []string
	part         *part
}

// NextStored hands over the next file that is not empty, or returns io.EOF. The caller closes it.
func (r *Reader) NextStored() (*Stored, error) {
	opening, err := r.Opening()
	if err != nil {
		return nil, err
	}
	if opening == nil {
		return nil, io.EOF
	}
	s := &Stored{Name: r.part.name, Opening: opening, part: r.part}
	for folder := range strings.SplitSeq(path.Dir(strings.TrimPrefix(path.Clean(r.part.path), path.Clean(r.root))), "/") {
		if key, value, ok := strings.Cut(folder, "="); ok {
			if plain, err := url.PathUnescape(value); err == nil {
				value = plain
			}
			s.Keys, s.Values = append(s.Keys, key), append(s.Values, strings.TrimPrefix(value, "__HIVE_DEFAULT_PARTITION__"))
		}
	}
	r.part = nil
	return s, nil
}

// Read implements table.File.
func (s *Stored) Read(buffer []byte) (int, error) { return s.part.plain.Read(buffer) }

// Peek implements table.File.
func (s *Stored) Peek(n int) ([]byte, error) { return s.part.plain.Peek(n) }

// Random implements table.File. A pipe or a compressed file is first copied to a temporary one.
func (s *Stored) Random() (*io.SectionReader, error) {
	p := s.part
	seeker, canSeek := p.file.(io.ReadSeeker)
	if canSeek {
		_, err := seeker.Seek(0, io.SeekCurrent)
		canSeek = err == nil
	}
	if !canSeek || p.compressed {
		return s.spool()
	}
	if p.copied {
		if _, err := io.Copy(io.Discard, p.plain); err != nil {
			return nil, err
		}
	}
	size, err := seeker.Seek(0, io.SeekEnd)
	return io.NewSectionReader(&sharedFile{file: seeker, watch: p.stored}, 0, size), p.stored.watch(err)
}

func (s *Stored) spool() (*io.SectionReader, error) {
	p := s.part
	file, err := os.CreateTemp("", "coterie-input-")
	if err != nil {
		return nil, p.stored.watch(err)
	}
	p.closers = append(p.closers, func() { _, _ = file.Close(), os.Remove(file.Name()) }) // nothing in it is needed any more
	var size int64
	for {
		n, err := io.CopyN(file, p.plain, 1<<20)
		size += n
		if _, onDisk := errors.AsType[*os.PathError](err); onDisk {
			return nil, p.stored.watch(err)
		}
		switch {
		case errors.Is(err, io.EOF):
			return io.NewSectionReader(file, 0, size), nil
		case err != nil:
			return nil, table.Damagedf("%v", err)
		}
		if err := table.CheckUnpacked(size, p.stored.bytes); err != nil {
			return nil, err
		}
	}
}

// Explain tells a failing disk or network from a file that the user can mend.
func (s *Stored) Explain(err error) error {
	if failure := s.part.stored.watch(nil); failure != nil {
		return fmt.Errorf("reading %s: %w", s.Name, failure)
	}
	return usage.At(s.Name, 0, "%w", err)
}

// Close releases the file.
func (s *Stored) Close() { s.part.close() }

// sharedFile lets several goroutines read a file that has one position.
type sharedFile struct {
	turn  sync.Mutex
	file  io.ReadSeeker
	watch *watchedReader
}

func (f *sharedFile) ReadAt(buffer []byte, offset int64) (int, error) {
	if local, ok := f.file.(*os.File); ok {
		n, err := local.ReadAt(buffer, offset)
		return n, f.failure(err)
	}
	f.turn.Lock()
	defer f.turn.Unlock()
	if _, err := f.file.Seek(offset, io.SeekStart); err != nil {
		return 0, f.failure(err)
	}
	n, err := io.ReadFull(f.file, buffer)
	return n, f.failure(err)
}

func (f *sharedFile) failure(err error) error {
	if err == nil || errors.Is(err, io.EOF) {
		return err
	}
	return f.watch.watch(err)
}
