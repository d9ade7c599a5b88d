package coterie

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"strings"
	"unicode"

	"github.com/coterie-graph/coterie/internal/base/parallel"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/input/graphfile"
	"github.com/coterie-graph/coterie/internal/run"
	"github.com/coterie-graph/coterie/internal/tool/score"
)

// Grouping is any way to give communities: a [*Result], a [File] or [Memberships].
type Grouping interface {
	grouping() (run.Grouping, error)
}

// File is a result folder, or a file of communities from any tool.
type File struct {
	Path   string
	Format string // "rows" of a node and its community, or "lists" of members; by its content by default
	Column string // the heading, or the number from 1, of the column of communities; in Infomap's tree, a level
	Sheet  string // of a workbook: a name, or a number from 1
}

// Memberships are communities in memory. A Share of 0 stands for 1.
type Memberships []Membership

func (f File) grouping() (run.Grouping, error) { //nolint:unparam // the other groupings can fail
	return run.Grouping{Path: f.Path, Form: graphfile.CommunityForm(f.Format), Column: f.Column, Sheet: f.Sheet}, nil
}

func (all Memberships) grouping() (run.Grouping, error) {
	const name = "memberships"
	table := []byte("node\tcommunity\tmembership\n")
	for i, m := range all {
		switch {
		case strings.TrimSpace(m.Node) == "" || strings.ContainsFunc(m.Node, unicode.IsControl):
			return run.Grouping{}, usage.At(name, i+1, "the id %q is blank or holds a control character; mend it", m.Node)
		case !(0 <= m.Share && m.Share <= 1):
			return run.Grouping{}, usage.At(name, i+1, "the share is %v; give a number from 0 to 1", m.Share)
		}
		table = fmt.Appendf(table, "%s\t%d\t%g\n", m.Node, m.Community, cmp.Or(m.Share, 1))
	}
	return run.Grouping{Path: name, Table: table}, nil
}

func (r *Result) grouping() (run.Grouping, error) {
	if r.run.Found.Members == nil {
		return run.Grouping{}, usage.Errorf("this result of %s has no communities; give one of a method that finds some", r.run.Method.Name)
	}
	var table bytes.Buffer
	err := r.Write(context.Background(), Output{Table: &table})
	return run.Grouping{Path: "result", Table: table.Bytes(), Highest: r.run.Account.HighestNumber}, err
}

// groupingOf returns nil for none, which a nil *Result is too.
func groupingOf(given Grouping) (*run.Grouping, error) {
	if given == nil || given == Grouping((*Result)(nil)) {
		return nil, nil
	}
	grouping, err := given.grouping()
	return &grouping, err
}

// Scores has the Modularity, EQ and Codelength of a Grouping, and counts of its Nodes, Edges and
// Communities. Against a truth it also has NMI, ARI, ONMI, F1 and Coverage. docs/scoring.md defines them.
type Scores = score.Scores

// ScoreOptions are those of Score.
type ScoreOptions struct {
	Truth    Grouping    // the known communities, if any
	Threads  int         // cores of this machine; all by default
	Progress func(Event) // is told what was assumed or left out
}

// Score measures communities against their graph, which it loads. They may overlap, and need not cover the graph.
func Score(ctx context.Context, graph *Graph, communities Grouping, options ScoreOptions) (scores Scores, err error) {
	found, err := groupingOf(communities)
	if err != nil {
		return scores, err
	}
	if graph == nil || found == nil {
		return scores, usage.Errorf("a score needs a graph and communities, and one of them is nil")
	}
	truth, err := groupingOf(options.Truth)
	if err != nil {
		return scores, err
	}
	return score.Measure(parallel.WithThreads(ctx, options.Threads), &graph.source, *found, truth, logTo(options.Progress))
}
