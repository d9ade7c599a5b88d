// Package dense is the linear algebra of tall, narrow matrices: products, and the strongest
// directions of an operator. Every sum is taken in one order and without fused
// multiply-adds, so results have the same bits on any processor and any number of threads.
package dense

import (
	"math"

	"github.com/coterie-graph/coterie/internal/base/parallel"
)

// Matrix is stored by rows, each padded with zeros to a whole number of lanes.
type Matrix struct {
	Rows, Columns int
	stride        int
	values        []float32
}

// rowGrain is how many rows make a good piece of work for one thread.
const rowGrain = 256

// New returns a matrix of zeros.
func New(rows, columns int) Matrix {
	stride := Padded(columns)
	return Matrix{rows, columns, stride, make([]float32, rows*stride)}
}

// Padded returns the length that Combine needs for a row of so many columns.
func Padded(columns int) int { return (columns + lanes - 1) / lanes * lanes }

// Row returns row i, which may be changed.
func (m Matrix) Row(i int) []float32 { return m.values[i*m.stride:][:m.Columns] }

func (m Matrix) paddedRow(i int) []float32 { return m.values[i*m.stride:][:m.stride] }

// Combine sets sum to Σ factors[j] · row rows[j]. sum has the Padded length.
func (m Matrix) Combine(sum []float32, rows []int32, factors []float32) {
	sum, factors = sum[:m.stride], factors[:len(rows)]
	for _, row := range rows {
		if uint(row) >= uint(m.Rows) {
			panic("dense: no such row") // the assembly does not check
		}
	}
	if len(rows) == 0 {
		clear(sum)
		return
	}
	for first := 0; first < m.stride; first += lanes {
		combineLanes((*[lanes]float32)(sum[first:]), m.values[first:], m.stride, rows, factors)
	}
}

// Times returns m · other.
func (m Matrix) Times(team parallel.Team, other Matrix) Matrix {
	product, all := New(m.Rows, other.Columns), Sequence(m.Columns)
	team.For(m.Rows, rowGrain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			other.Combine(product.paddedRow(i), all, m.Row(i))
		}
	})
	return product
}

// Sequence returns 0, 1, …, n−1.
func Sequence(n int) []int32 {
	numbers := make([]int32, n)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}

// Transposed returns mᵀ.
func (m Matrix) Transposed() Matrix {
	t := New(m.Columns, m.Rows)
	for i := range m.Rows {
		for j, x := range m.Row(i) {
			t.values[j*t.stride+i] = x
		}
	}
	return t
}

// eachRow calls visit for every row, on all threads, and returns m.
func (m Matrix) eachRow(team parallel.Team, visit func(i int, row []float32)) Matrix {
	team.For(m.Rows, rowGrain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			visit(i, m.Row(i))
		}
	})
	return m
}

// Left returns a copy of the first columns.
func (m Matrix) Left(team parallel.Team, columns int) Matrix {
	return New(m.Rows, min(columns, m.Columns)).eachRow(team, func(i int, row []float32) { copy(row, m.Row(i)) })
}

// Pick returns a copy of some rows.
func (m Matrix) Pick(rows []int32) Matrix {
	picked := New(len(rows), m.Columns)
	for i, row := range rows {
		copy(picked.Row(i), m.Row(int(row)))
	}
	return picked
}

// Centre subtracts the mean row from every row, in place.
func (m Matrix) Centre(team parallel.Team) Matrix {
	mean := make([]float32, m.Columns)
	team.For(m.Columns, lanes, func(_, lo, hi int) { // by columns, so that each sum keeps its order
		sums := make([]float64, hi-lo)
		for i := range m.Rows {
			for j, x := range m.Row(i)[lo:hi] {
				sums[j] += float64(x)
			}
		}
		for j, sum := range sums {
			mean[lo+j] = float32(sum / float64(m.Rows))
		}
	})
	return m.eachRow(team, func(_ int, row []float32) {
		for j, x := range mean {
			row[j] -= x
		}
	})
}

// ScaleColumns multiplies each column by its factor, in place.
func (m Matrix) ScaleColumns(team parallel.Team, factors []float32) Matrix {
	return m.eachRow(team, func(_ int, row []float32) {
		for j := range row {
			row[j] *= factors[j]
		}
	})
}

// UnitRows gives every row that is not zero the length 1, in place.
func (m Matrix) UnitRows(team parallel.Team) Matrix {
	return m.eachRow(team, func(_ int, row []float32) { Normalise(row) })
}

// Dot returns the product of two vectors.
func Dot(a, b []float32) float64 {
	sum := 0.0
	for i, x := range a {
		sum += float64(x) * float64(b[i]) // exact, so fusing cannot change it
	}
	return sum
}

// Normalise gives a vector that is not zero the length 1, and returns the length that it had.
func Normalise(vector []float32) float64 {
	length := math.Sqrt(Dot(vector, vector))
	if length > 0 {
		for i, x := range vector {
			vector[i] = float32(float64(x) / length)
		}
	}
	return length
}
