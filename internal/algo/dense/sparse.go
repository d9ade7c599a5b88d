package dense

import "github.com/coterie-graph/coterie/internal/base/parallel"

// Sparse is a matrix in compressed rows. The zero value has no rows.
type Sparse struct {
	Width   int   // the number of columns
	Ends    []int // row i is Columns[Ends[i-1]:Ends[i]]
	Columns []int32
	Values  []float32
}

// Rows returns the number of rows.
func (s *Sparse) Rows() int { return len(s.Ends) }

// Row returns the entries of row i. Their values may be changed.
func (s *Sparse) Row(i int) (columns []int32, values []float32) {
	first := 0
	if i > 0 {
		first = s.Ends[i-1]
	}
	return s.Columns[first:s.Ends[i]], s.Values[first:s.Ends[i]]
}

// Add adds an entry to the row that EndRow will end.
func (s *Sparse) Add(column int32, value float32) {
	s.Columns, s.Values, s.Width = append(s.Columns, column), append(s.Values, value), max(s.Width, int(column)+1)
}

// EndRow ends a row.
func (s *Sparse) EndRow() { s.Ends = append(s.Ends, len(s.Columns)) }

// Scaled returns a matrix with the same entries, each multiplied by a factor.
func (s *Sparse) Scaled(team parallel.Team, factor func(row int, column int32) float32) *Sparse {
	scaled := &Sparse{s.Width, s.Ends, s.Columns, make([]float32, len(s.Values))}
	team.For(s.Rows(), rowGrain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			columns, values := s.Row(i)
			_, products := scaled.Row(i)
			for j, column := range columns {
				products[j] = values[j] * factor(i, column)
			}
		}
	})
	return scaled
}

// Build returns a matrix whose rows are made on all threads. fill adds the rows from lo up to hi to a part of it.
func Build(team parallel.Team, rows, width int, fill func(part *Sparse, lo, hi int)) *Sparse {
	parts := make([]Sparse, rows/rowGrain+1)
	team.For(rows, rowGrain, func(_, lo, hi int) {
		var part Sparse // and not in place, where threads would share cache lines
		fill(&part, lo, hi)
		parts[lo/rowGrain] = part
	})
	entries := 0
	for _, part := range parts {
		entries += len(part.Columns)
	}
	s := &Sparse{width, make([]int, 0, rows), make([]int32, 0, entries), make([]float32, 0, entries)}
	for _, part := range parts {
		for _, end := range part.Ends {
			s.Ends = append(s.Ends, len(s.Columns)+end)
		}
		s.Columns, s.Values, s.Width = append(s.Columns, part.Columns...), append(s.Values, part.Values...), max(s.Width, part.Width)
	}
	return s
}

// Transposed returns sᵀ, whose rows are in ascending order.
func (s *Sparse) Transposed() *Sparse {
	t := &Sparse{s.Rows(), make([]int, s.Width), make([]int32, len(s.Columns)), make([]float32, len(s.Columns))}
	for _, column := range s.Columns {
		t.Ends[column]++
	}
	first := 0
	for column, count := range t.Ends {
		t.Ends[column], first = first, first+count
	}
	for i := range s.Rows() {
		columns, values := s.Row(i)
		for j, column := range columns {
			t.Columns[t.Ends[column]], t.Values[t.Ends[column]] = int32(i), values[j]
			t.Ends[column]++
		}
	}
	return t
}

// Times returns s · m.
func (s *Sparse) Times(team parallel.Team, m Matrix) Matrix {
	product := New(s.Rows(), m.Columns)
	s.TimesInto(team, m, product)
	return product
}

// TimesInto is Times into a matrix of the right shape, which is not m.
func (s *Sparse) TimesInto(team parallel.Team, m, product Matrix) {
	team.For(s.Rows(), rowGrain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			columns, values := s.Row(i)
			m.Combine(product.paddedRow(i), columns, values)
		}
	})
}
