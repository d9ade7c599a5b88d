package mixture

import "slices"

// grain is how many people make a good piece of work for one thread.
const grain = 256

// fit is one candidate for the communities, and the rounds that improve it.
type fit struct {
	people   *People
	trust    Trust
	stances  []Stance
	verdicts []Verdict // of the last round
	totals   Totals
	rounds   int
}

// newFit begins from labels below k, which may be None.
func newFit(p *People, labels []int32, k int, trust Trust) *fit {
	f := &fit{people: p, trust: trust, totals: p.tally(labels, k)}
	f.stances, f.verdicts = make([]Stance, len(labels)), make([]Verdict, len(labels))
	for v, c := range labels {
		f.stances[v] = Stance{Belief: Certainly(c), Home: None}
	}
	return f
}

// tally returns the sizes, volumes and inner links of communities.
func (p *People) tally(labels []int32, k int) Totals {
	parts := make([]Totals, p.Team.Workers())
	for worker := range parts {
		parts[worker] = NewTotals(k)
	}
	p.Team.For(len(labels), grain, func(worker, lo, hi int) {
		part := parts[worker] // a copy, as the threads would share cache lines
		for v := lo; v < hi; v++ {
			p.tallyPerson(&part, labels, v)
		}
		parts[worker] = part
	})
	for _, part := range parts[1:] {
		parts[0].Add(part)
	}
	return parts[0]
}

func (p *People) tallyPerson(totals *Totals, labels []int32, v int) {
	if labels[v] == None {
		return
	}
	friends, weights := p.Links.Row(v)
	var heard, inside float32
	for i, friend := range friends {
		if labels[friend] != None {
			heard += weights[i]
		}
		if labels[friend] == labels[v] {
			inside += weights[i]
		}
	}
	totals.addLinks(len(friends), inside, heard)
	totals.addMember(labels[v], len(friends))
}

func (f *fit) k() int { return len(f.totals.Sizes) }

// labels returns each person's community, or None.
func (f *fit) labels() []int32 {
	labels := make([]int32, len(f.stances))
	for v := range labels {
		labels[v] = f.stances[v].Belief.Community()
	}
	return labels
}

// round fits the rates and the profile to the present communities, and then places everyone anew.
func (f *fit) round() {
	f.rounds++
	p, labels, rates := f.people, f.labels(), NewRates(f.totals, f.trust, Loyalty(f.rounds, trialRounds))
	var profile *Profile
	if f.trust.Interests > 0 {
		profile = NewProfile(p, labels, f.k())
	}
	votes := make([]Vote, len(labels))
	p.Team.For(len(votes), grain, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			votes[v] = rates.Vote(f.stances[v].Belief)
		}
	})
	f.chooseAnchors()
	judges := NewJudges(rates, p.Team.Workers())
	p.Team.For(len(labels), grain, func(worker, lo, hi int) {
		var heard []Vote
		for v, judge := lo, judges[worker]; v < hi; v++ {
			friends, weights := p.Links.Row(v)
			heard = heard[:0]
			for _, friend := range friends {
				heard = append(heard, votes[friend])
			}
			judge.Hear(labels[v], heard, weights)
			if profile != nil {
				words, values := p.Mentions.Row(v)
				judge.Read(profile, labels[v], words, values)
			}
			f.verdicts[v] = judge.Decide(&f.stances[v])
		}
	})
	f.totals = judges.Totals()
}

// chooseAnchors pins the member of each community who had the most evidence for it in the last round.
func (f *fit) chooseAnchors() {
	margin := func(v int) float32 { return f.verdicts[v].Links + f.verdicts[v].Interests }
	anchors := slices.Repeat([]int{None}, f.k())
	for v := range f.stances {
		f.stances[v].Anchor = false
		c := f.stances[v].Belief.Community()
		if c != None && (anchors[c] == None || margin(v) > margin(anchors[c])) {
			anchors[c] = v
		}
	}
	for _, v := range anchors {
		if v != None {
			f.stances[v].Anchor = true
		}
	}
}

// pinnedAMisfit reports whether the first round, whose anchors are chosen without evidence, kept
// one in a community that the evidence speaks against. Another round then sets that person free.
func (f *fit) pinnedAMisfit() bool {
	if f.rounds > 1 {
		return false
	}
	for v, verdict := range f.verdicts {
		if f.stances[v].Anchor && verdict.Links+verdict.Interests < 0 {
			return true
		}
	}
	return false
}

// settledRatio ends a trial when no more than one person in so many moves.
const settledRatio = 200

// try runs up to so many rounds.
func (f *fit) try(rounds int) *fit {
	for range rounds {
		f.round()
		if f.totals.Moved <= int64(len(f.stances)/settledRatio) {
			break
		}
	}
	return f
}

// evidence returns the mean log-likelihood of a person's links and interests, against a graph
// without communities. A link is evidence at both of its ends, and so counts half at each.
func (f *fit) evidence() float64 {
	links, interests := f.totals.Evidence()
	return float64(links/2) + interests
}

// score is the evidence, less the cost of naming a person's community.
func (f *fit) score() float64 { return f.evidence() - f.totals.entropy() }
