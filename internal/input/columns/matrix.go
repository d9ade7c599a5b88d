package columns

import (
	"math"
	"slices"
	"strconv"

	"github.com/coterie-graph/coterie/internal/input/table"
)

// Shape is what a table of numbers stands for.
type Shape uint8

// The shapes.
const (
	NoMatrix  Shape = iota
	Adjacency       // nodes by nodes
	TwoMode         // such as people by events
	Incidence       // nodes by edges
	// Unclear is a table too long to show whether it is TwoMode or Incidence.
	Unclear
)

// Matrix says how a table of numbers is laid out.
type Matrix struct {
	Shape     Shape
	Names     []string // of the columns of numbers; nil if they have none
	InRows    bool     // Names were in the first row of the sample, not in its header
	RowNames  bool     // each row begins with its name
	NamesLast bool     // or ends with it, as pandas stores its index
	Width     int      // the columns of numbers
}

func isAmount(cell string) bool {
	_, ok := table.ParseAmount(cell)
	return ok || IsBlank(cell)
}

// IsBlank reports whether a cell among numbers says that there is none.
func IsBlank(cell string) bool { return cell == "" || cell == "-" || cell == "." || IsUsualMark(cell) }

// amountOf returns 0 for a blank, of which NaN is one.
func amountOf(cell string) float64 {
	if x, _ := table.ParseAmount(cell); !math.IsNaN(x) {
		return x
	}
	return 0
}

// Matrix reads the sample, from whose rows no header has been taken, as a matrix. Its Shape
// is NoMatrix if it looks like a table of edges.
func (s *Sample) Matrix() Matrix {
	m, rows := Matrix{Names: s.Header}, s.Rows
	if len(rows) == 0 {
		return m
	}
	width := 0
	for _, row := range rows[min(1, len(rows)-1):] {
		width = max(width, len(row))
	}
	first := rows[0]
	if m.Names == nil && len(rows) > 1 && (first[0] == "" || !all(first[1:], isAmount) || isWordAboveNumber(first, rows[1]) || s.namesNumbers(width)) {
		m.Names, m.InRows, rows = first, true, rows[1:]
	}
	if m.Names != nil {
		// The header decides, so that one long row cannot shift the names. R's has no cell above the names of the rows.
		width = len(m.Names)
		if 2*count(rows, func(row []string) bool { return len(row) > len(m.Names) }) > len(rows) {
			width++
		}
	}
	if last := width - 1; s.Kinds != nil && table.At(s.Header, last) == "__index_level_0__" {
		m.NamesLast, m.Names, rows = true, append([]string{""}, m.Names[:last]...), slices.Clone(rows)
		for i, row := range rows {
			rows[i] = append([]string{table.At(row, last)}, row[:min(last, len(row))]...)
		}
	}
	m.RowNames = slices.ContainsFunc(rows, func(row []string) bool { return !isAmount(row[0]) }) ||
		m.Names != nil && (m.Names[0] == "" || len(m.Names) == width-1 || s.hasNumberedRows(m.Names, rows))
	var names []string
	cells := make([][]string, len(rows))
	for i, row := range rows {
		cells[i] = row
		if m.RowNames {
			names, cells[i] = append(names, row[0]), row[1:]
		}
	}
	m.Width = width
	if m.RowNames {
		m.Width--
	}
	if m.Names != nil {
		m.Names = m.Names[len(m.Names)-m.Width:]
	}
	if all(cells, func(row []string) bool { return len(row) <= m.Width && all(row, isAmount) }) && distinct(names) && distinct(m.Names) {
		m.Shape = s.shapeOf(m, names, cells)
	}
	return m
}

// isWordAboveNumber also knows headings such as "x", which elsewhere are ticks.
func isWordAboveNumber(first, second []string) bool {
	for c, cell := range first {
		if !table.IsNumber(cell) && !IsBlank(cell) && table.IsNumber(table.At(second, c)) {
			return true
		}
	}
	return false
}

func distinct(names []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(names)))) == len(names)
}

// namesNumbers reports whether a first row of numbers names the columns: it counts up, and
// there is one row too many for a square, or the rows below are all 0 and 1.
func (s *Sample) namesNumbers(width int) bool {
	first := s.Rows[0]
	counts := len(first) >= 4 && (&profile{cells: first}).counter()
	return counts && (s.Whole && len(s.Rows) == len(first)+1 || len(first) == width-1 || all(s.Rows[1:], func(row []string) bool { return (&profile{cells: row}).binary() }))
}

