package multilevel

import (
	"context"
	"errors"

	"github.com/coterie-graph/coterie/internal/mr/chain"
	"github.com/coterie-graph/coterie/internal/mr/job"
	"github.com/coterie-graph/coterie/internal/search"
	"github.com/coterie-graph/coterie/internal/search/shard"
)

// steer brings communities to the number and size asked for. It divides them, each within one task, and
// then one task joins the pieces. An update also has its communities divided, where they have come apart.
func (s *spread) steer(ctx context.Context, found communities) (_ communities, err error) {
	p := s.problem
	if p.K == 0 && p.MaxSize == 0 && !p.Update {
		return found, nil
	}
	if p.Update && (p.K == 0 || p.MaxSize > 0) {
		found, err = s.redivide(ctx, found, shard.ToMend, p)
	} else if p.MaxSize > 0 {
		found, err = s.redivide(ctx, found, shard.ToCap, p)
	}
	finer := p
	finer.Resolution, finer.Update = s.objective.Resolution, false
	for raises := 0; err == nil && found.count < p.K; raises++ {
		finer.Resolution = search.Raised(finer.Resolution, found.count, p.K)
		if raises == search.MostRaises || p.K == s.graph.Nodes {
			finer.MaxSize = 1
		}
		found, err = s.redivide(ctx, found, shard.ToRefine, finer)
	}
	if err != nil {
		return communities{}, err
	}
	if p.K == 0 && p.MaxSize == 0 {
		return s.finalise(ctx, found.data)
	}
	return s.join(ctx, found, finer)
}

// join merges pieces that were found as finer says. If they do not fit together within the cap, it tries smaller ones.
func (s *spread) join(ctx context.Context, pieces communities, finer search.Problem) (communities, error) {
	const shrink = 4 // of the pieces, from one try to the next
	for {
		unions, met, err := s.merge(ctx, pieces, finer.Resolution)
		if err != nil {
			return communities{}, err
		}
		if met {
			return s.finalise(ctx, pieces.data, unions)
		}
		if finer.MaxSize == 1 {
			return communities{}, search.Unmet(s.problem.K, s.problem.MaxSize)
		}
		finer.MaxSize = max(1, min(finer.MaxSize, s.graph.Nodes)/shrink)
		pieces, err = s.redivide(ctx, pieces, shard.ToCap, finer)
		if err != nil {
			return communities{}, err
		}
		if !fits(s.Chain, int64(pieces.count), 0) {
			return communities{}, search.Unmet(s.problem.K, s.problem.MaxSize)
		}
	}
}

// finalise prices the partition that some folders give, and drops them.
func (s *spread) finalise(ctx context.Context, folders ...chain.Data) (communities, error) {
	found, err := s.split(ctx, s.first, state{folders: folders})
	if err != nil {
		return communities{}, err
	}
	return found, s.Drop(folders...)
}

// redivide is divide for communities that are then no longer needed.
func (s *spread) redivide(ctx context.Context, found communities, aim shard.Aim, p search.Problem) (communities, error) {
	pieces, err := s.divide(ctx, state{folders: []chain.Data{found.data}, enter: found.enter}, aim, p)
	if err != nil {
		return communities{}, err
	}
	return pieces, s.Drop(found.data)
}

// divide searches inside each module of a state. The result has no loss yet.
func (s *spread) divide(ctx context.Context, modules state, aim shard.Aim, p search.Problem) (communities, error) {
	step, args := s.sharded("infomr-divide", s.first, modules)
	step.KeyFields, step.Mapper = shard.InnerKeyFields, job.Run("infomr-divide-mapper", args...)
	step.Reducer = job.Run("infomr-divide-reducer",
		s.searchArgs(p, arg("aim", string(aim)), arg("visits", s.objective.Visits), arg("enter", modules.enter))...)
	out, err := s.Run(ctx, step)
	if err != nil {
		return communities{}, err
	}
	count, err := out.Summary.Total(shard.Communities)
	return communities{data: out.Data, count: int(count), enter: modules.enter}, err
}

// onCommunities returns a step in which one task gets the network whose nodes are the communities.
func (s *spread) onCommunities(ctx context.Context, found communities) (chain.Step, error) {
	l, err := s.contract(ctx, s.first, state{folders: []chain.Data{found.data}})
	return s.inOneTask(l), err
}

// merge returns a folder that gives each piece its union, unless the wishes were not met.
func (s *spread) merge(ctx context.Context, pieces communities, foundAt float64) (unions chain.Data, met bool, _ error) {
	step, err := s.onCommunities(ctx, pieces)
	if err != nil {
		return "", false, err
	}
	const members = "members"
	step.Name, step.Sides = "infomr-merge", []chain.Side{{Name: members, From: pieces.data}}
	step.Reducer = job.Run("infomr-merge-reducer", s.searchArgs(s.problem, arg("members", members), arg("found-at", foundAt))...)
	out, err := s.Run(ctx, step)
	if err != nil {
		return "", false, err
	}
	unmet, err := out.Summary.Total(shard.Unmet)
	return out.Data, unmet == 0, errors.Join(shard.Refusal(out.Summary), err, s.Drop(step.Inputs...))
}
