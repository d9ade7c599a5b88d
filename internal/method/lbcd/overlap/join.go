package overlap

import (
	"cmp"
	"slices"

	"github.com/coterie-graph/coterie/internal/graph/contract"
)

// Part is a community of a partition, as far as Saving needs it.
type Part struct {
	Volume, Strays float64 // as shares of the whole graph's weight
	Size           int64   // its members that have links
}

// plus returns the union of two Parts, given the share of the weight that leads from one to the other.
func (p Part) plus(other Part, between float64) Part {
	return Part{p.Volume + other.Volume, max(p.Strays+other.Strays-float64(2*between), 0), p.Size + other.Size}
}

// AddPart counts a community of a partition with its links.
func (c *Census) AddPart(p Part) {
	c.AddCommunity(p.Volume, p.Size)
	c.StrayWeight += p.Strays
	c.Inside += p.Volume - p.Strays
	c.Narrowing -= weighedLog(p.Volume-p.Strays, p.Volume)
}

// joined returns the Census with two of its Parts made one, as far as Saving needs it.
func (c Census) joined(a, b Part, between float64) Census {
	var apart Census
	apart.AddPart(a)
	apart.AddPart(b)
	c.AddPart(a.plus(b, between))
	c.Communities, c.Squares, c.SizeTerm = c.Communities-apart.Communities, c.Squares-apart.Squares, c.SizeTerm-apart.SizeTerm
	c.StrayWeight, c.Inside, c.Narrowing = max(c.StrayWeight-apart.StrayWeight, 0), c.Inside-apart.Inside, c.Narrowing-apart.Narrowing
	return c
}

// Join joins linked communities of a partition for as long as that raises its Saving, which it
// keeps up to date. g has a node for each Part, and total is the whole graph's weight in g's unit.
// It returns the new community of each Part.
//
// As in Peixoto's agglomerative heuristic (2014), each round finds every community's best partner,
// makes the best joins first, and contracts the graph.
func (c *Census) Join(g *contract.Graph, total float64, parts []Part) []int32 {
	labels := contract.Singletons(len(parts))
	for {
		hosts := c.grant(g, total, parts, c.wishes(g, total, parts))
		joined := slices.Clone(hosts)
		count := contract.Relabel(joined)
		if count == len(parts) {
			return labels
		}
		for i, label := range labels {
			labels[i] = joined[label]
		}
		grown := make([]Part, count)
		for i, host := range hosts {
			grown[joined[i]] = parts[host]
		}
		g, parts = g.Contract(joined, count), grown
	}
}

// wish is a community's best join.
type wish struct {
	guest, host int32
	saving      float64
}

// wishes returns those that would save more, the best first.
func (c *Census) wishes(g *contract.Graph, total float64, parts []Part) []wish {
	const grain = 64 // each link takes a dozen logarithms
	wishes, least := make([]wish, len(parts)), c.Saving()+slight
	g.Team.For(len(parts), grain, func(_, lo, hi int) {
		for guest := int32(lo); guest < int32(hi); guest++ {
			best := wish{guest, guest, least}
			for link := g.Offsets[guest]; link < g.Offsets[guest+1]; link++ {
				host := g.Targets[link]
				joined := c.joined(parts[guest], parts[host], float64(g.Weight(link))/total)
				if saving := joined.Saving(); saving > best.saving || saving == best.saving && host < best.host {
					best.host, best.saving = host, saving
				}
			}
			wishes[guest] = best
		}
	})
	wishes = slices.DeleteFunc(wishes, func(w wish) bool { return w.guest == w.host })
	slices.SortStableFunc(wishes, func(a, b wish) int { return cmp.Compare(b.saving, a.saving) })
	return wishes
}

// grant makes the joins that still save more when their turn comes, and returns the host of each
// Part. A host grows in place, and goes nowhere itself in this round.
func (c *Census) grant(g *contract.Graph, total float64, parts []Part, wishes []wish) (hosts []int32) {
	hosts, grown := contract.Singletons(len(parts)), make([]bool, len(parts))
	for _, w := range wishes {
		if grown[w.guest] {
			continue
		}
		host := hosts[w.host]
		between := float64(g.WeightTo(w.guest, hosts, host)) / total
		if joined := c.joined(parts[w.guest], parts[host], between); joined.Saving() > c.Saving()+slight {
			*c, parts[host] = joined, parts[w.guest].plus(parts[host], between)
			hosts[w.guest], grown[host] = host, true
		}
	}
	return hosts
}
