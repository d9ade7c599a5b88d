package multilevel

import (
	"context"

	"github.com/coterie-graph/coterie/internal/base/seeded"
	"github.com/coterie-graph/coterie/internal/mr/chain"
	"github.com/coterie-graph/coterie/internal/mr/job"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/search"
	"github.com/coterie-graph/coterie/internal/search/shard"
)

// finish searches a level whose nodes fit one task. Unless that was thinned, the report's terms are those of the result.
func (j *jobs) finish(ctx context.Context, l level, seed seeded.Source) (report, error) {
	args := []string{arg("node-term", j.objective.NodeTerm)}
	if j.revises() {
		// A region has its inner edges only, each once, so it may be as large as two reducers' shares of the rows.
		args = append(args, arg("regions", min(float64(j.TaskEdges)/float64(max(j.graph.Edges, 1)), 2/float64(j.Reducers))))
	}
	step := j.inOneTask(l)
	step.Name, step.Reducer = "infomr-finish", job.Run("infomr-finish-reducer", j.searchArgs(j.inner(seed), args...)...)
	return j.runState(ctx, step)
}

// revises reports whether regions are searched again. Modularity's communities are too large to gain by that.
func (j *jobs) revises() bool { return !j.problem.Modularity && !j.problem.Update }

// revise searches each region of the first level, which ends at the given module of s. The report's terms are those of the result.
func (j *jobs) revise(ctx context.Context, l level, s state, ends []int32, seed seeded.Source) (report, error) {
	const regions = "regions"
	step, args := j.sharded("infomr-region", l, s)
	step.Sides = append(step.Sides, chain.Side{Name: regions, Bytes: record.Build(func(w *record.Writer) { w.Nodes(ends).End() })})
	step.KeyFields, step.Mapper = shard.InnerKeyFields, job.Run("infomr-divide-mapper", append(args, arg(regions, regions))...)
	step.Reducer = job.Run("infomr-region-reducer", j.searchArgs(j.inner(seed), arg("enter", s.enter))...)
	step.HeldEdges = max(step.HeldEdges, j.skeletonEdges(l.links, min(l.nodes, l.nodes*j.TaskEdges/max(j.graph.Edges, 1))))
	return j.runState(ctx, step)
}

// inner returns the problem that a task solves within a trial.
func (j *jobs) inner(seed seeded.Source) search.Problem {
	p := j.problem
	p.Seed, p.Trials, p.Wishes = uint64(seed), 1, search.Wishes{Resolution: p.Resolution}
	return p
}

// searchArgs returns the arguments of a reducer that searches a shard.Skeleton.
func (j *jobs) searchArgs(p search.Problem, more ...string) []string {
	return append(append(shard.ProblemArgs(p), arg("task-edges", j.TaskEdges)), more...)
}

// inOneTask returns a step whose only reducer holds a level as a shard.Skeleton.
func (j *jobs) inOneTask(l level) chain.Step {
	return chain.Step{Inputs: []chain.Data{l.rows}, KeyFields: 2, Reducers: 1, HeldEdges: j.skeletonEdges(l.links, l.nodes)}
}

// skeletonEdges is the room for a shard.Skeleton, which lists its edges before it makes a network of them.
func (j *jobs) skeletonEdges(links, nodes int64) int64 { return 2*min(links, 2*j.TaskEdges) + 4*nodes }
