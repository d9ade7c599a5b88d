// Package search is the one multilevel search for a partition, by the map equation or by modularity.
//
// A pass moves single nodes (mover.go), refines the communities into parts (refine.go, bisect.go),
// contracts the parts into the nodes of the next level, and moves nodes again on the way back down.
// No result depends on the number of threads.
package search

import (
	"math"
	"runtime"
	"slices"

	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/base/seeded"
	"github.com/coterie-graph/coterie/internal/graph/contract"
)

// Options steer a search. Their tags make them flags of the stage programs.
type Options struct {
	Seed      uint64 `default:"1" help:"seed {N} of all random choices"`
	Trials    int    `default:"1" help:"search {N} times and keep the best result"`
	Passes    int    `help:"refine each trial in up to {N} passes; 0 means as many as repay their time"`
	MaxSweeps int    `name:"MaxRounds" default:"200" help:"stop each loop after {N} rounds, converged or not"`
	Update    bool   `help:"take the start for an earlier result, and move nodes only for a real gain"`

	Start []int32 // the communities to begin from, negative for a node that begins alone; nil if all do
	Log   *progress.Log

	keepCount bool // of the communities in Start
}

// passes returns the most passes of a trial. Modularity keeps gaining a little from each, so it
// gets as many as cost only milliseconds. The map equation's end as worthAnother says.
func (o Options) passes(n *Network) int {
	const spareLinks, most = 1 << 20, 8
	switch {
	case o.Passes > 0:
		return o.Passes
	case n.Modularity || o.Update:
		return min(1+spareLinks/(len(n.Targets)+1), most)
	}
	return most
}

// worthAnother weighs a further pass against its time. A pass tends to gain a third of
// what the one before has mended on its way down, which is given as a share of the loss.
func (o Options) worthAnother(n *Network, mended float64) bool {
	const (
		cheap    = 1 << 17 // links, on which a pass is too quick to be noticed
		eachLink = 1e-8
		ample    = 0.01 // is worth a pass at any size
	)
	links := len(n.Targets)
	return o.Passes > 0 || n.Modularity || o.Update || links <= cheap || mended >= min(eachLink*float64(links), ample)
}

// Found is a partition into connected communities.
type Found struct {
	Labels    []int32 // from 0, in the order of the communities' lowest nodes
	Count     int
	Tree      Tree // nil unless a hierarchy was asked for
	Loss      float64
	Rounds    int
	Converged bool
}

// Search returns the best partition of n that the trials find.
func (n *Network) Search(o Options) Found {
	if o.Update {
		return n.update(o)
	}
	return n.bestTrial(o)
}

func (n *Network) bestTrial(o Options) (best Found) {
	for number := range max(o.Trials, 1) {
		t := trial{Options: o, converged: true, unbroken: math.Inf(1)}
		t.careful, t.caution = n.Modularity && o.passes(n) > 1, cautions[number%len(cautions)]
		found := t.run(n, seeded.Source(o.Seed).Derive(number))
		if number == 0 || found.Loss < best.Loss {
			best = found
		}
	}
	return best
}

// large is the number of links from which a level is worth a status line and a collection.
const large = 1 << 24

// cautions differ from trial to trial, as no one of them suits every graph.
var cautions = [...]float64{4, 1, 2}

// trial is one search.
type trial struct {
	Options
	// careful is set where modularity has time for several passes. Its first moves let hubs gather
	// nodes that later levels cannot part, so they are then made at a resolution caution times as high.
	careful bool
	caution float64

	pass      int
	moves     int64   // in this pass
	mended    float64 // the fall of the loss on this pass's way down
	converged bool
	unbroken  float64 // the loss with one community for each component
}

func (t *trial) run(n *Network, seed seeded.Source) Found {
	leastGain, passes := 1e-4, t.passes(n) // the gain of a pass, as a share of the loss
	if t.Update && t.Passes == 0 {
		// Full passes are for a start that mending shows to be far off, such as another method's result.
		leastGain, passes = 0.01, max(passes, 3)
	}
	p := n.begin(t.Start)
	loss := n.LossOf(p.modules...)
	for gaining := true; gaining && t.pass < passes; {
		t.pass++
		t.moves, t.mended = 0, 0
		p = t.improve(n, p, seed.Derive(t.pass))
		before := loss
		loss = n.LossOf(p.modules...)
		measure, value := n.Score(loss)
		t.Log.Round(progress.Round{Round: t.pass, Moved: t.moves, Measure: measure, Value: value})
		gaining = before-loss > leastGain*loss && t.worthAnother(n, t.mended/loss)
	}
	// Small steps cannot see that a graph without structure is best left whole.
	whole := t.unbroken <= loss
	if whole {
		clear(p.labels)
	}
	// Splitting a community that has fallen apart never raises the loss.
	count := n.Split(p.labels)
	if whole || count != len(p.modules) {
		loss = n.lossOfLabels(p.labels, count)
	}
	return Found{Labels: p.labels, Count: count, Loss: loss, Rounds: t.pass, Converged: t.converged}
}

