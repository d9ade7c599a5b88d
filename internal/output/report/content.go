package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/coterie-graph/coterie/internal/algo/pagerank"
	"github.com/coterie-graph/coterie/internal/algo/quality"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/graph/finding"
	"github.com/coterie-graph/coterie/internal/output/lineage"
	"github.com/coterie-graph/coterie/internal/output/runfile"
)

// content is all that the page knows; page/data.js reads it. It is in columns, which
// compress well. Communities are numbered from 0 here, and people by their place in the columns.
type content struct {
	Run         runfile.Run     `json:"run"`
	Notes       []string        `json:"notes"`
	Centre      string          `json:"centre"`
	Overlapping int             `json:"overlapping"`
	EQ          float64         `json:"eq"`
	Communities communities     `json:"communities"`
	Groups      groups          `json:"groups"`
	Update      *lineage.Update `json:"update"`
	People      people          `json:"people"`
	Links       links           `json:"links"`
	Interests   *interests      `json:"interests"`
}

// rows is a list of lists: the length of each, and then all their items.
type rows[T any] struct {
	Lengths []int32 `json:"lengths"`
	Items   []T     `json:"items"`
}

func (r *rows[T]) add(row ...T) {
	r.Lengths, r.Items = append(r.Lengths, int32(len(row))), append(r.Items, row...)
}

// source is the network and its communities, arranged for gathering.
type source struct {
	Input
	links     *graph.Graph                    // undirected
	cover     quality.Cover                   // with communities numbered from 0
	strengths []float64                       // the memberships, parallel to cover.Communities
	influence []float64                       // PageRank
	person    []int32                         // each node's place in the page, or -1 if it is left out
	explain   func(node int32) finding.Reason // nil if the method gives no reasons
}

func gather(in Input, limit budget) (*content, error) {
	s := &source{Input: in, links: in.Network.Undirected(), cover: quality.Cover{Offsets: []int{0}}}
	err := in.Result.Members(s.addShares)
	if err == nil && in.Result.Explain != nil {
		s.explain, err = in.Result.Explain(in.Network)
	}
	if err != nil {
		return nil, err
	}
	s.influence = pagerank.Of(in.Network.Graph)
	chosen := s.choosePeople(limit)
	return &content{
		Run: in.Run, Notes: in.Notes, Centre: strings.ReplaceAll(in.Centre, "_", " "),
		Overlapping: in.Result.Overlapping, EQ: quality.EQ(in.Network.Graph, s.cover),
		Communities: s.describeCommunities(), Groups: s.describeGroups(), Update: in.Update, People: s.describePeople(chosen),
		Links: s.chooseLinks(chosen, limit), Interests: s.describeInterests(chosen),
	}, nil
}

func (s *source) addShares(_ int32, shares []finding.Share) error {
	if len(shares) > 1 {
		shares = slices.SortedFunc(slices.Values(shares), func(a, b finding.Share) int {
			return cmp.Compare(s.Result.Index(a.Community), s.Result.Index(b.Community))
		})
	}
	for _, share := range shares {
		s.cover.Communities = append(s.cover.Communities, s.Result.Index(share.Community))
		s.strengths = append(s.strengths, share.Membership)
	}
	s.cover.Offsets = append(s.cover.Offsets, len(s.cover.Communities))
	return nil
}

// home returns the community in which a node's membership is highest.
func (s *source) home(v int32) int32 {
	strengths := s.strengths[s.cover.Offsets[v]:s.cover.Offsets[v+1]]
	return s.cover.Of(v)[slices.Index(strengths, slices.Max(strengths))]
}
