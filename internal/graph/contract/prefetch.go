package contract

// Cached is a number of nodes or communities whose data stays in the processor's cache without help.
const Cached = 1 << 14

// Prefetch reads the rows of some nodes and the labels at their far ends. In loops this bare the processor
// waits for many cache misses at once, where the work that follows would meet them one by one.
// The sum only keeps the reads alive.
//
//go:noinline
func (g *Graph) Prefetch(nodes, labels []int32) (sum int64) {
	for _, v := range nodes {
		sum += int64(g.Offsets[v]) + int64(labels[v])
	}
	for _, v := range nodes {
		if first, end := g.Offsets[v], g.Offsets[v+1]; first < end {
			sum += int64(g.Targets[first]+g.Targets[end-1]) + g.Weight(first) + g.Weight(end-1)
		}
	}
	for _, v := range nodes {
		for _, u := range g.Neighbours(v) {
			sum += int64(labels[u])
		}
	}
	return sum
}

// Ahead prefetches for a loop that takes communities in their order.
type Ahead struct {
	next int32 // the first of all members that has not been read
}

// Reach is called before the work on community c. It returns the nodes that it has read, if any.
func (a *Ahead) Reach(g *Graph, groups Groups, labels []int32, c int) []int32 {
	const links = 1 << 11 // whose labels fit the second cache
	first := groups.ends[c]
	if first < a.next || len(labels) < 4*Cached {
		return nil
	}
	a.next = min(first+1+int32(links*g.Nodes()/(len(g.Targets)+1)), int32(len(groups.members)))
	g.Prefetch(groups.members[first:a.next], labels)
	return groups.members[first:a.next]
}
