package graphfile

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/coterie-graph/coterie/internal/base/prose"
	"github.com/coterie-graph/coterie/internal/input/table"
)

var matrixBanner = regexp.MustCompile(`^%%?matrixmarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|complex|pattern)\s+(general|symmetric|skew-symmetric|hermitian)\b`)

// isMatrixMarketBanner allows the single "%" that some collections write.
func isMatrixMarketBanner(text []byte) bool {
	const word = "matrixmarket"
	rest := bytes.TrimLeft(text, "%")
	return len(rest) < len(text) && len(rest) >= len(word) && bytes.EqualFold(rest[:len(word)], []byte(word))
}

// matrixReader reads entry (i, j) as an edge from i to j.
type matrixReader struct {
	source          *source
	in              *intake
	cutter          splitter
	dense           bool
	field, symmetry string
	sizeAt          position
	rows, columns   int
	entries, seen   int
	row, column     int       // of the next entry in a dense matrix
	prefixes        [2]string // of the ids of rows and of columns
}

func readMatrixMarket(s *source) error {
	r := &matrixReader{source: s, in: s.lanes[0], cutter: splitter{separator: ' ', literal: true}}
	if s.options.Weights == "" {
		r.in.signed = "the entry %s is negative, so the matrix does not hold weights, and only its pattern was read; `Weights=value` refuses it instead"
	}
	if err := s.eachLine(r.line); err != nil || r.field == "" {
		return err
	}
	if r.sizeAt.line == 0 {
		return r.in.fail("the file ends before the size of its matrix, so it may be truncated; fetch it again")
	}
	if r.seen != r.entries {
		if err := r.in.contradiction(r.sizeAt, "entries", r.entries, r.seen); err != nil {
			return err
		}
	}
	if err := r.in.declaredNodes(r.sizeAt, r.prefixes[0], 1, r.rows, r.seen); err != nil || r.rows == r.columns {
		return err
	}
	return r.in.declaredNodes(r.sizeAt, r.prefixes[1], 1, r.columns, r.seen)
}

func (r *matrixReader) line(line []byte) error {
	switch {
	case len(line) == 0:
		return nil
	case r.field == "":
		return r.banner(line)
	case line[0] == '%':
		return nil
	case r.sizeAt.line == 0:
		return r.size(line)
	}
	r.seen++
	cells := r.cutter.split(line)
	if r.dense {
		return r.denseEntry(line, cells)
	}
	if len(cells) != 2+r.values() {
		return badf("%s has %s, but an entry of a %s matrix has %d", show(line), prose.Count(len(cells), "number"), r.field, 2+r.values())
	}
	row, err := parseIndex(cells[0], r.rows)
	if err != nil {
		return err
	}
	column, err := parseIndex(cells[1], r.columns)
	if err != nil {
		return err
	}
	return r.entry(row, column, cells[2:])
}

func (r *matrixReader) banner(line []byte) error {
	match := matrixBanner.FindStringSubmatch(strings.ToLower(string(line)))
	if match == nil || match[1] == "array" && match[2] == "pattern" {
		return r.in.fail("%s is not a banner like %q; correct it, or name the format with `Format`", show(line), "%%MatrixMarket matrix coordinate real general")
	}
	r.dense, r.field, r.symmetry = match[1] == "array", match[2], match[3]
	if !r.hasWeights() && r.field != "pattern" {
		r.source.note("the entries of a complex or skew-symmetric matrix are not weights, so only its pattern was read")
	}
	return nil
}

func (r *matrixReader) hasWeights() bool { return r.values() == 1 && r.symmetry != "skew-symmetric" }

// values returns how many numbers make up an entry's value.
func (r *matrixReader) values() int {
	switch r.field {
	case "pattern":
		return 0
	case "complex":
		return 2
	}
	return 1
}

func (r *matrixReader) size(line []byte) error {
	counts, want := parseCounts(r.cutter.split(line)), "rows columns entries"
	if r.dense {
		want = "rows columns"
	}
	if len(counts) != len(strings.Fields(want)) {
		return r.in.fail("%s is not the size of the matrix, which is: %s; correct it", show(line), want)
	}
	r.rows, r.columns, r.sizeAt = counts[0], counts[1], r.in.at
	if err := r.in.checkDeclared(max(r.rows, r.columns)); err != nil {
		return err
	}
	if r.rows != r.columns {
		if r.symmetry != "general" {
			return r.in.fail("a %s matrix must be square, not %s; correct the size or the banner", r.symmetry, show(line))
		}
		r.prefixes = [2]string{"row-", "column-"}
		r.source.note("the matrix is not square, so it was read as a bipartite graph whose ids begin with %q or %q", r.prefixes[0], r.prefixes[1])
	}
	r.startColumn(1)
	switch {
	case !r.dense:
		r.entries = counts[2]
	case r.symmetry == "general":
		r.entries = r.rows * r.columns
	case r.symmetry == "skew-symmetric":
		r.entries = r.rows * (r.rows - 1) / 2
	default:
		r.entries = r.rows * (r.rows + 1) / 2
	}
	return nil
}

// startColumn moves to the first entry that a dense matrix stores of a column.
func (r *matrixReader) startColumn(column int) {
	r.column = column
	switch r.symmetry {
	case "general":
		r.row = 1
	case "skew-symmetric":
		r.row = column + 1
	default:
		r.row = column
	}
}

func (r *matrixReader) denseEntry(line []byte, value [][]byte) error {
	row, column := r.row, r.column
	r.row++
	if r.row > r.rows {
		r.startColumn(column + 1)
	}
	switch {
	case r.seen > r.entries:
		return nil // the count is checked at the end
	case len(value) != r.values():
		return badf("%s is not one %s entry", show(line), r.field)
	case all(value, isZero):
		return nil
	}
	return r.entry(row, column, value)
}

func isZero(text []byte) bool {
	value, ok := table.ParseNumber(text)
	return ok && value == 0
}

func (r *matrixReader) entry(row, column int, value [][]byte) error {
	var weight []byte
	if r.hasWeights() {
		weight = value[0]
	}
	stated := undirected
	if r.symmetry == "general" {
		stated = directed
	}
	return r.in.edge(r.in.spell(0, r.prefixes[0], row), r.in.spell(1, r.prefixes[1], column), weight, stated)
}
