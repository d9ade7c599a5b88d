package overlap

import "math"

// Rates are the model's parameters.
type Rates struct {
	Background float64 // μ
	// Clumping is how many links make one independent piece of evidence. In real networks a
	// single occasion brings several links to one group, which the model would take for
	// membership. It divides the log-likelihood, as the dispersion of a quasi-likelihood does.
	Clumping float64
	prices   [mostCommunities + 1]float64 // −ln of the prior chance of one set of so many communities
}

// Nodes returns how many nodes have links.
func (c *Census) Nodes() (nodes float64) {
	for _, holders := range c.Holders {
		nodes += holders
	}
	return nodes
}

// Overlapping returns how many nodes have several communities.
func (c *Census) Overlapping() float64 { return c.Nodes() - c.Holders[1] }

// EQ returns the extended modularity, as quality.EQ defines it.
func (c *Census) EQ() float64 { return c.Inside - c.Squares }

// background returns μ: the strays, over the chance that a background link is one. It is kept a
// link away from 0 and 1, where a single link would be infinite evidence.
func (c *Census) background() float64 {
	link := 1 / (c.Links + 2)
	return min(max(c.StrayWeight/max(1-c.Squares, link), link), 1-link)
}

// FirstRates returns the Rates for a partition. It cannot tell how common overlaps are, and its
// strays clump because the overlaps are missing, so each community has the price of its name.
func (c *Census) FirstRates() Rates {
	r := Rates{Background: c.background(), Clumping: 1}
	for count := range r.prices {
		r.prices[count] = float64(count) * math.Log(c.Communities)
	}
	return r
}

// Rates returns the Rates that fitted communities suggest. A number of communities is as likely
// as it is common, so overlaps fade where few nodes have them, and come easily where many do.
func (c *Census) Rates() Rates {
	surplus := c.Pairs - (float64(c.Squares*c.Tries) - c.OwnTries)
	r := Rates{Background: c.background(), Clumping: 1 + max(0, surplus)/(c.Strays+1)}
	// One imagined node, spread geometrically, keeps a number that nobody has from being impossible.
	further := (c.Overlapping() + 1) / (c.Nodes() + 2)
	sets, imagined := 0.0, 1.0 // sets is ln(Kⁿ/n!), for n of K communities
	for count := 1; count <= mostCommunities; count++ {
		sets += math.Log(c.Communities / float64(count))
		r.prices[count] = sets - math.Log(c.Holders[count]+imagined)
		imagined *= further
	}
	return r
}

// Saving returns the nats for each edge by which a partition shortens the description of the
// graph: what it tells of the links, less the cost of its communities' sizes and of its labels.
// A link stays inside with the observed chance, and then lands by strength; so does a stray.
func (c *Census) Saving() float64 {
	if c.Links == 0 {
		return 0
	}
	told := c.Narrowing + weighedLog(c.Inside, c.Inside) + weighedLog(c.StrayWeight, c.StrayWeight/max(1-c.Squares, slight))
	nodes := c.Nodes()
	labels := weighedLog(nodes, nodes) - c.SizeTerm
	sizes := logFactorial(nodes-1) - logFactorial(c.Communities-1) - logFactorial(nodes-c.Communities)
	return told - (labels+sizes)/(c.Links/2)
}

// Resolution returns the γ at which modularity is the likelihood of a planted partition like
// this one (Newman 2016): (ωin − ωout) / (ln ωin − ln ωout), with each ω a density of links
// relative to chance.
func (c *Census) Resolution() float64 {
	if c.EQ() <= slight || c.StrayWeight == 0 {
		return 1
	}
	in, out := c.Inside/c.Squares, c.StrayWeight/(1-c.Squares)
	return (in - out) / math.Log(in/out)
}

func weighedLog(weight, x float64) float64 {
	if weight == 0 {
		return 0
	}
	return float64(weight * math.Log(x))
}

func logFactorial(n float64) float64 {
	value, _ := math.Lgamma(n + 1)
	return value
}

// Course follows the sweeps of a fit.
type Course struct {
	fewest int64 // restless nodes in any sweep
	idle   int   // sweeps since then
}

// Settled counts a sweep at learned Rates, and reports whether to stop: when hardly any nodes
// are restless, or when their number has stopped falling because they only trade places.
func (c *Course) Settled(restless int64, nodes int) bool {
	const oneIn, patience = 500, 3
	c.idle++
	if c.fewest == 0 || restless < c.fewest {
		c.fewest, c.idle = restless, 0
	}
	return restless*oneIn <= int64(nodes) || c.idle == patience
}
