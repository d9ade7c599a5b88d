//go:build hadoop

package manual

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/testkit"
)

func TestTheClusterCommandsOfTheReadme(t *testing.T) {
	testkit.Bin(t)
	blocks, _ := readmeBlocks(t)
	require.NotEmpty(t, blocks)
	for _, block := range blocks {
		local := strings.NewReplacer("scripts/with-hadoop ", "", "--engine hadoop", "").Replace(block)
		assert.Equal(t, shell(t, testkit.Root(t), local), shell(t, testkit.Root(t), block))
	}
}
