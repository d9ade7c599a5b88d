package search

import (
	"slices"

	"github.com/coterie-graph/coterie/internal/graph/contract"
)

// alone is the destination of a node that founds a module.
const alone = -1

// faintTie is how many times lighter than a node's heaviest tie one must be to go unpriced. Such a
// tie hardly ever wins, and most ties are that light.
const faintTie = 8

// move takes a node from one module to another.
type move struct {
	node, from, to int32
	rivals         int32 // how many of the ballot's are this node's
	toOld, toNew   int64 // the weight of its links into the two modules
}

// proposal is a move that gained when its batch began. It has the two modules as they would
// then have become, which mostly spares the thread that confirms it their logarithms.
type proposal struct {
	move
	rest, joined module
}

// rival is a neighbour in the same batch, which may move first.
type rival struct {
	node, label int32
	weight      int64
}

// ballot is the proposals of consecutive nodes of a batch.
type ballot struct {
	nodes     []int32
	proposals []proposal
	rivals    []rival
	_         [56]byte // keeps two ballots off one cache line
}

// recount corrects the weights for the rivals that have moved since.
func (p *move) recount(rivals []rival, labels []int32) {
	add := func(label int32, weight int64) {
		switch label {
		case p.from:
			p.toOld += weight
		case p.to:
			p.toNew += weight
		}
	}
	for _, r := range rivals {
		add(r.label, -r.weight)
		add(labels[r.node], r.weight)
	}
}

// poll is the batch whose moves are being proposed.
type poll struct {
	batch     uint32
	seats     []uint32
	grain     int // seats for each ballot
	nearIndex parabola
	vote      func(worker, lo, hi int) // the mover's fillBallot, bound once
}

// propose fills the first ballots with the best moves of a batch's waiting nodes, and returns how many.
func (m *mover) propose(batch uint32) int {
	const ballotsPerGrain = 16 // so a ballot covers about a thousand links, whose data fits the first cache
	m.batch, m.seats = batch, m.agenda.take(m.seats[:0], batch)
	if len(m.seats) == 0 {
		return 0
	}
	m.grain, m.nearIndex = m.Grain(m.Nodes())/ballotsPerGrain+1, m.indexNear(m.enter)
	ballots := (len(m.seats) + m.grain - 1) / m.grain
	m.ballots = slices.Grow(m.ballots[:0], ballots)[:ballots]
	m.Team.For(len(m.seats), m.grain, m.vote)
	return ballots
}

func (m *mover) fillBallot(worker, lo, hi int) {
	b := &m.ballots[lo/m.grain]
	b.nodes, b.proposals, b.rivals = m.seated(b.nodes[:0], m.seats[lo:hi], m.batch), b.proposals[:0], b.rivals[:0]
	m.prefetch(b.nodes)
	for _, v := range b.nodes {
		p, gains := m.choose(v, m.tallies[worker].Of(m.Graph, m.labels, v), m.nearIndex)
		if gains && !m.outOfTurn(&p) {
			p.rivals = m.alertNeighbours(worker, &p, m.batch, b)
			rest, joined := m.priced(m.modules[p.from].Minus(m.Flows[v], p.toOld)), m.priced(m.target(p.to).Plus(m.Flows[v], p.toNew))
			b.proposals = append(b.proposals, proposal{p, rest, joined})
		}
	}
}

// seated appends the nodes in some seats that may move. The last seats of a batch may be empty.
func (m *mover) seated(nodes []int32, seats []uint32, batch uint32) []int32 {
	for _, seat := range seats {
		if v := m.agenda.node(batch, seat); v < uint32(m.Nodes()) && (m.turns == nil || m.turns[v] >= Upwards) {
			nodes = append(nodes, int32(v))
		}
	}
	return nodes
}

// outOfTurn reports whether a node of a Part must wait with a move.
func (m *mover) outOfTurn(p *move) bool {
	return m.turns != nil && m.turns[p.node] == Upwards && m.modules[p.to].Visits <= m.modules[p.from].Visits
}

// prefetch reads what choosing will need; see contract.Graph.Prefetch.
//
//go:noinline
func (m *mover) prefetch(nodes []int32) (sum int64) {
	labels, modules := m.labels, m.modules
	if len(labels) < contract.Cached {
		return 0
	}
	sum = m.Prefetch(nodes, labels)
	for _, v := range nodes {
		sum += m.Flows[v].Visits + modules[labels[v]].Visits
	}
	if len(modules)-m.emptied < contract.Cached {
		return sum
	}
	for _, v := range nodes {
		for _, u := range m.Neighbours(v) {
			sum += modules[labels[u]].Visits
		}
	}
	return sum
}

// choose returns the best move of v, given its ties, and whether it beats staying.
func (m *mover) choose(v int32, ties []contract.Tie, index parabola) (move, bool) {
	c := choice{flow: m.Flows[v], own: contract.Tie{Community: m.labels[v]}, best: contract.Tie{Community: alone}}
	if m.people != nil {
		ties = slices.DeleteFunc(ties, func(tie contract.Tie) bool { return tie.Community != c.own.Community && m.full(tie.Community, v) })
	}
	var heaviest int64
	for _, tie := range ties {
		if tie.Community == c.own.Community {
			c.own.Weight = tie.Weight
		}
		heaviest = max(heaviest, tie.Weight)
	}
	c.faint = heaviest / faintTie
	old := &m.modules[c.own.Community]
	stay := old.cost - m.Cost(old.Minus(c.flow, c.own.Weight)) - m.leastGain(c.flow)
	c.cost = stay
	if m.turns == nil && !m.keepCount { // a Part cannot know which labels are unused
		c.cost = min(stay, m.Cost(c.flow)+index.growth(c.own.Weight))
	}
	m.consider(&c, ties, m.modules, index)
	return move{node: v, from: c.own.Community, to: c.best.Community, toOld: c.own.Weight, toNew: c.best.Weight}, c.cost < stay
}

// alertNeighbours puts the neighbours that a move leaves behind on the agenda. It notes the rivals
// among all neighbours in the ballot, and returns their number.
func (m *mover) alertNeighbours(worker int, p *move, batch uint32, b *ballot) int32 {
	before := len(b.rivals)
	for i, u := range m.Neighbours(p.node) {
		theirBatch, seat := m.agenda.place(u)
		label := m.labels[u]
		if theirBatch == batch {
			b.rivals = append(b.rivals, rival{u, label, m.Weight(m.Offsets[p.node] + i)})
		}
		m.agenda.markIf(label != p.to, worker, theirBatch, seat)
	}
	return int32(len(b.rivals) - before)
}
