package infomr

import (
	"slices"

	"github.com/coterie-graph/coterie/internal/contract"
	"github.com/coterie-graph/coterie/internal/mapequation"
	"github.com/coterie-graph/coterie/internal/parallel"
)

// bisect cuts in two each community that is better so: moving single nodes cannot part two
// groups that once took the same label. It returns the parts, numbered from 0, and their count.
func bisect(n *mapequation.Network, p partition) ([]int32, int) {
	var enter int64
	for _, flow := range p.modules {
		enter += flow.Enter
	}
	groups, parts := contract.Group(p.labels, len(p.modules)), make([]int32, n.Nodes())
	bisectors := make([]*bisector, parallel.Workers())
	for worker := range bisectors {
		bisectors[worker] = &bisector{Network: n, partition: p, parts: parts, index: newIndex(enter)}
	}
	parallel.For(groups.Len(), n.Grain(groups.Len()), func(worker, lo, hi int) {
		for c := lo; c < hi; c++ {
			bisectors[worker].cut(groups.Members(c), p.modules[c])
		}
	})
	return parts, contract.Relabel(parts)
}

// bisector cuts one community at a time. Meanwhile a member is known by its position.
type bisector struct {
	*mapequation.Network
	partition
	parts []int32
	index index

	inner contract.Graph // the links within the community
	heat  []float32
	sides []int32
}

func (b *bisector) cut(members []int32, whole mapequation.Module) {
	const fewest = 4 // any smaller cut is a single node's move
	if len(members) >= fewest {
		b.copyLinks(members)
		if b.findSides(); b.gains(members, whole) {
			firsts := [2]int{slices.Index(b.sides, 0), slices.Index(b.sides, 1)}
			for i, v := range members {
				b.parts[v] = members[firsts[b.sides[i]]]
			}
			return
		}
	}
	for _, v := range members {
		b.parts[v] = members[0]
	}
}

func (b *bisector) copyLinks(members []int32) {
	links := 0
	for i, v := range members {
		b.parts[v] = int32(i)
		links += len(b.Neighbours(v))
	}
	g, labels, own := &b.inner, b.labels, b.labels[members[0]]
	g.Offsets, g.Targets = append(g.Offsets[:0], 0), slices.Grow(g.Targets[:0], links)[:links]
	if b.Weights != nil {
		g.Weights = slices.Grow(g.Weights[:0], links)[:links]
	}
	kept := 0
	for _, v := range members {
		for link := b.Offsets[v]; link < b.Offsets[v+1]; link++ {
			u := b.Targets[link]
			if g.Targets[kept] = u; g.Weights != nil {
				g.Weights[kept] = b.Weights[link]
			}
			kept += int(uint32((labels[u]^own)-1) >> 31) // 1 inside; a branch would often be mispredicted
		}
		g.Offsets = append(g.Offsets, kept)
	}
	for link, u := range g.Targets[:kept] {
		g.Targets[link] = b.parts[u]
	}
}

// findSides warms one member and lets the heat spread. It evens out fast on either side of a
// bottleneck, but slowly across it, so the members above the mean are those of one side.
func (b *bisector) findSides() {
	const sweeps = 3
	g := &b.inner
	heat := slices.Grow(b.heat[:0], g.Nodes())[:g.Nodes()]
	clear(heat)
	heat[len(heat)-1] = 1
	for range sweeps {
		for v := range heat {
			var sum, total float32
			for link := g.Offsets[v]; link < g.Offsets[v+1]; link++ {
				weight := float32(g.Weight(link))
				sum, total = sum+float32(weight*heat[g.Targets[link]]), total+weight
			}
			heat[v] = sum / max(total, 1)
		}
	}
	var sum float64
	for _, h := range heat {
		sum += float64(h)
	}
	b.heat, b.sides = heat, b.sides[:0]
	for _, h := range heat {
		var side int32
		if float64(h) > sum/float64(len(heat)) {
			side = 1
		}
		b.sides = append(b.sides, side)
	}
}

// gains reports whether the two sides have a shorter code than the whole.
func (b *bisector) gains(members []int32, whole mapequation.Module) bool {
	var warm mapequation.Module
	var cut int64
	for i, v := range members {
		if b.sides[i] == 1 {
			inside := b.inner.WeightTo(int32(i), b.sides, 1)
			warm, cut = warm.Plus(b.Flows[v].Within(inside), 0), cut+b.inner.Strength(int32(i))-inside
		}
	}
	return warm.Cost()+whole.Minus(warm, cut).Cost()+b.index.growth(cut) < whole.Cost()
}
