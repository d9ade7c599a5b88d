package contract

import (
	"github.com/coterie-graph/coterie/internal/base/hugepage"
)

// Singletons returns the labels that put each of n nodes in a community of its own.
func Singletons(n int) []int32 {
	labels := hugepage.Make[int32](n)
	for v := range labels {
		labels[v] = int32(v)
	}
	return labels
}

// Relabel numbers the communities from 0, in the order of their lowest nodes, and returns
// how many there are. Labels must not be negative.
func Relabel(labels []int32) int {
	highest := int32(-1)
	for _, label := range labels {
		highest = max(highest, label)
	}
	numbers := make([]int32, highest+1) // from 1; 0 until the label is met
	var count int32
	for v, label := range labels {
		if numbers[label] == 0 {
			count++
			numbers[label] = count
		}
		labels[v] = numbers[label] - 1
	}
	return int(count)
}

// Groups lists the members of each community.
type Groups struct {
	ends    []int32
	members []int32
}

// Group sorts the nodes by their labels, which lie in [0, count).
func Group(labels []int32, count int) Groups {
	next := make([]int32, count+2)
	for _, label := range labels {
		next[label+2]++
	}
	for c := range count {
		next[c+2] += next[c+1]
	}
	members := make([]int32, len(labels))
	for v, label := range labels {
		members[next[label+1]] = int32(v)
		next[label+1]++
	}
	return Groups{next[:count+1], members}
}

// Len returns the number of communities.
func (g Groups) Len() int { return len(g.ends) - 1 }

// Members returns the nodes of community c, ascending.
func (g Groups) Members(c int) []int32 { return g.members[g.ends[c]:g.ends[c+1]] }

// Split gives each connected part of a community a label of its own, numbered as by
// Relabel, and returns the number of parts.
func (g *Graph) Split(labels []int32) int {
	groups := Group(labels, Relabel(labels))
	parts := make([]int32, len(labels)) // the part's lowest node, plus 1; 0 until reached
	queues := make([][]int32, g.Team.Workers())
	g.Team.For(groups.Len(), g.Grain(groups.Len()), func(worker, lo, hi int) {
		queue := queues[worker]
		var ahead Ahead
		for c := lo; c < hi; c++ {
			ahead.Reach(g, groups, labels, c)
			unreached := len(groups.Members(c))
			for _, first := range groups.Members(c) {
				if parts[first] == 0 {
					queue = g.reach(first, unreached, labels, parts, queue[:0])
					unreached -= len(queue)
				}
			}
		}
		queues[worker] = queue
	})
	copy(labels, parts)
	return Relabel(labels)
}

// reach marks and lists the nodes that first can reach inside its community. It stops as
// soon as it has all the unreached ones, which in a dense community is after a few rows.
func (g *Graph) reach(first int32, unreached int, labels, parts, queue []int32) []int32 {
	parts[first] = first + 1
	queue = append(queue, first)
	for i := 0; i < len(queue) && len(queue) < unreached; i++ {
		for _, u := range g.Neighbours(queue[i]) {
			if labels[u] == labels[first] && parts[u] == 0 {
				parts[u] = first + 1
				queue = append(queue, u)
			}
		}
	}
	return queue
}

// Grain returns how many of so many communities make a good piece of work for one thread.
func (g *Graph) Grain(communities int) int {
	const linksInPiece = 1 << 14
	return 1 + communities*linksInPiece/(1+g.Nodes()+len(g.Targets))
}
