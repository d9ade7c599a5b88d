package lbcd

import (
	"math"
	"slices"

	"github.com/coterie-graph/coterie/internal/method/lbcd/overlap"
)

// Surveyor looks at a Model from within its communities. Each goroutine needs its own.
type Surveyor struct {
	*overlap.Model
	inside  Inside
	sharer  overlap.Sharer
	friends []int32
}

// Friends returns the neighbours of v in a community. They last until the next call.
func (s *Surveyor) Friends(v, community int32) []int32 {
	s.friends = s.Members(s.friends, s.Neighbours(v), community)
	return s.friends
}

// OfferBridges offers the links that lead from v, a member of the community, to each other one.
func (s *Surveyor) OfferBridges(bridges *Bridges, v, community int32) {
	strength := s.Strength(v)
	for _, share := range s.sharer.Of(s.Model, v) {
		if share.Community != community && share.Membership > 0 {
			bridges.Offer(Bridge{v, share.Community, rounded(share.Membership * strength)})
		}
	}
}

// rounded drops the last bits of a weight, where rounding errors would decide between equals.
func rounded(weight float64) float64 {
	const dropped = 10
	return math.Float64frombits((math.Float64bits(weight) + 1<<(dropped-1)) >> dropped << dropped)
}

// Place fills in the communities of v. A membership is the community's share of those links
// of v that its communities account for.
func (s *Surveyor) Place(p *Place, v int32, withFuzzy bool) {
	own := s.Of(v)
	p.Standing, p.Role, p.Main, p.Fuzzy = Standing{}, Member, own[0], p.Fuzzy[:0]
	if withFuzzy || len(own) > 1 {
		for _, share := range s.sharer.Of(s.Model, v) {
			if share.Membership > 0 {
				p.Fuzzy = append(p.Fuzzy, share)
			}
		}
	}
	p.join(own)
}

// gather adds the members of a community to the Inside.
func (s *Surveyor) gather(community int32, members []int32) {
	s.inside.Reset()
	for _, v := range members {
		s.inside.Add(v, int32(s.Degree(v)), s.Friends(v, community))
	}
}

// surveyors has one for each worker that has had work.
type surveyors []*Surveyor

func (all surveyors) of(worker int, m *overlap.Model) *Surveyor {
	if all[worker] == nil {
		all[worker] = &Surveyor{Model: m}
	}
	return all[worker]
}

// survey calls visit for the numbers below count, on all threads.
func survey(m *overlap.Model, count int, visit func(s *Surveyor, i int32)) {
	const piecesEach = 64 // for a thread, which evens out communities of unequal size
	surveyors := make(surveyors, m.Team.Workers())
	m.Team.For(count, 1+count/(piecesEach*len(surveyors)), func(worker, lo, hi int) {
		for i, s := lo, surveyors.of(worker, m); i < hi; i++ {
			visit(s, int32(i))
		}
	})
}

// elect makes every community connected. It returns their Profiles without bridges, and their
// members by label. It leaves the Volumes out of date.
func (o Options) elect(m *overlap.Model) (profiles []Profile, members [][]int32) {
	detach(m)
	cover, sampling := m.Cover().Transpose(), o.InsideSampling(m.Nodes())
	whole := int32(cover.Nodes())
	profiles, members = make([]Profile, whole), make([][]int32, whole)
	pieces := make([][][]int32, whole)
	survey(m, int(whole), func(s *Surveyor, community int32) {
		members[community] = cover.Of(community)
		s.gather(community, members[community])
		pieces[community] = s.inside.Pieces()
		if len(pieces[community]) == 1 {
			profiles[community], pieces[community] = s.inside.Elect(community, o.Weights, sampling), nil
		}
	})

	for community := range whole {
		for _, piece := range pieces[community] {
			relabel(m, piece, community, int32(len(members)))
			profiles, members = append(profiles, Profile{}), append(members, piece)
		}
	}
	survey(m, len(members)-int(whole), func(s *Surveyor, i int32) {
		s.gather(whole+i, members[whole+i])
		profiles[whole+i] = s.inside.Elect(whole+i, o.Weights, sampling)
	})
	return slices.DeleteFunc(profiles, func(p Profile) bool { return p.Influential == nil }), members
}

// detach takes nodes out of the communities in which they have no neighbour.
func detach(m *overlap.Model) {
	var kept []int32
	for v := range int32(m.Nodes()) {
		if len(m.Of(v)) > 1 {
			kept = m.Attached(kept[:0], v)
			m.Give(v, kept)
		}
	}
}

func relabel(m *overlap.Model, nodes []int32, from, to int32) {
	var own []int32
	for _, v := range nodes {
		own = append(own[:0], m.Of(v)...)
		own[slices.Index(own, from)] = to
		m.Give(v, own)
	}
}

func addBridges(m *overlap.Model, profiles []Profile, members [][]int32) {
	survey(m, len(profiles), func(s *Surveyor, i int32) {
		p := &profiles[i]
		for _, v := range members[p.Community] {
			s.OfferBridges(&p.Bridges, v, p.Community)
		}
	})
}

// placesOf gives a Model's nodes one by one.
func placesOf(m *overlap.Model, profiles []Profile) Places {
	leads := make([]bool, m.Nodes())
	for _, p := range profiles {
		leads[p.Influential[0].Node] = true
	}
	return func(whole bool, visit func(int32, *Place) error) error {
		const batch = 16 * grain // the places that all threads work out before they are visited
		places, surveyors := make([]Place, min(batch, m.Nodes())), make(surveyors, m.Team.Workers())
		for first := 0; first < m.Nodes(); first += batch {
			places = places[:min(batch, m.Nodes()-first)]
			m.Team.For(len(places), grain, func(worker, lo, hi int) {
				for i, s := lo, surveyors.of(worker, m); i < hi; i++ {
					s.Place(&places[i], int32(first+i), whole)
				}
			})
			for i := range places {
				if leads[first+i] {
					places[i].Role = Head
				}
				if err := visit(int32(first+i), &places[i]); err != nil {
					return err
				}
			}
		}
		return nil
	}
}

// standing returns the leader's, inside its community.
func (p *Profile) standing() Standing { return Standing{p.Influential[0].Influence, p.Distance} }
