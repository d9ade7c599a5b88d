//go:build hadoop

package hadoop_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/hadoop/clustertest"
	"github.com/coterie-graph/coterie/internal/testkit"
)

func TestInfoMRMovesAndContracts(t *testing.T) {
	t.Parallel()
	// The 613 edges do not fit a task, but their contraction does.
	command := []string{"infomr", testkit.Data(t, "classic/football.edges"), "--task-edges", "500", "--reducers", "2", "--max-rounds", "1"}
	require.Contains(t, testkit.Try(t, append(command, "--engine", "pipe")...).Stderr, "infomr-finish")
	clustertest.Same(t, "pipe", command...)
}

func TestInfoMRAsPublished(t *testing.T) {
	t.Parallel()
	clustertest.Same(t, "pipe", "infomr", testkit.Data(t, "classic/football.edges"), "--paper", "--reducers", "2", "--max-rounds", "1")
}
