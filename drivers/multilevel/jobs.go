package multilevel

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/coterie-graph/coterie/drivers/ingest"
	"github.com/coterie-graph/coterie/drivers/pagerank"
	walk "github.com/coterie-graph/coterie/internal/algo/pagerank"
	"github.com/coterie-graph/coterie/internal/graph/contract"
	"github.com/coterie-graph/coterie/internal/mr/chain"
	"github.com/coterie-graph/coterie/internal/mr/job"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/search"
	"github.com/coterie-graph/coterie/internal/search/shard"
)

// level is a network in the work folder: the graph, or a contraction of it.
type level struct {
	rows         chain.Data
	nodes, links int64
	linked       int64 // nodes that have links
}

// state is a partition of a level. Its first folder labels the level's nodes, and each
// further one labels the modules of the one before. The last has the modules' flows.
type state struct {
	folders []chain.Data
	enter   int64
	posted  bool    // the last folder has letters, which only a round can read
	length  float64 // the true loss, once a job has found it
}

// under returns the partition that s gives of the level below, whose modules in lower are the nodes of s.
func (s state) under(lower []chain.Data) state {
	s.folders = slices.Concat(lower, s.folders)
	return s
}

// report is what a job that writes a state tells of it.
type report struct {
	state
	moved, eager int64
	enterBefore  int64
	terms        search.Terms
	nodeTerm     float64
	degrees      search.Degrees
	regions      []int32
	thinned      int64
}

// jobs describes the jobs of the search.
type jobs struct {
	*chain.Chain
	graph     ingest.Graph
	problem   search.Problem
	objective search.Objective
	written   []chain.Data // the folders of states, until they are dropped
}

// pieceFlag keeps any piece of a row within a task, and well within a reducer's fair share.
func (j *jobs) pieceFlag() string {
	const goodSample = 1 << 10 // a hub chooses its module by its first piece
	return arg("piece", min(j.TaskEdges, max(j.graph.Edges/int64(j.Reducers), goodSample)))
}

// flow makes the first level.
func (j *jobs) flow(ctx context.Context) (level, walk.Course, error) {
	g := j.graph
	if g.Directed && !j.problem.Modularity {
		ranks, err := pagerank.RunMixed(ctx, j.Chain, g, search.DirectedWalk(j.problem.MaxSweeps))
		if err != nil {
			return level{}, walk.Course{}, err
		}
		first, err := j.assemble(ctx, chain.Step{Name: "infomr-flow", Inputs: []chain.Data{ranks.Data}, Mapper: job.Run("infomr-flow-mapper")})
		if err == nil {
			err = j.Drop(ranks.Data)
		}
		return first, ranks.Course, err
	}
	var scaled []string
	if g.Weighted {
		weights, err := g.Weights(ctx, j.Chain)
		if err != nil {
			return level{}, walk.Course{}, err
		}
		scaled = []string{arg("scale", int(contract.NewScale(weights.Heaviest, 2*g.Edges)))}
	}
	step := chain.Step{Name: "infomr-rows", Inputs: []chain.Data{g.Data}}
	if g.Directed {
		step.Name, step.Mapper = "infomr-flow", job.Run("infomr-flow-mapper", append(scaled, "--modularity")...)
		first, err := j.assemble(ctx, step)
		return first, walk.Course{Converged: true}, err
	}
	if g.Weighted {
		scaled = append([]string{"--weighted"}, scaled...)
	}
	step.Mapper = job.Run("infomr-rows-mapper", append([]string{j.pieceFlag()}, scaled...)...)
	first, err := j.runLevel(ctx, step)
	return first, walk.Course{Converged: true}, err
}

// contract makes the level whose nodes are the modules of s.
func (j *jobs) contract(ctx context.Context, l level, s state) (level, error) {
	step, args := j.sharded("infomr-contract", l, s)
	step.Mapper = job.Run("infomr-contract-mapper", args...)
	return j.assemble(ctx, step)
}

// assemble runs a step whose mapper writes ties.
func (j *jobs) assemble(ctx context.Context, step chain.Step) (level, error) {
	step.KeyFields, step.Combiner, step.Reducer = 2, job.Run("infomr-contract-combiner"), job.Run("infomr-contract-reducer", j.pieceFlag())
	return j.runLevel(ctx, step)
}

