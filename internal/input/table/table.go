// Package table is what every container of rows looks like to its readers: named, typed
// columns, in sections that can be decoded side by side.
//
// The decoders of Parquet, Arrow and Excel are packages of their own, which register
// themselves here. So a program that reads only text, as a stage does, links none of them.
package table

import (
	"bytes"
	"io"
	"slices"
	"strings"
)

// Kind is the type of a column.
type Kind uint8

// The kinds. A cell of any kind can be had as text.
const (
	Untyped Kind = iota // text that may stand for anything, as in CSV or a worksheet
	Text
	Integer
	Real
	Boolean
	Time
	List  // see ItemMark
	Other // nested too deeply to be used; its cells are empty
)

// In a cell of a List, ItemMark parts the items, and ValueMark an item from its value.
// Hive writes its arrays and maps in the same way.
const (
	ItemMark  = '\x02'
	ValueMark = '\x03'
)

// Column describes a column. The columns of a worksheet have no names.
type Column struct {
	Name string
	Kind Kind
}

// Section is a run of rows, such as a row group of Parquet.
type Section struct {
	Rows int
	// Open starts at the first row. It may be called again, and on any goroutine.
	Open func(wanted []bool) Fill
}

// Fill appends so many further rows to the vectors of the wanted columns.
type Fill func(vectors []Vector, rows int) error

// Decoder reads one file. Its errors, and those of its sections, say what is wrong and
// what to do, but not in which file.
type Decoder interface {
	Columns() []Column
	// Next returns the next section, or io.EOF.
	Next() (Section, error)
	Close()
}

// File is the bytes of a container. Use either Read or Random, not both.
type File interface {
	io.Reader
	Peek(n int) ([]byte, error)
	Random() (*io.SectionReader, error)
}

// Options choose among what a container holds.
type Options struct {
	Sheet       string // of a workbook: its name, or its number from 1
	SheetOption string // the option that sets Sheet, for messages
	// Note receives a sentence on anything that was assumed.
	Note func(sentence string)
}

// Format is a kind of container.
type Format struct {
	Name   string
	Magics []string // its files begin with one of these
	Open   func(File, Options) (Decoder, error)
}

var formats []Format

// Register makes a format known to FormatOf. Only an init function may call it.
func Register(format Format) { formats = append(formats, format) }

// FormatOf returns the registered format of a file that begins with opening.
func FormatOf(opening []byte) (Format, bool) {
	for _, format := range formats {
		for _, magic := range format.Magics {
			if bytes.HasPrefix(opening, []byte(magic)) {
				return format, true
			}
		}
	}
	return Format{}, false
}

// ItemAndValue chooses, among the fields of a list's structures or a map's entries, the one
// that names an item and the one that gives its value, which is -1 if there is none.
func ItemAndValue(fields []Column) (item, value int) {
	item = max(0, slices.IndexFunc(fields, func(f Column) bool { return f.Kind == Text }))
	if fields[0].Name == "key" {
		item = 0
	}
	for value, f := range fields {
		amount := f.Kind == Integer || f.Kind == Real || f.Kind == Boolean
		if value != item && amount && len(fields) == 2 && !strings.HasSuffix(strings.ToLower(f.Name), "id") {
			return item, value
		}
	}
	return item, -1
}
