package shard

// Numbers gives the scattered ids that a task meets numbers from 0. A task asks for every
// link and every line of a state, so this is a bare hash table. The zero value is ready.
type Numbers struct {
	IDs   []int32 // by number
	cells []cell  // a power of two, at most half of them used
}

type cell struct {
	id, number int32 // the number is from 1, and 0 in an unused cell
}

// Of returns the number of id, which is the next one if id is new.
func (n *Numbers) Of(id int32) int32 {
	if 2*len(n.IDs) >= len(n.cells) {
		n.cells = make([]cell, max(16, 2*len(n.cells)))
		for number, known := range n.IDs {
			*n.cell(known) = cell{known, int32(number + 1)}
		}
	}
	c := n.cell(id)
	if c.number == 0 {
		n.IDs = append(n.IDs, id)
		*c = cell{id, int32(len(n.IDs))}
	}
	return c.number - 1
}

// Find returns the number of id, if it has one.
func (n *Numbers) Find(id int32) (number int32, known bool) {
	if len(n.cells) == 0 {
		return 0, false
	}
	number = n.cell(id).number - 1
	return number, number >= 0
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
