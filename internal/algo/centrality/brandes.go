package centrality

import (
	"math/bits"

	"github.com/coterie-graph/coterie/internal/algo/hops"
	"github.com/coterie-graph/coterie/internal/base/hugepage"
)

const (
	// mostPaths is the highest path count that a batch trusts to a float64.
	mostPaths = 0x1p900
	// A thread may spend laneBytes on more than leastLanes sources at once, or its share of
	// laneBytesPerLink, which is at most half.
	laneBytes        = 128 << 20
	laneBytesPerLink = 56
	leastLanes       = 8
)

// Search searches from the sources for whose nodes mine is true, and returns each node's Sums.
func (p *Plan) Search(mine func(node int32) bool) func(node int32) Sums {
	return p.search(mine, make([]*batch, p.core.Team.Workers()))
}

// search is Search with a batch for each worker, whose memory it uses again.
func (p *Plan) search(mine func(node int32) bool, batches []*batch) func(node int32) Sums {
	sources := make([]source, 0, len(p.sources))
	for _, s := range p.sources {
		if mine(s.node) {
			sources = append(sources, s)
		}
	}
	lanes, room := hops.Width, max(laneBytes, laneBytesPerLink*len(p.core.Targets)/max(2, p.core.Team.Workers()))
	for lanes > leastLanes && (8*lanes*len(p.classes) > room || lanes*p.core.Team.Workers() > len(sources)) {
		lanes /= 2
	}
	p.core.Team.For(len(sources), lanes, func(worker, lo, hi int) {
		if batches[worker] == nil {
			batches[worker] = new(batch)
		}
		if batches[worker].plan != p {
			batches[worker].reset(p, lanes)
		}
		batches[worker].search(sources[lo:hi])
	})
	total := make([]Sums, len(p.classes))
	for _, b := range batches {
		for class := 0; b != nil && b.plan == p && class < len(total); class++ {
			total[class].Add(b.sums[class])
		}
	}
	return func(node int32) Sums { return total[p.classOf[node]] }
}

// batch runs Brandes' algorithm (2001) from several sources at once, one in each lane, so that
// they share the passes over the links. A lane always adds in the order of a node's links, and
// so its result does not depend on its company. For a class v of k twins and w nodes,
//
//	σ(v) = k · Σ σ(u)                over the neighbours u one hop nearer the source
//	δ(v) = σ(v) · Σ φ(u)             over the neighbours u one hop farther
//	φ(v) = k · (w + δ(v)) / σ(v)
type batch struct {
	plan     *Plan
	searcher hops.Search
	lanes    int
	sums     []Sums

	visits []visit   // by ascending depth
	starts []int     // where each depth begins in visits
	values []float64 // for each class and lane: σ on the way out, φ on the way back
	marked []uint64  // the lanes in which a class is at the depth being read from

	gathered [hops.Width]float64 // all 0 between visits
	linked   []visit
}

// visit is the lanes that reach a class at one depth.
type visit struct {
	class int32
	lanes uint64
}

// reset turns the batch to a Plan. A value is always written before it is read, and a search leaves no marks.
func (b *batch) reset(p *Plan, lanes int) {
	n, highest := len(p.classes), 0
	for class := range int32(n) {
		highest = max(highest, p.core.Degree(class))
	}
	b.plan, b.lanes, b.sums, b.linked = p, lanes, hugepage.Resize(b.sums, n), hugepage.Resize(b.linked, highest)
	b.values, b.marked = hugepage.Resize(b.values, n*lanes+hops.Width), hugepage.Resize(b.marked, n)
	b.searcher.Reset(p.core)
	clear(b.sums)
}

