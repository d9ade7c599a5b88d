package dense

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/base/parallel"
)

func randomMatrix(seed uint64, rows, columns int) Matrix {
	random, m := rand.New(rand.NewPCG(seed, 1)), New(rows, columns)
	for i := range rows {
		for j := range columns {
			m.Row(i)[j] = float32(random.NormFloat64())
		}
	}
	return m
}

func TestLanesHaveTheSameBitsAsPlainGo(t *testing.T) {
	m, factors := randomMatrix(1, 50, 2*lanes), randomMatrix(2, 1, 7).Row(0)
	rows := []int32{49, 0, 3, 3, 17, 48, 1}
	var fast, plain [lanes]float32
	combineLanes(&fast, m.values[lanes:], m.stride, rows, factors)
	combineLanesPlainly(&plain, m.values[lanes:], m.stride, rows, factors)
	assert.Equal(t, plain, fast)
	assert.Panics(t, func() { m.Combine(make([]float32, m.stride), []int32{50}, factors) })
}

func TestProductsEqualTheirDefinition(t *testing.T) {
	a, b, sparse := randomMatrix(1, 300, 37), randomMatrix(2, 37, 45), &Sparse{}
	for i := range a.Rows {
		for j, x := range a.Row(i) {
			sparse.Add(int32(j), x)
		}
		sparse.EndRow()
	}
	product, columns := a.Times(parallel.Team{}, b), b.Transposed()
	for i := range a.Rows {
		for j := range b.Columns {
			require.InDelta(t, Dot(a.Row(i), columns.Row(j)), product.Row(i)[j], 1e-4)
		}
	}
	assert.Equal(t, product, sparse.Transposed().Transposed().Times(parallel.Team{}, b))
}

func TestStrongestFindsEigenvectors(t *testing.T) {
	const length, rank, count = 200, 5, 12
	var team parallel.Team
	factor := randomMatrix(3, length, rank).ScaleColumns(parallel.Team{}, []float32{1, 1.5, 2, 2.5, 3})
	apply := func(m Matrix) Matrix { return factor.Times(team, factor.Transposed().Times(team, m)) }
	vectors, values := Strongest(team, apply, length, count, 3, 1)
	images, columns := apply(vectors).Transposed(), vectors.Transposed()
	assert.IsDecreasing(t, values[:rank+1])
	for j := range rank {
		for i, x := range columns.Row(j) {
			require.InDelta(t, x, float64(images.Row(j)[i])/values[j], 1e-3)
		}
		assert.InDelta(t, 1, Dot(columns.Row(j), columns.Row(j)), 1e-3)
		assert.InDelta(t, 0, Dot(columns.Row(j), columns.Row((j+1)%rank)), 1e-3)
	}
	for _, value := range values[rank:] {
		assert.Less(t, math.Abs(value), 1e-2)
	}
}

func TestBuildPutsThePartsTogetherInOrder(t *testing.T) {
	const rows = 3*rowGrain + 5
	fill := func(part *Sparse, lo, hi int) {
		for row := lo; row < hi; row++ {
			for column := range int32(row % 4) {
				part.Add(column, float32(row))
			}
			part.EndRow()
		}
	}
	want := &Sparse{Width: 9}
	fill(want, 0, rows)
	require.Equal(t, want, Build(parallel.Team{}, rows, 9, fill))
}
