package mixture

import (
	"math"

	"github.com/coterie-graph/coterie/internal/algo/dense"
	"github.com/coterie-graph/coterie/internal/algo/kmeans"
	"github.com/coterie-graph/coterie/internal/base/seeded"
)

// views give each person a direction in a few dimensions, where k-means can find a start.
// Each is worked out when it is first asked for.
type views struct {
	*People
	random seeded.Source

	topics    dense.Matrix // the left singular vectors of people's features
	strengths []float32    // their singular values
	circles   dense.Matrix // the leading eigenvectors of the links
	smooth    [byLinks]dense.Matrix
}

const (
	// More topics or circles than these cost time, and add little but noise.
	mostTopics  = 128
	mostCircles = 256

	// The eigenvalues of links lie closer together than those of words, and so take longer to part.
	topicIterations  = 4
	circleIterations = 10

	// Friends further away than this tell nothing of a person.
	smoothingSteps = 8
)

// view is a way to see people.
type view int

const (
	byInterests view = iota // their own alone
	withFriends             // their own and their friends', in about equal parts
	withCircle              // mostly those of the people around them
	byLinks
)

// The chance that the walk of a smoothed view goes on: for 1.5 steps on average, and for 9.
const (
	towardFriends = 0.6
	towardCircle  = 0.9
)

// points returns a view that suits k communities.
func (v *views) points(kind view, k int) kmeans.Dense {
	var points dense.Matrix
	switch kind {
	case byInterests:
		points = v.broad(k)
	case withFriends:
		points = v.smoothed(kind, towardFriends)
	case withCircle:
		points = v.smoothed(kind, towardCircle)
	case byLinks:
		points = v.spectral(k)
	}
	return kmeans.Dense{Team: v.Team, Points: points}
}

// findTopics is latent semantic analysis: the singular vectors of the people's features, each
// person's scaled to length 1, and centred.
func (v *views) findTopics() {
	if v.strengths != nil {
		return
	}
	lengths := v.featureLengths()
	mentions := v.Mentions.Scaled(v.Team, func(person int, _ int32) float32 { return 1 / max(lengths[person], faintest) })
	holders, byFeature := mentions.Transposed(), v.Features.Transposed()
	var values []float64
	v.topics, values = dense.Strongest(v.Team, func(m dense.Matrix) dense.Matrix {
		features := byFeature.Times(v.Team, holders.Times(v.Team, m.Centre(v.Team)))
		return mentions.Times(v.Team, v.Features.Times(v.Team, features)).Centre(v.Team)
	}, v.Count(), min(mostTopics, v.Count()), topicIterations, v.random.Derive(forTopics))
	for _, value := range values {
		v.strengths = append(v.strengths, float32(math.Sqrt(max(value, 0))))
	}
}

// featureLengths returns the length of the sum of each person's words' features.
func (v *views) featureLengths() []float32 {
	lengths, scratch := make([]float32, v.Count()), make([][]float32, v.Team.Workers())
	v.Team.For(len(lengths), grain, func(worker, lo, hi int) {
		if scratch[worker] == nil {
			scratch[worker] = make([]float32, v.Features.Width)
		}
		sums := scratch[worker]
		for person := lo; person < hi; person++ {
			words, values := v.Mentions.Row(person)
			for i, word := range words {
				dimensions, weights := v.Features.Row(int(word))
				for j, dimension := range dimensions {
					sums[dimension] += float32(values[i] * weights[j])
				}
			}
			var square float32
			for _, word := range words {
				dimensions, _ := v.Features.Row(int(word))
				for _, dimension := range dimensions {
					square, sums[dimension] = square+float32(sums[dimension]*sums[dimension]), 0
				}
			}
			lengths[person] = sqrt(square)
		}
	})
	return lengths
}

// broad sees people by the strongest topics of their own interests, as many as suit k communities.
func (v *views) broad(k int) dense.Matrix {
	v.findTopics()
	return v.topics.Left(v.Team, dense.Padded(2*k)).ScaleColumns(v.Team, v.strengths).UnitRows(v.Team)
}

// fine sees people by all topics, weighed by the roots of their strengths. The faint topics are
// mostly noise in one person, but add up among friends.
func (v *views) fine() dense.Matrix {
	v.findTopics()
	roots := make([]float32, len(v.strengths))
	for i, strength := range v.strengths {
		roots[i] = sqrt(strength)
	}
	return v.topics.Left(v.Team, mostTopics).ScaleColumns(v.Team, roots).UnitRows(v.Team).Centre(v.Team)
}

// smoothed gives each person the mean fine view at the end of a lazy walk, which goes on at
// each step with the given chance.
func (v *views) smoothed(kind view, onward float32) dense.Matrix {
	if v.smooth[kind].Rows > 0 {
		return v.smooth[kind]
	}
	own := v.fine()
	strengths := v.linkStrengths()
	for person, strength := range strengths {
		friends, _ := v.Links.Row(person)
		strengths[person] += strength / float32(max(len(friends), 1)) // staying counts as one more link, of the mean weight
	}
	step := v.Links.Scaled(v.Team, func(person int, _ int32) float32 { return onward / strengths[person] })
	now, next := own.Left(v.Team, own.Columns), dense.New(own.Rows, own.Columns)
	for range smoothingSteps {
		step.TimesInto(v.Team, now, next)
		v.Team.For(own.Rows, 1024, func(_, lo, hi int) {
			for person := lo; person < hi; person++ {
				friends, _ := v.Links.Row(person)
				stay, row, before, start := onward/float32(len(friends)+1), next.Row(person), now.Row(person), own.Row(person)
				for i := range row {
					row[i] += float32(stay*before[i]) + float32((1-onward)*start[i])
				}
			}
		})
		now, next = next, now
	}
	v.smooth[kind] = now.Centre(v.Team).UnitRows(v.Team)
	return now
}

func (v *views) linkStrengths() []float32 {
	strengths := make([]float32, v.Count())
	for person := range strengths {
		_, weights := v.Links.Row(person)
		strengths[person] = sumOf(weights)
	}
	return strengths
}

// spectral sees people by their links alone, as in regularised spectral clustering (Qin and Rohe 2013).
func (v *views) spectral(k int) dense.Matrix {
	const spare = 16 // speed the iteration up, and absorb the most negative eigenvalues, which turn up too
	count := min(dense.Padded(k+spare), mostCircles, v.Count())
	if v.circles.Columns < count {
		strengths := v.linkStrengths()
		mean := sumOf(strengths) / float32(len(strengths)) // added to each, which keeps dangling trees from counting as circles
		links := v.Links.Scaled(v.Team, func(a int, b int32) float32 { return 1 / sqrt(strengths[a]+mean) / sqrt(strengths[b]+mean) })
		v.circles, _ = dense.Strongest(v.Team, func(m dense.Matrix) dense.Matrix { return links.Times(v.Team, m) },
			v.Count(), count, circleIterations, v.random.Derive(forCircles))
	}
	return v.circles.Left(v.Team, k).UnitRows(v.Team)
}
