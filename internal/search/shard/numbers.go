package shard

import (
	"math/bits"
	"slices"

	"github.com/coterie-graph/coterie/internal/base/hugepage"
)

// Numbers gives the scattered ids that a task meets numbers from 0. A task asks for every
// link and every line of a state, so this is a bare hash table. The zero value is ready.
type Numbers struct {
	IDs   []int32 // by number
	cells []cell  // a power of two, at most half of them used
	// low holds the lowest ids by position, at least as many as there are cells. A task that meets
	// much of the graph finds them all here, in a fraction of the cache.
	low []int32
}

type cell struct {
	id, number int32 // numbers are from 1, here and in low, and 0 where unused
}

// numbersFor returns empty Numbers for the ids in some lists. If those lie close enough, all are
// held by position, and the table never has to grow.
func numbersFor(lists ...[]int32) Numbers {
	const sparsest = 4 // positions for each item, which take less room than a full table's cells
	items, span := 0, 0
	for _, list := range lists {
		if len(list) > 0 {
			items, span = items+len(list), max(span, int(slices.Max(list))+1)
		}
	}
	if span > sparsest*items {
		return Numbers{}
	}
	return Numbers{IDs: make([]int32, 0, min(items, span)), low: hugepage.Make[int32](span)}
}

// Of returns the number of id, which is the next one if id is new.
func (n *Numbers) Of(id int32) int32 {
	if int(id) >= len(n.low) && 2*len(n.IDs) >= len(n.cells) {
		size := max(16, 2<<bits.Len(uint(len(n.IDs))))
		n.cells, n.low = hugepage.Make[cell](size), hugepage.Make[int32](size)
		for number, known := range n.IDs {
			*n.place(known) = int32(number + 1)
		}
	}
	number := n.place(id)
	if *number == 0 {
		n.IDs = append(n.IDs, id)
		*number = int32(len(n.IDs))
	}
	return *number - 1
}

// Find returns the number of id, if it has one.
func (n *Numbers) Find(id int32) (number int32, known bool) {
	if uint(id) < uint(len(n.low)) {
		number = n.low[id]
	} else if len(n.cells) > 0 {
		number = n.cell(id).number
	}
	return number - 1, number > 0
}

// place returns where the number of id belongs.
func (n *Numbers) place(id int32) *int32 {
	if int(id) < len(n.low) {
		return &n.low[id]
	}
	c := n.cell(id)
	c.id = id
	return &c.number
}

func (n *Numbers) cell(id int32) *cell {
	for slot := uint64(id) * 0x9e3779b97f4a7c15 >> 32; ; slot++ {
		if c := &n.cells[slot&uint64(len(n.cells)-1)]; c.number == 0 || c.id == id {
			return c
		}
	}
}

// Forest is a union-find structure over numbers from 0, which grows as they are met.
type Forest []int32

// Root returns the lowest number that v is joined to.
func (f *Forest) Root(v int32) int32 {
	for int(v) >= len(*f) {
		*f = append(*f, int32(len(*f)))
	}
	parents := *f
	for parents[v] != v {
		parents[v] = parents[parents[v]]
		v = parents[v]
	}
	return v
}

// Join unites the trees of a and b.
func (f *Forest) Join(a, b int32) {
	a, b = f.Root(a), f.Root(b)
	(*f)[max(a, b)] = min(a, b)
}
