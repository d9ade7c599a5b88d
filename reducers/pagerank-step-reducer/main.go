// Pagerank-step-reducer is the reduce phase of ParP: it gives each node its next rank.
package main

import (
	"flag"

	"github.com/coterie-graph/coterie/internal/algo/pagerank"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/mr/stage"
)

var (
	strandedBefore = flag.Int64("stranded", 0, "the `rank` that dead ends held before this round")
	remember       = flag.Bool("remember", false, "keep the last rounds in each record, for the next mapper's --mix")
)

func main() {
	stage.Main(stage.Help{
		About:  "Adds up the shares sent to each node, and what teleportation brings it. All ranks add up to 2^60.",
		Input:  pagerank.ShuffleFormat,
		Output: pagerank.RankFormat + "\n" + pagerank.HistoryFormat + "  (with --remember)\n#change  rank\n#stranded  rank\n#products  sums",
	}, run)
}

func run(in *record.Reader, out *record.Writer) error {
	var change, stranded int64
	var links []byte
	var past history
	for in.NextGroup() {
		var received int64
		var landing float64
		var before int64
		met := false
		for in.NextInGroup() {
			switch tag := in.Tag(); tag {
			case pagerank.ShareTag:
				received += in.Int()
			case pagerank.NodeTag:
				before, landing, links = in.Int(), in.Float(), append(links[:0], in.Text()...)
				met = true
				past.read(in)
			default:
				in.Failf("unknown tag %q", tag)
			}
		}
		if !met {
			return usage.Errorf("node %s has shares but no record of its own", in.GroupKey())
		}
		rank := pagerank.Next(received, *strandedBefore, landing)
		out.Text(in.GroupKey()).Int(rank).Float(landing).Text(links)
		if *remember {
			past.write(out, rank-before)
		}
		out.End()
		change += max(rank-before, before-rank)
		if len(links) == 0 {
			stranded += rank
		}
	}
	out.Summary(pagerank.Change).Int(change).End()
	out.Summary(pagerank.Stranded).Int(stranded).End()
	if *remember {
		out.Summary(pagerank.Products).Floats(past.products[:]).End()
	}
	return nil
}

// history is the last rounds of the present node, and the sums of all nodes' products so far.
type history struct {
	ranks, changes []int64
	products       [pagerank.Remembered]float64
}

// read leaves room for this round's change.
func (h *history) read(in *record.Reader) {
	h.ranks, h.changes = in.Ints(h.ranks[:0]), in.Ints(append(h.changes[:0], 0))
}

func (h *history) write(out *record.Writer, change int64) {
	h.changes[0] = change
	for round, earlier := range h.changes[:min(len(h.changes), pagerank.Remembered)] {
		h.products[round] += float64(pagerank.Fraction(change) * pagerank.Fraction(earlier))
	}
	out.Ints(h.ranks[:min(len(h.ranks), pagerank.Remembered-1)]).Ints(h.changes[:min(len(h.changes), pagerank.Remembered-1)])
}