func (b *batch) search(sources []source) {
	var classes [hops.Width]int32
	for lane, s := range sources {
		classes[lane] = s.class
		b.row(s.class)[lane] = 1
	}
	b.visits, b.starts = b.visits[:0], b.starts[:0]
	b.searcher.From(classes[:len(sources)], func(class int32, depth int, lanes uint64) {
		if depth == len(b.starts) {
			b.starts = append(b.starts, len(b.visits))
		}
		b.visits = append(b.visits, visit{class, lanes})
	})
	deepest := len(b.starts) - 1
	b.starts = append(b.starts, len(b.visits), len(b.visits))

	var overflowed uint64
	for depth := 1; depth <= deepest; depth++ {
		overflowed |= b.countPaths(depth)
	}
	for depth := deepest; depth >= 1; depth-- {
		b.addDependencies(depth, sources, ^overflowed)
	}
	for ; overflowed != 0; overflowed &= overflowed - 1 {
		b.plan.searchWide(sources[bits.TrailingZeros64(overflowed)], b.sums)
	}
}

func (b *batch) level(depth int) []visit { return b.visits[b.starts[depth]:b.starts[depth+1]] }

// row returns a class's values. Its fixed length spares the bounds checks; only b.lanes are its own.
func (b *batch) row(class int32) *[hops.Width]float64 {
	return (*[hops.Width]float64)(b.values[int(class)*b.lanes:])
}

// mark sets the given lanes of a level, and clears its others.
func (b *batch) mark(depth int, lanes uint64) {
	for _, v := range b.level(depth) {
		b.marked[v.class] = v.lanes & lanes
	}
}

// countPaths finds σ at one depth, and returns the lanes in which it grew too large.
func (b *batch) countPaths(depth int) (overflowed uint64) {
	b.mark(depth-1, ^uint64(0))
	for _, v := range b.level(depth) {
		b.gather(v)
		row, twins := b.row(v.class), float64(b.plan.classes[v.class].twins)
		for lanes := v.lanes; lanes != 0; lanes &= lanes - 1 {
			lane := lowest(lanes)
			paths := twins * b.gathered[lane]
			row[lane], b.gathered[lane] = paths, 0
			if paths > mostPaths {
				overflowed |= 1 << lane
			}
		}
	}
	b.mark(depth-1, 0)
	return overflowed
}

// addDependencies finds δ and φ at one depth, in the sound lanes.
func (b *batch) addDependencies(depth int, sources []source, sound uint64) {
	b.mark(depth+1, sound)
	for _, v := range b.level(depth) {
		b.gather(v)
		row, class := b.row(v.class), b.plan.classes[v.class]
		twins, nodes := float64(class.twins), float64(class.nodes)
		var dependency, draws int64
		for lanes := v.lanes & sound; lanes != 0; lanes &= lanes - 1 {
			lane := lowest(lanes)
			paths, beyond := row[lane], b.gathered[lane]
			row[lane], b.gathered[lane] = twins*(nodes/paths+beyond), 0
			dependency += sources[lane].fix(paths * beyond)
			draws += sources[lane].draws
		}
		b.sums[v.class].Add(Sums{dependency, draws * int64(depth)})
	}
	b.mark(depth+1, 0)
}

// gather adds up the values of v's marked neighbours, lane by lane.
func (b *batch) gather(v visit) {
	// Listing the useful links first takes a branch that cannot be predicted out of the loop.
	linked, marked, count := b.linked, b.marked, 0
	for _, u := range b.plan.core.Neighbours(v.class) {
		lanes := marked[u] & v.lanes
		linked[count] = visit{u, lanes}
		count += int((lanes | -lanes) >> 63)
	}
	for _, u := range linked[:count] {
		row := b.row(u.class)
		for lanes := u.lanes; lanes != 0; lanes &= lanes - 1 {
			lane := lowest(lanes)
			b.gathered[lane] += row[lane]
		}
	}
}

func lowest(lanes uint64) int { return bits.TrailingZeros64(lanes) & (hops.Width - 1) }

// fix returns a dependency on the source in fixed point, times the source's draws.
func (s *source) fix(dependency float64) int64 { return int64(float64(dependency*s.weight) + 0.5) }
