package graph

import (
	"runtime"
	"slices"
	"testing"

	"github.com/coterie-graph/coterie/internal/base/parallel"
	"github.com/coterie-graph/coterie/internal/base/seeded"
	"pgregory.net/rapid"
)

func TestBuildEqualsFromEdges(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	rapid.Check(t, func(t *rapid.T) {
		nodes, edges := drawEdges(t)
		edges = slices.DeleteFunc(edges, func(e Edge) bool { return e.From == e.To })
		edges = slices.Repeat(edges, rapid.IntRange(1, 30).Draw(t, "copies"))
		kind := Kind{Directed: rapid.Bool().Draw(t, "directed"), Weighted: rapid.Bool().Draw(t, "weighted")}
		var batches []Batch
		for run := range slices.Chunk(edges, rapid.IntRange(1, 20).Draw(t, "batch size")) {
			var batch Batch
			for i, e := range run {
				batch.Ends = append(batch.Ends, e.From, e.To)
				if len(batches)%2 == 0 {
					run[i].Weight = e.Weight / 10 // inexact, so that the order of a sum shows
					batch.Weights = append(batch.Weights, run[i].Weight)
				} else {
					run[i].Weight = 1
				}
			}
			batches = append(batches, batch)
		}
		requireSameGraph(t, FromEdges(nodes, edges, kind), Build(parallel.Team{}, nodes, batches, kind))
	})
}

func TestLongRowsAndManyLinksAreSortedAndReversedOnSeveralThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	const nodes, hubs = 70_000, 500 // numbers of three bytes, in rows of some hundreds
	var edges, reversed []Edge
	var batch Batch
	for i := range uint64(200_000) {
		from, to := int32(seeded.Source(1).Below(i, hubs)), int32(hubs+seeded.Source(2).Below(i, nodes-hubs))
		edges, reversed, batch.Ends = append(edges, Edge{from, to, 1}), append(reversed, Edge{to, from, 1}), append(batch.Ends, from, to)
	}
	kind := Kind{Directed: true}
	g := Build(parallel.Team{}, nodes, []Batch{batch}, kind)
	requireSameGraph(t, FromEdges(nodes, edges, kind), g)
	requireSameGraph(t, FromEdges(nodes, reversed, kind), g.Reverse())
}
