package lbcd

import (
	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/method/lbcd/overlap"
)

// modelOverlap is the Shortfall within which the model may give a node further communities.
// The model gives them equal shares, which says little of one that has a small part of the links.
const modelOverlap = 0.6

// Rule returns what the sweeps may choose. A given Overlap is granted after them, on a partition.
// The sweeps would undo a higher Resolution, by drawing small communities into their neighbours.
func (o Options) Rule() overlap.Rule {
	return overlap.Rule{Shortfall: modelOverlap, Hard: o.Hard || o.Overlap != Auto, Anchored: o.Resolution > 1}
}

// Shortfall returns the figure "overlap" of the default mode.
func (o Options) Shortfall() float64 { return o.overlapOr(modelOverlap) }

// Polishing returns the Options of Partitioner.Polish, which needs only a few sweeps.
func (o Options) Polishing() Options {
	const sweeps = 3
	o.Hard, o.Resolution, o.MaxRounds = true, 0, min(o.MaxRounds, sweeps)
	return o
}

// Detect runs the default mode on an undirected graph in memory. earlier may be nil.
func (o Options) Detect(g *graph.Graph, earlier *graph.Earlier, log *progress.Log) Result {
	log.Stage("search")
	if earlier == nil {
		best := o.partition(g, nil, 0)
		return o.complete(overlap.New(g, overlap.Partition(best.Partition)), best.Census, best, log)
	}
	best := o.partition(g, earlier.Labels(), earlier.Count)
	m := overlap.New(g, inherit(best.Partition, earlier, o.Rule()))
	return o.complete(m, m.Survey(), best, log)
}

// complete fits the overlaps of a Model that came from the partition and has this census, and elects the leaders.
func (o Options) complete(m *overlap.Model, start overlap.Census, from *partition, log *progress.Log) Result {
	log.Stage("overlaps")
	course := o.fit(m, start, log)
	course.Converged = course.Converged && from.Converged
	if o.Overlap != Auto {
		m.Grant(o.Overlap)
	}
	log.Stage("leaders")
	profiles, members := o.elect(m)
	census := m.Survey()
	addBridges(m, profiles, members)
	trial := Trial{Course: course, Leaders: len(profiles), Score: from.Census.Saving()}
	return Result{Totals{trial, census.EQ(), o.Shortfall(), from.Resolution, from.Warnings}, placesOf(m, profiles), profiles}
}

// fit sweeps until the memberships settle, given the Model's census at the start.
func (o Options) fit(m *overlap.Model, census overlap.Census, log *progress.Log) (course Course) {
	const slightChange = 100 // the rates stand while no more than one node in so many is restless
	var sweeps overlap.Course
	m.Volumes, _ = m.Contributions()
	sweeper := overlap.NewSweeper(m, o.Rule())
	for learned := census.Overlapping() > 0; !course.Converged && course.Rounds < o.MaxRounds; learned = true {
		rates := census.FirstRates()
		if learned {
			rates = census.Rates()
		}
		restless := sweeper.Sweep(rates, func(int32) bool { return true })
		if !learned && restless > 0 || restless*slightChange > int64(m.Nodes()) {
			census = m.Survey()
		}
		course.Rounds++
		course.Converged = restless == 0 || learned && sweeps.Settled(restless, m.Nodes())
		log.Round(progress.Round{Round: course.Rounds, Moved: restless})
	}
	return course
}
