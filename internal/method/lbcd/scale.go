package lbcd

import (
	"math"

	"github.com/coterie-graph/coterie/internal/method/lbcd/overlap"
	"github.com/coterie-graph/coterie/internal/search"
)

// Scale says which search gives the partition that the overlaps start from.
type Scale struct {
	Modularity bool // or else the map equation
	Resolution float64
}

// Problem returns the search for a Scale.
func (o Options) Problem(scale Scale) search.Problem {
	return search.Problem{
		Options: search.Options{Seed: o.Seed, Trials: 1, MaxSweeps: o.MaxRounds},
		Wishes:  search.Wishes{Resolution: scale.Resolution}, Modularity: scale.Modularity,
	}
}

// Candidate is the partition of one Scale. P is how an engine holds it.
type Candidate[P any] struct {
	Scale
	Partition P
	Census    overlap.Census
	Converged bool
	Warnings  []string

	aim int // if not 0, a number of communities that joining must bring it nearer to
}

// Partitioner makes Candidates on one engine.
type Partitioner[P any] interface {
	Search(Scale) (*Candidate[P], error)
	// Merge returns the census of the Candidate's communities, merged by modularity.
	Merge(*Candidate[P]) (overlap.Census, error)
	// Polish lets the nodes move to the single communities that the model prefers.
	Polish(*Candidate[P]) error
	// Coarsen joins the communities of byFlow by their Saving, and gives them to the winner if it YieldsTo them.
	Coarsen(byFlow, winner *Candidate[P]) error
}

// saves reports whether a partition describes the graph better than one undivided community does.
func saves(c overlap.Census) bool {
	const rounding = 1e-9
	return c.Saving() > rounding
}

// clearlyBeats reports whether partition a describes the graph so much better than b that the
// difference is not the luck of a search. Between near equals, the model is too rough to judge.
func clearlyBeats(a, b overlap.Census) bool {
	const margin = 0.05
	return saves(a) && a.Saving() > (1+margin)*b.Saving()
}

// YieldsTo reports whether a partition has fewer communities than the Candidate, and saves more
// as well. That needs no margin, since it is the better on both counts.
func (c *Candidate[P]) YieldsTo(other overlap.Census) bool {
	nearer := c.aim == 0 || distance(other, c.aim) < distance(c.Census, c.aim)
	return nearer && other.Communities < c.Census.Communities && other.Saving() > c.Census.Saving()
}

// distance is how far a partition's scale is from a number of communities.
func distance(c overlap.Census, communities int) float64 {
	return math.Abs(math.Log(c.Communities / float64(communities)))
}

// contest chooses among the Candidates of a graph.
type contest[P any] struct {
	Partitioner[P]
	earlier int // the number of communities in an earlier result, or 0
}

// ChooseScale returns the partition at the scale that the graph supports, times
// Options.Resolution. earlier is the number of communities in an earlier result, or 0.
//
// Each search fails in its own way. The map equation leaves the followers of hubs in crumbs, and
// gives up on faint structure; modularity joins small communities, and cuts a very large one in
// parts. So both are heard, and the crumbs are also joined by the Saving that judges them.
func ChooseScale[P any](o Options, earlier int, engine Partitioner[P]) (*Candidate[P], error) {
	byFlow, err := engine.Search(Scale{Resolution: 1})
	if err != nil {
		return nil, err
	}
	best, err := contest[P]{engine, earlier}.challenge(byFlow)
	if err != nil {
		return nil, err
	}
	if best == byFlow && earlier > 0 && best.Census.Communities > float64(earlier) {
		best.aim = earlier // an earlier result may have been joined, and the map equation breaks crumbs off it again
	}
	// Where even the winner saves nothing, the links are too few for the Saving to judge by.
	if (best.Modularity || best.aim > 0) && saves(best.Census) && o.resolution() <= 1 {
		err = engine.Coarsen(byFlow, best)
	}
	if err != nil || o.resolution() == 1 {
		return best, err
	}
	scaled, err := engine.Search(Scale{best.Modularity, best.Resolution * o.resolution()})
	if err != nil {
		return nil, err
	}
	if o.resolution() < 1 && best.Census.Communities < scaled.Census.Communities {
		return best, nil // joining has gone further than this resolution does
	}
	scaled.Warnings = best.Warnings // they are about the graph
	return scaled, nil
}

// displaces reports whether a challenger takes the holder's place. It must be clearly better,
// unless its number of communities is nearer that of the earlier result.
func (c contest[P]) displaces(challenger, holder *Candidate[P]) bool {
	if c.earlier > 0 && distance(challenger.Census, c.earlier) < distance(holder.Census, c.earlier) {
		return !clearlyBeats(holder.Census, challenger.Census)
	}
	return clearlyBeats(challenger.Census, holder.Census)
}

// challenge returns the map equation's partition, or one of modularity that takes its place.
func (c contest[P]) challenge(byFlow *Candidate[P]) (*Candidate[P], error) {
	if saves(byFlow.Census) && c.earlier == 0 {
		// Merging its communities shows cheaply whether a search for larger ones has any hope.
		merged, err := c.Merge(byFlow)
		if err != nil || clearlyBeats(byFlow.Census, merged) {
			return byFlow, err
		}
	}
	byModularity, err := c.Search(Scale{Modularity: true, Resolution: 1})
	if err == nil && saves(byFlow.Census) && clearlyBeats(byModularity.Census, byFlow.Census) {
		err = c.Polish(byFlow) // for a fair hearing, as modularity is near kin to the model that judges
	}
	switch {
	case err != nil:
		return nil, err
	case !saves(byFlow.Census) || c.displaces(byModularity, byFlow):
		return c.sharpen(byModularity, byModularity)
	case clearlyBeats(byFlow.Census, byModularity.Census):
		return byFlow, nil
	}
	return c.sharpen(byFlow, byModularity)
}

// sharpen raises modularity's resolution to the one that its last partition suggests, for as
// long as that gives a new best.
func (c contest[P]) sharpen(best, last *Candidate[P]) (*Candidate[P], error) {
	const (
		leastStep = 1.5 // a smaller one would give much the same partition
		mostSteps = 3   // the suggestion settles quickly
	)
	for range mostSteps {
		resolution := last.Census.Resolution()
		if resolution < leastStep*last.Resolution {
			break
		}
		finer, err := c.Search(Scale{Modularity: true, Resolution: resolution})
		if err != nil || !c.displaces(finer, best) {
			return best, err
		}
		best, last = finer, finer
	}
	return best, nil
}
