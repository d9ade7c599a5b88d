package mixture

import (
	"github.com/coterie-graph/coterie/internal/algo/dense"
	"github.com/coterie-graph/coterie/internal/base/parallel"
)

// priorMentions is how many mentions, for each community, are credited to a word before any is
// seen. It keeps a word that a few friends happen to share from passing for proof.
const priorMentions = 2

// listed is how many communities a word keeps apart. The others share one rate.
const listed = 32

// Profile says how much each word speaks for each community.
//
// A word with n mentions, n_c of them in a community that has the share s_c of all mentions, is
//
//	(n_c/s_c + a·m_c) / (n + a)
//
// times as likely there as anywhere. Here a is priorMentions·K, and m_c is the same ratio as
// guessed from the word's meaning. So a common word speaks for itself, and a rare one through its like.
type Profile struct {
	Words  []Word
	shares []float32 // s_c
	prior  float32   // a
	senses []*sense
	// If every community is listed, each word has its rates in order, and table has their evidence.
	table dense.Matrix
}

// Word is one word's part of a Profile.
type Word struct {
	rates []rate
	rest  float32 // the numerator for the communities that have no rate
	base  float32 // and their evidence
}

type rate struct {
	community int32
	numerator float32
	evidence  float32 // over the rest
	without   float32 // the same had one mention, of value 1, not been counted
}

// NewProfile fits a Profile to people's communities, which may be None.
func NewProfile(p *People, labels []int32, k int) *Profile {
	holders := p.holders()
	counts := countByCommunity(p.Team, holders, labels, k)
	totals := make([]int64, k)
	for i, c := range counts.Columns {
		totals[c] += int64(counts.Values[i] + 0.5)
	}
	profile := &Profile{Words: make([]Word, counts.Rows()), shares: shares(totals), prior: priorMentions * float32(k)}
	profile.senses = fitSenses(p, counts, profile.shares)
	if k <= listed {
		profile.table = dense.New(counts.Rows(), k)
	}
	p.Team.For(counts.Rows(), 512, func(_, lo, hi int) {
		maker := profile.NewWordMaker()
		for word := lo; word < hi; word++ {
			communities, mentions := counts.Row(word)
			for source, s := range profile.senses {
				s.addGuess(maker, p.Meanings[source], word, communities, mentions)
			}
			_, held := holders.Row(word)
			profile.Words[word] = maker.make(communities, mentions, len(held))
			if k <= listed {
				for c, rate := range profile.Words[word].rates {
					profile.table.Row(word)[c] = rate.evidence
				}
			}
		}
	})
	return profile
}

// countByCommunity returns the mentions of each word in each community.
func countByCommunity(team parallel.Team, holders *dense.Sparse, labels []int32, k int) *dense.Sparse {
	return dense.Build(team, holders.Rows(), k, func(counts *dense.Sparse, lo, hi int) {
		sums := make([]float32, k)
		var touched []int32
		for word := lo; word < hi; word++ {
			people, values := holders.Row(word)
			for i, person := range people {
				c := labels[person]
				if c == None {
					continue
				}
				if sums[c] == 0 {
					touched = append(touched, c)
				}
				sums[c] += values[i]
			}
			for _, c := range touched {
				counts.Add(c, sums[c])
				sums[c] = 0
			}
			counts.EndRow()
			touched = touched[:0]
		}
	})
}

// WordMaker makes the Words of a Profile. Each goroutine needs its own.
type WordMaker struct {
	*Profile
	guesses  []float32 // ln m_c, up to a constant
	guessed  bool
	products []float32
	best     []ranked
	room     []rate // which many Words share, to spare the allocator
}

// NewWordMaker returns a WordMaker.
func (p *Profile) NewWordMaker() *WordMaker {
	k := len(p.shares)
	return &WordMaker{Profile: p, guesses: make([]float32, k), products: make([]float32, dense.Padded(k)), best: make([]ranked, 0, listed)}
}

// Unseen returns the Word of one that the Profile's people did not mention, from its meanings:
// a single row for each source.
func (m *WordMaker) Unseen(meanings []*dense.Sparse) Word {
	for source, s := range m.senses {
		s.addGuess(m, meanings[source], 0, nil, nil)
	}
	if !m.guessed {
		return Word{rest: m.prior}
	}
	return m.make(nil, nil, 0)
}

func (m *WordMaker) make(communities []int32, mentions []float32, holders int) Word {
	m.list(communities, mentions)
	word, total := Word{rest: m.prior}, sumOf(mentions)
	if len(m.best) == listed && len(m.shares) > listed {
		word.rest = m.meanOfRest(total)
	}
	others := total - total/float32(max(holders, 1)) // whoever is judged does not count
	word.base = ln(word.rest / (others + m.prior))
	if len(m.room) < len(m.best) {
		m.room = make([]rate, 64*listed)
	}
	word.rates, m.room = m.room[:len(m.best)], m.room[len(m.best):]
	for i, entry := range m.best {
		word.rates[i] = rate{community: entry.community, numerator: entry.value}
		if entry.value != word.rest {
			word.rates[i].evidence = ln(entry.value / word.rest)
			word.rates[i].without = m.subtract(&word, &word.rates[i], 1)
		}
	}
	return word
}

// list fills best with the communities' numerators: all in order if there is room, and otherwise the largest.
func (m *WordMaker) list(communities []int32, mentions []float32) {
	m.best = m.best[:0]
	if !m.guessed && len(m.shares) > listed {
		for i, c := range communities {
			m.best = offer(m.best, ranked{c, m.prior + mentions[i]/m.shares[c]})
		}
		return
	}
	numerators := m.guesses
	if m.guessed {
		toRatios(numerators, m.shares)
	}
	for c, ratio := range numerators {
		numerators[c] = m.prior
		if m.guessed {
			numerators[c] *= ratio
		}
	}
	for i, c := range communities {
		numerators[c] += mentions[i] / m.shares[c]
	}
	for c, numerator := range numerators {
		if len(m.shares) > listed {
			m.best = offer(m.best, ranked{int32(c), numerator})
		} else {
			m.best = append(m.best, ranked{int32(c), numerator})
		}
	}
	clear(m.guesses)
	m.guessed = false
}

// meanOfRest returns the mean numerator of the communities that are not listed.
func (m *WordMaker) meanOfRest(mentions float32) float32 {
	mass, share := mentions+m.prior, float32(1)
	for _, entry := range m.best {
		mass, share = mass-float32(entry.value*m.shares[entry.community]), share-m.shares[entry.community]
	}
	least := m.best[len(m.best)-1].value
	return min(max(mass/max(share, faintest), float32(m.prior*leastRatio)), least)
}
