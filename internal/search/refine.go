package search

import (
	"github.com/coterie-graph/coterie/internal/base/seeded"
	"github.com/coterie-graph/coterie/internal/graph/contract"
)

// refine cuts every community into small connected parts, which the next level can move
// as a whole: the refinement of Traag, Waltman and van Eck (2019), without its randomness.
// It returns the parts, numbered from 0, and how many there are.
func refine(n *Network, p partition, seed seeded.Source) ([]int32, int) {
	enter := sumEnter(n.Flows)
	groups, parts := contract.Group(p.labels, len(p.modules)), make([]int32, n.Nodes())
	refiners := make([]*refiner, n.Team.Workers())
	for worker := range refiners {
		refiners[worker] = &refiner{Network: n, labels: p.labels, parts: parts, index: n.indexNear(enter), seed: seed}
	}
	n.Team.For(groups.Len(), n.Grain(groups.Len()), func(worker, lo, hi int) {
		var ahead contract.Ahead
		for c := lo; c < hi; c++ {
			n.prefetchFlows(ahead.Reach(n.Graph, groups, p.labels, c), parts)
			refiners[worker].cut(groups.Members(c))
		}
	})
	return parts, contract.Relabel(parts)
}

// prefetchFlows adds to contract.Graph.Prefetch, for nodes whose entries in another list are needed too.
//
//go:noinline
func (n *Network) prefetchFlows(nodes, list []int32) (sum int64) {
	for _, v := range nodes {
		sum += n.Flows[v].Visits + int64(list[v])
	}
	return sum
}

// refiner cuts one community at a time. Meanwhile a part is known by the position of its
// first node among the members.
type refiner struct {
	*Network
	labels, parts []int32
	index         parabola
	seed          seeded.Source

	modules []module
	weights []int64        // of the present node's links into each part
	ties    []contract.Tie // the parts where that is not 0
	order   []int32
}

// cut starts from single nodes, and lets each that is still single join the best part beside it.
func (r *refiner) cut(members []int32) {
	r.modules, r.weights, r.order = r.modules[:0], r.weights[:0], r.order[:0]
	for i, v := range members {
		r.parts[v] = int32(i)
		r.modules, r.weights, r.order = append(r.modules, r.priced(r.Flows[v])), append(r.weights, 0), append(r.order, v)
		j := r.seed.Below(uint64(v), i+1)
		r.order[i], r.order[j] = r.order[j], r.order[i]
	}
	for _, v := range r.order {
		if r.modules[r.parts[v]].Module == r.Flows[v] {
			r.join(v)
		}
	}
	for _, v := range members {
		r.parts[v] = members[r.parts[v]]
	}
}

func (r *refiner) join(v int32) {
	ties := r.ties[:0]
	for link := r.Offsets[v]; link < r.Offsets[v+1]; link++ {
		if u := r.Targets[link]; r.labels[u] == r.labels[v] {
			if r.weights[r.parts[u]] == 0 {
				ties = append(ties, contract.Tie{Community: r.parts[u]})
			}
			r.weights[r.parts[u]] += r.Weight(link)
		}
	}
	for i, tie := range ties {
		ties[i].Weight, r.weights[tie.Community] = r.weights[tie.Community], 0
	}
	r.ties = ties
	single := contract.Tie{Community: r.parts[v]}
	c := choice{flow: r.Flows[v], own: single, best: single, cost: r.modules[single.Community].cost}
	r.consider(&c, ties, r.modules, r.index)
	if part := c.best.Community; c.best != single {
		r.parts[v], r.modules[part] = part, r.priced(r.modules[part].Plus(c.flow, c.best.Weight))
	}
}
