package chain

import (
	"cmp"
	"container/heap"
	"errors"
	"fmt"
	"io"

	"github.com/coterie-graph/coterie/internal/mr/record"
)

// Merge reads records in the order of the node numbers that begin them, from part files
// that are each in that order, as a reducer's are. It holds one record of each part.
type Merge struct {
	heads   heads
	files   []io.Closer
	current *head
	err     error
	chain   *Chain
}

type head struct {
	path    string
	records *record.Reader
	node    int32
}

// Merge opens the part files of data.
func (c *Chain) Merge(data Data) (*Merge, error) {
	parts, err := c.Parts(data)
	if err != nil {
		return nil, err
	}
	m := &Merge{chain: c}
	for _, part := range parts {
		file, err := c.Store().Open(part.Path)
		if err != nil {
			return nil, errors.Join(err, m.Close())
		}
		m.files = append(m.files, file)
		h := &head{path: c.Store().Locate(part.Path), records: record.NewReader(&exactly{file, part.Size})}
		if m.advance(h) {
			heap.Push(&m.heads, h)
		}
	}
	return m, nil
}

func (m *Merge) advance(h *head) bool {
	more := h.records.Next()
	if more {
		node := h.records.Node()
		if node < h.node {
			h.records.Failf("node %d follows node %d", node, h.node)
		}
		h.node = node
	}
	m.check(h)
	return more
}

func (m *Merge) check(h *head) {
	if err := h.records.Err(); err != nil && m.err == nil {
		// Not wrapped: a damaged work file is a failed run, and no mistake of the user's.
		m.err = fmt.Errorf("%s: %s", h.path, err.Error())
	}
}

// Next returns the next record's node, and its Reader at the second field.
func (m *Merge) Next() (node int32, r *record.Reader, ok bool) {
	if m.current != nil {
		if m.advance(m.current) {
			heap.Fix(&m.heads, 0)
		} else {
			heap.Pop(&m.heads)
		}
		m.current = nil
	}
	if m.err != nil || len(m.heads) == 0 {
		return 0, nil, false
	}
	m.current = m.heads[0]
	return m.current.node, m.current.records, true
}

// Close returns the first error met. It also fails for a run that has lost its work folder, which
// therefore cannot commit what it has read.
func (m *Merge) Close() error {
	if m.current != nil {
		m.check(m.current)
	}
	for _, file := range m.files {
		m.err = errors.Join(m.err, file.Close())
	}
	return cmp.Or(m.chain.claim.Check(), m.err)
}

// exactly fails a file that ends before the size that it is known to have.
type exactly struct {
	file io.Reader
	left int64
}

func (e *exactly) Read(data []byte) (int, error) {
	n, err := e.file.Read(data)
	e.left -= int64(n)
	if errors.Is(err, io.EOF) && e.left > 0 {
		err = fmt.Errorf("the file ends %d bytes early", e.left)
	}
	return n, err
}

// Each calls visit for every record of data, as Merge gives them.
func (c *Chain) Each(data Data, visit func(node int32, r *record.Reader) error) error {
	merge, err := c.Merge(data)
	if err != nil {
		return err
	}
	for node, r, ok := merge.Next(); ok && err == nil; node, r, ok = merge.Next() {
		err = visit(node, r)
	}
	return errors.Join(err, merge.Close())
}

type heads []*head

func (h heads) Len() int           { return len(h) }
func (h heads) Less(i, j int) bool { return h[i].node < h[j].node }
func (h heads) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *heads) Push(x any)        { *h = append(*h, x.(*head)) }
func (h *heads) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
