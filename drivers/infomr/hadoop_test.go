//go:build hadoop

package infomr_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/hadoop/clustertest"
	"github.com/coterie-graph/coterie/internal/testkit"
)

func TestHadoopGivesTheBytesOfPipe(t *testing.T) {
	football := testkit.Data(t, "classic/football.edges")
	t.Run("default", func(t *testing.T) {
		// The 613 edges do not fit a task, but their contraction does.
		flags := []string{"--task-edges", "500", "--reducers", "2", "--max-rounds", "1"}
		planned := infomr(t, football, append(flags, "--engine", "pipe")...)
		require.True(t, planned.ran("infomr-move") && planned.ran("infomr-finish"))
		clustertest.Same(t, "pipe", append([]string{"infomr", football}, flags...)...)
	})
	t.Run("paper", func(t *testing.T) {
		clustertest.Same(t, "pipe", "infomr", football, "--paper", "--reducers", "2", "--max-rounds", "1")
	})
}
