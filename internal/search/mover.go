package search

import (
	"slices"
	"sync"

	"github.com/coterie-graph/coterie/internal/base/hugepage"
	"github.com/coterie-graph/coterie/internal/base/seeded"
	"github.com/coterie-graph/coterie/internal/graph/contract"
)

// settled is the fall of the loss in a sweep, below which another is usually not worth its time.
const settled = 2e-4

// partition is a label for each node, and the flow of each label's community.
type partition struct {
	labels  []int32
	modules []Module
}

// mover moves single nodes between modules while that lowers the loss.
//
// It works a batch at a time. All threads read one frozen state and propose moves (see
// propose.go). One thread then goes through the proposals in a fixed order, and makes
// those that still gain. So every move is a true improvement, and the result does not
// depend on the threads.
type mover struct {
	*Network
	labels  []int32
	modules []module
	enter   int64  // the sum over all modules
	visits  int64  // likewise
	emptied int    // modules
	turns   []Turn // nil unless the Network is a Part
	// keepCount forbids to found a module or to empty one.
	keepCount bool
	people    []int32 // in each module; nil without a cap

	agenda *agenda
	*desk
	moves int64
	gain  float64 // the fall of the loss
}

// desk is a mover's scratch space. A hierarchy makes thousands of tiny searches, so it is used again.
type desk struct {
	tallies []contract.Tally
	ballots []ballot
	poll
}

var desks = sync.Pool{New: func() any { return new(desk) }}

// newMover starts from p, whose labels it takes over.
func newMover(n *Network, p partition, seed seeded.Source) *mover {
	m := &mover{
		Network: n, labels: p.labels,
		modules: hugepage.Make[module](len(p.modules) + n.Nodes()/32)[:len(p.modules)], // with room for some new ones
		agenda:  newAgenda(n.Nodes(), len(n.Targets), n.Team.Workers(), seed),
		people:  n.sizesOf(p.labels, len(p.modules)),
		desk:    desks.Get().(*desk),
	}
	m.tallies, m.vote = slices.Grow(m.tallies[:0], n.Team.Workers())[:n.Team.Workers()], m.fillBallot
	n.Team.For(len(p.modules), 1<<13, func(_, lo, hi int) {
		for c := lo; c < hi; c++ {
			m.modules[c] = m.priced(p.modules[c])
		}
	})
	for _, flow := range p.modules {
		m.enter += flow.Enter
		m.visits += flow.Visits
	}
	return m
}

// settle sweeps until little is gained, and reports whether it got so far.
func (m *mover) settle(maxSweeps int, leastGain float64) bool {
	for range maxSweeps {
		before := m.gain
		for batch := range m.agenda.batches() {
			for i := range m.propose(batch) {
				m.commit(&m.ballots[i])
			}
		}
		if m.gain-before <= leastGain {
			return true
		}
	}
	return false
}

// commit makes the proposed moves that gain, as things now stand.
func (m *mover) commit(b *ballot) {
	rivals, indexCost := b.rivals, m.index(m.enter)
	for i := range b.proposals {
		p := &b.proposals[i]
		p.recount(rivals[:p.rivals], m.labels)
		rivals = rivals[p.rivals:]

		if m.keepCount && m.modules[p.from].Module == m.Flows[p.node] {
			continue
		}
		flow, old, target := m.Flows[p.node], m.modules[p.from], m.target(p.to)
		rest, joined := m.repriced(old.Minus(flow, p.toOld), p.rest), m.repriced(target.Plus(flow, p.toNew), p.joined)
		enter := m.enter + 2*(p.toOld-p.toNew)
		newIndexCost := m.index(enter)
		gain := (indexCost - newIndexCost) + (old.cost - rest.cost) + (target.cost - joined.cost)
		if gain <= m.leastGain(flow) || p.to != alone && (p.toNew == 0 || m.full(p.to, p.node)) {
			batch, seat := m.agenda.place(p.node)
			m.agenda.markIf(true, 0, batch, seat)
			continue
		}
		if p.to == alone {
			p.to = int32(len(m.modules))
			m.modules = append(m.modules, joined)
		}
		m.carry(p.move)
		if rest.Module == (Module{}) {
			m.emptied++
		}
		m.labels[p.node], m.modules[p.from], m.modules[p.to] = p.to, rest, joined
		m.enter, indexCost = enter, newIndexCost
		m.gain += gain / float64(m.visits)
		m.moves++
	}
}

// target returns the module that a move leads to.
func (m *mover) target(to int32) module {
	if to == alone {
		return module{}
	}
	return m.modules[to]
}

// repriced is priced, for a flow that is likely to be the expected one.
func (m *mover) repriced(flow Module, expected module) module {
	if flow == expected.Module {
		return expected
	}
	return m.priced(flow)
}

// full reports whether a module lacks the room for a node.
func (m *mover) full(module, v int32) bool {
	return m.people != nil && m.people[module]+m.sizes[v] > m.most
}

// carry counts a moved node's people in their new module.
func (m *mover) carry(p move) {
	if m.people == nil {
		return
	}
	if int(p.to) == len(m.people) {
		m.people = append(m.people, 0)
	}
	m.people[p.from] -= m.sizes[p.node]
	m.people[p.to] += m.sizes[p.node]
}

// result returns the partition without its empty modules. It ends the mover's use.
func (m *mover) result() partition {
	m.vote = nil // which would keep the mover alive
	desks.Put(m.desk)
	m.desk = nil
	numbers := make([]int32, len(m.modules)) // from 1; 0 until the label is met
	var count int32
	for v, label := range m.labels {
		if numbers[label] == 0 {
			count++
			numbers[label] = count
		}
		m.labels[v] = numbers[label] - 1
	}
	modules := make([]Module, count)
	for label, number := range numbers {
		if number > 0 {
			modules[number-1] = m.modules[label].Module
		}
	}
	return partition{m.labels, modules}
}
