package geosim

import (
	"math"

	"github.com/coterie-graph/coterie/internal/algo/kmeans"
	wordnet "github.com/coterie-graph/coterie/wordnet-data"
)

// space turns words into vectors. A word has a dimension of its own, weighted by its
// inverse frequency among people, and a share in each WordNet concept that it may mean.
type space struct {
	features []feature
	vectors  []kmeans.Vector // by Word
}

// feature is a dimension: a word, or else a concept.
type feature struct {
	word    Word
	concept wordnet.Synset
	weight  float32
}

func newSpace(v *Vocabulary, people [][]Word) *space {
	meanings, holders := make([][]meaning, len(v.terms)), make([]int, len(v.terms))
	var order []Word // as first met, which is the same on every engine
	for _, words := range people {
		for _, word := range words {
			holders[word]++
			if holders[word] == 1 {
				order, meanings[word] = append(order, word), v.meanings(word)
			}
		}
	}
	weights := conceptWeights(v.taxonomy, people, order, holders, meanings)

	s := &space{vectors: make([]kmeans.Vector, len(v.terms))}
	dimensions := make([]int32, len(weights)) // plus one
	everyone := float64(len(people) + 1)
	for _, word := range order {
		if holders[word] > 1 {
			weight := float32(math.Log(everyone/float64(holders[word])) / math.Sqrt(math.Log(everyone)))
			s.vectors[word] = kmeans.Vector{{Dimension: int32(len(s.features)), Value: weight}}
			s.features = append(s.features, feature{word: word, weight: weight})
		}
		for _, m := range meanings[word] {
			if weights[m.concept] == 0 {
				continue
			}
			if dimensions[m.concept] == 0 {
				s.features = append(s.features, feature{None, m.concept, weights[m.concept]})
				dimensions[m.concept] = int32(len(s.features))
			}
			s.vectors[word] = append(s.vectors[word], kmeans.Entry{Dimension: dimensions[m.concept] - 1, Value: m.chance * weights[m.concept]})
		}
	}
	return s
}
