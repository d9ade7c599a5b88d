// Package lbcd finds overlapping communities around influential leaders, by Leader Based
// Community Detection. Its steps serve both the in-memory form and the stage binaries, and give
// the same bits in each. docs/lbcd.md describes the method.
package lbcd

import "github.com/coterie-graph/coterie/internal/centrality"

// Auto leaves an option to the method.
const Auto = -1

// Options are all that decides a result.
type Options struct {
	centrality.Options
	Paper     bool    `json:"paper"`
	Radius    int     `json:"radius"`  // or Auto
	Overlap   float64 `json:"overlap"` // or Auto
	Hard      bool    `json:"hard"`
	MaxRounds int     `json:"max_rounds"`
}

// Defaults returns the Options of a run with no flags.
func Defaults() Options {
	return Options{
		Options: centrality.Options{Pivots: centrality.BySize, Seed: 1, Weights: centrality.PaperWeights},
		Radius:  Auto, Overlap: Auto, MaxRounds: 100,
	}
}

// smallGraph is the most nodes for which each step takes the thorough way.
const smallGraph = 10_000

// Effort is what LBCD spends on centralities, which only have to rank nodes against their neighbours.
var Effort = centrality.Effort{ExactNodes: smallGraph, Pivots: 128}

// Radii returns the radii to try, ascending.
func (o Options) Radii() []int {
	switch {
	case o.Radius != Auto:
		return []int{o.Radius}
	case o.Paper:
		return []int{1, 2, 3}
	}
	return []int{0, 1, 2}
}

// widest is the most leaders for which the published algorithm keeps whole vectors.
const widest = 32

// width returns how many of its nearest leaders a node's vector holds. A round of fuzzy
// c-means costs nodes × width².
func (o Options) width(leaders int) int {
	switch {
	case !o.Paper:
		return min(leaders, 4)
	case leaders > widest:
		return 8
	}
	return leaders
}