func (j *jobs) runLevel(ctx context.Context, step chain.Step) (level, error) {
	out, err := j.Run(ctx, step)
	if err != nil {
		return level{}, err
	}
	l := level{rows: out.Data}
	err = errors.Join(total(out, shard.Nodes, &l.nodes), total(out, shard.Linked, &l.linked), total(out, shard.Links, &l.links))
	return l, err
}

func total(out chain.Output, name string, sum *int64) (err error) {
	*sum, err = out.Summary.Total(name)
	return err
}

// sharded returns a step that reads a level with a partition, and the arguments of its shard.Loader.
func (j *jobs) sharded(name string, l level, s state) (chain.Step, []string) {
	// Each node that a shard names takes about twice the room that is allowed for an edge.
	links := min(l.links+l.nodes, j.TaskEdges)
	step := chain.Step{Name: name, Inputs: []chain.Data{l.rows}, HeldEdges: links + 2*min(links, l.nodes)}
	var names []string
	for i, folder := range s.folders {
		names = append(names, fmt.Sprint("state-", i))
		step.Sides = append(step.Sides, chain.Side{Name: names[i], From: folder})
	}
	return step, []string{arg("task-edges", j.TaskEdges), arg("states", strings.Join(names, ","))}
}

// begin writes the partition that records "node  communities" give of the first level.
func (j *jobs) begin(ctx context.Context, l level, start chain.Data) (report, error) {
	step, args := j.sharded("infomr-start", l, state{})
	step.Sides = []chain.Side{{Name: startSide, From: start}}
	step.Mapper = job.Run("infomr-start-mapper", append(args, arg("start", startSide), arg("nodes", j.graph.Nodes))...)
	return j.runState(ctx, step)
}

func (j *jobs) runState(ctx context.Context, step chain.Step) (report, error) {
	out, err := j.Run(ctx, step)
	if err != nil {
		return report{}, err
	}
	r := report{state: state{folders: []chain.Data{out.Data}, length: math.Inf(1)}}
	j.written = append(j.written, out.Data)
	r.terms, err = shard.SumTerms(out.Summary)
	degrees, degreesErr := shard.SumDegrees(out.Summary)
	r.degrees = degrees
	err = errors.Join(err, degreesErr, total(out, shard.Moved, &r.moved), total(out, shard.Eager, &r.eager),
		total(out, shard.Enter, &r.enter), total(out, shard.EnterBefore, &r.enterBefore),
		total(out, shard.Thinned, &r.thinned), out.Summary.Each(shard.Regions, func(line *record.Reader) { r.regions = line.Nodes(nil) }),
		out.Summary.Each(shard.NodeTerm, func(line *record.Reader) { r.nodeTerm += line.Float() }))
	return r, err
}

// communities is a partition into connected parts, as "node  community" records in no order.
type communities struct {
	data   chain.Data
	length float64
	plain  float64 // the loss at resolution 1
	enter  int64
	count  int // known only if K is asked for
}

// split cuts the modules of s into connected parts. Without folders, s is one single module.
func (j *jobs) split(ctx context.Context, l level, s state) (communities, error) {
	s, err := j.unposted(ctx, s)
	if err != nil {
		return communities{}, err
	}
	step, args := j.sharded("infomr-split", l, s)
	step.Mapper = job.Run("infomr-split-mapper", append(args, arg("as-one", len(s.folders) == 0))...)
	args = shard.PricingOf(j.objective).Args()
	if j.problem.K > 0 {
		args = append(args, "--count")
	}
	step.Reducer = job.Run("infomr-split-reducer", args...)
	out, err := j.Run(ctx, step)
	if err != nil {
		return communities{}, err
	}
	terms, termsErr := shard.SumTerms(out.Summary)
	count, countErr := out.Summary.Total(shard.Communities)
	found := communities{data: out.Data, length: j.objective.Loss(terms), enter: terms.Enter, count: int(count)}
	unscaled := j.objective
	if unscaled.Resolution != 1 {
		unscaled.Resolution = 1
		terms.Cost, err = shard.SumPlainCost(out.Summary)
	}
	found.plain = unscaled.Loss(terms)
	return found, errors.Join(termsErr, countErr, err)
}

// sorted puts the communities' records in the order of the nodes, which is how a result is read.
func (j *jobs) sorted(ctx context.Context, found communities) (chain.Data, error) {
	out, err := j.Run(ctx, chain.Step{Name: "infomr-sort", Inputs: []chain.Data{found.data}, Reducer: job.Identity})
	return out.Data, err
}
