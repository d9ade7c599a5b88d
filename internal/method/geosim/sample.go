package geosim

import (
	"cmp"
	"slices"

	"github.com/coterie-graph/coterie/internal/algo/dense"
	"github.com/coterie-graph/coterie/internal/base/parallel"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/method/geosim/mixture"
)

// Sample is the people whom the communities are learnt from: all, if the graph is small.
type Sample struct {
	Setup
	glossary *Glossary
	nodes    []int32 // ascending
	degrees  []int
	given    []int32
	links    dense.Sparse // of a whole graph, without their values
	weights  []float64
	meetings []couple // of a larger one
	people   *mixture.People
}

// NewSample returns an empty Sample.
func NewSample(setup Setup, vocabulary *Vocabulary) *Sample {
	return &Sample{Setup: setup, glossary: NewGlossary(vocabulary, setup.NoWordNet)}
}

// Len returns the number of people.
func (s *Sample) Len() int { return len(s.nodes) }

// Complete reports whether the Sample has as many people as it should.
func (s *Sample) Complete() bool { return s.Len() == s.Nodes || !s.Whole() && s.Len() == s.learners() }

// Add adds the next person, who starts in the given community or in None.
func (s *Sample) Add(node int32, links []graph.Link, interests Interests, given int32) {
	s.nodes, s.degrees, s.given = append(s.nodes, node), append(s.degrees, len(links)), append(s.given, given)
	s.glossary.Add(interests)
	if !s.Whole() {
		return
	}
	for _, link := range links {
		s.links.Columns, s.weights = append(s.links.Columns, link.To), append(s.weights, link.Weight)
	}
	s.links.EndRow()
}

// Meet links the people whose scouts ended at one place. They are joined in a random ring, and
// not each to each, so that a hub makes neither a clique nor a great many links. It reorders origins.
func (s *Sample) Meet(place int32, origins []int32) {
	if len(origins) < 2 {
		return
	}
	random := s.random(forMeetings).Derive(int(place))
	slices.SortFunc(origins, func(a, b int32) int { return cmp.Compare(random.Hash(uint64(a)), random.Hash(uint64(b))) })
	origins = slices.Compact(origins)
	for i, origin := range origins {
		if next := origins[(i+1)%len(origins)]; next != origin && (i == 0 || len(origins) > 2) {
			s.meetings = append(s.meetings, coupleOf(origin, next))
		}
	}
}

// linksWithin returns the links among the people, by their positions in the Sample.
func (s *Sample) linksWithin(team parallel.Team) *dense.Sparse {
	if s.Whole() {
		s.links.Width, s.links.Values = s.Len(), mixture.Relative(nil, s.weights)
		return &s.links
	}
	positions := make(map[int32]int32, s.Len())
	for position, node := range s.nodes {
		positions[node] = int32(position)
	}
	team.For(len(s.meetings), spreadGrain, func(_, lo, hi int) {
		for i, meeting := range s.meetings[lo:hi] {
			s.meetings[lo+i] = coupleOf(positions[meeting.first()], positions[meeting.second()])
		}
	})
	friends := make([][]int32, s.Len())
	for _, meeting := range s.meetings {
		a, b := meeting.first(), meeting.second()
		friends[a], friends[b] = append(friends[a], b), append(friends[b], a)
	}
	return dense.Build(team, s.Len(), s.Len(), func(links *dense.Sparse, lo, hi int) {
		for _, row := range friends[lo:hi] {
			slices.Sort(row)
			for _, friend := range slices.Compact(row) {
				links.Add(friend, 1)
			}
			links.EndRow()
		}
	})
}

// Lesson is what was learnt from a Sample.
type Lesson struct {
	Findings
	Stances  []mixture.Stance // of the sampled people
	Verdicts []mixture.Verdict
}

// Learn finds the communities of the Sample, and names them.
func (s *Sample) Learn(team parallel.Team) Lesson {
	s.people = s.glossary.People(team, s.linksWithin(team), s.mostK())
	s.weights, s.meetings = nil, nil
	plan := mixture.Plan{
		K: s.K, Earlier: s.Earlier, Random: s.random(forFit), MaxRounds: s.MaxRounds,
		Settled: func(moved int64) bool { return s.settled(moved, s.Len()) },
	}
	if s.Alpha >= 0 {
		plan.Trust = new(mixture.TrustOf(s.Alpha))
	}
	if s.Earlier > 0 || len(s.Starts) > 0 {
		plan.Given = s.given
	}
	learnt := mixture.Learn(s.people, plan)
	labels := make([]int32, s.Len())
	for i, verdict := range learnt.Verdicts {
		labels[i] = verdict.Community
	}
	return Lesson{Findings{learnt.Course, s.describe(labels, learnt.K), s.glossary.vectorShare()}, learnt.Stances, learnt.Verdicts}
}
