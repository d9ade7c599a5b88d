package lbcd

import (
	"slices"

	"github.com/coterie-graph/coterie/internal/contract"
	"github.com/coterie-graph/coterie/internal/parallel"
	"github.com/coterie-graph/coterie/internal/seeded"
)

// level is a graph whose nodes may stand for groups of the original's.
type level struct {
	*contract.Graph
	volumes []int64 // the total strength of each node's members
	total   float64 // of the volumes: 2m
}

func newLevel(g *contract.Graph) level {
	l := level{Graph: g, volumes: make([]int64, g.Nodes())}
	var total int64
	for v := range l.volumes {
		l.volumes[v] = g.Strength(int32(v))
		total += l.volumes[v]
	}
	l.total = float64(max(total, 1))
	return l
}

// volumesOf returns the volume of each of count communities.
func (l level) volumesOf(labels []int32, count int) []int64 {
	volumes := make([]int64, count)
	for v, label := range labels {
		volumes[label] += l.volumes[v]
	}
	return volumes
}

// excess returns by how much v's tie to a community passes γ times what chance would give. It is
// m times the modularity, at resolution γ, that v gains by joining. volume must leave v out.
func (l level) excess(v int32, tie, volume int64, resolution float64) float64 {
	return float64(tie) - float64(resolution*float64(l.volumes[v])/l.total*float64(volume))
}

// improve raises the modularity of labels at a resolution, by one iteration of the Leiden
// algorithm (Traag, Waltman and van Eck 2019): it moves nodes, splits each community into
// well-knit parts, and then treats the parts as nodes. So communities both merge and divide.
func (l level) improve(labels []int32, resolution float64, random seeded.Source) {
	l.move(labels, resolution)
	count := contract.Relabel(labels)
	if count == l.Nodes() {
		return
	}
	parts := l.split(labels, count, resolution, random)
	partCount := contract.Relabel(parts)
	if partCount == l.Nodes() {
		parts, partCount = slices.Clone(labels), count
	}
	coarse := make([]int32, partCount)
	for v, part := range parts {
		coarse[part] = labels[v]
	}
	level{l.Contract(parts, partCount), l.volumesOf(parts, partCount), l.total}.improve(coarse, resolution, random.Derive(0))
	for v, part := range parts {
		labels[v] = coarse[part]
	}
}

// alone stands for a new community.
const alone = -1

// bestFor returns the community in which v does most for modularity.
func (l level) bestFor(v int32, ties []contract.Tie, own int32, volumes []int64, resolution float64) int32 {
	best, most, ownTie := int32(alone), 0.0, int64(0)
	for _, tie := range ties {
		if tie.Community == own {
			ownTie = tie.Weight
		} else if excess := l.excess(v, tie.Weight, volumes[tie.Community], resolution); excess > most {
			best, most = tie.Community, excess
		}
	}
	// The margin keeps rounding from moving a node back and forth.
	if most-l.excess(v, ownTie, volumes[own]-l.volumes[v], resolution) <= 1e-12*float64(l.volumes[v]) {
		return own
	}
	return best
}

// move takes nodes to their best communities, one at a time, until none near a moved one gains.
// All threads first look for the nodes that would move, as most would not.
func (l level) move(labels []int32, resolution float64) {
	n := l.Nodes()
	volumes, queued := l.volumesOf(labels, n), make([]bool, n)
	tallies := make([]contract.Tally, parallel.Workers())
	parallel.For(n, l.Grain(n), func(worker, lo, hi int) {
		for v := int32(lo); v < int32(hi); v++ {
			queued[v] = l.bestFor(v, tallies[worker].Of(l.Graph, labels, v), labels[v], volumes, resolution) != labels[v]
		}
	})
	for waiting := true; waiting; {
		waiting = false
		for v := range int32(n) {
			if !queued[v] {
				continue
			}
			queued[v] = false
			best := l.bestFor(v, tallies[0].Of(l.Graph, labels, v), labels[v], volumes, resolution)
			if best == labels[v] {
				continue
			}
			if best == alone {
				best, volumes = int32(len(volumes)), append(volumes, 0)
			}
			volumes[labels[v]] -= l.volumes[v]
			volumes[best] += l.volumes[v]
			labels[v], waiting = best, true
			for _, u := range l.Neighbours(v) {
				queued[u] = queued[u] || labels[u] != best
			}
		}
	}
}

// split returns parts within the communities. Each node that is still alone when its turn
// comes joins the part that suits it best, if any does.
func (l level) split(labels []int32, count int, resolution float64, random seeded.Source) []int32 {
	// A part is named after one of its nodes, so threads share these without meeting.
	parts, volumes, ties := contract.Singletons(l.Nodes()), slices.Clone(l.volumes), make([]int64, l.Nodes())
	communities := contract.Group(labels, count)
	parallel.For(count, l.Grain(count), func(_, lo, hi int) {
		var near []int32
		for c := lo; c < hi; c++ {
			members := communities.Members(c)
			first := random.Below(uint64(c), len(members))
			for i := range members {
				v := members[(first+i)%len(members)]
				if volumes[v] != l.volumes[v] {
					continue
				}
				near = near[:0]
				for link := l.Offsets[v]; link < l.Offsets[v+1]; link++ {
					if u := l.Targets[link]; labels[u] == labels[v] {
						if ties[parts[u]] == 0 {
							near = append(near, parts[u])
						}
						ties[parts[u]] += l.Weight(link)
					}
				}
				most := 0.0
				for _, part := range near {
					if excess := l.excess(v, ties[part], volumes[part], resolution); excess > most {
						parts[v], most = part, excess
					}
					ties[part] = 0
				}
				volumes[v] -= l.volumes[v]
				volumes[parts[v]] += l.volumes[v]
			}
		}
	})
	return parts
}
