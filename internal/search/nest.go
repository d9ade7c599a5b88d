package search

import (
	"math"
	"slices"

	"github.com/coterie-graph/coterie/internal/graph/contract"
)

// Levels returns a hierarchy whose first modules are the nodes of n, which stand for communities.
func (n *Network) Levels(o Options) Tree {
	o = Options{Seed: o.Seed, Trials: o.Trials, Passes: o.Passes, MaxSweeps: o.MaxSweeps}
	n = n.Capped(0, nil)
	if n.Modularity {
		return n.coarser(o)
	}
	homes, branch := n.asWords().nest(o)
	tree := make(Tree, n.Nodes())
	offset := tree.graft(branch, Root)
	for community, home := range homes {
		tree[community] = shifted(home, offset, Root)
	}
	return tree
}

// coarser lowers modularity's resolution step by step, and keeps a level whenever the modules that
// have links are down to half. The top level is the last before each component is one module.
func (n *Network) coarser(o Options) Tree {
	tree := slices.Repeat(Tree{Root}, n.Nodes())
	keep := func(groups []int32, count int) {
		below := tree[len(tree)-len(groups):]
		for module, group := range groups {
			below[module] = int32(len(tree)) + group
		}
		tree = append(tree, slices.Repeat(Tree{Root}, count)...)
	}
	groups, linkedBelow := contract.Singletons(n.Nodes()), n.linked()
	for range 2 * MostRaises {
		n = n.At(n.Resolution / math.Sqrt2)
		found := n.Search(o)
		next := n.Contract(found.Labels, found.Count)
		if len(next.Targets) == 0 {
			break
		}
		n = next
		compose(groups, found.Labels)
		if 2*n.linked() <= linkedBelow {
			keep(groups, n.Nodes())
			groups, linkedBelow = contract.Singletons(n.Nodes()), n.linked()
		}
	}
	if n.Nodes() < len(groups) {
		keep(groups, n.Nodes())
	}
	return tree
}

func (n *Network) linked() (nodes int) {
	for v := range int32(n.Nodes()) {
		nodes += int(bit(len(n.Neighbours(v)) > 0))
	}
	return nodes
}

// asWords returns n as the codebook above it sees it, where a module's word is used whenever the walk
// enters it. The Markov time scales all those flows alike, so it plays no part.
func (n *Network) asWords() *Network {
	flows := slices.Clone(n.Flows)
	for v := range flows {
		flows[v].Visits = flows[v].Enter
	}
	return Assemble(n.Graph, flows).Inside(n.Outside)
}

// Inside returns n as the content of a module whose exit has the given flow.
func (n Network) Inside(exit int64) *Network {
	n.Outside = exit
	return &n
}

// shortens reports whether a loss beats that of one codebook for all of n's nodes.
func (n *Network) shortens(found Found) bool {
	const rounding = 1e-9
	exit := n.timed(n.Outside)
	flat := (xLogX(exit+float64(n.Visits)) - xLogX(exit) - n.NodeTerm) / float64(n.Visits)
	return found.Count > 1 && found.Count < n.Nodes() && found.Loss < flat-rounding
}

// nest returns the hierarchy of least codelength that it finds, and the module that each node is directly
// in. That is Root if no module helps. It finds the top modules, and then treats each as a network.
func (n *Network) nest(o Options) (homes []int32, tree Tree) {
	const fewest = 3 // nodes that a module can be divided into
	if n.Nodes() < fewest || len(n.Targets) == 0 {
		return slices.Repeat([]int32{Root}, n.Nodes()), nil
	}
	found := n.Search(o)
	if !n.shortens(found) {
		return slices.Repeat([]int32{Root}, n.Nodes()), nil
	}
	tops, modules := found.Labels, n.Contract(found.Labels, found.Count)
	for {
		words := modules.asWords()
		above := words.Search(o)
		if !words.shortens(above) { // so each turn has fewer modules
			break
		}
		compose(tops, above.Labels)
		modules = modules.Contract(above.Labels, above.Count)
	}
	return n.nestBelow(tops, modules.Flows, o)
}

// nestBelow is nest, given the top modules.
func (n *Network) nestBelow(tops []int32, flows []Module, o Options) (homes []int32, tree Tree) {
	groups, places := contract.Group(tops, len(flows)), make([]int32, n.Nodes())
	homes, branches := make([]int32, n.Nodes()), make([]Tree, groups.Len())
	n.Team.For(groups.Len(), 1, func(_, top, _ int) {
		var inner []int32
		inner, branches[top] = n.within(groups.Members(top), tops, places).Inside(flows[top].Exit).nest(o)
		for i, v := range groups.Members(top) {
			homes[v] = inner[i]
		}
	})
	tree = slices.Repeat(Tree{Root}, groups.Len())
	for top, branch := range branches {
		offset := tree.graft(branch, int32(top))
		for _, v := range groups.Members(top) {
			homes[v] = shifted(homes[v], offset, int32(top))
		}
	}
	return homes, tree
}

// within returns the network of one community's members, whose flows still count their links to others.
// It writes to their entries of places.
func (n *Network) within(members, labels, places []int32) *Network {
	inner, flows := &contract.Graph{Team: n.Team}, make([]Module, len(members))
	n.copyInner(inner, members, labels, places)
	if inner.Grain(1) > 1 { // all of it is less than one piece of work
		inner.Team = n.Team.Alone()
	}
	for i, v := range members {
		flows[i] = n.Flows[v]
	}
	return Assemble(inner, flows).At(n.Resolution)
}

// Leaves returns the communities at the bottom of the best hierarchy within a module, which n is Inside.
func (n *Network) Leaves(o Options) []int32 {
	homes, _ := n.nest(o)
	for v := range homes {
		homes[v]++ // from Root
	}
	return homes
}

// deepen replaces a two-level partition by the communities of a hierarchy. A small codebook makes small
// communities cheap, so each lowest module above the given ones is searched afresh.
func (n *Network) deepen(found Found, o Options) Found {
	modules := contract.Singletons(found.Count)
	for community, parent := range n.Contract(found.Labels, found.Count).Levels(o)[:found.Count] {
		if parent != Root {
			modules[community] = parent
		}
	}
	tops := slices.Clone(found.Labels)
	compose(tops, modules)
	found.Labels, _ = n.nestBelow(tops, n.Modules(tops, contract.Relabel(tops)), o)
	return n.polish(found, o)
}

// polish tunes communities to the hierarchy above them, and gives them its Tree. It takes over the labels.
func (n *Network) polish(found Found, o Options) Found {
	labels := found.Labels
	n.tune(labels, n.Contract(labels, contract.Relabel(labels)).Levels(o))
	found.Count = n.Split(labels)
	return n.crown(found, o)
}

// crown gives communities the Tree of the levels above them, and for the map equation its codelength as their Loss.
func (n *Network) crown(found Found, o Options) Found {
	communities := n.Contract(found.Labels, found.Count)
	found.Tree = communities.Levels(o)
	if !n.Modularity {
		found.Loss = communities.TreeLength(contract.Singletons(found.Count), found.Tree)
	}
	return found
}