// improve makes one pass.
func (t *trial) improve(n *Network, p partition, seed seeded.Source) partition {
	switch {
	case t.pass > 1:
		return t.regroup(n, p, seed)
	case t.Update && t.Start != nil:
		return t.mend(n, p, seed)
	case t.careful && t.Start == nil:
		p, _ = t.move(n.At(t.caution*n.Resolution), p, seed.Derive(0))
		if len(p.modules) < n.Nodes() {
			return t.regroup(n, p, seed)
		}
	}
	return t.climb(n, p, seed)
}

// begin returns the partition that Options.Start describes, cut down to the cap.
func (n *Network) begin(start []int32) partition {
	if len(start) == 0 {
		return partition{contract.Singletons(n.Nodes()), n.Flows}
	}
	labels, unused := slices.Clone(start), max(slices.Max(start)+1, 0)
	for v, label := range labels {
		if label < 0 {
			labels[v] = unused
			unused++
		}
	}
	count := contract.Relabel(labels)
	if n.overflow(labels, count) > 0 {
		count = n.evict(labels, count)
	}
	return partition{labels, n.Modules(labels, count)}
}

// climb moves n's nodes from p, and then regroups them unless that promises nothing.
// A level is thus a fixed share smaller than the one below, or much better, which bounds their number.
func (t *trial) climb(n *Network, p partition, seed seeded.Source) partition {
	const fewMerged, littleGain = 20, 0.05 // one node in so many; of the loss
	p, gain := t.move(n, p, seed.Derive(0))
	if merged := n.Nodes() - len(p.modules); merged > 0 && (fewMerged*merged >= n.Nodes() || gain >= littleGain) {
		return t.regroup(n, p, seed)
	}
	if t.pass == 1 && !t.keepCount && !t.Update {
		t.unbroken = n.unbroken()
	}
	return p
}

// regroup improves p by moving groups of nodes, on a contracted network, and then single ones.
func (t *trial) regroup(n *Network, p partition, seed seeded.Source) partition {
	if len(p.modules) == n.Nodes() {
		return p
	}
	movesBelow := t.moves
	groups, count := t.group(n, &p, seed.Derive(1))
	p = t.moveGroups(n, p, groups, count, seed)
	if t.moves > movesBelow {
		var gain float64
		p, gain = t.move(n, p, seed.Derive(3))
		t.mended += gain
	}
	return p
}

// moveGroups climbs on from the level whose nodes are the groups.
func (t *trial) moveGroups(n *Network, p partition, groups []int32, count int, seed seeded.Source) partition {
	start := partition{make([]int32, count), p.modules}
	for v, group := range groups {
		start.labels[group] = p.labels[v]
	}
	if len(n.Targets) >= large {
		runtime.GC() // or gigabytes of garbage would stay until the heap had doubled
	}
	coarse := t.climb(n.Contract(groups, count), start, seed.Derive(2))
	for v, group := range groups {
		p.labels[v] = coarse.labels[group]
	}
	p.modules = coarse.modules
	return p
}

// group chooses the nodes of the next level, each within one community of p, which it may improve.
func (t *trial) group(n *Network, p *partition, seed seeded.Source) (groups []int32, count int) {
	// Above this mean degree single nodes rarely go astray, and small parts would keep nearly all the links.
	const sparse = 12
	if t.pass == 1 && !t.keepCount && !t.careful && len(n.Targets) > sparse*n.Nodes() {
		t.moves += bisect(n, p)
		return p.labels, len(p.modules)
	}
	const leastShrink = 10 // parts must shrink the level by a tenth of what whole communities would
	parts, count := refine(n, *p, seed)
	if leastShrink*(n.Nodes()-count) > n.Nodes()-len(p.modules) {
		return parts, count
	}
	return p.labels, len(p.modules)
}

func (t *trial) move(n *Network, p partition, seed seeded.Source) (moved partition, gain float64) {
	if len(n.Targets) >= large {
		t.Log.Statusf("moving %d nodes with %d edges", n.Nodes(), len(n.Targets)/2)
	}
	m := newMover(n, p, seed)
	m.keepCount = t.keepCount
	leastGain := settled
	if t.careful {
		leastGain /= 10 // modularity is under a tenth of a codelength
	}
	t.converged = m.settle(t.MaxSweeps, leastGain) && t.converged
	t.moves += m.moves
	return m.result(), m.gain
}

// unbroken returns the loss with one community for each component of n.
func (n *Network) unbroken() float64 {
	components := make([]int32, n.Nodes())
	count := n.Split(components)
	if n.overflow(components, count) > 0 {
		return math.Inf(1)
	}
	return n.lossOfLabels(components, count)
}
