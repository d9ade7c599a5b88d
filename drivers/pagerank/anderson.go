package pagerank

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/coterie-graph/coterie/internal/algo/pagerank"
	"github.com/coterie-graph/coterie/internal/mr/record"
)

// history is what the driver knows of the last rounds, the newest first.
type history struct {
	products [][]float64 // of each round's change with its own and those before it
	changes  []float64   // summed over the nodes
	stranded []int64
}

func (h *history) add(summary record.Summary, change, stranded int64) error {
	products := make([]float64, pagerank.Remembered)
	err := summary.Each(pagerank.Products, func(r *record.Reader) {
		for round, part := range r.Floats(nil) {
			products[min(round, len(products)-1)] += part
		}
	})
	kept := min(len(h.changes), pagerank.Remembered-1)
	h.products = slices.Insert(h.products[:kept], 0, products)
	h.changes = slices.Insert(h.changes[:kept], 0, pagerank.Fraction(change))
	h.stranded = slices.Insert(h.stranded[:kept], 0, stranded)
	return err
}

// mix returns the mixture of the last rounds whose changes cancel best (Anderson 1965). With M the
// products of the changes, the weights are M⁻¹·1, scaled to add up to 1. It is empty if there is none.
func (h *history) mix() pagerank.Mix {
	const ridge = 1e-10 // on a diagonal of ones, as the changes are nearly parallel
	rounds := len(h.changes)
	if rounds < 2 {
		return nil
	}
	scales, m := make([]float64, rounds), mat.NewSymDense(rounds, nil)
	for i := range scales {
		scales[i] = 1 / math.Sqrt(h.products[i][0])
	}
	for i := range scales {
		m.SetSym(i, i, 1+ridge)
		for j := i + 1; j < rounds; j++ {
			m.SetSym(i, j, h.products[i][j-i]*scales[i]*scales[j])
		}
	}
	var factors mat.Cholesky
	var solved mat.VecDense
	if !factors.Factorize(m) || factors.SolveVecTo(&solved, mat.NewVecDense(rounds, scales)) != nil {
		return nil
	}
	total := mat.Dot(&solved, mat.NewVecDense(rounds, scales))
	mix, reach := make(pagerank.Mix, rounds-1), 0.0
	for i := range mix {
		mix[i] = solved.AtVec(i+1) * scales[i+1] / total
		reach += math.Abs(mix[i]) * (h.changes[0] + h.changes[i+1])
	}
	// A round's ranks are within (1−τ)/τ times its change of the limit. So at a reach of 1 the mixed
	// ranks stay below eight Wholes, which is all that their sums can hold.
	for i := range mix {
		mix[i] /= max(reach, 1)
	}
	return mix
}
