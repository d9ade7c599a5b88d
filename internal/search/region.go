package search

import (
	"slices"

	"github.com/coterie-graph/coterie/internal/graph/contract"
)

// Regions numbers a partition's communities anew, so that well-linked ones are consecutive, and cuts the numbers
// into ranges. A range has at most a share of the visits, or else one community. It returns where each range ends.
func (n *Network) Regions(found Found, share float64, o Options) (ends []int32) {
	const (
		whole  = 1 << 30 // the visits, as the people of a cap
		coarse = 0.5     // a resolution at which the cap, and not the objective, ends a region's growth
	)
	communities, most := n.Contract(found.Labels, found.Count).At(coarse), int(min(share, 1)*whole)+1
	communities.Modularity = true
	sizes := make([]int32, found.Count)
	for c, flow := range communities.Flows {
		sizes[c] = int32(float64(flow.Visits) / float64(max(n.Visits, 1)) * whole)
	}
	communities = communities.Capped(most, sizes)
	regions := communities.Search(Options{Seed: o.Seed, Passes: 1, MaxSweeps: o.MaxSweeps})

	groups, numbers := contract.Group(regions.Labels, regions.Count), make([]int32, found.Count)
	var next int32
	var held int
	for region, size := range communities.sizesOf(regions.Labels, regions.Count) {
		if held > 0 && held+int(size) > most {
			ends, held = append(ends, next), 0
		}
		held += int(size)
		for _, c := range groups.Members(region) {
			numbers[c] = next
			next++
		}
	}
	compose(found.Labels, numbers)
	return append(ends, next)
}

// Revise returns the better of a search from the given communities and a search from none.
func (n *Network) Revise(labels []int32, o Options) Found {
	fresh := n.Search(o)
	o.Start = slices.Clone(labels)
	if continued := n.Search(o); continued.Loss <= fresh.Loss {
		return continued
	}
	return fresh
}
