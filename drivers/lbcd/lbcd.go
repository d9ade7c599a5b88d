// Package lbcd runs LBCD as a chain of jobs. docs/lbcd.md lists them.
package lbcd

import (
	"context"
	"errors"
	"fmt"

	"github.com/coterie-graph/coterie/drivers/ingest"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/graph/finding"
	"github.com/coterie-graph/coterie/internal/method/lbcd"
	"github.com/coterie-graph/coterie/internal/mr/chain"
	"github.com/coterie-graph/coterie/internal/mr/job"
	"github.com/coterie-graph/coterie/internal/mr/record"
)

type driver struct {
	*chain.Chain
	g       ingest.Graph
	options lbcd.Options
}

// Run gives what lbcd.Run does, unless the default mode has to be spread over tasks.
func Run(ctx context.Context, c *chain.Chain, g ingest.Graph, options lbcd.Options) (*finding.Outcome, error) {
	d := &driver{c, g, options}
	find := d.inBlocks
	switch {
	case g.Nodes == 0: // no task would get a record
		return lbcd.Run(graph.Empty(g.Kind), nil, options, c.Log)
	case options.FromLeaders():
		find = d.fromLeaders
	case max(g.Edges, int64(g.Nodes/2)) <= c.TaskEdges: // nodes without links take room too
		find = d.whole
	}
	result, err := find(ctx)
	if err != nil {
		return nil, err
	}
	return options.Outcome(g.Nodes, result)
}

func (d *driver) program(name string, args ...string) job.Program {
	return job.Run(name, append(d.options.Args(), args...)...)
}

func arg[T bool | int | int64 | float64 | string](name string, value T) string {
	return fmt.Sprintf("--%s=%v", name, value)
}

// whole runs the default mode in one task.
func (d *driver) whole(ctx context.Context) (lbcd.Result, error) {
	d.Log.Stage("communities")
	step := chain.Step{
		Name: "lbcd-model", Inputs: []chain.Data{d.g.Data}, Reducers: 1, HeldEdges: 2*d.g.Edges + 2*int64(d.g.Nodes),
		Reducer: d.program("lbcd-model-reducer", arg("weighted", d.g.Weighted), arg("earlier", d.g.EarlierCount)),
	}
	if d.g.EarlierCount > 0 {
		step.Sides = []chain.Side{{Name: lbcd.EarlierSide, From: d.g.Earlier}}
	}
	found, err := d.Run(ctx, step)
	if err != nil {
		return lbcd.Result{}, err
	}
	totals, err := bestTotals(found)
	if err != nil {
		return lbcd.Result{}, err
	}
	return d.result(found.Data, totals)
}

// bestTotals picks the best radius of a last job.
func bestTotals(found chain.Output) (best lbcd.Totals, err error) {
	given := false
	err = found.Summary.Each(lbcd.TotalsSummary, func(r *record.Reader) {
		if totals := lbcd.ReadTotals(r); !given || totals.Beats(&best.Trial) {
			best, given = totals, true
		}
	})
	if err == nil && !given {
		err = errors.New("the last job gave no totals")
	}
	return best, err
}

// result reads the Profiles of a last job, and leaves its Places to be streamed.
func (d *driver) result(found chain.Data, totals lbcd.Totals) (lbcd.Result, error) {
	each := func(tag byte, read func(int32, *record.Reader) error) error {
		return d.Each(found, func(key int32, r *record.Reader) error {
			if int(r.Int()) != totals.Radius || lbcd.NextTag(r) != tag {
				return nil
			}
			return read(key, r)
		})
	}
	result := lbcd.Result{Totals: totals, Places: func(_ bool, visit func(int32, *lbcd.Place) error) error {
		const untagged = 0
		var place lbcd.Place
		count := 0
		err := each(untagged, func(v int32, r *record.Reader) error {
			count++
			place.Read(r)
			return visit(v, &place)
		})
		if err == nil && count != d.g.Nodes {
			err = d.RejectFrom(found, fmt.Errorf("the last job placed %d of %d nodes", count, d.g.Nodes))
		}
		return err
	}}
	if d.options.Paper {
		return result, nil
	}
	err := each(lbcd.ProfileTag, func(community int32, r *record.Reader) error {
		result.Profiles = append(result.Profiles, lbcd.ReadProfile(r, community))
		return nil
	})
	return result, err
}
