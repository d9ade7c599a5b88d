package graph

// Components labels the connected components from 0, in the order of their lowest
// nodes. The direction of links is ignored.
func (g *Graph) Components() (labels []int32, count int) {
	// A union-find forest in which every parent is lower than its child.
	parent := make([]int32, g.Nodes())
	for v := range parent {
		parent[v] = int32(v)
	}
	root := func(v int32) int32 {
		for parent[v] != v {
			parent[v] = parent[parent[v]]
			v = parent[v]
		}
		return v
	}
	for v := range int32(g.Nodes()) {
		for _, u := range g.Neighbours(v) {
			if u > v && !g.Directed {
				break
			}
			a, b := root(u), root(v)
			parent[max(a, b)] = min(a, b)
		}
	}
	// Going up the numbers, a node's parent has already been replaced by its label.
	for v, p := range parent {
		if int(p) == v {
			parent[v] = int32(count)
			count++
		} else {
			parent[v] = parent[p]
		}
	}
	return parent, count
}

// Reverse returns the graph with every link turned round: g itself if it is undirected.
func (g *Graph) Reverse() *Graph {
	if !g.Directed {
		return g
	}
	r := &Graph{Offsets: make([]int, g.Nodes()+1), Targets: make([]int32, len(g.Targets)), Directed: true, Team: g.Team}
	if g.Weights != nil {
		r.Weights = make([]float64, len(g.Weights))
	}
	// Each thread reads all links, in order and so quickly, and does the scattered writes for one range of targets.
	const linksForAThread = 1 << 16
	span := g.Nodes()/min(g.Team.Workers(), 1+len(g.Targets)/linksForAThread) + 1
	g.Team.For(g.Nodes(), span, func(_, lo, hi int) {
		for _, u := range g.Targets {
			if lo <= int(u) && int(u) < hi {
				r.Offsets[u]++
			}
		}
	})
	for v := range g.Nodes() {
		r.Offsets[v+1] += r.Offsets[v]
	}
	g.Team.For(g.Nodes(), span, func(_, lo, hi int) { r.fillReversed(g, int32(lo), int32(hi)) })
	return r
}

// fillReversed fills the rows from lo to hi from their ends, highest source first, which leaves them ascending.
func (g *Graph) fillReversed(forward *Graph, lo, hi int32) {
	for v := forward.Nodes() - 1; v >= 0; v-- {
		for link := forward.Offsets[v]; link < forward.Offsets[v+1]; link++ {
			if u := forward.Targets[link]; lo <= u && u < hi {
				g.Offsets[u]--
				g.Targets[g.Offsets[u]] = int32(v)
				if g.Weights != nil {
					g.Weights[g.Offsets[u]] = forward.Weights[link]
				}
			}
		}
	}
}

// Undirected returns the graph without directions: g itself if it has none. Two
// opposite links become one edge, and their weights, if any, add up.
func (g *Graph) Undirected() *Graph {
	if !g.Directed {
		return g
	}
	r := g.Reverse()
	u := Empty(Kind{Weighted: g.Weights != nil})
	u.Team = g.Team
	var row []Link
	for v := range g.Nodes() {
		row = row[:0]
		out, in := g.Offsets[v], r.Offsets[v]
		outEnd, inEnd := g.Offsets[v+1], r.Offsets[v+1]
		for out < outEnd || in < inEnd {
			switch {
			case in == inEnd || out < outEnd && g.Targets[out] < r.Targets[in]:
				row = append(row, Link{g.Targets[out], g.Weight(out)})
				out++
			case out == outEnd || r.Targets[in] < g.Targets[out]:
				row = append(row, Link{r.Targets[in], r.Weight(in)})
				in++
			default:
				row = append(row, Link{g.Targets[out], g.Weight(out) + r.Weight(in)})
				out, in = out+1, in+1
			}
		}
		u.AppendNode(row)
	}
	return u
}
