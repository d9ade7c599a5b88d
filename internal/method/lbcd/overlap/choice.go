package overlap

import (
	"math"
	"slices"
)

const (
	// mostCommunities bounds the work on a hub, which grows with the square of their number.
	mostCommunities = 32
	// leastFriends keeps a single link from making a node a member of a further community.
	leastFriends = 2
	// slight is a gain that may be rounding. Acting on it would pass a node to and fro.
	slight = 1e-9
)

// Rule says which sets of communities a node may choose.
type Rule struct {
	// Shortfall is the fraction by which a node's excess in a further community may fall short
	// of that in its main one. The excess is the weight of its links there, less chance.
	Shortfall float64
	Hard      bool // a node has one community
	Anchored  bool // a node keeps its main community
}

// tie is a node's links into one community. Weights count in the node's mean link.
type tie struct {
	community int32
	friends   int32
	weight    float64
	sole      float64 // the weight to members that have no other community, which makes one term
	others    int32   // the first of its mentions, plus 1
	volume    float64 // without the node
}

// sharedLink leads to a neighbour with several communities.
type sharedLink struct {
	weight, part float64 // part is 1/|M(u)|
	odds         float64 // that the chosen communities made it, and not the background
}

// mention is an item in a tie's list of shared links.
type mention struct{ link, next int32 }

// chooser finds the best communities of one node after another. Each goroutine needs its own.
type chooser struct {
	*Model
	Rule
	Rates

	degree, size float64 // the node's links, and its share of the graph's strength
	ties         []tie   // those of its present communities first
	shared       []sharedLink
	mentions     []mention
	index        places
	slots        []int32 // of its neighbours

	chosen, present []int // among the ties
	communities     []int32
}

// gather adds up the links of v by community.
func (c *chooser) gather(v int32) {
	c.ties, c.shared, c.mentions = c.ties[:0], c.shared[:0], c.mentions[:0]
	if c.Degree(v) == 0 {
		return
	}
	strength, own := c.Strength(v), c.Of(v)
	c.degree, c.size = float64(c.Degree(v)), strength/c.Total
	c.index.reset(len(c.Volumes))
	for _, community := range own {
		t := c.tieTo(community)
		t.volume = max(0, t.volume-c.size/float64(len(own)))
	}
	c.slots = c.fetch(c.slots, c.Neighbours(v))
	for i := range c.slots {
		weight, theirs := 1.0, c.at(c.slots, i)
		if c.Weights != nil {
			weight = float64(c.Weights[c.Offsets[v]+i] / strength * c.degree)
		}
		for _, community := range theirs {
			t := c.tieTo(community)
			t.friends++
			t.weight += weight
			if len(theirs) == 1 {
				t.sole += weight
			} else {
				c.mentions = append(c.mentions, mention{int32(len(c.shared)), t.others})
				t.others = int32(len(c.mentions))
			}
		}
		if len(theirs) > 1 {
			c.shared = append(c.shared, sharedLink{weight: weight, part: 1 / float64(len(theirs))})
		}
	}
}

func (c *chooser) tieTo(community int32) *tie {
	place, added := c.index.of(community)
	if added {
		c.ties = append(c.ties, tie{community: community, volume: c.Volumes[community]})
	}
	return &c.ties[place]
}

func (c *chooser) excess(i int) float64 { return c.ties[i].weight - float64(c.degree*c.ties[i].volume) }

// admits reports whether the Rule allows a further tie beside the main one.
func (c *chooser) admits(main, further int) bool {
	if c.Hard || c.ties[further].friends < leastFriends {
		return false
	}
	excess := c.excess(further)
	return excess > 0 && excess >= float64((1-c.Shortfall)*c.excess(main))
}

// odds returns (r − μ)/μ for a link to a member with no other community, if the node has count.
func (c *chooser) odds(t *tie, count int) float64 {
	return (1 - c.Background) / c.Background / max(float64(float64(count)*t.volume)+c.size, leastVolume)
}

