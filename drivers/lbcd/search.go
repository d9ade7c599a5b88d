package lbcd

import (
	"context"
	"errors"

	"github.com/coterie-graph/coterie/drivers/multilevel"
	"github.com/coterie-graph/coterie/internal/method/lbcd"
	"github.com/coterie-graph/coterie/internal/method/lbcd/block"
	"github.com/coterie-graph/coterie/internal/method/lbcd/overlap"
	"github.com/coterie-graph/coterie/internal/mr/chain"
	"github.com/coterie-graph/coterie/internal/mr/job"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/search"
)

type candidate = lbcd.Candidate[cover]

// partitioner is the lbcd.Partitioner of a graph in blocks. It lasts for one call of choose.
type partitioner struct {
	*blocks
	ctx    context.Context
	labels map[*candidate]chain.Data // as each search left them
}

// choose returns the partition of the best scale, and drops the others.
func (b *blocks) choose(ctx context.Context) (*candidate, error) {
	p := &partitioner{b, ctx, map[*candidate]chain.Data{}}
	best, err := lbcd.ChooseScale[cover](b.options, b.g.EarlierCount, p)
	if err != nil {
		return nil, err
	}
	var stale []chain.Data
	for c, labels := range p.labels {
		stale = append(stale, labels)
		if c != best {
			stale = append(stale, c.Partition.notices)
		}
	}
	return best, b.Drop(stale...)
}

func (p *partitioner) Search(scale lbcd.Scale) (*candidate, error) {
	problem := p.options.Problem(scale)
	problem.Update = p.g.Earlier != ""
	return p.search(scale, problem, p.g.Earlier)
}

func (p *partitioner) Merge(c *candidate) (overlap.Census, error) {
	scale := lbcd.Scale{Modularity: true, Resolution: 1}
	merged, err := p.search(scale, p.options.Problem(scale), p.labels[c])
	if err != nil {
		return overlap.Census{}, err
	}
	return merged.Census, nil
}

func (p *partitioner) search(scale lbcd.Scale, problem search.Problem, start chain.Data) (*candidate, error) {
	found, err := multilevel.Run(p.ctx, p.Chain, p.g, problem, start)
	if err != nil {
		return nil, err
	}
	c := &candidate{Scale: scale, Converged: found.Converged, Warnings: found.Warnings}
	p.labels[c] = found.Data
	c.Partition, err = p.seat(p.ctx, "labels", found.Data)
	if err != nil {
		return nil, err
	}
	return c, p.survey(c)
}

func (p *partitioner) Polish(c *candidate) (err error) {
	polisher := *p.blocks
	polisher.driver = &driver{p.Chain, p.g, p.options.Polishing()}
	c.Partition, _, err = polisher.fit(p.ctx, c.Partition, c.Census)
	if err != nil {
		return err
	}
	return p.survey(c)
}

// Coarsen joins the winner's own communities instead, if no task could hold the ties between those of byFlow.
func (p *partitioner) Coarsen(byFlow, winner *candidate) error {
	from := byFlow
	if mostTies(from.Census) > p.TaskEdges {
		from = winner
	}
	if mostTies(from.Census) > p.TaskEdges {
		return nil
	}
	joins, census, err := p.join(from)
	if err != nil {
		return err
	}
	if !winner.YieldsTo(census) {
		return p.Drop(joins)
	}
	step, before := p.step(block.Rename, from.Partition.notices), winner.Partition.notices
	step.Sides = []chain.Side{{Name: block.JoinsSide, From: joins}}
	winner.Partition, _, err = p.change(p.ctx, step)
	if err != nil {
		return err
	}
	return errors.Join(p.Drop(joins, before), p.survey(winner))
}

// mostTies bounds the communities of a partition, and the pairs of them that are linked.
func mostTies(c overlap.Census) int64 {
	return int64(c.Communities + min(c.Strays, c.Communities*c.Communities)/2)
}

// join returns the new label of each of the candidate's communities, and the census that they lead to.
func (p *partitioner) join(c *candidate) (chain.Data, overlap.Census, error) {
	ties, err := p.Run(p.ctx, p.step(block.Ties, c.Partition.notices))
	if err != nil {
		return "", overlap.Census{}, err
	}
	joins, err := p.Run(p.ctx, chain.Step{
		Name: "lbcd-join", Inputs: []chain.Data{ties.Data}, KeyFields: block.KeyFields, Reducer: job.Run("lbcd-join-reducer"), Reducers: 1,
		Sides: []chain.Side{{Name: block.CensusSide, Bytes: record.Build(c.Census.Write)}}, HeldEdges: 4 * mostTies(c.Census),
	})
	if err != nil {
		return "", overlap.Census{}, err
	}
	census, err := cover{}.census(joins.Summary)
	return joins.Data, census, errors.Join(err, p.Drop(ties.Data))
}

// survey takes the candidate's census.
func (p *partitioner) survey(c *candidate) error {
	counted, err := p.Run(p.ctx, p.step(block.Tally, c.Partition.notices))
	if err != nil {
		return err
	}
	c.Census, err = c.Partition.census(counted.Summary)
	return errors.Join(err, p.Drop(counted.Data))
}
