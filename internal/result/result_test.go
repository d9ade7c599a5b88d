package result

import (
	"bufio"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/graph"
)

func names(ids ...string) Names {
	var network graph.Network
	for _, id := range ids {
		network.IDs.Append([]byte(id))
	}
	return NamesOf(&network)
}

func written(t *testing.T, write func(*bufio.Writer) error) string {
	var text strings.Builder
	w := bufio.NewWriter(&text)
	require.NoError(t, write(w))
	require.NoError(t, w.Flush())
	return text.String()
}

func TestCommunitiesAreNumberedBySizeThenFirstMember(t *testing.T) {
	r, err := New(&Outcome{
		Members: Partition([]int32{9, 4, 7, 7}),
		Groups:  []Group{{7, 3, []string{"jazz", "art"}}, {4, 1, nil}, {9, 0, nil}, {5, 2, nil}},
	}, names("7", "a", "007", "zoë"))
	require.NoError(t, err)
	assert.Equal(t, "node\tcommunity\n7\t2\na\t3\n007\t1\nzoë\t1\n", written(t, func(w *bufio.Writer) error { return r.WriteCommunities(w, false) }))
	assert.Equal(t, "community\tsize\tmean_node\ttop_interests\n1\t2\tzoë\tjazz|art\n2\t1\t7\t\n3\t1\ta\t\n", written(t, func(w *bufio.Writer) error {
		r.WriteSummary(w, "mean_node")
		return nil
	}))
}

func TestOverlapsGetARowEach(t *testing.T) {
	r, err := New(&Outcome{Fuzzy: true, Members: func(visit func(int32, []Share) error) error {
		if err := visit(0, []Share{{0, 0.75}, {1, 0.25}}); err != nil {
			return err
		}
		return visit(1, []Share{{1, 1}})
	}}, names("a", "b"))
	require.NoError(t, err)
	assert.Equal(t, 1, r.Overlapping)
	assert.Equal(t, "node\tcommunity\tmembership\na\t1\t0.250000\na\t2\t0.750000\nb\t1\t1.000000\n",
		written(t, func(w *bufio.Writer) error { return r.WriteCommunities(w, false) }))
}
