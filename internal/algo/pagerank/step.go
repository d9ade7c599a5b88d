// Package pagerank finds where a random walker spends its time (Brin and Page 1998;
// equation 10 of the InfoMR paper):
//
//	p(v) = (1−τ) Σ p(u)·w(u,v)/s(u) + (τ + (1−τ)·d)·t(v)
//
// The sum is over the links into v, s(u) is the weight of the links out of u, d is the rank
// of the dead ends, and t(v) is the chance that a teleporting walker lands on v.
//
// Ranks are in fixed point, so every sum is exact, and the plain rounds of drivers/pagerank give
// the same bits as the in-memory form.
package pagerank

import "github.com/coterie-graph/coterie/internal/graph"

// Teleportation is τ, the chance that the walker jumps instead of following a link.
const Teleportation = 0.15

// Whole is the rank of all nodes together.
const Whole int64 = 1 << 60

// Fraction returns a rank as a share of the Whole.
func Fraction(rank int64) float64 { return float64(rank) / float64(Whole) }

// Follow returns the part of a rank that does not teleport.
func Follow(rank int64) int64 { return int64((1 - Teleportation) * float64(rank)) }

// Strength returns s(u) for a node with the given links.
func Strength(links []graph.Link) (strength float64) {
	for _, link := range links {
		strength += link.Weight
	}
	return strength
}

// Share returns the part of a node's rank that takes one of its links.
func Share(rank int64, weight, strength float64) int64 {
	return int64(float64(rank) * (weight / strength))
}

// First returns the rank that a node starts from, given t(v).
func First(landing float64) int64 { return int64(float64(Whole) * landing) }

// Next returns a node's new rank from the sum of its Shares, d and t(v).
func Next(received, stranded int64, landing float64) int64 {
	return Follow(received) + int64(float64(Whole-Follow(Whole-stranded))*landing)
}

// Walk says where the walker teleports to and when its ranks have settled.
type Walk struct {
	// ToLinks makes t(v) proportional to s(v) (Lambiotte and Rosvall 2012), not the same for all.
	ToLinks bool
	// Tolerance ends the rounds once the ranks change by no more, summed over the nodes.
	// They are then within (1−τ)/τ times as much of their limit.
	Tolerance float64
	MaxRounds int // 0 for no limit
}

// Standard is the Walk of PageRank proper, with a total error below 1e-9.
var Standard = Walk{Tolerance: 1e-10}

// Landing returns t(v) from s(v), the sum of all s and the number of nodes.
func (w Walk) Landing(strength, total float64, nodes int64) float64 {
	if w.ToLinks && total > 0 {
		return strength / total
	}
	return 1 / float64(nodes)
}

// Course is how far a Walk has come.
type Course struct {
	Rounds    int
	Converged bool
}

// Advance counts a round that changed the ranks by so much, and reports whether to go on.
func (w Walk) Advance(c *Course, change int64) bool {
	c.Rounds++
	c.Converged = Fraction(change) <= w.Tolerance
	return !c.Converged && c.Rounds != w.MaxRounds
}
