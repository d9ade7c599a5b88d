package kmeans

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/coterie-graph/coterie/internal/algo/dense"
	"github.com/coterie-graph/coterie/internal/base/parallel"
	"github.com/coterie-graph/coterie/internal/graph/contract"
)

// clouds returns points round k axes. Point i belongs to axis i mod k.
func clouds(count, k int) (Dense, []int32) {
	random, points, truth := rand.New(rand.NewPCG(1, 1)), dense.New(count, k), make([]int32, count)
	for i := range count {
		for j := range k {
			points.Row(i)[j] = 0.08 * float32(random.NormFloat64())
		}
		points.Row(i)[i%k]++
		truth[i] = int32(i % k)
	}
	return Dense{Points: points.UnitRows(parallel.Team{})}, truth
}

func TestDenseFindsClouds(t *testing.T) {
	d, truth := clouds(leastFitted+500, 6)
	labels := d.Cluster(6, 1)
	contract.Relabel(labels)
	assert.Equal(t, truth, labels)
}

func TestCompleteLabelsTheRestAndSeedsWhatIsMissing(t *testing.T) {
	d, truth := clouds(200, 4)
	given := slices.Repeat([]int32{-1}, len(truth))
	copy(given, truth[:3])
	assert.Equal(t, truth, d.Complete(given, 4, 1))
}
