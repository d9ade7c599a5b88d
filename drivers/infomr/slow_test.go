//go:build slow

package infomr_test

import (
	"fmt"
	"testing"

	"github.com/coterie-graph/coterie/internal/testkit"
)

// This takes some minutes: go test -tags slow -timeout 1h -run Large -v ./drivers/infomr
func TestJobsLoseNoAccuracyOnLargeGraphs(t *testing.T) {
	for _, reducers := range []int{8, 32} {
		for _, name := range []string{"5k-small-mu30", "5k-big-mu30", "5k-small-mu60", "5k-big-mu60", "50k-small-mu60"} {
			requirePlantedFound(t, name, reducers)
		}
		t.Run(fmt.Sprint("com-dblp on ", reducers), func(t *testing.T) {
			requireNoAccuracyLost(t, testkit.Data(t, "large/com-dblp.ungraph.txt.gz"), reducers)
		})
	}
}
