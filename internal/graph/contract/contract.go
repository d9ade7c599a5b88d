package contract

import (
	"slices"
	"sync"

	"github.com/coterie-graph/coterie/internal/base/hugepage"
)

// Contract returns the graph whose nodes are g's communities, which labels numbers in
// [0, count). Links between two communities add up, and links inside one are dropped.
func (g *Graph) Contract(labels []int32, count int) *Graph {
	small, _ := g.Fold(labels, count)
	return small
}

// Fold is Contract, and also returns the weight inside each community, counted from both ends.
func (g *Graph) Fold(labels []int32, count int) (_ *Graph, inner []int64) {
	spare := benches.Get().(*bench)
	spare.tallies = slices.Grow(spare.tallies[:0], g.Team.Workers())[:g.Team.Workers()]
	c := contraction{g, labels, Group(labels, count), spare.tallies, make([]int64, count)}
	room := c.estimateLinks()
	small := &Graph{make([]int, count+1), hugepage.Make[int32](room)[:0], hugepage.Make[int64](room)[:0], g.Team}

	// A row's place is known only once the rows before it are done. So rows are made a wave
	// at a time, in buffers that stay in the cache, and then copied into place.
	grain := g.Grain(count)
	wave := min(8*g.Team.Workers(), count/grain+1)
	spare.pieces = slices.Grow(spare.pieces[:0], wave)[:wave]
	pieces := spare.pieces
	for first := 0; first < count; first += grain * len(pieces) {
		rows := min(grain*len(pieces), count-first)
		g.Team.For(rows, grain, func(worker, lo, hi int) {
			pieces[lo/grain].fill(&c, worker, first+lo, small.Offsets[first+lo+1:first+hi+1])
		})
		for row := first; row < first+rows; row++ {
			small.Offsets[row+1] += small.Offsets[row]
		}
		end := small.Offsets[first+rows]
		small.Targets = slices.Grow(small.Targets, end-len(small.Targets))[:end]
		small.Weights = slices.Grow(small.Weights, end-len(small.Weights))[:end]
		g.Team.For(rows, grain, func(_, lo, _ int) {
			copy(small.Targets[small.Offsets[first+lo]:], pieces[lo/grain].targets)
			copy(small.Weights[small.Offsets[first+lo]:], pieces[lo/grain].weights)
		})
	}
	benches.Put(spare)
	return small, c.inner
}

// bench is the scratch space of Fold. A hierarchy makes thousands of tiny contractions, so it is used again.
type bench struct {
	tallies []Tally
	pieces  []piece
}

var benches = sync.Pool{New: func() any { return new(bench) }}

type contraction struct {
	fine    *Graph
	labels  []int32
	groups  Groups
	tallies []Tally
	inner   []int64
}

// ties returns the links of a community, the one to itself included.
func (c *contraction) ties(worker, community int) []Tie {
	return c.tallies[worker].sum(c.fine, c.labels, c.groups.Members(community), c.mostTies(community))
}

func (c *contraction) mostTies(community int) int {
	links := 0
	for _, v := range c.groups.Members(community) {
		links += len(c.fine.Neighbours(v))
	}
	return min(links, c.groups.Len())
}

// estimateLinks guesses the size of the result, generously, from a sample of its rows.
// Too low a guess costs a copy; the safe bound could cost gigabytes.
func (c *contraction) estimateLinks() int {
	const stride = 61
	count := c.groups.Len()
	if count < stride*stride {
		return min(len(c.fine.Targets), count*count)
	}
	links := 0
	for community := stride / 2; community < count; community += stride {
		links += len(c.ties(0, community))
	}
	return min(len(c.fine.Targets), links*stride*9/8)
}

// piece holds consecutive rows of the result.
type piece struct {
	targets []int32
	weights []int64
}

// fill makes the rows from first on, and notes their lengths.
func (p *piece) fill(c *contraction, worker, first int, lengths []int) {
	targets, weights := p.targets[:0], p.weights[:0]
	var ahead Ahead
	for i := range lengths {
		ahead.Reach(c.fine, c.groups, c.labels, first+i)
		before := len(targets)
		for _, tie := range c.ties(worker, first+i) {
			if int(tie.Community) != first+i {
				targets, weights = append(targets, tie.Community), append(weights, tie.Weight)
			} else {
				c.inner[first+i] = tie.Weight
			}
		}
		lengths[i] = len(targets) - before
	}
	p.targets, p.weights = targets, weights
}
