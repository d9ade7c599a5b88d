package search

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/base/seeded"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/graph/contract"
	"github.com/coterie-graph/coterie/internal/testkit"
)

// randomNetwork goes through the kinds of graph, both objectives and three resolutions as the seed rises.
func randomNetwork(t *testing.T, seed uint64, nodes, edges int) *Network {
	g := testkit.RandomGraph(seed, nodes, edges, testkit.Kinds()[seed%4])
	n, _ := ForMapEquation(t.Context(), g, 0)
	if seed/4%2 == 1 {
		n = ForModularity(g)
	}
	return n.At([]float64{1, 1.7, 0.6}[seed/8%3])
}

func loss(n *Network, labels []int32) float64 {
	return n.LossOf(n.Modules(labels, int(slices.Max(labels))+1)...)
}

func randomPartition(n *Network, seed uint64, communities int) partition {
	labels := testkit.RandomLabels(seed, n.Nodes(), communities)
	return partition{labels, n.Modules(labels, contract.Relabel(labels))}
}

func TestEveryGainAgreesWithAFreshLoss(t *testing.T) {
	var moves, founded, rivalsMoved int
	for seed := range uint64(24) {
		n := randomNetwork(t, seed, 260, 400+200*int(seed%11))
		m := newMover(n, randomPartition(n, seed, 3+40*int(seed%3)), seeded.Source(seed))
		founded -= len(m.modules)
		length := loss(n, m.labels)
		for turn := range 2 * m.agenda.batches() {
			batch := turn % m.agenda.batches()
			for _, b := range m.ballots[:m.propose(batch)] {
				// The proposals are committed one at a time, each as stale as it would be anyway.
				for _, p := range b.proposals {
					rivals := b.rivals[:p.rivals]
					b.rivals = b.rivals[p.rivals:]
					if slices.ContainsFunc(rivals, func(r rival) bool { return m.labels[r.node] != r.label }) {
						rivalsMoved++
					}
					before := m.gain
					m.commit(&ballot{proposals: []proposal{p}, rivals: rivals})
					modules := n.Modules(m.labels, len(m.modules))
					fresh := n.LossOf(modules...)
					require.InDelta(t, length-fresh, m.gain-before, 1e-11)
					require.GreaterOrEqual(t, m.gain, before)
					require.True(t, slices.EqualFunc(modules, m.modules, func(a Module, b module) bool { return n.priced(a) == b }))
					length = fresh
				}
			}
		}
		moves, founded = moves+int(m.moves), founded+len(m.modules)
	}
	assert.Greater(t, moves, 1000)
	assert.Positive(t, founded, "some nodes left for a module of their own")
	assert.Positive(t, rivalsMoved, "some proposals had gone stale")
}

func TestTheAgendaGivesEachNodeOneTurn(t *testing.T) {
	for seed, size := range [][2]int{{0, 0}, {1, 0}, {64, 9}, {4097, 50}, {131_073, 1 << 20}, {200_001, 1 << 28}} {
		a := newAgenda(size[0], size[1], 2, seeded.Source(seed))
		nodes := []int32{}
		for batch := range a.batches() {
			for _, seat := range a.take(nil, batch) {
				v := int32(a.node(batch, seat))
				if int(v) >= size[0] {
					continue
				}
				if placed, _ := a.place(v); placed == batch {
					nodes = append(nodes, v)
				}
			}
			require.Empty(t, a.take(nil, batch))
		}
		slices.Sort(nodes)
		require.True(t, slices.Equal(contract.Singletons(size[0]), nodes), "%d nodes", size[0])
	}
}

func TestPartsAreConnectedAndStayInTheirCommunity(t *testing.T) {
	for seed := range uint64(20) {
		n := randomNetwork(t, seed, 300, 900)
		p := randomPartition(n, seed, 1+int(seed%4))
		parts, count := refine(n, p, seeded.Source(seed))
		require.Less(t, count, n.Nodes())
		require.Equal(t, count, n.Split(slices.Clone(parts)))
		homes := map[int32]int32{}
		for v, part := range parts {
			homes[part] = p.labels[v]
		}
		for v, part := range parts {
			require.Equal(t, homes[part], p.labels[v])
		}
	}
}

func TestAPartMovesOnlyItsFreeNodes(t *testing.T) {
	n := randomNetwork(t, 3, 200, 800)
	start := randomPartition(n, 3, 60)
	part := Part{Network: n, Labels: start.labels, Modules: start.modules, Turns: make([]Turn, 200)}
	for v := range 100 {
		part.Turns[v], part.Turns[100+v] = Free, Waiting
	}
	for _, flow := range start.modules {
		part.Enter += flow.Enter
	}
	before := n.LossOf(start.modules...)
	moved, eager := part.Move(1)
	assert.Positive(t, moved)
	assert.Positive(t, eager)
	assert.Equal(t, start.labels[100:], part.Labels[100:])
	assert.Equal(t, n.Modules(part.Labels, len(part.Modules)), part.Modules)
	assert.Less(t, n.LossOf(part.Modules...), before)
}

func TestOutOfTurnANodeJoinsOnlyALargerModule(t *testing.T) {
	// Nodes 0 and 1 are linked, and 1 has further links. Each would gain by joining the other.
	edges := []graph.Edge{{From: 0, To: 1}, {From: 1, To: 2}, {From: 2, To: 3}, {From: 2, To: 4}, {From: 2, To: 5}, {From: 3, To: 4}}
	n := ForModularity(graph.FromEdges(6, edges, graph.Kind{}))
	for v, want := range []int64{1, 0} {
		part := Part{Network: n, Labels: contract.Singletons(6), Modules: slices.Clone(n.Flows), Enter: sumEnter(n.Flows), Turns: make([]Turn, 6)}
		part.Turns[v] = Upwards
		moved, eager := part.Move(1)
		assert.Equal(t, [2]int64{want, 1 - want}, [2]int64{moved, eager})
	}
}
