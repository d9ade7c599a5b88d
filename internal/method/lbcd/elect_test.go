package lbcd

import (
	"cmp"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/algo/centrality"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/method/lbcd/overlap"
	"github.com/coterie-graph/coterie/internal/testkit"
)

func induced(g *graph.Graph, members []int32) *graph.Graph {
	var edges []graph.Edge
	for i, v := range members {
		for j, u := range members[:i] {
			if slices.Contains(g.Neighbours(v), u) {
				edges = append(edges, graph.Edge{From: int32(i), To: int32(j), Weight: 1})
			}
		}
	}
	return graph.FromEdges(len(members), edges, graph.Kind{})
}

// Random labels leave most communities in pieces.
func TestEveryPieceGetsItsMostInfluentialMembers(t *testing.T) {
	for seed := range uint64(10) {
		g := testkit.RandomGraph(seed, 120, 150+60*int(seed), graph.Kind{})
		m, further := overlap.New(g, overlap.Partition(testkit.RandomLabels(seed, 120, 4))), testkit.RandomLabels(seed+1, 120, 3)
		for v := int32(0); v < 120; v += 3 {
			m.Give(v, []int32{m.Of(v)[0], 4 + further[v]})
		}
		profiles, byLabel := Defaults().elect(m)
		members, counted := m.Cover().Transpose(), 0
		for _, p := range profiles {
			nodes := members.Of(p.Community)
			require.Equal(t, nodes, byLabel[p.Community])
			counted += len(nodes)
			inside := induced(g, nodes)
			_, pieces := inside.Components()
			require.Equal(t, 1, pieces)

			influences := centrality.PaperWeights.Influences(centrality.Of(inside, centrality.Sampling{}))
			descending := slices.SortedFunc(slices.Values(influences), func(a, b float64) int { return cmp.Compare(b, a) })
			require.Len(t, p.Influential, min(len(nodes), listed))
			for rank, member := range p.Influential {
				i := slices.Index(nodes, member.Node)
				require.Equal(t, Notable{member.Node, descending[rank], int32(inside.Degree(int32(i)))}, member)
				require.Equal(t, influences[i], member.Influence)
			}
		}
		require.Len(t, members.Communities, counted)
	}
}

func TestBridgesAreTheStrongestTiesToOtherCommunities(t *testing.T) {
	order := func(x, y Bridge) int {
		return cmp.Or(cmp.Compare(y.Weight, x.Weight), int(x.Node-y.Node), int(x.To-y.To))
	}
	for seed := range uint64(10) {
		g, labels := testkit.RandomGraph(seed, 100, 900, graph.Kind{}), testkit.RandomLabels(seed, 100, 2+int(seed))
		m, profiles := overlap.New(g, overlap.Partition(labels)), []Profile{{Community: 1}}
		m.Survey()
		members := m.Cover().Transpose().Of(1)
		addBridges(m, profiles, [][]int32{1: members})

		strongest := map[int32]Bridge{}
		for _, v := range members {
			links := map[int32]float64{}
			for _, u := range g.Neighbours(v) {
				links[labels[u]]++
			}
			for to, weight := range links {
				if to != 1 && weight > strongest[to].Weight {
					strongest[to] = Bridge{v, to, weight}
				}
			}
		}
		want := slices.SortedFunc(maps.Values(strongest), order)
		require.Equal(t, Bridges(want[:min(len(want), listed)]), profiles[0].Bridges)
	}
}
