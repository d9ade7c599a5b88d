package graph

// Isolated returns the nodes that have no links in either direction, ascending.
func (g *Graph) Isolated() (nodes []int32) {
	linkedTo := make([]bool, g.Nodes())
	if g.Directed {
		for _, v := range g.Targets {
			linkedTo[v] = true
		}
	}
	for v := range int32(g.Nodes()) {
		if g.Degree(v) == 0 && !linkedTo[v] {
			nodes = append(nodes, v)
		}
	}
	return nodes
}

// Interested counts the nodes that have interests, and those of them that are isolated.
type Interested struct{ Nodes, Friendless int }

// Interested tells how well the interests match the graph.
func (n *Network) Interested() (count Interested) {
	if len(n.Interests.Terms) == 0 {
		return count
	}
	for v := range int32(n.Nodes()) {
		count.Nodes += min(1, len(n.Interests.Of(v)))
	}
	for _, v := range n.Isolated() {
		count.Friendless += min(1, len(n.Interests.Of(v)))
	}
	return count
}
