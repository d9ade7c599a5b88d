package mixture

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/algo/dense"
)

func TestAWordsCosineIsToTheCentreOfTheOtherWords(t *testing.T) {
	const words, width, k = 12, 5, 3
	random, meanings, counts := rand.New(rand.NewPCG(1, 1)), &dense.Sparse{}, &dense.Sparse{}
	for word := range words {
		for dimension := range int32(width) {
			meanings.Add(dimension, random.Float32())
		}
		for c := range int32(1 + word%k) {
			counts.Add(c, float32(1+random.IntN(4)))
		}
		meanings.EndRow()
		counts.EndRow()
		_, vector := meanings.Row(word)
		dense.Normalise(vector)
	}
	s, got := newSense(meanings, counts), make([]float32, dense.Padded(k))
	for word := range words {
		communities, mentions := counts.Row(word)
		require.True(t, s.cosines(got, meanings, word, communities, mentions))
		for c := range k {
			centre := make([]float32, width)
			for other := range words {
				_, theirs := counts.Row(other)
				if _, vector := meanings.Row(other); other != word && c < len(theirs) {
					addTimes(centre, theirs[c]/sumOf(theirs), vector)
				}
			}
			_, vector := meanings.Row(word)
			require.InDelta(t, dense.Dot(vector, centre)/math.Sqrt(dense.Dot(centre, centre)+1), got[c], 1e-5)
		}
	}
}
