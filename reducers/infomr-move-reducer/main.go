// Infomr-move-reducer moves nodes between modules, whichever reducers their members are on.
package main

import (
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/mr/stage"
	"github.com/coterie-graph/coterie/internal/search"
	"github.com/coterie-graph/coterie/internal/search/shard"
)

var (
	loader = shard.NewLoader()
	round  = shard.NewRound()
)

func main() {
	stage.Main(stage.Help{
		About: "Gives some of the nodes their turn to move, and prices the partition of two rounds ago.\n" +
			"Without --states nothing moves: it writes and prices the partition into single nodes.",
		Input:  shard.MoveFormat,
		Output: shard.StateFormat + "\n" + shard.RoundFormat,
	}, run)
}

func run(in *record.Reader, out *record.Writer) error {
	stage.StayAlive("moving nodes")
	use := func(s *shard.Shard) error {
		shares, err := round.Play(s, loader)
		if err == nil {
			s.WriteState(out, shares)
		}
		return err
	}
	a := audit{objective: round.Pricing.Objective()}
	for in.Next() {
		in.Text()
		if shard.Tagged(in, shard.ModuleTag) {
			a.add(in)
		} else if err := loader.Add(in, use); err != nil {
			return err
		}
	}
	if err := loader.Flush(use); err != nil {
		return err
	}
	round.Terms.Add(a.objective, a.flow)
	round.Summarise(out)
	return nil
}

// audit adds up the sorted shares of modules.
type audit struct {
	objective *search.Objective
	module    int32
	flow      search.Module
}

// add adds a share to its module, and prices the one before once that is whole.
func (a *audit) add(in *record.Reader) {
	if module := in.Node(); module != a.module {
		round.Terms.Add(a.objective, a.flow)
		a.module, a.flow = module, search.Module{}
	}
	a.flow = a.flow.Plus(shard.ReadFlow(in), 0)
}
