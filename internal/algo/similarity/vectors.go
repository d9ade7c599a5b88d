package similarity

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/coterie-graph/coterie/internal/algo/dense"
)

// Vectors gives terms their meaning as directions, such as those of word2vec or of a
// sentence-embedding model. Each number is kept in one byte, which moves a cosine by about 0.001.
// The zero value is empty.
type Vectors struct {
	byKey map[string]keyedVector
}

type keyedVector struct {
	numbers []int8
	exact   bool // it was given for the key itself, and not for another spelling
}

// Add gives a term its vector. All vectors must be equally long. Of several spellings of one
// term the base form wins, and otherwise the first, which in most files is the commonest.
func (v *Vectors) Add(lexicon *Lexicon, text string, vector []float32) {
	key := lexicon.Key(text)
	if held, found := v.byKey[key]; found && (held.exact || text != key) {
		return
	}
	largest := float64(max(slices.Max(vector), -slices.Min(vector)))
	if largest == 0 {
		return
	}
	numbers := make([]int8, len(vector))
	for i, x := range vector {
		numbers[i] = int8(math.Round(float64(x) / largest * math.MaxInt8))
	}
	v.put(key, keyedVector{numbers, text == key})
}

// Set stores what Each gave.
func (v *Vectors) Set(key string, numbers []int8) { v.put(key, keyedVector{numbers: numbers}) }

func (v *Vectors) put(key string, vector keyedVector) {
	if v.byKey == nil {
		v.byKey = map[string]keyedVector{}
	}
	v.byKey[key] = vector
}

// Each calls visit for each key, in ascending order.
func (v *Vectors) Each(visit func(key string, numbers []int8)) {
	for _, key := range slices.Sorted(maps.Keys(v.byKey)) {
		visit(key, v.byKey[key].numbers)
	}
}

// Len returns the number of terms. It is 0 for nil Vectors.
func (v *Vectors) Len() int {
	if v == nil {
		return 0
	}
	return len(v.byKey)
}

// Of returns the vector of a Term's Key, with length 1, or nil if there is none. A phrase that has
// none of its own gets the mean of its words'.
func (v *Vectors) Of(lexicon *Lexicon, key string) []float32 {
	if v.Len() == 0 {
		return nil
	}
	sum := v.addTo(nil, key)
	if sum == nil {
		for _, word := range strings.FieldsFunc(key, isPunctuation) {
			if !isFiller(word) {
				sum = v.addTo(sum, lexicon.Key(word))
			}
		}
	}
	if dense.Normalise(sum) == 0 {
		return nil
	}
	return sum
}

// Similarity returns the cosine of two keys' vectors, or 0 if that is negative, and whether both have one.
func (v *Vectors) Similarity(lexicon *Lexicon, a, b string) (float64, bool) {
	x, y := v.Of(lexicon, a), v.Of(lexicon, b)
	if x == nil || y == nil {
		return 0, false
	}
	return min(max(dense.Dot(x, y), 0), 1), true
}

func (v *Vectors) addTo(sum []float32, key string) []float32 {
	numbers := v.byKey[key].numbers
	if numbers == nil {
		return sum
	}
	vector := make([]float32, len(numbers))
	for i, number := range numbers {
		vector[i] = float32(number)
	}
	dense.Normalise(vector)
	for i, x := range sum {
		vector[i] += x
	}
	return vector
}
