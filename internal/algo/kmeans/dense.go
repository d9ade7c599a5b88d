package kmeans

import (
	"slices"

	"github.com/coterie-graph/coterie/internal/algo/dense"
	"github.com/coterie-graph/coterie/internal/base/parallel"
	"github.com/coterie-graph/coterie/internal/base/seeded"
)

// Centres are fitted to so many points for each cluster, but never to fewer than
// leastFitted. More would hardly move them.
const (
	fittedPerCluster = 40
	leastFitted      = 4000
)

// Dense is a set of at least k points, which are rows of length 1 or 0.
type Dense struct {
	Team   parallel.Team
	Points dense.Matrix
}

// Cluster returns the labels of one seeded clustering. No cluster is empty.
func (d Dense) Cluster(k int, random seeded.Source) []int32 {
	drawn := make([]int32, min(d.Points.Rows, max(leastFitted, fittedPerCluster*k)))
	for i := range drawn {
		drawn[i] = int32(random.Permute(i, d.Points.Rows))
	}
	some := Dense{d.Team, d.Points.Pick(drawn)}
	many := min(surplus*k, k+mostSurplus, len(drawn))
	labels := some.nearest(some.Points.Pick(dense.Sequence(many)))
	labels = some.improve(labels, many, roughRounds)
	some.Tree(labels, many).Cut(labels, k)
	labels = some.improve(labels, k, fineRounds)
	return d.nearest(some.centres(labels, k))
}

// Complete returns labels for all points and all k clusters, given labels for some, and -1 for
// the others. A cluster that has no point is seeded, and only such a cluster takes labelled points.
func (d Dense) Complete(given []int32, k int, random seeded.Source) []int32 {
	centres, isNew := d.centres(given, k), slices.Repeat([]bool{true}, k)
	for _, c := range given {
		if c >= 0 {
			isNew[c] = false
		}
	}
	allowed := func(point, c int) bool { return given[point] < 0 || isNew[c] || given[point] == int32(c) }
	labels, fits := d.assign(centres, allowed)
	for c := range k {
		if !isNew[c] {
			continue
		}
		copy(centres.Row(c), d.Points.Row(draw(d.lengths(), fits, random.Unit(uint64(c)))))
		for i, fit := range fits {
			fits[i] = max(fit, float32(dense.Dot(d.Points.Row(i), centres.Row(c))))
		}
	}
	for range trialRounds {
		labels, fits = d.assign(centres, allowed)
		fillEmpty(labels, k, d.lengths(), fits)
		centres = d.centres(labels, k)
	}
	return labels
}

// Tree returns the order in which to join the k clusters.
func (d Dense) Tree(labels []int32, k int) Tree {
	sums := d.sums(labels, k)
	products, rows := sums.Times(d.Team, sums.Transposed()), make([][]float32, k)
	for c := range rows {
		rows[c] = products.Row(c)
	}
	return treeOf(rows, 1)
}

// improve is Lloyd's algorithm.
func (d Dense) improve(labels []int32, k, rounds int) []int32 {
	for range rounds {
		before, moved := labels, 0
		labels = d.nearest(d.centres(labels, k))
		for i, label := range labels {
			if label != before[i] {
				moved++
			}
		}
		if moved <= len(labels)/settledRatio {
			break
		}
	}
	return labels
}

// sums adds up the points of each cluster.
func (d Dense) sums(labels []int32, k int) dense.Matrix {
	n := len(labels)
	membership := dense.Sparse{Width: k, Ends: make([]int, 0, n), Columns: make([]int32, 0, n), Values: make([]float32, 0, n)}
	for _, c := range labels {
		if c >= 0 {
			membership.Add(c, 1)
		}
		membership.EndRow()
	}
	return membership.Transposed().Times(d.Team, d.Points)
}

func (d Dense) centres(labels []int32, k int) dense.Matrix { return d.sums(labels, k).UnitRows(d.Team) }

func (d Dense) lengths() []float32 { return slices.Repeat([]float32{1}, d.Points.Rows) }

// nearest gives each point to its nearest centre, and each centre at least one point.
func (d Dense) nearest(centres dense.Matrix) []int32 {
	labels, fits := d.assign(centres, nil)
	fillEmpty(labels, centres.Rows, d.lengths(), fits)
	return labels
}

// assign returns each point's nearest centre among those allowed, and its product with it.
func (d Dense) assign(centres dense.Matrix, allowed func(point, c int) bool) (labels []int32, fits []float32) {
	labels, fits = make([]int32, d.Points.Rows), slices.Repeat([]float32{-2}, d.Points.Rows)
	byDimension, dimensions := centres.Transposed(), dense.Sequence(centres.Columns)
	d.Team.For(len(labels), 256, func(_, lo, hi int) {
		products := make([]float32, dense.Padded(centres.Rows))
		for i := lo; i < hi; i++ {
			byDimension.Combine(products, dimensions, d.Points.Row(i))
			for c, product := range products[:centres.Rows] {
				if product > fits[i] && (allowed == nil || allowed(i, c)) {
					labels[i], fits[i] = int32(c), product
				}
			}
		}
	})
	return labels, fits
}
