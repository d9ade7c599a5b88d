package graphfile

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
	"sync/atomic"

	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/input/table"
	"github.com/coterie-graph/coterie/internal/input/textfile"
)

// container is the body of a binary table, such as Parquet, or of a folder of them.
type container struct {
	source  *source
	columns []table.Column // of the first file, and then the keys of its folders
	file    *containerFile // the one that gives the next section
	held    []section      // those that were sampled
	order   int
	skipped int
}

// containerFile stays open while the container or any section has a use of it.
type containerFile struct {
	*textfile.Stored
	decoder table.Decoder
	rows    int // in its sections so far
	uses    atomic.Int32
}

func (f *containerFile) release() {
	if f.uses.Add(-1) == 0 {
		f.decoder.Close()
		f.Close()
	}
}

// section is a table.Section with its place in the source.
type section struct {
	table.Section
	file *containerFile
	at   position // of the row before its first
}

// batch is some rows of a section. The vectors of unwanted columns are empty.
type batch struct {
	vectors []table.Vector
	rows    int
}

func (s *source) openContainer() (*grid, error) {
	c := &container{source: s}
	s.container, s.closers = s.stored.Name, append(s.closers, c.close)
	var first []row
	for rows := 0; rows < sampleRows; {
		next, err := c.nextSection()
		if errors.Is(err, io.EOF) {
			return c.grid(first, true), nil
		} else if err != nil {
			return nil, err
		}
		c.held = append(c.held, next)
		// A wide table has as much to show in fewer rows.
		wanted := min(next.Rows, sampleRows-rows, max(maxTitleRows*2, maxBatchCells/max(1, len(c.columns))))
		cells := newCellReader(len(c.columns), nil)
		err = c.read(next, nil, wanted, func(b batch) error {
			for i := range b.rows {
				r := heldRow{cells: cells.row(b, i)}.sampled(rows)
				r.afterBlank = rows > 0 && (len(first) == 0 || first[len(first)-1].index < rows-1)
				rows++
				if len(r.cells) > 0 {
					first = append(first, r)
				}
			}
			return nil
		})
		if err != nil || wanted < next.Rows {
			return c.grid(first, false), err
		}
	}
	return c.grid(first, false), nil
}

func (c *container) grid(first []row, whole bool) *grid {
	var header []string
	kinds := make([]table.Kind, len(c.columns))
	for i, column := range c.columns {
		header, kinds[i] = append(header, column.Name), column.Kind
	}
	if !slices.ContainsFunc(header, func(name string) bool { return name != "" }) {
		header = nil
	}
	return c.source.newGrid(c, header, kinds, first, whole)
}

func (c *container) close() {
	for _, held := range c.held {
		held.file.release()
	}
	if c.file != nil {
		c.file.release()
	}
	c.held, c.file = nil, nil
}

func (c *container) openFile() error {
	s := c.source
	stored, err := s.text.NextStored()
	if err != nil {
		return err
	}
	file := &containerFile{Stored: stored}
	if format, _ := table.FormatOf(stored.Opening); format.Name != s.stored.Name {
		stored.Close()
		return usage.About(stored.Name, "is not %s, as the parts before it are; name a folder that holds only the parts", s.stored.Name)
	}
	err = table.Guard(func() (err error) {
		file.decoder, err = s.stored.Open(stored, table.Options{Sheet: s.sheet, SheetOption: cmp.Or(s.sheetOption, "Sheet"), Note: func(sentence string) { s.note("%s", sentence) }})
		return err
	})
	if err != nil {
		defer stored.Close()
		return stored.Explain(err)
	}
	file.uses.Store(1)
	c.file = file
	if c.columns == nil {
		c.columns = slices.Clone(file.decoder.Columns())
		for _, key := range stored.Keys {
			if !slices.ContainsFunc(c.columns, func(column table.Column) bool { return column.Name == key }) {
				c.columns = append(c.columns, table.Column{Name: key, Kind: table.Text})
			}
		}
	}
	return nil
}

// nextSection returns one whose file the caller must release.
func (c *container) nextSection() (section, error) {
	for {
		if err := c.source.ctx.Err(); err != nil {
			return section{}, err
		}
		if c.file == nil {
			if err := c.openFile(); err != nil {
				return section{}, err
			}
		}
		next := section{file: c.file, at: position{file: c.file.Name, order: c.order + 1, line: c.file.rows}}
		err := table.Guard(func() (err error) {
			next.Section, err = c.file.decoder.Next()
			return err
		})
		switch {
		case errors.Is(err, io.EOF):
			c.file.release()
			c.file = nil
		case err != nil:
			return next, c.file.Explain(err)
		case next.Rows > 0:
			c.order++
			c.file.rows += next.Rows
			c.file.uses.Add(1)
			return next, nil
		}
	}
}

