// Package run takes a graph through a method on any engine, and writes what was found. It is
// the same for all methods: each supplies a Method, in a file of its own.
package run

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"time"

	"github.com/coterie-graph/coterie/drivers/ingest"
	"github.com/coterie-graph/coterie/internal/base/parallel"
	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/base/version"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/graph/finding"
	"github.com/coterie-graph/coterie/internal/input/graphfile"
	"github.com/coterie-graph/coterie/internal/mr/chain"
	"github.com/coterie-graph/coterie/internal/mr/job"
	"github.com/coterie-graph/coterie/internal/output/lineage"
	"github.com/coterie-graph/coterie/internal/output/result"
	"github.com/coterie-graph/coterie/internal/output/runfile"
)

// Method is one method with its options settled.
type Method struct {
	Name     string
	Centre   string // its name for the node at the heart of a community, as a column heading; "" if it has none
	Options  any    // all that decides the result; as JSON it goes into run.json and guards a resumed run
	Directed bool   // it can use the direction of links
	Starts   bool   // it can start from an earlier result

	// Check refuses an input before any job is spent on it. It may be nil.
	Check func(r *Run, report graphfile.Report) error
	// Local and Jobs give the same Outcome. One that has no Members is its first table alone.
	Local func(ctx context.Context, r *Run, network *graph.Network) (*finding.Outcome, error)
	Jobs  func(ctx context.Context, c *chain.Chain, g ingest.Graph) (*finding.Outcome, error)
}

// Request is all that a run is told.
type Request struct {
	Source *Source
	Method Method
	Engine Engine
	Start  *Grouping // the earlier result to begin from, or nil
	Log    *progress.Log
}

// Run is a run under way, and then its result. After jobs the result lies in their work folder, until Close.
type Run struct {
	Request
	Account runfile.Run // filled in as the run goes
	Found   *result.Result
	Update  *lineage.Update // nil without a Start

	started time.Time
	earlier *lineage.Earlier // nil without a Start
	names   result.Names
	network func() (*graph.Network, error) // after jobs, it loads the graph
	engine  job.Engine
	chain   *chain.Chain
	remote  *ingest.Remote // nil unless tasks write the rows
	failure error          // of the run, or of writing its result: the work folder is then kept
}

// Do runs a method to its end.
func Do(ctx context.Context, request Request) (*Run, error) {
	ctx = parallel.WithThreads(ctx, request.Engine.Threads)
	defer request.Log.Finish()
	r, err := begin(ctx, request, false)
	if err != nil {
		return nil, err
	}
	if r.Engine.Name == Local {
		r.failure = parallel.Stoppable(ctx, r.inMemory)
	} else {
		r.failure = r.asJobs(ctx)
	}
	if r.failure != nil {
		return nil, errors.Join(r.failure, r.Close())
	}
	return r, nil
}

func begin(ctx context.Context, request Request, dryRun bool) (*Run, error) {
	source, method, engine := request.Source, request.Method, request.Engine
	switch err := engine.check(dryRun); {
	case err != nil:
		return nil, err
	case source.Directed && !method.Directed:
		return nil, usage.Errorf("%s takes no account of the direction of links; read the graph without `Directed`", method.Name)
	case request.Start != nil && !method.Starts:
		return nil, usage.Errorf("`Start` belongs to the default modes of the methods that find communities; leave it out, or leave out `Paper`")
	}
	options, err := json.Marshal(method.Options)
	if err != nil {
		return nil, err
	}
	r := &Run{Request: request, started: time.Now(), Account: runfile.Run{
		FormatVersion: runfile.FormatVersion, Version: version.String(), Method: method.Name, Options: options,
		Engine: engine.Name, Threads: parallel.TeamOf(ctx).Workers(),
		Tasks: chain.Tasks{Mappers: engine.Mappers, Reducers: engine.Reducers, TaskEdges: int64(engine.TaskEdges)},
		Input: runfile.Input{Graph: source.Path, InterestsFile: source.Interests, Options: source.Options},
	}}
	return r, r.readStart(ctx)
}

func (r *Run) inMemory(ctx context.Context) error {
	r.Log.Stage("reading")
	network, report, err := r.Source.load(ctx)
	if err != nil {
		return err
	}
	if err := r.checkInput(report); err != nil {
		return err
	}
	r.names, r.Account.Tasks = result.NamesOf(network), r.Account.Tasks.Sized(int64(report.EdgeLines))
	r.network = func() (*graph.Network, error) { return network, nil }
	r.tellInput(report, network.Nodes(), int64(network.Edges()), network.Interested())
	network.Earlier, err = r.joinStart()
	if err != nil {
		return err
	}
	outcome, err := r.Method.Local(ctx, r, network)
	if err != nil {
		return err
	}
	return r.conclude(outcome)
}

func (r *Run) checkInput(report graphfile.Report) error {
	if r.Method.Check == nil {
		return nil
	}
	return r.Method.Check(r, report)
}

func (r *Run) tellInput(report graphfile.Report, nodes int, edges int64, interested graph.Interested) {
	tellReading(r.Log, report)
	tellUnmatched(r.Log, nodes, interested)
	report.Notes = asFlags(report.Notes)
	r.Account.Input.Report, r.Account.Input.Nodes, r.Account.Input.Edges = report, nodes, edges
}

// asFlags rewords sentences for a stored result, whose readers know the options as flags.
func asFlags(sentences []string) (reworded []string) {
	for _, sentence := range sentences {
		reworded = append(reworded, usage.AsFlags(sentence))
	}
	return reworded
}

// conclude numbers the communities, and completes the account.
func (r *Run) conclude(outcome *finding.Outcome) (err error) {
	r.Log.Stage("numbering")
	r.Found, err = r.number(outcome)
	if err != nil {
		return err
	}
	if err := r.continueNumbers(); err != nil {
		return err
	}
	for _, warning := range outcome.Warnings {
		r.Log.Warnf("%s", warning)
	}
	a := &r.Account
	a.Communities, a.Rounds, a.Converged, a.Figures = len(r.Found.Communities), outcome.Rounds, outcome.Converged, outcome.Figures
	a.Warnings = asFlags(outcome.Warnings)
	a.Stages, a.History = r.Log.Finish()
	return nil
}

// Seconds returns how long ago the run began.
func (r *Run) Seconds() float64 { return time.Since(r.started).Seconds() }

// Close deletes the work folder of a run of jobs, unless it is to be kept or holds work that can be resumed.
func (r *Run) Close() (err error) {
	if r.chain != nil {
		err = r.chain.Close(r.failure)
	}
	if closer, ok := r.engine.(io.Closer); ok {
		err = errors.Join(err, closer.Close())
	}
	r.chain, r.engine = nil, nil
	return err
}
