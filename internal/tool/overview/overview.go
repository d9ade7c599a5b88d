// Package overview shows how the input is understood, for the commands info, terms and similarity.
package overview

import (
	"cmp"
	"slices"

	"github.com/coterie-graph/coterie/internal/algo/similarity"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/input/graphfile"
)

// Overview is what `info --json` prints. docs/formats.md describes each key.
type Overview struct {
	Format           graphfile.Format    `json:"format"`
	Container        string              `json:"container,omitempty"`
	Directed         bool                `json:"directed"`
	Weighted         bool                `json:"weighted"`
	Nodes            int                 `json:"nodes"`
	Edges            int                 `json:"edges"`
	FirstEdges       []graphfile.Example `json:"first_edges"`
	Labelled         int                 `json:"labelled_nodes"`
	Isolated         int                 `json:"isolated_nodes"`
	Components       int                 `json:"components"`
	LargestComponent int                 `json:"largest_component"`
	Degree           Degrees             `json:"degree"`
	Repeats          int                 `json:"repeats"`
	SelfLoops        int                 `json:"self_loops"`
	ZeroWeights      int                 `json:"zero_weights"`
	BadLines         int                 `json:"bad_lines"`
	Interests        *Interests          `json:"interests,omitempty"`
	Notes            []string            `json:"notes"`
}

// Degrees sums up the nodes' numbers of links, which in a directed graph count both ways.
type Degrees struct {
	Min    int     `json:"min"`
	Median float64 `json:"median"`
	Mean   float64 `json:"mean"`
	Max    int     `json:"max"`
	Hub    string  `json:"hub"` // the first node of degree Max
}

// Interests sums up the nodes' interests. The shares count an interest once for each node that has it.
type Interests struct {
	Count          int       `json:"count"`
	Distinct       int       `json:"distinct"`
	NodesWithout   int       `json:"nodes_without_interests"`
	WithoutFriends int       `json:"nodes_without_friends"` // of those with interests
	InWordNet      float64   `json:"share_in_wordnet"`
	ByWords        float64   `json:"share_found_by_words"` // the part of InWordNet that only a word of a phrase matched
	Unknown        []Unknown `json:"commonest_unknown"`
}

// Unknown is an interest that WordNet lacks.
type Unknown struct {
	Term  string `json:"term"`
	Nodes int    `json:"nodes"`
}

const listedUnknown = 10

// Of describes a network, which has at least one node.
func Of(n *graph.Network, report graphfile.Report, lexicon *similarity.Lexicon) Overview {
	o := Overview{
		Format: report.Format, Directed: n.Directed, Weighted: report.Weighted, Nodes: n.Nodes(), Edges: n.Edges(),
		Repeats: report.Repeats, SelfLoops: report.SelfLoops, ZeroWeights: report.ZeroWeights, BadLines: report.BadLines,
		Container: report.Container, FirstEdges: append([]graphfile.Example{}, report.FirstEdges...), Notes: append([]string{}, report.Notes...),
	}
	components, count := n.Components()
	sizes := make([]int, count)
	for v, component := range components {
		sizes[component]++
		if len(n.Labels.At(int32(v))) > 0 {
			o.Labelled++
		}
	}
	o.Components, o.LargestComponent = count, slices.Max(sizes)

	if len(n.Interests.Terms) > 0 {
		o.Interests = describeInterests(n, lexicon)
	}
	degrees := degreesOf(n.Graph)
	hub := slices.Index(degrees, slices.Max(degrees))
	slices.Sort(degrees)
	o.Isolated, _ = slices.BinarySearch(degrees, 1)
	o.Degree = Degrees{
		Min: degrees[0], Median: float64(degrees[(o.Nodes-1)/2]+degrees[o.Nodes/2]) / 2,
		Mean: 2 * float64(o.Edges) / float64(o.Nodes), Max: degrees[o.Nodes-1], Hub: string(n.IDs.At(int32(hub))),
	}
	return o
}

func degreesOf(g *graph.Graph) []int {
	degrees := make([]int, g.Nodes())
	for v := range degrees {
		degrees[v] = g.Degree(int32(v))
	}
	if g.Directed {
		for _, v := range g.Targets {
			degrees[v]++
		}
	}
	return degrees
}

func describeInterests(n *graph.Network, lexicon *similarity.Lexicon) *Interests {
	interests, interested := &n.Interests, n.Interested()
	in := &Interests{
		Count: len(interests.Items), Distinct: len(interests.Terms), Unknown: []Unknown{},
		NodesWithout: n.Nodes() - interested.Nodes, WithoutFriends: interested.Friendless,
	}
	holders := make([]int, len(interests.Terms))
	for _, term := range interests.Items {
		holders[term]++
	}
	found := map[similarity.Match]int{}
	for t, term := range interests.Terms {
		match := lexicon.Term(term).Match
		found[match] += holders[t]
		if match == similarity.Unknown {
			in.Unknown = append(in.Unknown, Unknown{term, holders[t]})
		}
	}
	in.InWordNet = float64(in.Count-found[similarity.Unknown]) / float64(in.Count)
	in.ByWords = float64(found[similarity.ByWords]) / float64(in.Count)
	slices.SortStableFunc(in.Unknown, func(a, b Unknown) int { return cmp.Compare(b.Nodes, a.Nodes) })
	in.Unknown = in.Unknown[:min(len(in.Unknown), listedUnknown)]
	return in
}
