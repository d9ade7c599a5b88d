package shard

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/search"
	"github.com/coterie-graph/coterie/internal/testkit"
)

func writeRows(n *search.Network, piece int) []byte {
	return record.Build(func(w *record.Writer) {
		rows := NewRowWriter(w, piece)
		for v := range int32(n.Nodes()) {
			rows.Begin(v, n.Flows[v])
			for link := n.Offsets[v]; link < n.Offsets[v+1]; link++ {
				rows.Link(n.Targets[link], n.Weight(link))
			}
			rows.End()
		}
	})
}

func writeState(t *testing.T, labels []int32) string {
	return testkit.File(t, "state", string(record.Build(func(w *record.Writer) {
		for v, label := range labels {
			WriteLabel(w, int32(v), label)
		}
	})))
}

func TestShardsStayWithinTheLimitAndTheirSharesAddUp(t *testing.T) {
	for seed, limit := range []int{1, 3, 8, 20, 50, 200, 1000, 5000} {
		n, _ := search.ForMapEquation(t.Context(), testkit.RandomGraph(uint64(seed), 60, 300, testkit.Kinds()[seed%4]), 0)
		labels, upper := testkit.RandomLabels(1, 60, 20), testkit.RandomLabels(2, 20, 5)
		loader := Loader{limit: limit, states: []string{writeState(t, labels), writeState(t, upper)}}
		modules, in := make([]search.Module, 5), record.Parse(writeRows(n, limit))
		require.NoError(t, loader.Each(in, func(s *Shard) error {
			require.LessOrEqual(t, len(s.Targets), limit)
			require.LessOrEqual(t, s.Nodes(), 2*limit)
			for v := range int32(s.Rows()) {
				module := s.Modules.IDs[s.Labels[v]]
				modules[module] = modules[module].Plus(s.Share(v), 0)
			}
			return nil
		}))
		require.NoError(t, in.Err())
		for v := range labels {
			labels[v] = upper[labels[v]]
		}
		assert.Equal(t, n.Modules(labels, 5), modules)
	}
}

func TestAMissingLabelIsAnError(t *testing.T) {
	loader := Loader{limit: 9, states: []string{writeState(t, []int32{0})}}
	err := loader.Each(record.Parse([]byte("a0\ta0\t1\t1\t1\t7\n")), func(*Shard) error { return nil })
	assert.ErrorContains(t, err, "no label for node 7")
}

func TestNumbersAgreeWithAMap(t *testing.T) {
	for _, expected := range [][]int32{nil, {0, 1 << 30}, testkit.RandomLabels(2, 900, 1500)} {
		agreeWithAMap(t, numbersFor(expected))
	}
}

func agreeWithAMap(t *testing.T, numbers Numbers) {
	want := map[int32]int32{}
	for i, id := range testkit.RandomLabels(1, 3000, 2000) {
		if i > 500 {
			id <<= id % 2 * 19 // both among the low ids and far beyond
		}
		_, found := numbers.Find(id)
		_, known := want[id]
		require.Equal(t, known, found)
		if !known {
			want[id] = int32(len(want))
		}
		require.Equal(t, want[id], numbers.Of(id))
		require.Equal(t, id, numbers.IDs[want[id]])
	}
}
