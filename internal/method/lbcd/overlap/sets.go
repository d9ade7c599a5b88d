package overlap

import (
	"slices"

	"github.com/coterie-graph/coterie/internal/algo/quality"
)

// Sets holds the communities of each node, its main one first. Most nodes have only one, which
// is kept in place so that reading it touches a single cache line.
type Sets struct {
	slots   []int32 // a node's only community, or the complement of its index in several
	several [][]int32
}

// Partition returns the Sets of one label for each node.
func Partition(labels []int32) *Sets { return &Sets{slots: slices.Clone(labels)} }

// Of returns the communities of v. They last until v is given others.
func (s *Sets) Of(v int32) []int32 { return s.at(s.slots, int(v)) }

// at returns the communities that one of some slots stands for.
func (s *Sets) at(slots []int32, i int) []int32 {
	if slot := slots[i]; slot < 0 {
		return s.several[^slot]
	}
	return slots[i : i+1]
}

// fetch copies the slots of some nodes. A loop without branches waits for all its cache misses at once.
func (s *Sets) fetch(slots, nodes []int32) []int32 {
	slots = slices.Grow(slots[:0], len(nodes))[:len(nodes)]
	for i, v := range nodes {
		slots[i] = s.slots[v]
	}
	return slots
}

// Members returns those of some nodes that belong to a community, in the memory of into.
func (s *Sets) Members(into, nodes []int32, community int32) []int32 {
	into, count := s.fetch(into, nodes), 0
	for i, slot := range into {
		// Writing first and counting after leaves out a branch that cannot be predicted.
		into[count] = nodes[i]
		if slot < 0 && slices.Contains(s.several[^slot], community) {
			slot = community
		}
		if slot == community {
			count++
		}
	}
	return into[:count]
}

// Give replaces the communities of v by a copy of these, of which there must be at least one.
func (s *Sets) Give(v int32, communities []int32) {
	switch slot := s.slots[v]; {
	case slot < 0:
		s.several[^slot] = append(s.several[^slot][:0], communities...)
	case len(communities) == 1:
		s.slots[v] = communities[0]
	default:
		s.slots[v], s.several = ^int32(len(s.several)), append(s.several, slices.Clone(communities))
	}
}

// Cover returns the same memberships, in the form that the measures of quality take.
func (s *Sets) Cover() quality.Cover {
	cover := quality.Cover{Offsets: make([]int, 1, len(s.slots)+1), Communities: make([]int32, 0, len(s.slots)+len(s.several))}
	for v := range int32(len(s.slots)) {
		cover.Communities = append(cover.Communities, s.Of(v)...)
		cover.Offsets = append(cover.Offsets, len(cover.Communities))
		slices.Sort(cover.Of(v))
	}
	return cover
}

// span returns one more than the highest community.
func (s *Sets) span() int {
	highest := int32(-1)
	for v := range int32(len(s.slots)) {
		highest = max(highest, slices.Max(s.Of(v)))
	}
	return int(highest) + 1
}
