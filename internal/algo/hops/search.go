// Package hops measures distances in links, by breadth-first search. Weights are ignored.
package hops

import (
	"slices"

	"github.com/coterie-graph/coterie/internal/base/hugepage"
	"github.com/coterie-graph/coterie/internal/graph"
)

// Width is the most sources that one call of Search.From takes.
const Width = 64

// pushCost is about how many links can be pulled in the time that one is pushed.
const pushCost = 4

// Search runs up to Width searches at once, one in each bit of a word (Then et al. 2014).
// A small frontier pushes its bits to its neighbours; when it is large, the unfinished nodes
// pull them instead (Beamer, Asanović and Patterson 2012). A search allocates nothing and
// costs time only for the nodes that it reaches. Each goroutine needs its own Search.
type Search struct {
	out, in *graph.Graph
	marks   []mark
	last    []uint64 // the sources that reached each node at the last depth

	frontier, next, visited []int32
}

// mark keeps the two words that a push touches on one cache line.
type mark struct{ seen, fresh uint64 }

// NewSearch returns a Search that follows the links of g.
func NewSearch(g *graph.Graph) *Search {
	s := new(Search)
	s.Reset(g)
	return s
}

// Reset turns the Search to another graph. It keeps its memory, which every search leaves clean.
func (s *Search) Reset(g *graph.Graph) {
	n := g.Nodes()
	s.out, s.in, s.marks, s.last = g, g.Reverse(), hugepage.Resize(s.marks, n), hugepage.Resize(s.last, n)
	s.frontier, s.next, s.visited = slices.Grow(s.frontier[:0], n), slices.Grow(s.next[:0], n), slices.Grow(s.visited[:0], n)
}

// From searches from up to Width sources, which may repeat. It calls reached once for each
// node and each depth at which some sources first reach it, with bit i set for sources[i].
// Depths ascend from 0; the order within a depth is fixed but has no meaning.
func (s *Search) From(sources []int32, reached func(node int32, depth int, sources uint64)) {
	all := ^uint64(0) >> (Width - len(sources))
	s.next, s.visited = s.next[:0], s.visited[:0]
	for i, source := range sources {
		if s.marks[source].fresh == 0 {
			s.next = append(s.next, source)
		}
		s.marks[source].fresh |= 1 << i
	}
	unfinished := len(s.in.Targets) // the links into nodes that some source has yet to reach
	for depth := 0; len(s.next) > 0; depth++ {
		s.frontier, s.next = s.next, s.frontier[:0]
		leaving := 0
		for _, v := range s.frontier {
			m := &s.marks[v]
			if m.seen == 0 {
				s.visited = append(s.visited, v)
			}
			s.last[v], *m = m.fresh, mark{seen: m.seen | m.fresh}
			if m.seen == all {
				unfinished -= s.in.Degree(v)
			}
			leaving += s.out.Degree(v)
			reached(v, depth, s.last[v])
		}
		if pushCost*leaving > unfinished+len(s.marks) {
			s.pull(all)
		} else {
			s.push()
		}
		for _, v := range s.frontier {
			s.last[v] = 0
		}
	}
	for _, v := range s.visited {
		s.marks[v].seen = 0
	}
}

func (s *Search) push() {
	marks, next := s.marks, s.next
	for _, v := range s.frontier {
		arriving := s.last[v]
		for _, u := range s.out.Neighbours(v) {
			m := &marks[u]
			if fresh := arriving &^ m.seen; fresh != 0 {
				if m.fresh == 0 {
					next = append(next, u)
				}
				m.fresh |= fresh
			}
		}
	}
	s.next = next
}

func (s *Search) pull(all uint64) {
	last, next := s.last, s.next
	for v := range s.marks {
		m := &s.marks[v]
		if m.seen == all {
			continue
		}
		// Four links between tests for the early exit: the test is what gets mispredicted.
		known, links := m.seen, s.in.Neighbours(int32(v))
		for ; len(links) >= 4 && known != all; links = links[4:] {
			known |= last[links[0]] | last[links[1]] | last[links[2]] | last[links[3]]
		}
		if known != all {
			for _, u := range links {
				known |= last[u]
			}
		}
		if known != m.seen {
			m.fresh = known &^ m.seen
			next = append(next, int32(v))
		}
	}
	s.next = next
}
