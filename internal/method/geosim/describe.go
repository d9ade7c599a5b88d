package geosim

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/coterie-graph/coterie/internal/algo/similarity"
	"github.com/coterie-graph/coterie/internal/graph/contract"
	"github.com/coterie-graph/coterie/internal/graph/finding"
	wordnet "github.com/coterie-graph/coterie/wordnet-data"
)

// topInterests is how many interests name a community.
const topInterests = 5

// Mention is how many members of a community have an interest.
type Mention struct {
	Key   string
	Count int64
	Known bool // to WordNet
}

// Mention returns the Mention of a word by so many people.
func (v *Vocabulary) Mention(word Word, count int64) Mention {
	return Mention{v.Key(word), count, v.terms[word].Match != similarity.Unknown}
}

// Description is what is told of one community.
type Description struct {
	Mean            int32
	Interests       []string
	Mentions, Known int64 // interests of all members, and those that WordNet knows
}

// Describe sums up a community from its distinct interests, which it reorders.
func Describe(mean int32, mentions []Mention) Description {
	d := Description{Mean: mean}
	slices.SortFunc(mentions, func(a, b Mention) int {
		if a.Count != b.Count {
			return cmp.Compare(b.Count, a.Count)
		}
		return cmp.Compare(a.Key, b.Key)
	})
	for i, m := range mentions {
		if i < topInterests {
			d.Interests = append(d.Interests, m.Key)
		}
		d.Mentions += m.Count
		if m.Known {
			d.Known += m.Count
		}
	}
	return d
}

// Describe describes each of the K communities.
func (p *People) Describe(labels []int32) []Description {
	groups, descriptions := contract.Group(labels, p.Setting.K), make([]Description, p.Setting.K)
	counts := make([][]int32, p.Team.Workers())
	p.Team.For(len(descriptions), 1, func(worker, c, _ int) {
		if counts[worker] == nil {
			counts[worker] = make([]int32, len(p.vocabulary.terms))
		}
		mean, count := Mean{Node: None}, counts[worker]
		var words []Word
		for _, v := range groups.Members(c) {
			if candidate := (Mean{Node: v, Degree: p.Degree(v)}); candidate.Outranks(mean) {
				mean = candidate
			}
			for _, word := range p.wordsOf(v) {
				count[word]++
				if count[word] == 1 {
					words = append(words, word)
				}
			}
		}
		mentions := make([]Mention, len(words))
		for i, word := range words {
			mentions[i], count[word] = p.vocabulary.Mention(word, int64(count[word])), 0
		}
		descriptions[c] = Describe(mean.Node, mentions)
	})
	return descriptions
}

// Outcome returns the result of a run of the paper's mode, on any engine.
func (c Course) Outcome(members finding.Members, descriptions []Description, taxonomy *wordnet.Taxonomy) *finding.Outcome {
	outcome := c.outcome(members, descriptions)
	outcome.Figures = append(outcome.Figures, finding.Figure{Name: "diameter", Value: float64(c.Diameter)})
	outcome.Explain = explainByMeans(outcome, taxonomy)
	tellWordNet(outcome, descriptions, true)
	return outcome
}

// outcome returns what both modes have in common.
func (c Course) outcome(members finding.Members, descriptions []Description) *finding.Outcome {
	outcome := &finding.Outcome{Members: members, Rounds: c.Rounds, Converged: c.Converged}
	for community, d := range descriptions {
		if c.Means != nil {
			d.Mean = c.Means[community].Node
		}
		if d.Mean != None {
			outcome.Groups = append(outcome.Groups, finding.Group{Community: int32(community), Centre: d.Mean, Interests: d.Interests})
		}
	}
	return outcome
}

// tellWordNet says how many of the interests WordNet knows. alone says that nothing else gives them meaning.
func tellWordNet(outcome *finding.Outcome, descriptions []Description, alone bool) {
	var mentions, known int64
	for _, d := range descriptions {
		mentions, known = mentions+d.Mentions, known+d.Known
	}
	if mentions == 0 {
		return
	}
	share, others := float64(known)/float64(mentions), ""
	if alone {
		others = "; any others match only themselves"
	}
	outcome.Figures = append(outcome.Figures, finding.Figure{Name: "interests_in_wordnet", Value: share})
	outcome.Notes = append(outcome.Notes, fmt.Sprintf("WordNet knows %.1f%% of the interests%s.", 100*share, others))
}
