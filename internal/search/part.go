package search

import (
	"github.com/coterie-graph/coterie/internal/base/seeded"
)

// Part is what one task sees of a network that is too large for it: some nodes with their
// links, the nodes at the far ends without, and the modules of all these.
type Part struct {
	*Network
	Labels  []int32
	Modules []Module // whole, with their members in other parts
	Enter   int64    // the sum over all modules of the network
	Turns   []Turn
}

// Turn says how a node of a Part may move.
type Turn uint8

// The turns.
const (
	Elsewhere Turn = iota // the node belongs to another part
	Waiting
	Upwards // only into a larger module, so that no two such nodes change places
	Free
)

// Move settles the nodes that may move and updates Labels and Modules. It returns how many nodes
// changed their module, and how many more would like to.
func (p *Part) Move(seed seeded.Source) (moved, eager int64) {
	// What other tasks do meanwhile soon makes this task's view stale.
	const sweeps = 4
	m := newMover(p.Network, partition{append([]int32(nil), p.Labels...), p.Modules}, seed)
	m.enter, m.turns = p.Enter, p.Turns
	m.settle(sweeps, settled)

	x := m.indexNear(m.enter)
	for v, label := range m.labels {
		if label != p.Labels[v] {
			moved++
		} else if p.Turns[v] == Waiting || p.Turns[v] == Upwards {
			if _, gains := m.choose(int32(v), m.tallies[0].Of(m.Graph, m.labels, int32(v)), x); gains {
				eager++
			}
		}
	}
	p.Labels = m.labels
	for c := range p.Modules {
		p.Modules[c] = m.modules[c].Module
	}
	return moved, eager
}
