package mixture

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/algo/dense"
)

func TestLnAndExpAreGoodToFiveDigits(t *testing.T) {
	for x := float32(1e-20); x < 1e20; x *= 1.37 {
		require.InDelta(t, math.Log(float64(x)), ln(x), 1e-5)
	}
	for x := float32(0); x > -50; x -= 0.13 {
		require.InEpsilon(t, math.Exp(float64(x)), exp(x), 1e-5)
	}
}

func randomPeople(random *rand.Rand, count, words int) *People {
	p := &People{Links: &dense.Sparse{}, Mentions: &dense.Sparse{}}
	for v := range count {
		for _, step := range []int{-7, -1, 1, 7} {
			friend := (v + step + count) % count
			p.Links.Add(int32(friend), float32(1+(v+friend)%3))
		}
		for _, word := range random.Perm(words)[:random.IntN(5)] {
			p.Mentions.Add(int32(word), []float32{1, 1, 0.5, 1.5}[random.IntN(4)])
		}
		p.Links.EndRow()
		p.Mentions.EndRow()
	}
	return p
}

// plainMean returns the weighted mean of the values, times what their number is worth.
func plainMean(weights []float32, value func(i int) float64) float64 {
	var total, squares, sum float64
	for i, w := range weights {
		total, squares, sum = total+float64(w), squares+float64(w*w), sum+float64(w)*value(i)
	}
	if total == 0 {
		return 0
	}
	n := total * total / squares
	return sum / total * 2 * n / math.Sqrt(n+3)
}

// The oracle is the formula of docs/geosim.md, worked out for every community from the data itself.
func TestARoundEqualsItsFormula(t *testing.T) {
	const count, words = 160, 30
	for _, k := range []int{3, listed + 8} { // with the table of all communities, and without
		random, labels := rand.New(rand.NewPCG(uint64(k), 1)), make([]int32, count)
		p := randomPeople(random, count, words)
		for v := range labels {
			labels[v] = int32(v * k / count)
		}
		f := newFit(p, labels, k, Trust{0.8, 1})
		rho, sizes, volumes := f.totals.Homophily(), shares(f.totals.Sizes), shares(f.totals.Volumes)
		mentionShares := NewProfile(p, labels, k).shares
		f.round()
		for v, verdict := range f.verdicts {
			friends, weights := p.Links.Row(v)
			own, values := p.Mentions.Row(v)
			links, interests, odds, total := make([]float64, k), make([]float64, k), make([]float64, k), 0.0
			for c := range int32(k) {
				links[c] = 0.8 * plainMean(weights, func(i int) float64 {
					if labels[friends[i]] == c {
						return math.Log(1 - rho + rho/float64(volumes[c]))
					}
					return math.Log(1 - rho)
				})
				interests[c] = plainMean(values, func(i int) float64 {
					holders, held := p.holders().Row(int(own[i]))
					numerator := float64(priorMentions * k)
					for j, holder := range holders {
						if int(holder) != v && labels[holder] == c {
							numerator += float64(held[j] / mentionShares[c])
						}
					}
					return math.Log(numerator)
				})
				odds[c] = float64(sizes[c]) * math.Exp(links[c]+interests[c])
				total += odds[c]
			}
			require.InDelta(t, odds[verdict.Community]/total, verdict.Confidence, 2e-3)
			require.InDelta(t, links[verdict.Community]-links[verdict.RunnerUp], verdict.Links, 2e-3)
			require.InDelta(t, interests[verdict.Community]-interests[verdict.RunnerUp], verdict.Interests, 2e-3)
			for c := range odds {
				assert.True(t, f.stances[v].Anchor || odds[c] <= 1.001*odds[verdict.Community])
			}
		}
	}
}

func TestALeaningKeepsTheEvidenceOfInterests(t *testing.T) {
	const count, k = 160, 6
	random, labels := rand.New(rand.NewPCG(1, 2)), make([]int32, count)
	p := randomPeople(random, count, 12)
	for v := range labels {
		labels[v] = random.Int32N(k)
	}
	profile, judge := NewProfile(p, labels, k), NewJudge(NewRates(p.tally(labels, k), Trust{1, 1}, 0))
	for v := range count {
		words, values := p.Mentions.Row(v)
		judge.Read(profile, None, words, values)
		want := judge.Decide(&Stance{Home: None})
		judge.Read(profile, None, words, values)
		judge.Recall(new(judge.Lean()))
		got := judge.Decide(&Stance{Home: None})
		require.InDelta(t, want.Confidence, got.Confidence, 5e-3)
	}
}

func TestHomophilyIsTheChanceThatALinkWasMadeInside(t *testing.T) {
	// Of the links made at random, 0.75² + 0.25² land inside as well.
	const rho, heard, byChance = 0.4, 1_000_000, 0.625
	totals := Totals{Heard: heard, Inside: heard * (rho + (1-rho)*byChance), Volumes: []int64{750_000, 250_000}}
	assert.InDelta(t, rho, totals.Homophily(), 1e-5)
	totals.Inside = heard / 2
	assert.Zero(t, totals.Homophily())
}
