package pagerank

import (
	"context"
	"sync/atomic"

	"github.com/coterie-graph/coterie/internal/graph"
)

// grain is how many nodes make a piece of work for one thread.
const grain = 1 << 11

// Of returns the Standard PageRank of every node.
func Of(g *graph.Graph) []float64 {
	ranks, _ := Standard.Ranks(context.Background(), g)
	fractions := make([]float64, len(ranks))
	for v, rank := range ranks {
		fractions[v] = Fraction(rank)
	}
	return fractions
}

// Strengths returns s(v) for every node.
func Strengths(g *graph.Graph) []float64 {
	strengths := make([]float64, g.Nodes())
	g.Team.For(len(strengths), grain, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			for link := g.Offsets[v]; link < g.Offsets[v+1]; link++ {
				strengths[v] += g.Weight(link)
			}
		}
	})
	return strengths
}

// Ranks runs the Walk by power iteration. If ctx ends, it returns unconverged.
func (w Walk) Ranks(ctx context.Context, g *graph.Graph) ([]int64, Course) {
	return w.RanksWith(ctx, g, g.Reverse())
}

// RanksWith is Ranks for a caller that has g's Reverse.
func (w Walk) RanksWith(ctx context.Context, g, into *graph.Graph) ([]int64, Course) {
	n, strengths := g.Nodes(), Strengths(g)
	var total float64
	for _, strength := range strengths {
		total += strength
	}
	landing := func(v int) float64 { return w.Landing(strengths[v], total, int64(n)) }
	ranks, sent := make([]int64, n), make([]int64, n)
	for v := range ranks {
		ranks[v] = First(landing(v))
	}

	var course Course
	for more := true; more && ctx.Err() == nil; {
		var stranded, change atomic.Int64
		g.Team.For(n, grain, func(_, lo, hi int) {
			var sum int64
			for v := lo; v < hi; v++ {
				switch {
				case strengths[v] == 0:
					sum += ranks[v]
				case g.Weights == nil:
					sent[v] = Share(ranks[v], 1, strengths[v]) // the same for each link
				default:
					sent[v] = ranks[v]
				}
			}
			stranded.Add(sum)
		})
		g.Team.For(n, grain, func(_, lo, hi int) {
			var sum int64
			for v := lo; v < hi; v++ {
				rank := Next(receive(into, v, sent, strengths), stranded.Load(), landing(v))
				sum += max(rank-ranks[v], ranks[v]-rank)
				ranks[v] = rank
			}
			change.Add(sum)
		})
		more = w.Advance(&course, change.Load())
	}
	return ranks, course
}

// receive adds up the Shares that reach v.
func receive(into *graph.Graph, v int, sent []int64, strengths []float64) (received int64) {
	sources := into.Neighbours(int32(v))
	if into.Weights == nil {
		for _, u := range sources {
			received += sent[u]
		}
		return received
	}
	for i, weight := range into.Weights[into.Offsets[v]:into.Offsets[v+1]] {
		received += Share(sent[sources[i]], weight, strengths[sources[i]])
	}
	return received
}
