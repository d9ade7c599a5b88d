package graphfile

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/input/textfile"
	"github.com/coterie-graph/coterie/internal/store"
)

// PartReport tells what was read of one part of a Division.
type PartReport struct {
	Index        int          `json:"index"`
	Bytes        int64        `json:"bytes"`
	Checksum     string       `json:"sha256"`
	Counts       []int        `json:"counts"`
	Stated       [3]bool      `json:"stated"`
	DeclaredLine int          `json:"declared_line,omitempty"`
	Remarks      []partRemark `json:"remarks,omitempty"`
	EncodingNote string       `json:"encoding_note,omitempty"`
	Fault        *partMistake `json:"fault,omitempty"` // what the user must mend; reading stopped there
}

type partRemark struct {
	Remark remark `json:"remark"`
	Line   int    `json:"line"`
	Value  string `json:"value"`
	Count  int    `json:"count"`
}

type partMistake struct {
	File string `json:"file"`
	Line int    `json:"line"`
	Text []byte `json:"text"`
}

// lane returns an intake that has seen what the part's did.
func (p PartReport) lane(file string, options *Options) *intake {
	at := func(line int) position { return position{file, p.Index + 1, line} }
	in := &intake{options: options, seen: map[remark]*sighting{}}
	for i, count := range in.counts()[:len(p.Counts)] {
		*count = p.Counts[i]
	}
	in.stated, in.declaredAt = p.Stated, at(p.DeclaredLine)
	for _, r := range p.Remarks {
		in.seen[r.Remark] = &sighting{at(r.Line), r.Value, r.Count}
	}
	return in
}

// joinLanes returns the one lane that Scan would have had.
func (s *source) joinLanes() *intake {
	joined := &intake{options: s.options, tally: s.tally(), seen: map[remark]*sighting{}}
	for r, first := range s.sightings() {
		joined.seen[r] = &first
	}
	return joined
}

// PartReader reads parts of a Division.
type PartReader struct {
	Division
	layout  *edgeLayout
	quoted  byte
	indexes map[string]int
}

// NewPartReader repeats the guess at the layout.
func NewPartReader(ctx context.Context, d Division) (*PartReader, error) {
	if d.FormatVersion != DivisionVersion {
		return nil, fmt.Errorf("the description of the input has format version %d, which this program does not know", d.FormatVersion)
	}
	r := &PartReader{Division: d, indexes: map[string]int{}}
	for i, part := range d.Parts {
		r.indexes[string(part.Base)] = i
	}
	// The mark makes sure that the text is not taken for anything but UTF-8.
	opening := store.Memory{"opening": slices.Concat([]byte("\uFEFF"), d.Opening)}
	text, err := textfile.Open(ctx, store.Place{Store: opening, Path: "opening"}, textfile.Options{})
	if err != nil {
		return nil, err
	}
	defer text.Close()
	if _, _, err := text.PeekLines(len(d.Opening)); err != nil {
		return nil, err
	}
	s := oneLane("opening", text, &r.Options, nil)
	s.sampled = newSample(d.Opening, false, s.options)
	s.isText = true
	g, err := s.grid(s.edgeSplitter)
	if err != nil {
		return nil, err
	}
	r.layout, err = guessEdgeLayout(g)
	r.quoted = s.quoted
	return r, err
}

// Read gives sink the rows of a part, from its bytes as they are stored.
func (r *PartReader) Read(ctx context.Context, base string, stored io.Reader, sink Sink) (PartReport, error) {
	index, known := r.indexes[base]
	if !known {
		return PartReport{}, fmt.Errorf("the file %q has appeared among the parts since they were listed", base)
	}
	sum, size := sha256.New(), new(countingWriter)
	stored = io.TeeReader(stored, io.MultiWriter(sum, size))
	name := r.Parts[index].Shown
	place := store.Place{Store: oneStream{store.Memory{name: nil}, stored}, Path: name}
	text, err := textfile.Open(ctx, place, textfile.Options{Encoding: r.Options.Encoding})
	if err != nil {
		return PartReport{}, err
	}
	defer text.Close()
	s := oneLane(name, text, &r.Options, sink)
	report := PartReport{Index: index}
	err = r.readRows(s, index)
	if mistake, ok := errors.AsType[*usage.Error](err); ok {
		report.Fault = &partMistake{mistake.File, mistake.Line, []byte(err.Error())}
	} else if err != nil {
		return report, err
	}
	if _, err := io.Copy(io.Discard, stored); err != nil {
		return report, err
	}
	report.Bytes, report.Checksum = int64(*size), hex.EncodeToString(sum.Sum(nil))
	report.describe(s)
	return report, nil
}

func (r *PartReader) readRows(s *source, index int) error {
	if index <= r.FirstPart {
		above, _, err := s.text.PeekLines(len(r.Opening) + 1)
		if err != nil {
			return err
		}
		if index < r.FirstPart {
			s.text.Skip(bytes.Count(above, []byte("\n")))
		} else {
			s.text.Skip(r.FirstLine - 1)
		}
	}
	s.quoted = r.quoted
	return s.eachBlock(s.lanes, func(in *intake) blockParser { return r.layout.parser(in).block })
}

func (p *PartReport) describe(s *source) {
	in := s.lanes[0]
	for _, count := range in.counts() {
		p.Counts = append(p.Counts, *count)
	}
	p.Stated, p.DeclaredLine = in.stated, in.declaredAt.line
	for r, seen := range in.seen {
		p.Remarks = append(p.Remarks, partRemark{r, seen.at.line, seen.value, seen.count})
	}
	slices.SortFunc(p.Remarks, func(a, b partRemark) int { return cmp.Compare(a.Remark, b.Remark) })
	if notes := s.text.Notes(); len(notes) > 0 {
		p.EncodingNote = notes[0]
	}
}

// oneStream is a Store of one file, which can be read once from its start.
type oneStream struct {
	store.Memory
	io.Reader
}

func (s oneStream) Open(string) (io.ReadSeekCloser, error) { return s, nil }
func (oneStream) Seek(int64, int) (int64, error)           { return 0, errors.ErrUnsupported }
func (oneStream) Close() error                             { return nil }

type countingWriter int64

func (n *countingWriter) Write(data []byte) (int, error) {
	*n += countingWriter(len(data))
	return len(data), nil
}
