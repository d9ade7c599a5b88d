package geosim

import (
	"slices"

	"github.com/coterie-graph/coterie/internal/algo/dense"
	"github.com/coterie-graph/coterie/internal/base/hugepage"
	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/method/geosim/mixture"
)

// What was learnt from a sample spreads over the whole graph in rounds. The evidence of each
// person's interests is worked out once, and the rates of the links anew in every round.

// The names of the default mode's stages.
const (
	SampleStage   = "sample"
	LearningStage = "learning"
	VotesStage    = "votes"
)

// spreadingRounds is how long people move freely, as it takes some hops for the sample's word to reach all.
const spreadingRounds = 10

// SpreadRates returns the Rates of a round over the whole graph, counted from 1.
func SpreadRates(before mixture.Totals, trust mixture.Trust, round int) *mixture.Rates {
	return mixture.NewRates(before, trust, mixture.Loyalty(round, spreadingRounds))
}

// Count is what a round of votes leaves behind.
type Count struct {
	mixture.Totals
	Hubs Election // its first K seats have each community's best-connected member
}

// Spread repeats round, in memory or as a job, until the communities settle, and brings the Findings up to date.
func (f *Findings) Spread(s Setup, log *progress.Log, round func(number int, before mixture.Totals) (Count, error)) error {
	log.Stage(VotesStage)
	f.Moved, f.Converged = nil, false
	for !f.Converged && len(f.Moved) < s.MaxRounds {
		count, err := round(len(f.Moved)+1, f.Totals)
		if err != nil {
			return err
		}
		f.Totals, f.Moved, f.Converged = count.Totals, append(f.Moved, count.Moved), s.settled(count.Moved, s.Nodes)
		for c := range f.Descriptions {
			f.Descriptions[c].Mean = count.Hubs[c].Node
		}
		log.Round(progress.Round{Round: len(f.Moved), Moved: count.Moved})
	}
	return nil
}

// spreadInMemory keeps the parts of people's state apart, because a round reads votes at random and the rest in order.
type spreadInMemory struct {
	*People
	trust    mixture.Trust
	stances  []mixture.Stance
	leanings []mixture.Leaning
	votes    []mixture.Vote
	verdicts []mixture.Verdict
}

// spreadGrain is how many people make a good piece of work for one thread.
const spreadGrain = 1 << 10

func (p *People) newSpread(sample *Sample, lesson Lesson) *spreadInMemory {
	n, teacher := p.Nodes(), NewTeacher(p.Team, sample, lesson.Stances, lesson.K)
	teacher.Know(dense.Sequence(len(p.vocabulary.terms))...)
	m := &spreadInMemory{
		People: p, trust: lesson.Trust, stances: make([]mixture.Stance, n), leanings: make([]mixture.Leaning, n),
		votes: hugepage.Make[mixture.Vote](n), verdicts: make([]mixture.Verdict, n),
	}
	pupils := make([]*Pupil, p.Team.Workers())
	p.Team.For(n, spreadGrain, func(worker, lo, hi int) {
		if pupils[worker] == nil {
			pupils[worker] = NewPupil(lesson.Totals, lesson.Trust)
		}
		for v := int32(lo); v < int32(hi); v++ {
			m.stances[v], m.leanings[v] = teacher.Begin(pupils[worker], v, p.interestsOf(v), p.givenTo(v))
		}
	})
	return m
}

func (m *spreadInMemory) round(number int, before mixture.Totals) (Count, error) {
	rates := SpreadRates(before, m.trust, number)
	m.Team.For(m.Nodes(), spreadGrain, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			m.votes[v] = rates.Vote(m.stances[v].Belief)
		}
	})
	judges := mixture.NewJudges(rates, m.Team.Workers())
	m.Team.For(m.Nodes(), spreadGrain, func(worker, lo, hi int) {
		var votes []mixture.Vote
		var weights []float32
		for v, judge := int32(lo), judges[worker]; v < int32(hi); v++ {
			// Fetching apart from adding lets the cache misses overlap.
			votes = slices.Grow(votes[:0], m.Degree(v))
			for _, friend := range m.Neighbours(v) {
				votes = append(votes, m.votes[friend])
			}
			if m.Weights != nil {
				weights = mixture.Relative(weights[:0], m.Weights[m.Offsets[v]:m.Offsets[v+1]])
			}
			judge.Hear(m.stances[v].Belief.Community(), votes, weights)
			judge.Recall(&m.leanings[v])
			m.verdicts[v] = judge.Decide(&m.stances[v])
		}
	})
	count := Count{judges.Totals(), NewElection(len(before.Sizes))}
	for v := range int32(m.Nodes()) {
		count.Hubs.Offer(m.verdicts[v].Community, Mean{Node: v, Degree: m.Degree(v)})
	}
	return count, nil
}
