package multilevel

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/coterie-graph/coterie/internal/base/seeded"
)

// climb moves and contracts until one task can finish, or hardly any nodes merge. It takes and
// returns a state of the first level.
func (s *spread) climb(ctx context.Context, start state, seed seeded.Source) (state, error) {
	const fewMoved = 20 // one node in so many
	r, single := rounds{level: s.first, pace: firstClimb}, !s.warm && slices.Equal(start.folders, s.origin.folders)
	for depth := 0; ; depth++ {
		r.seed = seed.Derive(depth)
		settled, moved, err := s.settle(ctx, r, start)
		if err == nil {
			settled, err = s.unposted(ctx, settled)
		}
		top := settled.under(r.below)
		if err != nil || moved == 0 && single {
			return top, errors.Join(err, s.dropLevels(r.level))
		}
		stalled := depth > 0 && fewMoved*moved < r.linked
		if stalled && !fits(s.Chain, r.nodes, 0) {
			return top, s.dropLevels(r.level)
		}
		next, err := s.contract(ctx, r.level, settled)
		if err := errors.Join(err, s.dropLevels(r.level)); err != nil {
			return state{}, err
		}
		s.Log.Statusf("contracted to %d nodes and %d edges", next.nodes, next.links/2)
		stalled = stalled || next.nodes == r.nodes
		r.level, r.pace, r.below = next, laterClimb, top.folders
		if s.canFinish(next, stalled) {
			return s.crest(ctx, r, seed.Derive(depth+1))
		}
		if stalled {
			return top, s.dropLevels(next)
		}
		alone, err := s.singletons(ctx, next)
		if err != nil {
			return state{}, err
		}
		start = s.price(alone.state, r.below, alone.terms)
	}
}

// canFinish reports whether one task should search a level. It holds the heaviest edges only, which is
// good enough if they are a fair share, or if further rounds would merge nothing.
func (s *spread) canFinish(l level, stalled bool) bool {
	const thinnest = 4 // one edge in so many
	return fits(s.Chain, l.nodes, 0) && (stalled || fits(s.Chain, 0, l.links/2/thinnest))
}

// crest searches the top level in one task, and then the regions of the first.
func (s *spread) crest(ctx context.Context, r rounds, seed seeded.Source) (state, error) {
	top, err := s.finish(ctx, r.level, seed)
	if err := errors.Join(err, s.dropLevels(r.level)); err != nil {
		return state{}, err
	}
	if top.thinned == 0 {
		top.state = s.price(top.state, r.below, top.terms)
	}
	if !s.revises() {
		return top.under(r.below), nil
	}
	revised, err := s.revise(ctx, s.first, top.under(r.below), top.regions, seed.Derive(0))
	if err != nil {
		return state{}, err
	}
	return s.price(revised.state, nil, revised.terms), nil
}

// approach returns the state from which a trial climbs. Modularity's first moves let hubs gather nodes
// that later levels cannot part, so it starts from the smaller communities of a higher resolution.
func (s *spread) approach(ctx context.Context, seed seeded.Source) (state, error) {
	const caution = 4
	if !s.problem.Modularity || s.warm {
		return s.origin, nil
	}
	problem, objective := s.problem, s.objective
	s.objective.Resolution *= caution
	s.problem.Resolution = s.objective.Resolution
	s.best = s.origin
	s.best.length = math.Inf(1)
	top, err := s.climb(ctx, s.best, seed)
	s.problem, s.objective, top.length = problem, objective, math.Inf(1)
	return top, err
}

// dropLevels deletes contracted levels. The first is kept for the way down.
func (s *spread) dropLevels(levels ...level) error {
	for _, l := range levels {
		if l != s.first {
			if err := s.Drop(l.rows); err != nil {
				return err
			}
		}
	}
	return nil
}
