package multilevel

import (
	"context"
	"errors"
	"slices"

	"github.com/coterie-graph/coterie/internal/base/seeded"
	"github.com/coterie-graph/coterie/internal/mr/chain"
	"github.com/coterie-graph/coterie/internal/mr/job"
	"github.com/coterie-graph/coterie/internal/search/shard"
)

// mostShared is the most nodes of a level whose whole partition goes to every task. A task reads so many in a tenth
// of a second, which is less than the further job by which a larger level gives each task only what it needs.
var mostShared int64 = 1 << 18

// turn says which nodes may move in a round.
type turn struct {
	seed    seeded.Source
	round   int
	share   float64
	upwards bool
}

// singletons writes the partition of a level into single nodes. The report's terms are its own.
func (j *jobs) singletons(ctx context.Context, l level) (report, error) {
	return j.move(ctx, l, state{}, turn{}, false)
}

// move runs a round from s. With audit, s must come from a round too, and the report's
// terms are those of the partition which that round started from.
func (j *jobs) move(ctx context.Context, l level, s state, t turn, audit bool) (report, error) {
	pricing := shard.PricingOf(j.objective)
	pricing.Update = j.problem.Update
	roundArgs := append([]string{arg("enter", s.enter), arg("seed", uint64(t.seed)), arg("round", t.round), arg("share", t.share)}, pricing.Args()...)
	if t.upwards {
		roundArgs = append(roundArgs, "--upwards")
	}
	if l.nodes > mostShared {
		return j.moveByPost(ctx, l, s, roundArgs)
	}
	step, args := j.sharded("infomr-move", l, s)
	if audit {
		step.Inputs = append(step.Inputs, s.folders...)
	}
	step.KeyFields = shard.MoveKeyFields
	step.Mapper = job.Run("infomr-move-mapper", arg("reducers", j.Reducers), arg("block", j.span(j.Reducers)))
	step.Reducer = job.Run("infomr-move-reducer", append(args, roundArgs...)...)
	return j.runState(ctx, step)
}

// span is how many consecutive nodes stay together when rows are dealt into so many heaps.
func (j *jobs) span(heaps int) int {
	const spansEach = 16 // for a heap, which evens out their sizes
	return j.graph.Nodes/(spansEach*heaps) + 1
}

// blocks gives each reducer an equal number of blocks, which on average fit a task.
func (j *jobs) blocks(l level) shard.Blocks {
	const longestSpan = 1 << 10 // a block is held whole, so a long run of busy nodes must not fall into one
	count := j.Reducers * int((max(l.links, l.nodes)-1)/(j.TaskEdges*int64(j.Reducers))+1)
	return shard.Blocks{Count: count, Span: min(j.span(count), longestSpan)}
}

// moveByPost is move for a large level. Its state is letters, and a job of its own adds up the modules.
func (j *jobs) moveByPost(ctx context.Context, l level, s state, roundArgs []string) (report, error) {
	blocks, shared := j.blocks(l).Args(), s
	deal := append([]string{arg("reducers", j.Reducers)}, blocks...)
	var totals chain.Output
	var letters []chain.Data
	if s.posted {
		var err error
		totals, err = j.Run(ctx, chain.Step{
			Name: "infomr-post", Inputs: s.folders, KeyFields: shard.BlockKeyFields, HeldEdges: min(l.links+l.nodes, j.TaskEdges),
			Mapper:  job.Run("infomr-block-mapper", append(slices.Clone(deal), "--shares")...),
			Reducer: job.Run("infomr-post-reducer", slices.Concat(blocks, shard.PricingOf(j.objective).Args())...),
		})
		if err != nil {
			return report{}, err
		}
		shared, letters = state{}, []chain.Data{s.folders[0], totals.Data}
	}
	step, args := j.sharded("infomr-block", l, shared)
	step.Inputs, step.KeyFields = append(step.Inputs, letters...), shard.BlockKeyFields
	step.Mapper, step.Reducer = job.Run("infomr-block-mapper", deal...), job.Run("infomr-block-reducer", slices.Concat(args, blocks, roundArgs)...)
	r, err := j.runState(ctx, step)
	r.posted = true
	if err != nil || !s.posted {
		return r, err
	}
	r.terms, err = shard.SumTerms(totals.Summary)
	return r, errors.Join(err, j.Drop(totals.Data))
}

// unposted returns s in the form that any job can take for side files.
func (j *jobs) unposted(ctx context.Context, s state) (state, error) {
	if !s.posted {
		return s, nil
	}
	last := len(s.folders) - 1
	out, err := j.Run(ctx, chain.Step{Name: "infomr-state", Inputs: s.folders[last:], Mapper: job.Run("infomr-state-mapper")})
	if err != nil {
		return state{}, err
	}
	j.written = append(j.written, out.Data)
	s.folders, s.posted = append(slices.Clone(s.folders[:last]), out.Data), false
	return s, nil
}
