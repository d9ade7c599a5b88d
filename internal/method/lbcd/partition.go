package lbcd

import (
	"slices"

	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/graph/contract"
	"github.com/coterie-graph/coterie/internal/method/lbcd/overlap"
	"github.com/coterie-graph/coterie/internal/search"
)

// partition is a Candidate's labels in memory.
type partition = Candidate[[]int32]

// partitioner is the Partitioner of a graph in memory. It never fails.
type partitioner struct {
	Options
	g       *graph.Graph
	network *search.Network
	start   []int32
	update  bool // start is an earlier result
}

func (p *partitioner) Search(scale Scale) (*partition, error) {
	problem, network := p.Problem(scale), *p.network
	problem.Start, problem.Update = p.start, p.update
	network.Objective = problem.Objective(network.Visits, network.NodeTerm)
	found := network.Search(problem.Options)
	c := &partition{Scale: scale, Partition: found.Labels, Census: overlap.New(p.g, overlap.Partition(found.Labels)).Survey(), Converged: found.Converged}
	if problem.ComparesWithChance() {
		c.Warnings = network.Degrees().ChanceWarning(network.Team, 1-found.Loss)
	}
	return c, nil
}

// contract returns the network of a Candidate's communities, the community of each node, and their sizes.
func (p *partitioner) contract(c *partition) (coarse *search.Network, labels []int32, sizes []int64) {
	labels = slices.Clone(c.Partition)
	sizes = make([]int64, contract.Relabel(labels))
	for v, label := range labels {
		sizes[label] += int64(min(p.g.Degree(int32(v)), 1))
	}
	return p.network.Contract(labels, len(sizes)), labels, sizes
}

// partOf returns a community of a Network as a Census counts it.
func partOf(n *search.Network, module search.Module, size int64) overlap.Part {
	total := float64(n.Visits)
	return overlap.Part{Volume: float64(module.Visits) / total, Strays: float64(module.Exit) / total, Size: size}
}

func (p *partitioner) Merge(c *partition) (overlap.Census, error) {
	coarse, _, sizes := p.contract(c)
	coarse.Modularity = true
	merged := coarse.Search(search.Options{Seed: p.Seed, Passes: 1, MaxSweeps: p.MaxRounds})
	mergedSizes := make([]int64, merged.Count)
	for community, size := range sizes {
		mergedSizes[merged.Labels[community]] += size
	}
	// The contracted graph has all that a Saving needs, which spares a pass over the links.
	census := overlap.Census{Links: c.Census.Links, Holders: c.Census.Holders}
	for community, module := range coarse.Modules(merged.Labels, merged.Count) {
		census.AddPart(partOf(coarse, module, mergedSizes[community]))
	}
	return census, nil
}

func (p *partitioner) Coarsen(byFlow, winner *partition) error {
	coarse, labels, sizes := p.contract(byFlow)
	parts, census := make([]overlap.Part, len(sizes)), byFlow.Census
	for community, size := range sizes {
		parts[community] = partOf(coarse, coarse.Flows[community], size)
	}
	joined := census.Join(coarse.Graph, float64(coarse.Visits), parts)
	if winner.YieldsTo(census) {
		for v, label := range labels {
			labels[v] = joined[label]
		}
		winner.Partition, winner.Census = labels, overlap.New(p.g, overlap.Partition(labels)).Survey()
	}
	return nil
}

func (p *partitioner) Polish(c *partition) error {
	m := overlap.New(p.g, overlap.Partition(c.Partition))
	p.Polishing().fit(m, c.Census, nil)
	c.Partition, c.Census = m.Cover().Communities, m.Survey()
	return nil
}

// partition searches g from start, which may be nil, and returns the best Candidate. earlier is
// the number of communities in start if that is an earlier result, or else 0.
func (o Options) partition(g *graph.Graph, start []int32, earlier int) *partition {
	best, _ := ChooseScale[[]int32](o, earlier, &partitioner{o, g, search.Undirected(contract.From(g)), start, earlier > 0})
	return best
}
