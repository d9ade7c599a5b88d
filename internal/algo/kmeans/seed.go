package kmeans

import (
	"slices"

	"github.com/coterie-graph/coterie/internal/base/seeded"
)

// seed returns first labels. A cluster that points are given to is centred on them. Any
// other is centred on a point drawn by its distance from the centres so far (k-means++:
// Arthur and Vassilvitskii 2007).
func (p *problem) seed(given []int32, k int, random seeded.Source) []int32 {
	labels := make([]int32, len(p.points))
	fits, products := make([]float32, len(labels)), make([]float32, len(labels))
	byDimension := newIndex(p.points, p.dimensions)
	place := func(c int32, centre Vector) {
		byDimension.dots(slices.Clone(centre).WithLength(1), products)
		for i, product := range products {
			if product > fits[i] {
				labels[i], fits[i] = c, product
			}
		}
	}
	centres := make([]Vector, k)
	if given != nil {
		// Cluster k collects the points that are given to none.
		padded := slices.Clone(given)
		for i, c := range padded {
			if c < 0 {
				padded[i] = int32(k)
			}
		}
		centres = p.sums(padded, k+1)[:k]
	}
	for c, centre := range centres {
		if len(centre) > 0 {
			place(int32(c), centre)
		}
	}
	for c, centre := range centres {
		if len(centre) == 0 {
			place(int32(c), p.points[draw(p.lengths, fits, random.Unit(uint64(c)))])
		}
	}
	for i, c := range given {
		if c >= 0 {
			labels[i] = c
		}
	}
	return labels
}

// draw returns the point at the given share of the points' total misfit.
func draw(lengths, fits []float32, share float64) int {
	total := 0.0
	for i, fit := range fits {
		total += float64(max(0, lengths[i]-fit))
	}
	left := float64(share * total)
	for i, fit := range fits {
		left -= float64(max(0, lengths[i]-fit))
		if left < 0 {
			return i
		}
	}
	return 0
}
