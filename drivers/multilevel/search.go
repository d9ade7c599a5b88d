package multilevel

import (
	"context"
	"math"
	"slices"

	"github.com/coterie-graph/coterie/internal/base/parallel"
	"github.com/coterie-graph/coterie/internal/base/seeded"
	"github.com/coterie-graph/coterie/internal/mr/chain"
	"github.com/coterie-graph/coterie/internal/search"
)

// spread is the search on a graph that no task can hold.
type spread struct {
	jobs
	first   level
	origin  state // of the first level, from which each trial begins
	warm    bool  // the origin is not single nodes
	degrees search.Degrees
	summary search.Summary
	best    state // of the first level, among those of this trial whose loss is known
}

func (s *spread) run(ctx context.Context, start chain.Data) (Found, error) {
	s.Log.Stage("flow")
	if err := s.prepare(ctx, start); err != nil {
		return Found{}, err
	}
	s.Log.Stage("search")
	found, err := s.trials(ctx)
	if err != nil {
		return Found{}, err
	}
	if s.problem.ComparesWithChance() {
		s.summary.Warnings = s.degrees.ChanceWarning(parallel.TeamOf(ctx), 1-found.length)
	}
	found, err = s.steer(ctx, found)
	if err != nil {
		return Found{}, err
	}
	if s.problem.Hierarchy {
		s.Log.Stage("hierarchy")
		h, err := s.nest(ctx, found)
		if err != nil {
			return Found{}, err
		}
		found, s.summary.Nesting, s.summary.TreeLength = h.communities, h.Nesting, h.treeLength
	}
	data, err := s.sorted(ctx, found)
	if err != nil {
		return Found{}, err
	}
	s.summary.Loss, s.summary.Plain = found.length, found.plain
	return Found{data, s.summary}, s.Drop(append(s.written, found.data, s.first.rows)...)
}

// prepare makes the first level, and finds its totals and the origin.
func (s *spread) prepare(ctx context.Context, start chain.Data) (err error) {
	s.first, s.summary.Walk, err = s.flow(ctx)
	if err != nil {
		return err
	}
	s.objective = s.problem.Objective(0, 0)
	alone, err := s.singletons(ctx, s.first)
	if err != nil {
		return err
	}
	if s.problem.Modularity {
		alone.terms.Cost /= float64(max(alone.terms.Visits, 1)) // which that job could not know yet
	}
	s.objective, s.degrees = s.problem.Objective(alone.terms.Visits, alone.nodeTerm), alone.degrees
	alone.length, s.summary.Undivided = s.objective.Loss(alone.terms), s.objective.Undivided()
	s.origin, s.warm = alone.state, start != ""
	if s.warm {
		given, err := s.begin(ctx, s.first, start)
		s.origin = given.state
		return err
	}
	return nil
}

// trials returns the best communities that the rounds find, with no regard to K or a cap.
func (s *spread) trials(ctx context.Context) (communities, error) {
	p := s.problem
	if p.Update && (p.K > 0 || p.MaxSize > 0) { // the rounds would undo the earlier run's work toward those
		return s.split(ctx, s.first, s.origin)
	}
	best := communities{length: math.Inf(1)}
	for number := range max(p.Trials, 1) {
		found, err := s.trial(ctx, seeded.Source(p.Seed).Derive(number))
		if err == nil {
			best, err = s.shorter(best, found)
		}
		if err != nil {
			return communities{}, err
		}
	}
	// Small steps cannot see that a graph without structure is best left whole.
	if best.length > s.summary.Undivided {
		return s.challenge(ctx, best, state{})
	}
	return best, nil
}

// shorter keeps the communities with the lower loss, and drops the others.
func (s *spread) shorter(a, b communities) (communities, error) {
	if b.length < a.length {
		a, b = b, a
	}
	return a, s.Drop(b.data)
}

// trial climbs through ever smaller levels, then moves the graph's own nodes once more.
func (s *spread) trial(ctx context.Context, seed seeded.Source) (communities, error) {
	start, err := s.approach(ctx, seed.Derive(2))
	if err != nil {
		return communities{}, err
	}
	s.best = s.origin
	top, err := s.climb(ctx, start, seed.Derive(0))
	if err != nil {
		return communities{}, err
	}
	tuned, _, err := s.settle(ctx, rounds{level: s.first, pace: descent, seed: seed.Derive(1)}, top)
	if err != nil {
		return communities{}, err
	}
	found, err := s.split(ctx, s.first, tuned)
	if err == nil && found.length > s.best.length*(1+1e-9) {
		// The last rounds, which no later one had checked, did harm.
		found, err = s.challenge(ctx, found, s.best)
	}
	if err != nil {
		return communities{}, err
	}
	s.best = s.origin
	return found, s.tidy()
}

// challenge splits a state, and returns the better of the result and the holder.
func (s *spread) challenge(ctx context.Context, holder communities, challenger state) (communities, error) {
	found, err := s.split(ctx, s.first, challenger)
	if err != nil {
		return communities{}, err
	}
	return s.shorter(holder, found)
}

// price gives a state the loss that a job found for it, and remembers the best.
func (s *spread) price(found state, below []chain.Data, terms search.Terms) state {
	found.length = s.objective.Loss(terms)
	if found.length < s.best.length {
		s.best = found.under(below)
	}
	return found
}

// tidy deletes the folders of all states but the given ones, the origin and the best.
func (s *spread) tidy(keep ...state) error {
	keep = append(keep, s.origin, s.best)
	var stale []chain.Data
	s.written = slices.DeleteFunc(s.written, func(folder chain.Data) bool {
		needed := slices.ContainsFunc(keep, func(kept state) bool { return slices.Contains(kept.folders, folder) })
		if !needed {
			stale = append(stale, folder)
		}
		return !needed
	})
	return s.Drop(stale...)
}
