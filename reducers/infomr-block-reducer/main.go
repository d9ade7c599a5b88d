// Infomr-block-reducer is infomr-move-reducer for a level whose partition is too large for every task to read.
package main

import (
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/mr/stage"
	"github.com/coterie-graph/coterie/internal/search/shard"
)

var (
	loader = shard.NewLoader()
	round  = shard.NewRound()
	blocks = shard.BlockFlags()
)

func main() {
	stage.Main(stage.Help{
		About: "Gives some of the nodes their turn to move, a block at a time, and tells other blocks what they need to know.\n" +
			"A block without letters takes the partition from --states. Without those nothing moves: every node is alone.",
		Input:  "route  " + shard.BlockRowFormat + "\nroute  " + shard.LabelsFormat + "\nroute  " + shard.TotalsFormat,
		Output: shard.LabelsFormat + "\n" + shard.SharesFormat + "\n" + shard.RoundFormat,
	}, run)
}

func run(in *record.Reader, out *record.Writer) error {
	stage.StayAlive("moving nodes")
	if err := blocks.Check(); err != nil {
		return err
	}
	var b block
	for in.Next() {
		in.Text()
		number, sound := in.NodeBelow(blocks.Count)
		if sound && number != b.number {
			if err := b.finish(out); err != nil {
				return err
			}
			b = block{number: number}
		}
		b.add(in)
	}
	if err := b.finish(out); err != nil {
		return err
	}
	round.Summarise(out)
	return nil
}

// block is what has been read of one block. Its rows are with the loader until the first letter.
type block struct {
	number int32
	shard  *shard.Shard
	inbox  *shard.Inbox
}

func (b *block) add(in *record.Reader) {
	tag, isLetter := shard.IsLetter(in)
	if !isLetter {
		if b.inbox != nil {
			in.Failf("a block's rows must come before its letters")
		}
		loader.Hold(in)
		return
	}
	if b.shard == nil {
		b.shard = loader.Take()
		if b.shard == nil { // a hub writes to every block, with rows or without
			return
		}
		b.inbox = shard.NewInbox(b.shard)
	}
	b.inbox.Add(tag, in)
}

func (b *block) finish(out *record.Writer) error {
	if b.inbox == nil {
		return loader.Flush(func(s *shard.Shard) error {
			shares, err := round.Play(s, loader)
			if err == nil {
				s.WriteLetters(out, *blocks, b.number, shares)
			}
			return err
		})
	}
	totals, err := b.inbox.Totals()
	if err == nil {
		b.shard.WriteLetters(out, *blocks, b.number, round.Move(b.shard, totals))
	}
	return err
}
