package geosim

import (
	"slices"

	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/graph/finding"
	"github.com/coterie-graph/coterie/internal/method/geosim/mixture"
)

// The stages before and after those of the paper.
const (
	WordsStage  = "words"
	NamingStage = "naming"
)

// maxLocalDistances bounds nodes × K in memory, at 16 GiB.
const maxLocalDistances = 8 << 30

// Local runs GeoSim in memory, on all cores.
func Local(network *graph.Network, options Options, meaning Meaning, log *progress.Log) (*finding.Outcome, error) {
	log.Stage(WordsStage)
	if options.Paper {
		return localPaper(network, options, meaning, log)
	}
	earlier := 0
	if network.Earlier != nil {
		earlier = network.Earlier.Count
	}
	setup, err := options.Setup(network.Nodes(), int64(network.Edges()), startsOf(network), earlier)
	if err != nil {
		return nil, err
	}
	people := peopleOf(network, setup.Setting, meaning)
	if earlier > 0 {
		people.given = network.Earlier.Labels()
	}
	findings, verdicts, err := people.learn(setup, log)
	if err != nil {
		return nil, err
	}
	return findings.Outcome(setup, meaning, func(visit func(int32, mixture.Verdict) error) error {
		for node, verdict := range slices.All(verdicts) {
			if err := visit(int32(node), verdict); err != nil {
				return err
			}
		}
		return nil
	}), nil
}

// learn runs the default mode.
func (p *People) learn(setup Setup, log *progress.Log) (Findings, []mixture.Verdict, error) {
	log.Stage(SampleStage)
	sample := NewSample(setup, p.vocabulary)
	var links []graph.Link
	for _, v := range p.sampled(setup) {
		links = p.appendLinks(links[:0], v)
		sample.Add(v, links, p.interestsOf(v), p.givenTo(v))
	}
	p.scout(sample)
	log.Stage(LearningStage)
	lesson := sample.Learn(p.Team)
	if setup.Whole() {
		lesson.TellRounds(log)
		return lesson.Findings, lesson.Verdicts, nil
	}
	log.Stage(VotesStage)
	spread := p.newSpread(sample, lesson)
	err := lesson.Spread(setup, log, spread.round)
	return lesson.Findings, spread.verdicts, err
}

// sampled returns the nodes of the sample, ascending.
func (p *People) sampled(setup Setup) []int32 {
	parts := make([][]int32, p.Nodes()/spreadGrain+1)
	p.Team.For(p.Nodes(), spreadGrain, func(_, lo, hi int) {
		var part []int32
		for v := int32(lo); v < int32(hi); v++ {
			if setup.InSample(v) {
				part = append(part, v)
			}
		}
		parts[lo/spreadGrain] = part
	})
	return slices.Concat(parts...)
}

func localPaper(network *graph.Network, options Options, meaning Meaning, log *progress.Log) (*finding.Outcome, error) {
	setting, err := options.Setting(network.Nodes(), startsOf(network))
	if err != nil {
		return nil, err
	}
	if setting.K*setting.Nodes > maxLocalDistances {
		return nil, usage.Errorf("`Paper` keeps a distance for each of %d nodes and %d communities, too many for memory; "+
			"lower `K`, leave out `Paper`, or use `Engine=hadoop`", setting.Nodes, setting.K)
	}
	stages := newPaperInMemory(peopleOf(network, setting, meaning))
	course, err := RunPaper(stages, options, setting.Nodes, log)
	if err != nil {
		return nil, err
	}
	log.Stage(NamingStage)
	return course.Outcome(finding.Partition(stages.labels), stages.Describe(stages.labels), meaning.Taxonomy), nil
}