// likelihood returns Σ ln(r/μ) over the node's links, as far as it is owed to the given ties
// among count communities. It leaves the odds of the shared links for gain.
func (c *chooser) likelihood(ties []int, count int) (total float64) {
	for i := range c.shared {
		c.shared[i].odds = 0
	}
	for _, i := range ties {
		t := &c.ties[i]
		odds := c.odds(t, count)
		total += float64(t.sole * math.Log(1+odds))
		for m := t.others; m > 0; m = c.mentions[m-1].next {
			link := &c.shared[c.mentions[m-1].link]
			link.odds += float64(odds * link.part)
		}
	}
	for _, link := range c.shared {
		if link.odds > 0 {
			total += float64(link.weight * math.Log(1+link.odds))
		}
	}
	return total
}

// gain returns what one more tie would add to the last likelihood.
func (c *chooser) gain(t *tie, count int) (total float64) {
	odds := c.odds(t, count)
	if t.sole > 0 {
		total = float64(t.sole * math.Log(1+odds))
	}
	for m := t.others; m > 0; m = c.mentions[m-1].next {
		link := &c.shared[c.mentions[m-1].link]
		total += float64(link.weight * math.Log(1+odds*link.part/(1+link.odds)))
	}
	return total
}

// worth returns the log-probability of so many communities and of the links, but for a constant.
func (c *chooser) worth(likelihood float64, count int) float64 {
	return likelihood/c.Clumping - c.prices[min(count, mostCommunities)]
}

// allows reports whether a tie may be the next one chosen.
func (c *chooser) allows(i int) bool {
	if len(c.chosen) == 0 {
		return i == 0 || !c.Anchored
	}
	return c.admits(c.chosen[0], i) && !slices.Contains(c.chosen, i)
}

// extend returns the tie that adds most to the chosen ones, or -1, and the likelihood with it.
func (c *chooser) extend() (best int, likelihood float64) {
	count, best, most, base := len(c.chosen)+1, -1, 0.0, 0.0
	for i := range c.ties {
		if !c.allows(i) {
			continue
		}
		if best < 0 {
			base = c.likelihood(c.chosen, count)
		}
		if gain := c.gain(&c.ties[i], count); best < 0 || gain > most {
			best, most = i, gain
		}
	}
	return best, base + most
}

// choose takes ties one by one while the likelihood rises, and then keeps as many as are worth
// their price. It looks past a number that is dear: where people have one community or four,
// the way to four leads through two.
func (c *chooser) choose() (worth float64) {
	c.chosen = c.chosen[:0]
	kept, reached := 0, math.Inf(-1)
	for len(c.chosen) < mostCommunities {
		next, likelihood := c.extend()
		if next < 0 || likelihood <= reached {
			break
		}
		c.chosen, reached = append(c.chosen, next), likelihood
		if w := c.worth(likelihood, len(c.chosen)); kept == 0 || w > worth {
			kept, worth = len(c.chosen), w
		}
	}
	c.chosen = c.chosen[:kept]
	return worth
}

// plainlyContent spares most nodes the logarithms. It reports whether v has one community, may
// have no further one, and has links to none that could be likelier.
func (c *chooser) plainlyContent(v int32) bool {
	if len(c.Of(v)) > 1 {
		return false
	}
	own := &c.ties[0]
	ownOdds := 1 + c.odds(own, 1)
	for i := 1; i < len(c.ties); i++ {
		// A tie is worth at most weight·ln(1 + odds), and half the weight needs the square to draw level.
		t := &c.ties[i]
		odds := 1 + c.odds(t, 1)
		weaker := t.weight <= own.sole && odds <= ownOdds || 2*t.weight <= own.sole && odds <= ownOdds*ownOdds
		if !weaker || c.admits(0, i) {
			return false
		}
	}
	return true
}

// consider returns the mood of v. If it is wanting, it wants the chooser's communities.
func (c *chooser) consider(v int32) mood {
	c.gather(v)
	if len(c.ties) < 2 || c.plainlyContent(v) {
		return settled
	}
	worth, allowed := c.choose(), true
	c.present = c.present[:0]
	for i := range c.Of(v) {
		c.present, allowed = append(c.present, i), allowed && (i == 0 || c.admits(0, i))
	}
	if slices.Equal(c.chosen, c.present) {
		return content
	}
	if count := len(c.present); allowed && worth <= c.worth(c.likelihood(c.present, count), count)+slight {
		return content
	}
	c.communities = c.communities[:0]
	for _, i := range c.chosen {
		c.communities = append(c.communities, c.ties[i].community)
	}
	return wanting
}
