package graphfile

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"

	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/input/table"
	"github.com/coterie-graph/coterie/internal/input/textfile"
	"github.com/coterie-graph/coterie/internal/store"
)

// Division is what it takes to read one part of a folder of edge lists by itself, just as
// Scan would read it after those before.
type Division struct {
	FormatVersion int     `json:"format_version"`
	Options       Options `json:"options"`
	// Opening is the text that the layout was guessed from. Each reader repeats the guess.
	Opening []byte     `json:"opening"`
	Parts   []PartName `json:"parts"`
	// The rows begin in this part and line, after any title and header.
	FirstPart int `json:"first_part"`
	FirstLine int `json:"first_line"`
}

// DivisionVersion is that of a Division's JSON, and of a PartReport's.
const DivisionVersion = 1

// PartName is a file's name in its folder, and in messages.
type PartName struct {
	Base  []byte `json:"base"`
	Shown string `json:"shown"`
}

// Divided is an input whose graph is read part by part, elsewhere.
type Divided struct {
	Division
	Files []fs.FileInfo // in the order of Parts

	input     Input
	opening   *source // what its first lane saw stands above the rows
	declared  int     // the edges in KONECT's header
	checksums []byte  // a line for each part
}

// Divide reads the opening of a graph that is a folder of edge-list parts. It returns nil for any
// other input, for one that is all opening, and at any error, which Scan will then report.
func Divide(ctx context.Context, input Input) *Divided {
	if input.Given != nil || input.Graph.Path == "-" || input.Options.check() != nil {
		return nil
	}
	d := &Divided{input: input, Division: Division{FormatVersion: DivisionVersion, Options: input.Options}}
	if !d.list() {
		return nil
	}
	text, err := textfile.Open(ctx, input.Graph, textfile.Options{Encoding: input.Options.Encoding})
	if err != nil {
		return nil
	}
	d.opening = oneLane(textfile.Name(input.Graph), text, &d.Options, nil)
	defer d.opening.close()
	magic, err := text.Opening()
	if _, binary := table.FormatOf(magic); binary || err != nil || !d.guessLayout() {
		return nil
	}
	return d
}

func oneLane(name string, text *textfile.Reader, options *Options, sink Sink) *source {
	return &source{name: name, text: text, options: options, lanes: []*intake{{sink: sink, options: options, at: position{file: name}}}}
}

func (d *Divided) list() bool {
	folder := d.input.Graph
	entries, err := folder.Store.List(folder.Path)
	d.Files = slices.DeleteFunc(entries, func(e fs.FileInfo) bool { return e.Name()[0] == '_' || e.Name()[0] == '.' })
	for _, file := range d.Files {
		shown := textfile.Name(store.Place{Store: folder.Store, Path: path.Join(folder.Path, file.Name())})
		d.Parts = append(d.Parts, PartName{[]byte(file.Name()), shown})
	}
	return err == nil && !slices.ContainsFunc(d.Files, func(e fs.FileInfo) bool { return !e.Mode().IsRegular() })
}

func (d *Divided) guessLayout() bool {
	s, format := d.opening, d.Options.Format
	var err error
	if format == "" {
		format, err = detectFormat(s)
	}
	if err != nil || format != EdgeList {
		return false
	}
	var whole bool
	d.Opening, whole, err = s.text.PeekLines(sampleSize)
	if err != nil || whole || len(newSample(d.Opening, false, s.options).lines) < 2 {
		return false
	}
	g, err := s.grid(s.edgeSplitter)
	if err != nil || g.text() == nil {
		return false
	}
	layout, err := guessEdgeLayout(g)
	if err != nil {
		return false
	}
	rows, err := s.text.Next(nil)
	d.declared, d.FirstLine = layout.declared, rows.Line
	d.FirstPart = slices.IndexFunc(d.Parts, func(p PartName) bool { return p.Shown == rows.File })
	return err == nil && d.FirstPart >= 0
}

// ScanInterests streams the input's interests, after Conclude, and adds them to its report.
// eachID gives the graph's ids for as long as more are wanted, so that they join as in Scan.
func (d *Divided) ScanInterests(ctx context.Context, report *Report, eachID func(more func(id []byte) bool) error, sink Sink) error {
	nodes := &readRoll{}
	if err := eachID(func(id []byte) bool {
		nodes.add(id)
		return !nodes.full()
	}); err != nil {
		return err
	}
	sum := sha256.New()
	s := d.Options.interestsSource([]*intake{{sink: sink}}, nodes.joiner(nil))
	t, notes, err := s.read(ctx, *d.input.Interests, textfile.Options{Encoding: d.Options.Encoding, Raw: sum}, readInterests)
	report.add(t, notes)
	report.PartsChecksum = fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(slices.Clone(d.checksums), "%x\n", sum.Sum(nil))))
	return err
}

// Conclude returns what Scan would have of the graph, from the reports on all parts.
func (d *Divided) Conclude(parts []PartReport) (Report, error) {
	slices.SortFunc(parts, func(a, b PartReport) int { return a.Index - b.Index })
	if len(parts) != len(d.Parts) {
		return Report{}, fmt.Errorf("the tasks read %d of the %d parts of %s", len(parts), len(d.Parts), d.opening.name)
	}
	s := *d.opening
	s.lanes, s.notes = slices.Clone(s.lanes), slices.Clone(s.notes)
	var encodingNote string
	var checksums []byte
	for i, part := range parts {
		switch {
		case part.Index != i || part.Bytes != d.Files[i].Size():
			return Report{}, fmt.Errorf("%s was not read whole, or changed meanwhile", d.Parts[i].Shown)
		case part.Fault != nil:
			return Report{}, &usage.Error{File: part.Fault.File, Line: part.Fault.Line, Err: errors.New(string(part.Fault.Text))}
		}
		s.lanes, encodingNote = append(s.lanes, part.lane(d.Parts[i].Shown, s.options)), cmp.Or(encodingNote, part.EncodingNote)
		checksums = fmt.Appendln(checksums, part.Checksum)
	}
	s.lanes = []*intake{s.joinLanes()}
	if err := checkEdgeCount(&s, d.declared); err != nil {
		return Report{}, err
	}
	if err := s.checkGraph(); err != nil {
		return Report{}, err
	}
	report := Report{Format: EdgeList}
	if encodingNote != "" {
		report.Notes = []string{encodingNote}
	}
	report.add(s.tally(), slices.Concat(s.notes, s.remarks()))
	d.checksums = checksums
	report.PartsChecksum = fmt.Sprintf("%x", sha256.Sum256(checksums))
	return report, nil
}

// Differs reports whether the checksums show that two readings had different inputs. One by
// tasks cannot be compared with one by Scan or Load.
func (r Report) Differs(other Report) bool {
	if (r.PartsChecksum == "") != (other.PartsChecksum == "") {
		return false
	}
	return r.Checksum != other.Checksum || r.PartsChecksum != other.PartsChecksum
}