// maxBatchCells keeps a batch in the cache, and a wide one in memory.
const maxBatchCells = 1 << 18

// read gives the first rows of a section to visit. The parts of a folder may order their columns differently.
func (c *container) read(s section, used []int, rows int, visit func(batch) error) error {
	own := s.file.decoder.Columns()
	wanted, places, size := make([]bool, len(own)), map[int]int{}, 4096
	constants := map[int]string{}
	for i, column := range c.columns {
		if used != nil && !slices.Contains(used, i) || column.Kind == table.Other {
			continue
		}
		place := i
		if i >= len(own) || own[i].Name != column.Name {
			place = slices.IndexFunc(own, func(o table.Column) bool { return o.Name == column.Name })
		}
		switch key := slices.Index(s.file.Keys, column.Name); {
		case place >= 0 && own[place].Kind != table.Other:
			wanted[place], places[i] = true, place
		case key >= 0:
			constants[i] = s.file.Values[key]
		case used != nil && place < 0:
			return usage.About(s.file.Name, "lacks the column %s, which the parts before it have; name a folder that holds only the parts", show(column.Name))
		}
		if column.Kind == table.List {
			size = 256
		}
	}
	size = min(size, max(1, maxBatchCells/max(1, len(places))))
	vectors, b := make([]table.Vector, len(own)), batch{vectors: make([]table.Vector, len(c.columns))}
	var fill table.Fill
	for done := 0; done < rows; done += b.rows {
		b.rows = min(size, rows-done)
		for _, place := range places {
			vectors[place].Reset()
		}
		if err := table.Guard(func() error {
			if fill == nil {
				fill = s.Open(wanted)
			}
			return fill(vectors, b.rows)
		}); err != nil {
			return s.file.Explain(err)
		}
		for i, place := range places {
			b.vectors[i] = vectors[place]
		}
		for i, value := range constants {
			for b.vectors[i].Len() < b.rows {
				b.vectors[i].Texts.Append([]byte(value))
			}
		}
		if err := cmp.Or(visit(b), c.source.ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

// batchParser reads the rows of a batch, and moves its lane's position along.
type batchParser func(batch) error

// eachBatch spreads the sections over the lanes.
func (c *container) eachBatch(used []int, parserFor func(*intake) batchParser) error {
	return c.source.spread(c.source.lanes, func(in *intake) shift {
		var current section
		parse := parserFor(in)
		fetch := func() (_ position, err error) {
			if len(c.held) > 0 {
				current, c.held = c.held[0], c.held[1:]
			} else {
				current, err = c.nextSection()
			}
			return current.at, err
		}
		return shift{fetch, func() error {
			defer current.file.release()
			return c.read(current, used, current.Rows, func(b batch) error { return in.verdict(parse(b)) })
		}}
	})
}

func (c *container) skip(index int) { c.skipped = index }

// isSkipped reports whether the lane is at a row of the title or the header.
func (c *container) isSkipped(in *intake) bool { return in.at.order == 1 && in.at.line <= c.skipped }

func (c *container) each(used []int, parserFor func(*intake) rowParser) error {
	return c.eachBatch(used, func(in *intake) batchParser {
		parse, cells := parserFor(in), newCellReader(len(c.columns), used)
		return func(b batch) error {
			for i := range b.rows {
				in.at.line++
				if row := cells.row(b, i); len(row) > 0 && !c.isSkipped(in) {
					if err := in.settle(parse(row)); err != nil {
						return err
					}
				}
			}
			return nil
		}
	})
}

// cellReader turns the rows of batches into cells.
type cellReader struct {
	used           []int
	cells, scratch [][]byte
}

func newCellReader(width int, used []int) *cellReader {
	r := &cellReader{cells: make([][]byte, width), scratch: make([][]byte, width)}
	for c := range width {
		if used == nil || slices.Contains(used, c) {
			r.used = append(r.used, c)
		}
	}
	return r
}

func (r *cellReader) row(b batch, i int) [][]byte {
	for _, c := range r.used {
		r.cells[c] = nil
		if b.vectors[c].Len() > 0 {
			r.cells[c] = bytes.TrimSpace(b.vectors[c].Cell(i, &r.scratch[c]))
		}
	}
	return trimCells(r.cells)
}
