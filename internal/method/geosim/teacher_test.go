package geosim

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/base/parallel"
	"github.com/coterie-graph/coterie/internal/method/geosim/mixture"
	wordnet "github.com/coterie-graph/coterie/wordnet-data"
)

func TestATeacherForgetsRareWordsAndJudgesTheSame(t *testing.T) {
	const sampled, k = 200, 2
	things := [k][]string{{"heron", "stork", "owl", "gull", "crow"}, {"violin", "oboe", "cello", "flute", "tuba"}}
	interestsOf := func(v *Vocabulary, node int) (list Interests) {
		own := things[node%k]
		v.Read(&list, fmt.Appendf(nil, "%s|no%d %s|no%d %s", own[node%5], node, own[node%3], node/3, own[0]), nil)
		return list
	}
	newTeacher := func() *Teacher {
		sample := NewSample(Setup{Setting: Setting{K: k, Nodes: 2 * wholeNodes}}, NewVocabulary(wordnet.Load()))
		var stances []mixture.Stance
		for node := range sampled {
			sample.Add(int32(node), nil, interestsOf(sample.glossary.vocabulary, node), None)
			stances = append(stances, mixture.Stance{Belief: mixture.Certainly(int32(node % k))})
		}
		return NewTeacher(parallel.Team{}, sample, stances, k)
	}
	pupil := NewPupil(mixture.Totals{Sizes: []int64{1, 1}, Volumes: []int64{1, 1}}, mixture.TrustOf(0.5))
	begin := func(teacher *Teacher, node int) (mixture.Stance, mixture.Leaning) {
		interests := interestsOf(teacher.glossary.vocabulary, node)
		teacher.Know(interests.Words...)
		return teacher.Begin(pupil, int32(node), interests, None)
	}
	forgetful, retentive := newTeacher(), newTeacher()
	for node := range 2 * mostUnseen {
		forgetful.Forget()
		stance, leaning := begin(forgetful, node)
		_, want := begin(retentive, node)
		require.Equal(t, want, leaning)
		require.EqualValues(t, node%k, stance.Belief.Community())
	}
	v, most := forgetful.glossary.vocabulary, forgetful.sampleWords+mostUnseen+3
	assert.Greater(t, len(retentive.profile.Words), 2*most)
	assert.LessOrEqual(t, max(len(forgetful.profile.Words), len(v.terms), len(v.byKey), len(v.byText)), most)
}
