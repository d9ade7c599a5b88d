package geosim

import (
	"math"
	"slices"

	wordnet "github.com/coterie-graph/coterie/wordnet-data"
)

// meaning is the chance that a word means a concept, or some kind of it.
type meaning struct {
	concept wordnet.Synset
	chance  float32
}

// meanings lists, by ascending concept, all that a word may be a kind of. A sense's odds
// are its count in WordNet's tagged texts plus one over its rank, so a rare sense of a
// technical term adds little noise.
func (v *Vocabulary) meanings(word Word) []meaning {
	senses := v.terms[word].Senses
	odds := func(rank int) float64 { return float64(senses[rank].Count) + 1/float64(rank+1) }
	total := 0.0
	for rank := range senses {
		total += odds(rank)
	}
	var all []meaning
	var lineage []wordnet.Synset
	for rank, sense := range senses {
		lineage = v.taxonomy.AppendLineage(lineage[:0], sense.Synset)
		for _, concept := range lineage {
			all = append(all, meaning{concept, float32(odds(rank) / total)})
		}
	}
	slices.SortStableFunc(all, func(a, b meaning) int { return int(a.concept - b.concept) })
	merged := all[:0]
	for _, m := range all {
		if last := len(merged) - 1; last >= 0 && merged[last].concept == m.concept {
			merged[last].chance += m.chance
		} else {
			merged = append(merged, m)
		}
	}
	return merged
}

// conceptUse sums, over all mentions of words, the chance p that the word means a concept.
type conceptUse struct {
	words        int // distinct ones
	sum, squares float64
	pairs        float64 // Σ p·p′ over ordered pairs of one person's interests
}

const (
	// Without pairs of interests to judge by, κ is priorKappa, held with the weight of
	// priorWeight observations. A rare concept likewise leans on the κ of all.
	priorKappa  = 0.25
	priorWeight = 10
	// Even an accidental likeness is better than none, for words that nobody else uses.
	leastKappa = 0.01
)

// conceptWeights returns the weight of each concept c, given the people's words:
//
//	sqrt(κ(c) · (IC(c) − IC(its parent)))
//
// with information content taken from the interests at hand. Along a path these steps add
// up, so but for κ the product of two words is the content of their common ancestor, as in
// Lin's similarity. κ is the intraclass correlation of c within a person: near 1 if
// whoever names one bird names others, near 0 if WordNet's grouping is an accident. So the
// data decide how far meaning counts beside wording.
func conceptWeights(taxonomy *wordnet.Taxonomy, people [][]Word, order []Word, holders []int, meanings [][]meaning) []float32 {
	uses := make([]conceptUse, taxonomy.Len())
	var mentions, pairs float64
	for _, word := range order {
		count := float64(holders[word])
		mentions += count
		for _, m := range meanings[word] {
			use, p := &uses[m.concept], float64(m.chance)
			use.words, use.sum, use.squares = use.words+1, use.sum+float64(count*p), use.squares+float64(count*p*p)
		}
	}
	held := make([]float32, len(uses)) // the chances of one person's interests so far
	for _, words := range people {
		pairs += float64(len(words) * (len(words) - 1))
		for _, word := range words {
			for _, m := range meanings[word] {
				uses[m.concept].pairs += float64(2 * float32(held[m.concept]*m.chance))
				held[m.concept] += m.chance
			}
		}
		for _, word := range words {
			for _, m := range meanings[word] {
				held[m.concept] = 0
			}
		}
	}

	type moments struct{ step, covariance, variance float64 }
	all := make([]moments, len(uses))
	var covariance, variance float64
	for c, use := range uses {
		if use.words < 2 || wordnet.Synset(c) == wordnet.Root {
			continue
		}
		step, mean := math.Inf(1), use.sum/mentions
		for _, parent := range taxonomy.Parents(wordnet.Synset(c)) {
			step = min(step, max(0, math.Log(uses[parent].sum/use.sum)))
		}
		all[c] = moments{step, use.pairs/max(pairs, 1) - float64(mean*mean), max(0, use.squares/mentions-float64(mean*mean))}
		covariance, variance = covariance+float64(step*all[c].covariance), variance+float64(step*all[c].variance)
	}
	overall := max(leastKappa, shrunk(covariance/max(variance, math.SmallestNonzeroFloat32), pairs, priorKappa))
	weights := make([]float32, len(uses))
	for c, m := range all {
		if m.variance > 0 {
			kappa := shrunk(m.covariance/m.variance, m.variance*min(mentions, pairs), overall)
			weights[c] = float32(math.Sqrt(m.step * min(max(kappa, 0), 1)))
		}
	}
	return weights
}

// shrunk blends an estimate from so many observations with what was expected.
func shrunk(estimate, observations, expected float64) float64 {
	return (float64(estimate*observations) + float64(expected*priorWeight)) / (observations + priorWeight)
}