// hasNumberedRows reports whether the first column is of ids that are numbers.
func (s *Sample) hasNumberedRows(header []string, rows [][]string) bool {
	if nodeHeadings.has(header[0]) || rowHeadings.has(header[0]) {
		return true
	}
	return len(rows) > 2 && all(rows, func(row []string) bool { return slices.Contains(header[1:], row[0]) }) && rows[0][0] != rows[1][0] && rows[1][0] != rows[2][0] && rows[0][0] != rows[2][0]
}

func (s *Sample) shapeOf(m Matrix, names []string, cells [][]string) Shape {
	rows, entries, zeros, signs := len(cells), 0, 0, true
	for _, row := range cells {
		for c := range m.Width {
			x := amountOf(table.At(row, c))
			entries++
			if x == 0 {
				zeros++
			}
			signs = signs && (x == 0 || x == 1 || x == -1)
		}
	}
	square := s.Whole && rows == m.Width || !s.Whole && rows < m.Width
	full := all(cells, func(row []string) bool { return len(row) == m.Width })
	bothNamed := m.RowNames && m.Names != nil
	switch {
	case m.Width < 2 || rows < 2 || NamesEdges(m.Names) && !bothNamed && (!signs || rows <= 2 || m.Width <= 3) || !full && !bothNamed:
		return NoMatrix
	case bothNamed && square && all(names, func(name string) bool { return slices.Contains(m.Names, name) || slices.Contains(m.Names, "X"+name) }):
		if m.Width > 3 || !table.IsInteger(names[0]) || isMirrored(cells) {
			return Adjacency
		}
		return NoMatrix
	case !bothNamed && square && (m.Width > 3 && (signs && zeros > 0 || isMirrored(cells) || hasEmptyDiagonal(cells)) || m.Width == 3 && signs && isMirrored(cells) && hasEmptyDiagonal(cells)):
		return Adjacency
	case bothNamed && square && m.Width > 3 && isMirrored(cells) && hasEmptyDiagonal(cells):
		return Adjacency // R numbers the rows and calls the columns V1, V2
	}
	// A row's name and two columns of 0 and 1 could be an edge to the node 0 or 1, and its weight.
	wide := m.Width > 2 || bothNamed && !table.IsNumber(names[0])
	// A column of ends is seldom 0, unlike one of counts.
	oftenZero := func(c int) bool {
		return count(cells, func(row []string) bool { return amountOf(table.At(row, c)) == 0 })*4 >= rows
	}
	counts := bothNamed && m.Width > 3 && zeros*10 >= entries*3 && !NamesEdges(m.Names) && (!table.IsNumber(names[0]) || oftenZero(0) && oftenZero(1))
	if wide && rows > 2 && zeros > 0 && (signs || counts) {
		return s.twoModeOrIncidence(cells, m.Width)
	}
	return NoMatrix
}

func isMirrored(cells [][]string) bool {
	for i, row := range cells {
		for j := range i {
			if amountOf(table.At(row, j)) != amountOf(table.At(cells[j], i)) {
				return false
			}
		}
	}
	return true
}

func hasEmptyDiagonal(cells [][]string) bool {
	for i, row := range cells {
		if amountOf(table.At(row, i)) != 0 {
			return false
		}
	}
	return true
}

// twoModeOrIncidence goes by the columns: each edge has just two ends.
func (s *Sample) twoModeOrIncidence(cells [][]string, width int) Shape {
	pairs := 0
	for c := range width {
		switch count(cells, func(row []string) bool { return amountOf(table.At(row, c)) != 0 }) {
		case 0, 1:
		case 2:
			pairs++
		default:
			return TwoMode
		}
	}
	switch {
	case !s.Whole:
		return Unclear
	case pairs == width:
		return Incidence
	}
	return TwoMode
}

// ColumnName returns the name of a column of numbers, or else its number from 1.
func (m Matrix) ColumnName(c int) string {
	if m.Names == nil {
		return strconv.Itoa(c + 1)
	}
	return m.Names[c]
}
