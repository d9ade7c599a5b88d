package geosim

import (
	"slices"

	"github.com/coterie-graph/coterie/internal/base/hugepage"
	"github.com/coterie-graph/coterie/internal/base/progress"
)

// The names of the earlier default mode's stages.
const (
	WalksStage    = "walks"
	ProfilesStage = "profiles"
	BeliefsStage  = "beliefs"
)

// RunPolls repeats poll, in memory or as a job, until the beliefs settle. It
// returns the community for nodes that still know nothing, the largest.
func RunPolls(poll func(round int, volumes []int64) (Totals, error), volumes []int64, options Options, nodes int, log *progress.Log) (Course, int32, error) {
	log.Stage(BeliefsStage)
	var course Course
	for !course.Converged && course.Rounds < options.MaxRounds {
		totals, err := poll(course.Rounds+1, volumes)
		if err != nil {
			return course, None, err
		}
		volumes, course.Rounds, course.Converged = totals.Volumes, course.Rounds+1, options.Settled(totals.Moved, nodes)
		log.Round(progress.Round{Round: course.Rounds, Moved: totals.Moved})
	}
	return course, int32(slices.Index(volumes, slices.Max(volumes))), nil
}

// Refined runs the earlier default mode in memory, and returns each node's community.
func (p *People) Refined(options Options, log *progress.Log) ([]int32, Course) {
	log.Stage(WalksStage)
	survey := p.survey()
	log.Stage(ProfilesStage)
	profile := survey.Fit(p.Setting.WalkHops(int64(p.Edges())))
	log.Stage(BeliefsStage)
	polls := newPollsInMemory(p, profile)
	course, largest, _ := RunPolls(polls.poll, profile.Volumes, options, p.Nodes(), log) // polls.poll cannot fail
	labels := make([]int32, p.Nodes())
	for v, belief := range polls.beliefs {
		labels[v] = belief.Community()
		if labels[v] == None {
			labels[v] = largest
		}
	}
	return labels, course
}

// pollsInMemory keeps the parts of the nodes' stances apart, because a round reads
// beliefs at random and the rest in order.
type pollsInMemory struct {
	*People
	beliefs, next, priors []Belief
	anchors               []bool
	tallies               []*Tally
}

func newPollsInMemory(p *People, profile *Profile) *pollsInMemory {
	n := p.Nodes()
	m := &pollsInMemory{People: p, anchors: make([]bool, n)}
	m.beliefs, m.next, m.priors = hugepage.Make[Belief](n), hugepage.Make[Belief](n), hugepage.Make[Belief](n)
	for range p.Team.Workers() {
		m.tallies = append(m.tallies, NewTally(p.Setting.K))
	}
	affinities := make([][]Affinity, len(p.vocabulary.terms))
	p.Team.For(len(affinities), 64, func(worker, lo, hi int) {
		for word := lo; word < hi; word++ {
			affinities[word] = profile.Affinities(p.vocabulary, Word(word), m.tallies[worker])
		}
	})
	p.Team.For(n, 1<<10, func(worker, lo, hi int) {
		for v := int32(lo); v < int32(hi); v++ {
			for _, word := range p.wordsOf(v) {
				m.tallies[worker].AddAll(affinities[word])
			}
			stance := profile.Begin(v, m.tallies[worker])
			m.beliefs[v], m.priors[v], m.anchors[v] = stance.Belief, stance.Prior, stance.Anchor
		}
	})
	return m
}

func (m *pollsInMemory) poll(round int, volumes []int64) (Totals, error) {
	polls := make([]*Poll, len(m.tallies))
	for worker := range polls {
		polls[worker] = NewPoll(m.Setting, round, volumes)
	}
	m.Team.For(m.Nodes(), 1<<10, func(worker, lo, hi int) {
		poll, tally := *polls[worker], *m.tallies[worker] // copies, which no other core's writes come near
		var fetched [64]Belief
		for v := int32(lo); v < int32(hi); v++ {
			// Fetching apart from adding lets the cache misses overlap.
			for friends := range slices.Chunk(m.Neighbours(v), len(fetched)) {
				for i, friend := range friends {
					fetched[i] = m.beliefs[friend]
				}
				for i := range friends {
					tally.addBelief(&fetched[i])
				}
			}
			m.next[v] = poll.Update(m.Degree(v), &Stance{m.beliefs[v], m.priors[v], m.anchors[v]}, &tally)
		}
		*polls[worker] = poll
	})
	m.beliefs, m.next = m.next, m.beliefs
	for _, poll := range polls[1:] {
		polls[0].Totals.Add(poll.Totals)
	}
	return polls[0].Totals, nil
}
