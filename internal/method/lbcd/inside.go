package lbcd

import (
	"cmp"
	"context"
	"slices"

	"github.com/coterie-graph/coterie/internal/algo/centrality"
	"github.com/coterie-graph/coterie/internal/base/parallel"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/graph/contract"
)

// listed is how many influential members and bridges a Profile has: as many as a reader takes in.
const listed = 5

// Profile says who matters in a community.
type Profile struct {
	Community   int32
	Influential []Notable // the leader first
	Distance    int32     // from the leader to the farthest member: its relative distance
	Bridges     Bridges
}

// Notable is an influential member.
type Notable struct {
	Node      int32
	Influence float64 // DI, inside the community
	Friends   int32   // its neighbours there
}

// Bridge is a member's links to another community.
type Bridge struct {
	Node, To int32
	Weight   float64
}

// Bridges holds the strongest of those offered, in that order, and one at most to each community.
type Bridges []Bridge

// Offer adds a bridge if it is strong enough. The order of the offers does not matter.
func (all *Bridges) Offer(b Bridge) {
	order := func(x, y Bridge) int {
		return cmp.Or(cmp.Compare(y.Weight, x.Weight), int(x.Node-y.Node), int(x.To-y.To))
	}
	kept := *all
	rival := slices.IndexFunc(kept, func(other Bridge) bool { return other.To == b.To })
	if rival < 0 && len(kept) == listed {
		rival = listed - 1
	}
	if rival >= 0 {
		if order(b, kept[rival]) >= 0 {
			return
		}
		kept = slices.Delete(kept, rival, rival+1)
	}
	place, _ := slices.BinarySearchFunc(kept, b, order)
	*all = slices.Insert(kept, place, b)
}

// Inside gathers the links among the members of one community after another.
type Inside struct {
	members  []insider
	friends  []int32
	nodes    []int32
	g        graph.Graph
	measurer centrality.Measurer
}

type insider struct {
	node, degree int32
	from, to     int // in friends
}

// Reset forgets the members.
func (in *Inside) Reset() {
	in.members, in.friends, in.nodes = in.members[:0], in.friends[:0], in.nodes[:0]
}

// Held returns how many links and members have been added.
func (in *Inside) Held() int { return len(in.friends) + len(in.members) }

// Add takes a member, with its degree in the whole graph and its neighbours inside, ascending.
func (in *Inside) Add(node, degree int32, friends []int32) {
	in.members = append(in.members, insider{node, degree, len(in.friends), len(in.friends) + len(friends)})
	in.friends = append(in.friends, friends...)
}

// alone keeps a community's work on its thread, as the threads already share out the communities.
var alone = parallel.TeamOf(parallel.WithThreads(context.Background(), 1))

// graph numbers the members in ascending order, and leaves out links to any that were not added.
func (in *Inside) graph() *graph.Graph {
	g := &in.g
	if len(in.nodes) > 0 && len(in.nodes) == len(in.members) {
		return g
	}
	slices.SortFunc(in.members, func(a, b insider) int { return int(a.node - b.node) })
	in.nodes = in.nodes[:0]
	for _, m := range in.members {
		in.nodes = append(in.nodes, m.node)
	}
	g.Offsets, g.Targets, g.Team = append(g.Offsets[:0], 0), g.Targets[:0], alone
	for _, m := range in.members {
		passed := 0
		for _, friend := range in.friends[m.from:m.to] {
			skipped, added := slices.BinarySearch(in.nodes[passed:], friend)
			passed += skipped
			if added {
				g.Targets = append(g.Targets, int32(passed))
			}
		}
		g.Offsets = append(g.Offsets, len(g.Targets))
	}
	return g
}

// Pieces returns the members of each connected piece.
func (in *Inside) Pieces() [][]int32 {
	labels, count := in.graph().Components()
	groups, pieces := contract.Group(labels, count), make([][]int32, count)
	for piece := range pieces {
		pieces[piece] = groups.Members(piece)
		for i, member := range pieces[piece] {
			pieces[piece][i] = in.nodes[member]
		}
	}
	return pieces
}

// Elect ranks the members, of whom there must be one, by the paper's degree of influence on the
// links among them. Among equals, the one with more links in all comes first. It finds no bridges.
func (in *Inside) Elect(community int32, weights centrality.Weights, sampling centrality.Sampling) Profile {
	g := in.graph()
	measures := in.measurer.Of(g, sampling)
	for i, m := range in.members {
		measures[i].Degree = int64(m.to - m.from)
	}
	influences, ranking := weights.Influences(measures), make([]int32, 0, listed+1)
	order := func(a, b int32) int {
		return cmp.Or(cmp.Compare(influences[b], influences[a]), int(in.members[b].degree-in.members[a].degree), int(a-b))
	}
	for i := range int32(g.Nodes()) {
		place, _ := slices.BinarySearchFunc(ranking, i, order)
		ranking = slices.Insert(ranking, place, i)[:min(len(ranking)+1, listed)]
	}
	influential := make([]Notable, len(ranking))
	for rank, i := range ranking {
		influential[rank] = Notable{in.nodes[i], influences[i], int32(measures[i].Degree)}
	}
	clear(influences)
	influences[ranking[0]] = 1 // so that no equal outranks the leader
	return Profile{Community: community, Influential: influential, Distance: NewRanker(g, influences).Standing(ranking[0]).Distance}
}
