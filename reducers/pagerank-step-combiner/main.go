// Pagerank-step-combiner is the combine phase of ParP. It leaves a hub one share from each
// mapper, however many links lead to it.
package main

import (
	"github.com/coterie-graph/coterie/internal/algo/pagerank"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/mr/stage"
)

func main() {
	stage.Main(stage.Help{
		About:  "Adds up the shares sent to each node.",
		Input:  pagerank.ShuffleFormat,
		Output: pagerank.ShuffleFormat,
	}, run)
}

func run(in *record.Reader, out *record.Writer) error {
	for in.NextGroup() {
		var received int64
		for in.NextInGroup() {
			if in.Tag() == pagerank.ShareTag {
				received += in.Int()
			} else {
				out.Text(in.Line()).End()
			}
		}
		if received != 0 {
			out.Text(in.GroupKey()).Tag(pagerank.ShareTag).Int(received).End()
		}
	}
	return nil
}
