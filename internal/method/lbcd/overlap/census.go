package overlap

import (
	"math"
	"slices"

	"github.com/coterie-graph/coterie/internal/mr/record"
)

// leastVolume stands in for a smaller one, so that weights far apart cannot overflow the odds.
const leastVolume = 1e-100

// Census is the sums from which the model's rates and scores follow. Those of several threads or
// tasks add up. It leaves out nodes without links, and counts a link from both its ends. A stray
// is a link whose ends share no community.
type Census struct {
	Links, Strays float64
	// These three count a link by its share of the whole graph's weight.
	StrayWeight float64
	Inside      float64 // Σ |M(v) ∩ M(u)| / (|M(v)|·|M(u)|)
	Narrowing   float64 // Σ −ln V(main community of v), strays aside

	// Pairs counts the ordered pairs of a node's strays that land in the same community.
	// By chance there would be Squares·Tries − OwnTries.
	Pairs, Tries, OwnTries float64

	Communities float64
	Squares     float64 // Σ V²
	SizeTerm    float64 // Σ size·ln size

	Holders [mostCommunities + 1]float64 // how many nodes have so many communities
}

func (c *Census) sums() []*float64 {
	sums := []*float64{&c.Links, &c.Strays, &c.StrayWeight, &c.Inside, &c.Narrowing, &c.Pairs, &c.Tries, &c.OwnTries, &c.Communities, &c.Squares, &c.SizeTerm}
	for i := range c.Holders {
		sums = append(sums, &c.Holders[i])
	}
	return sums
}

// Add includes another part of the graph.
func (c *Census) Add(other Census) {
	theirs := other.sums()
	for i, sum := range c.sums() {
		*sum += *theirs[i]
	}
}

// Write ends a record with the sums.
func (c *Census) Write(w *record.Writer) {
	var values []float64
	for _, sum := range c.sums() {
		values = append(values, *sum)
	}
	w.Floats(values).End()
}

// ReadCensus reads what Write wrote.
func ReadCensus(r *record.Reader) (c Census) {
	sums, values := c.sums(), r.Floats(nil)
	if len(values) != len(sums) {
		r.Failf("a census has %d sums, not %d", len(sums), len(values))
		return c
	}
	for i, sum := range sums {
		*sum = values[i]
	}
	return c
}

// AddCommunity counts a community, given its members that have links.
func (c *Census) AddCommunity(volume float64, size int64) {
	if size > 0 {
		c.Communities++
		c.Squares += float64(volume * volume)
		c.SizeTerm += float64(float64(size) * math.Log(float64(size)))
	}
}

// CountLinks returns the Census of the Model's rows, without the sums over communities.
func (m *Model) CountLinks() (total Census) {
	parts, counters := make([]Census, m.Nodes()/grain+1), make([]*counter, m.Team.Workers())
	m.Team.For(m.Nodes(), grain, func(worker, lo, hi int) {
		if counters[worker] == nil {
			counters[worker] = &counter{Model: m}
		}
		for v := int32(lo); v < int32(hi); v++ {
			if m.Degree(v) > 0 {
				counters[worker].count(&parts[lo/grain], v)
			}
		}
	})
	for _, part := range parts {
		total.Add(part)
	}
	return total
}

// counter is one thread's scratch space for CountLinks.
type counter struct {
	*Model
	index  places
	slots  []int32
	landed []float64 // the node's strays so far in each community met
}

func (k *counter) count(c *Census, v int32) {
	k.index.reset(len(k.Volumes))
	k.landed = k.landed[:0]
	var strays, strayWeight, inside, explained float64
	own := k.Of(v)
	k.slots = k.fetch(k.slots, k.Neighbours(v))
	for i, slot := range k.slots {
		weight := k.Weight(k.Offsets[v] + i)
		if slot == own[0] { // the commonest case
			explained += weight
			inside += weight / float64(len(own))
			continue
		}
		theirs, common := k.at(k.slots, i), 0
		for _, community := range theirs {
			if slices.Contains(own, community) {
				common++
			}
		}
		if common > 0 {
			explained += weight
			inside += weight * float64(common) / float64(len(own)*len(theirs))
		} else {
			strays++
			strayWeight += weight
			c.Pairs += k.land(theirs)
		}
	}
	c.Links += float64(k.Degree(v))
	c.Strays += strays
	c.StrayWeight += strayWeight / k.Total
	c.Inside += inside / k.Total
	c.Narrowing -= float64(explained / k.Total * math.Log(max(k.Volumes[own[0]], leastVolume)))
	c.Holders[min(len(own), mostCommunities)]++

	elsewhere, ownSquares := 1.0, 0.0
	for _, community := range own {
		elsewhere -= k.Volumes[community]
		ownSquares += float64(k.Volumes[community] * k.Volumes[community])
	}
	if elsewhere > slight {
		tries := strays * (strays - 1) / (elsewhere * elsewhere)
		c.Tries += tries
		c.OwnTries += float64(tries * ownSquares)
	}
}

// land spreads a stray over the communities of its far end, and returns the pairs that it makes.
func (k *counter) land(communities []int32) (pairs float64) {
	part := 1 / float64(len(communities))
	for _, community := range communities {
		place, added := k.index.of(community)
		if added {
			k.landed = append(k.landed, 0)
		}
		pairs += float64(2 * part * k.landed[place])
		k.landed[place] += part
	}
	return pairs
}
