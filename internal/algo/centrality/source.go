package centrality

import "github.com/coterie-graph/coterie/internal/base/seeded"

// source is a class to search from.
type source struct {
	node, class int32   // node is the class's first twin
	draws       int64   // how many of the class's nodes were drawn; all of them, if exact
	weight      float64 // draws, in the fixed point of its component
}

// drawSources takes every class of a component that has no more than there are pivots, and
// samples the nodes of a larger one. A component of one class has no paths to search.
func (p *Plan) drawSources(representatives []int32, sampling Sampling) {
	pivots, first := int64(sampling.Pivots), int32(0)
	p.sources = make([]source, 0, len(p.classes))
	for i := range p.components {
		c := &p.components[i]
		end := first + int32(c.classes)
		c.draws = c.nodes
		drawsAmong := func(nodes int64) int64 { return nodes }
		if pivots > 0 && c.classes > pivots {
			sample := strata{nodes: c.nodes, count: pivots, random: sampling.Seed.Derive(int(representatives[first]))}
			c.draws, drawsAmong = pivots, sample.next
		}
		for class := first; class < end && c.classes > 1; class++ {
			draws := drawsAmong(int64(p.classes[class].nodes))
			if draws > 0 {
				p.sources = append(p.sources, source{representatives[class], class, draws, float64(draws) * c.unit()})
			}
		}
		first = end
	}
}

// strata cuts a component's nodes, in the core's order, into equal runs, and draws one node from
// each. That order is breadth-first, so the pivots cover all distances from the hub.
type strata struct {
	nodes, count int64
	random       seeded.Source

	passed, drawn int64 // nodes and strata so far
}

// position returns the place of the node that is drawn from a stratum.
func (s *strata) position(stratum int64) int64 {
	return (stratum*s.nodes + int64(s.random.Below(uint64(stratum), int(s.nodes)))) / s.count
}

// next passes so many more nodes, and returns how many of them are drawn.
func (s *strata) next(nodes int64) int64 {
	before := s.drawn
	s.passed += nodes
	for s.drawn < s.count && s.position(s.drawn) < s.passed {
		s.drawn++
	}
	return s.drawn - before
}
