// Infomr-state-mapper turns the letters of a round into a state, which other jobs read as a side file.
package main

import (
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/mr/stage"
	"github.com/coterie-graph/coterie/internal/search/shard"
)

func main() {
	stage.Main(stage.Help{
		About:  "Keeps the labels that each block sent to itself, which are those of all its nodes, and the shares.",
		Input:  shard.LabelsFormat + "\n" + shard.SharesFormat,
		Output: shard.StateFormat,
	}, run)
}

func run(in *record.Reader, out *record.Writer) error {
	var letter shard.Letter
	for in.Next() {
		to, tag := in.Node(), in.Tag()
		letter.Read(in)
		switch {
		case tag == shard.SharesTag:
			letter.EachShare(in, func(module int32, share shard.Share, _ []int64) {
				shard.WriteModule(out, module, share.Before, share.After)
			})
		case tag != shard.LabelsTag:
			in.Failf("this is a letter neither of labels nor of shares")
		case letter.From == to:
			letter.Each(in, 2, func(item []int64) { shard.WriteLabel(out, int32(item[0]), int32(item[1])) })
		}
	}
	return nil
}
