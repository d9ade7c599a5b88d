package block

import (
	"slices"

	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/graph/contract"
	"github.com/coterie-graph/coterie/internal/method/lbcd/overlap"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/mr/stage"
)

// wholeWeight is the weight of all ties. They are whole numbers, so that their sums do not depend on order.
const wholeWeight = 1 << 60

// writeTies adds up the rows' links by the communities of their two ends.
func (b *Block) writeTies(out *record.Writer) {
	rows, weights := contract.Group(b.mains[:b.rows], len(b.communities)), make([]int64, len(b.communities))
	for community, label := range b.communities {
		var size int64
		b.list = b.list[:0]
		for _, v := range rows.Members(community) {
			size += int64(min(b.Degree(v), 1))
			for link := b.Offsets[v]; link < b.Offsets[v+1]; link++ {
				other := b.mains[b.Targets[link]]
				if weights[other] == 0 && int(other) != community {
					b.list = append(b.list, other)
				}
				weights[other] += max(int64(b.Weight(link)/b.Total*wholeWeight), 1)
			}
		}
		if size > 0 {
			out.Key(label).Tag(tieTag).Key(label).Int(weights[community]).Int(size).End()
		}
		weights[community] = 0
		for _, other := range b.list {
			out.Key(label).Tag(tieTag).Key(b.communities[other]).Int(weights[other]).Int(0).End()
			weights[other] = 0
		}
	}
}

// Join reads all the ties of a partition, and joins its communities as overlap.Census.Join does.
func Join(in *record.Reader, out *record.Writer) error {
	census, err := loadCensus()
	if err != nil {
		return err
	}
	g, labels, parts := readTies(in)
	if in.Err() != nil {
		return in.Err()
	}
	for link, label := range g.Targets {
		number, known := slices.BinarySearch(labels, label)
		if !known {
			return usage.Errorf("community %d has no ties of its own; this reducer needs all of them, sorted", label)
		}
		g.Targets[link] = int32(number)
	}
	var firsts []int32 // the lowest label in each new community, which names it
	for community, joined := range census.Join(g, wholeWeight, parts) {
		if int(joined) == len(firsts) {
			firsts = append(firsts, labels[community])
		} else {
			out.Key(labels[community]).Node(firsts[joined]).End()
		}
	}
	census.Write(out.Summary(Census))
	return nil
}

// readTies returns the graph of the communities, whose Targets are still labels, with the label and the Part of each.
func readTies(in *record.Reader) (g *contract.Graph, labels []int32, parts []overlap.Part) {
	g = &contract.Graph{Offsets: []int{0}}
	for in.NextGroup() {
		var volume, strays, size int64
		label, first := in.GroupNode(), len(g.Targets)
		for in.NextInGroup() {
			tag, other, weight := in.Tag(), in.Node(), in.Int()
			volume, size = volume+weight, size+in.Int()
			switch last := len(g.Targets) - 1; {
			case tag != tieTag || weight < 0:
				in.Failf("this is not a tie")
			case other == label:
			case last >= first && g.Targets[last] == other:
				strays, g.Weights[last] = strays+weight, g.Weights[last]+weight
			default:
				strays, g.Targets, g.Weights = strays+weight, append(g.Targets, other), append(g.Weights, weight)
			}
		}
		g.Offsets, labels = append(g.Offsets, len(g.Targets)), append(labels, label)
		parts = append(parts, overlap.Part{Volume: float64(volume) / wholeWeight, Strays: float64(strays) / wholeWeight, Size: size})
	}
	return g, labels, parts
}

// loadJoins returns the new label of each community that has one.
func loadJoins() (map[int32]int32, error) {
	joins := map[int32]int32{}
	return joins, stage.ReadSide(JoinsSide, func(r *record.Reader) {
		label := r.Node()
		joins[label] = r.Node()
	})
}

// rename gives the nodes of a partition their new labels. It leaves the Volumes out of date.
func (b *Block) rename(joins map[int32]int32) {
	renamed := slices.Clone(b.communities)
	for community, label := range renamed {
		if joined, found := joins[label]; found {
			renamed[community] = joined
		}
	}
	b.communities = slices.Compact(slices.Sorted(slices.Values(renamed)))
	for v, main := range b.mains {
		number, _ := slices.BinarySearch(b.communities, renamed[main])
		b.mains[v] = int32(number)
	}
	b.Sets = overlap.Partition(b.mains)
}
