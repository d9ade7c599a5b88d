package geosim

import (
	"github.com/coterie-graph/coterie/internal/algo/dense"
	"github.com/coterie-graph/coterie/internal/base/parallel"
	"github.com/coterie-graph/coterie/internal/method/geosim/mixture"
)

// Teacher gives every person a first Stance, from the communities of the sample.
type Teacher struct {
	Setup
	glossary *Glossary
	profile  *mixture.Profile
	maker    *mixture.WordMaker
	sampled  map[int32]mixture.Stance

	sampleWords, sampleSpellings int
}

// NewTeacher returns the Teacher of a Sample whose people have these stances, in k communities.
func NewTeacher(team parallel.Team, s *Sample, stances []mixture.Stance, k int) *Teacher {
	t := &Teacher{Setup: s.Setup, glossary: s.glossary, sampled: make(map[int32]mixture.Stance, len(stances))}
	labels := make([]int32, len(stances))
	for i, stance := range stances {
		labels[i], t.sampled[s.nodes[i]] = stance.Belief.Community(), stance
	}
	if s.people == nil {
		s.people = s.glossary.People(team, &dense.Sparse{}, s.mostK())
	}
	t.profile = mixture.NewProfile(s.people, labels, k)
	t.maker = t.profile.NewWordMaker()
	t.sampleWords, t.sampleSpellings = len(s.glossary.words), len(s.glossary.vocabulary.byText)
	return t
}

// Know prepares the Teacher for words that the sample may lack.
func (t *Teacher) Know(words ...Word) {
	for _, word := range words {
		if _, isNew := t.glossary.number(word); isNew {
			t.profile.Words = append(t.profile.Words, t.maker.Unseen(t.glossary.meaningsOf(word)))
		}
	}
}

// mostUnseen is how many words, or spellings, a task remembers beyond the sample's. A word takes a kilobyte or two.
const mostUnseen = 1 << 13

// Forget drops the words that the sample lacks, if they have become many: the rare words of a
// network are about as many as its people. Any that comes again is worked out anew, with the same
// result. The Vocabulary must have met the sample's words first.
func (t *Teacher) Forget() {
	g := t.glossary
	if max(len(g.words)-t.sampleWords, len(g.vocabulary.byText)-t.sampleSpellings) > mostUnseen {
		g.vocabulary.truncate(t.sampleWords)
		g.numbers, g.words, t.profile.Words = g.numbers[:t.sampleWords], g.words[:t.sampleWords], t.profile.Words[:t.sampleWords]
	}
}

// Pupil is the scratch that Begin needs. Each goroutine needs its own.
type Pupil struct {
	judge   *mixture.Judge
	numbers []int32
	values  []float32
}

// NewPupil returns a Pupil, given the Totals of the sample.
func NewPupil(totals mixture.Totals, trust mixture.Trust) *Pupil {
	return &Pupil{judge: mixture.NewJudge(SpreadRates(totals, trust, 0))}
}

// Begin returns the first Stance of a person whose words the Teacher knows, and the evidence of those words.
func (t *Teacher) Begin(p *Pupil, node int32, interests Interests, given int32) (mixture.Stance, mixture.Leaning) {
	p.numbers, p.values = p.numbers[:0], interests.relative(p.values[:0])
	for _, word := range interests.Words {
		p.numbers = append(p.numbers, t.glossary.numbers[word]-1)
	}
	learnt, sampled := t.sampled[node]
	community := int32(None)
	if sampled {
		community = learnt.Belief.Community()
	}
	p.judge.Read(t.profile, community, p.numbers, p.values)
	leaning := p.judge.Lean()

	stance := mixture.Stance{Home: None}
	switch {
	case t.Earlier > 0 && given != None && int(community) < t.Earlier:
		stance.Belief, stance.Home = mixture.Certainly(given), given
	case community != None:
		stance.Belief, stance.Anchor = mixture.Certainly(community), learnt.Anchor
	case given != None:
		stance.Belief = mixture.Certainly(given)
	default:
		p.judge.Recall(&leaning)
		p.judge.Decide(&stance)
	}
	return stance, leaning
}
