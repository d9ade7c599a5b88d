package geosim

import (
	"errors"
	"fmt"
	"slices"

	"github.com/coterie-graph/coterie/internal/graph/finding"
	"github.com/coterie-graph/coterie/internal/method/geosim"
	"github.com/coterie-graph/coterie/internal/method/geosim/mixture"
	"github.com/coterie-graph/coterie/internal/mr/chain"
	"github.com/coterie-graph/coterie/internal/mr/job"
	"github.com/coterie-graph/coterie/internal/mr/record"
)

// learning is a run of the default mode.
type learning struct {
	*driver
	setup   geosim.Setup
	meaning geosim.Meaning
}

// run learns a small graph in one job. A large one takes a job for each hop of the scouts, one to
// learn from the sample, one to begin, and one for each round of votes.
func (l *learning) run() (*finding.Outcome, error) {
	scouts, err := l.scout()
	if err != nil {
		return nil, err
	}
	findings, err := l.learn(scouts)
	if err != nil {
		return nil, err
	}
	if l.setup.Whole() {
		findings.TellRounds(l.chain.Log)
	} else if err := l.spread(&findings); err != nil {
		return nil, err
	}
	return findings.Outcome(l.setup, l.meaning, l.verdicts(findings.K)), nil
}

// join runs a job whose reducer sees the nodes' first records beside others. Empty inputs are left out.
func (l *learning) join(step chain.Step, others ...chain.Data) (chain.Output, error) {
	step.Inputs = append([]chain.Data{l.graph.Data}, slices.DeleteFunc(others, func(data chain.Data) bool { return data == "" })...)
	return l.start(step)
}

func (l *learning) stage(name string, args ...string) job.Program {
	return job.Run(name, append(l.setup.Args(), args...)...)
}

// withVectors hands the step's reducer the vectors, if the run has any.
func (l *learning) withVectors(step chain.Step) chain.Step {
	if l.meaning.Vectors == nil {
		return step
	}
	vectors := side(geosim.VectorsSide, func(w *record.Writer) { geosim.WriteVectors(w, l.meaning.Vectors) })
	const bytesPerEdge = 16
	step.Sides, step.HeldEdges = append(step.Sides, vectors), step.HeldEdges+int64(len(vectors.Bytes))/bytesPerEdge
	step.Reducer.Args = append(step.Reducer.Args, "--vectors="+geosim.VectorsSide)
	return step
}

// scout returns where the scouts ended, or nothing if the run needs none.
func (l *learning) scout() (scouts chain.Data, err error) {
	l.chain.Log.Stage(geosim.SampleStage)
	for hop := range l.setup.ScoutHops() {
		output, err := l.join(chain.Step{Name: "geosim-scout", Reducer: l.stage("geosim-scout-reducer", fmt.Sprint("--hop=", hop+1))}, scouts)
		if err != nil {
			return "", err
		}
		if err := l.chain.Drop(scouts); err != nil {
			return "", err
		}
		scouts = output.Data
	}
	return scouts, nil
}

func (l *learning) learn(scouts chain.Data) (geosim.Findings, error) {
	l.chain.Log.Stage(geosim.LearningStage)
	output, err := l.join(l.withVectors(chain.Step{
		Name: "geosim-learn", Mapper: l.stage("geosim-sample-mapper"),
		Reducer: l.stage("geosim-learn-reducer"), Reducers: 1, HeldEdges: l.setup.HeldEdges(),
	}), scouts, l.graph.Earlier)
	if err != nil {
		return geosim.Findings{}, err
	}
	l.people = output.Data
	findings, err := geosim.ReadFindings(output.Summary)
	return findings, errors.Join(err, l.chain.Drop(scouts))
}

func (l *learning) spread(findings *geosim.Findings) error {
	standing := func(totals mixture.Totals) chain.Side {
		return side(geosim.StandingSide, geosim.Standing{Trust: findings.Trust, Totals: totals}.Write)
	}
	l.chain.Log.Stage(geosim.VotesStage)
	begun, err := l.join(l.withVectors(chain.Step{
		Name: "geosim-begin", Reducer: l.stage("geosim-begin-reducer"), HeldEdges: l.setup.HeldEdges(),
		Sides: []chain.Side{standing(findings.Totals), {Name: geosim.SampleSide, From: l.people}},
	}), l.graph.Earlier)
	if err != nil {
		return err
	}
	if err := l.replacePeople(begun.Data); err != nil {
		return err
	}
	return findings.Spread(l.setup, l.chain.Log, func(round int, before mixture.Totals) (geosim.Count, error) {
		summary, err := l.update(chain.Step{
			Name: "geosim-vote", Mapper: job.Run("geosim-vote-mapper"),
			Reducer: job.Run("geosim-vote-reducer", fmt.Sprint("--round=", round)), Sides: []chain.Side{standing(before)},
		})
		if err != nil {
			return geosim.Count{}, err
		}
		return geosim.ReadCount(summary, findings.K)
	})
}

// verdicts reads the result that the last job left.
func (l *learning) verdicts(k int) geosim.Verdicts {
	each := l.graph.Result(l.chain, l.people, job.Run("geosim-members-mapper"))
	return func(visit func(int32, mixture.Verdict) error) error {
		return each(func(node int32, r *record.Reader) error {
			r.Tag()
			return visit(node, geosim.ReadVerdict(r, k))
		})
	}
}
