package dense

import (
	"cmp"
	"math"
	"slices"

	"github.com/coterie-graph/coterie/internal/base/parallel"
	"github.com/coterie-graph/coterie/internal/base/seeded"
)

// Strongest approximates the leading eigenvectors of a symmetric operator on vectors of the
// given length, by subspace iteration from a random start (Halko, Martinsson and Tropp 2011).
// They are the columns of the result, by descending eigenvalue. Where the operator's rank
// is too low, the last columns and values are zero.
func Strongest(team parallel.Team, apply func(Matrix) Matrix, length, count, iterations int, random seeded.Source) (Matrix, []float64) {
	basis := New(length, count).eachRow(team, func(i int, row []float32) {
		for j := range row {
			row[j] = float32(random.Unit(uint64(i*count+j)) - 0.5)
		}
	})
	for range iterations {
		basis = orthonormal(team, apply(basis))
	}
	values, rotation := eigen(inner(team, basis, apply(basis)))
	return basis.Times(team, rotation), values
}

// inner returns aᵀ · b.
func inner(team parallel.Team, a, b Matrix) [][]float64 {
	// Single precision is enough within a block of rows, and the block stays in the cache.
	const block, columnsAtOnce = 128, 16
	product := make([][]float64, a.Columns)
	team.For(a.Columns, columnsAtOnce, func(_, lo, hi int) {
		rows, factors, sum := Sequence(b.Rows), make([]float32, block), make([]float32, b.stride)
		for j := lo; j < hi; j++ {
			product[j] = make([]float64, b.Columns)
		}
		for some := range slices.Chunk(rows, block) {
			for j := lo; j < hi; j++ {
				for i, row := range some {
					factors[i] = a.values[int(row)*a.stride+j]
				}
				b.Combine(sum, some, factors)
				for k := range product[j] {
					product[j][k] += float64(sum[k])
				}
			}
		}
	})
	return product
}

// independence is the least share of a column's squared length that must lie outside the
// span of those before it. Less cannot be told from the rounding of single precision.
const independence = 1e-5

// orthonormal returns columns of length 1, at right angles, that span those of m. It is
// Gram and Schmidt's process, carried out on the small matrix mᵀ·m. Dependent columns become zero.
func orthonormal(team parallel.Team, m Matrix) Matrix {
	gram, mix := inner(team, m, m), New(m.Columns, m.Columns)
	var recipes, images [][]float64 // how each new column is made of the old, and gram times that
	for j := range m.Columns {
		recipe := make([]float64, m.Columns)
		recipe[j] = 1
		for i, earlier := range recipes {
			addTimes(recipe, -images[i][j], earlier)
		}
		image, square := make([]float64, m.Columns), 0.0
		for i, share := range recipe[:j+1] {
			addTimes(image, share, gram[i])
		}
		for i, share := range recipe {
			square += float64(share * image[i])
		}
		if square <= independence*gram[j][j] {
			continue
		}
		for i := range recipe {
			recipe[i], image[i] = recipe[i]/math.Sqrt(square), image[i]/math.Sqrt(square)
			mix.Row(i)[j] = float32(recipe[i])
		}
		recipes, images = append(recipes, recipe), append(images, image)
	}
	return m.Times(team, mix)
}

func addTimes(sum []float64, factor float64, vector []float64) {
	for i, x := range vector {
		sum[i] += float64(factor * x)
	}
}

// eigen returns the eigenvalues of a small symmetric matrix, descending, and its eigenvectors
// as columns. It is Jacobi's method, and destroys a.
func eigen(a [][]float64) ([]float64, Matrix) {
	// Convergence is quadratic, so the sweeps end long before their bound.
	const mostSweeps, negligible = 30, 1e-5
	n, scale := len(a), 0.0
	vectors := make([][]float64, n)
	for i := range vectors {
		vectors[i] = make([]float64, n)
		vectors[i][i], scale = 1, max(scale, math.Abs(a[i][i]))
	}
	for sweep, rotated := 0, true; rotated && sweep < mostSweeps; sweep++ {
		rotated = false
		for p := range n {
			for q := p + 1; q < n; q++ {
				if math.Abs(a[p][q]) > negligible*scale {
					rotated = true
					annul(a, vectors, p, q)
				}
			}
		}
	}
	order := Sequence(n)
	slices.SortStableFunc(order, func(i, j int32) int { return cmp.Compare(a[j][j], a[i][i]) })
	values, columns := make([]float64, n), New(n, n)
	for j, from := range order {
		values[j] = a[from][from]
		for i, x := range vectors[from] {
			columns.Row(i)[j] = float32(x)
		}
	}
	return values, columns
}

// annul applies the rotation that makes a[p][q] zero.
func annul(a, vectors [][]float64, p, q int) {
	theta := (a[q][q] - a[p][p]) / (2 * a[p][q])
	tan := math.Copysign(1, theta) / (math.Abs(theta) + math.Sqrt(float64(theta*theta)+1))
	cos := 1 / math.Sqrt(float64(tan*tan)+1)
	pp, qq := a[p][p]-float64(tan*a[p][q]), a[q][q]+float64(tan*a[p][q])
	rotate(a[p], a[q], cos, tan*cos)
	rotate(vectors[p], vectors[q], cos, tan*cos)
	a[p][p], a[q][q], a[p][q], a[q][p] = pp, qq, 0, 0
	for i, row := range a {
		row[p], row[q] = a[p][i], a[q][i]
	}
}

func rotate(x, y []float64, cos, sin float64) {
	for i := range x {
		x[i], y[i] = float64(cos*x[i])-float64(sin*y[i]), float64(sin*x[i])+float64(cos*y[i])
	}
}
