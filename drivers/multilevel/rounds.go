package multilevel

import (
	"context"
	"math"

	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/base/seeded"
	"github.com/coterie-graph/coterie/internal/mr/chain"
)

// pace says how a level's rounds run and when they end. Shares are of the nodes that have links.
type pace struct {
	share    float64 // have their turn in a round; if all had, neighbours would change places for ever
	upwards  bool    // the others may join a larger module, which lets modules grow sooner
	restless float64 // may still want to move when the level is calm
	// After so many rounds, a round in which no more than the share busy has moved is the last.
	enough int
	busy   float64
}

// The way up is hasty, as contraction gains more than the last rounds of a level would, and the way down mends
// what is left. Only the first level waits until its modules have taken shape: nodes joined in error stay together.
var (
	firstClimb = pace{share: 0.5, upwards: true, restless: 0.03, enough: 3, busy: 0.1}
	laterClimb = pace{share: 0.5, upwards: true, restless: 0.03, enough: 3, busy: 1}
	descent    = pace{share: 2.0 / 3, restless: 0.003, enough: 5, busy: 0.03}
)

const (
	leastGain    = 3e-4 // as a share of the loss; a round that gains less is a setback
	mostSetbacks = 3    // each halves the share of nodes, and the last ends the level
)

// rounds says which moves to run.
type rounds struct {
	level
	pace
	below []chain.Data // the folders that lead from the first level to this one
	seed  seeded.Source
}

// calm reports whether few nodes wanted to move in a round. That means nothing if the flows
// which it started from were far off, as they are after neighbours have changed places.
func (r rounds) calm(from state, round report) bool {
	return float64(round.moved+round.eager) <= r.restless*float64(r.linked) &&
		math.Abs(float64(from.enter-round.enterBefore)) <= r.restless*float64(round.enterBefore)
}

// spent reports whether a round was the last that is worth a job.
func (r rounds) spent(number int, round report) bool {
	return number+1 >= r.enough && float64(round.moved) <= r.busy*float64(r.linked)
}

// auditDelay is how many rounds pass until a state's loss is known: the round after its own finds
// the exact shares of its modules, and the next adds them up.
const auditDelay = 2

// course is where a level's rounds stand.
type course struct {
	turn
	best              state // of those whose loss is known
	previous, current state
	unaudited         int // rounds since the start or the last retreat, up to auditDelay
	setbacks          int
}

// advance makes a round's state the current one.
func (c *course) advance(next state) {
	c.previous, c.current, c.unaudited = c.current, next, min(c.unaudited+1, auditDelay)
}

// heed reacts to the gain that an audit found. If there was little, fewer nodes move at a time from
// then on; if the loss grew, they also start again from the best state.
func (c *course) heed(gain float64) {
	if gain < 0 {
		c.current, c.unaudited = c.best, 0
	}
	if gain < leastGain {
		c.setbacks++
		c.share /= 2
	}
}

// settle runs rounds of moves until the level is calm, and returns its state and the number of moves.
// Nodes in different tasks move at once, so they can change places or raise the loss.
func (s *spread) settle(ctx context.Context, r rounds, start state) (_ state, moved int64, _ error) {
	c := course{turn: turn{seed: r.seed, share: r.share, upwards: r.upwards}, best: start, previous: start, current: start}
	for ; c.round < s.problem.MaxSweeps; c.round++ {
		next, err := s.move(ctx, r.level, c.current, c.turn, c.unaudited == auditDelay)
		if err != nil {
			return state{}, 0, err
		}
		moved += next.moved
		gain := s.audit(&c, r.below, next)
		if r.calm(c.current, next) {
			return next.state, moved, nil
		}
		c.advance(next.state)
		c.heed(gain)
		if c.setbacks == mostSetbacks || r.spent(c.round, next) {
			return c.current, moved, nil
		}
		if err := s.tidy(c.best.under(r.below), c.previous, c.current); err != nil {
			return state{}, 0, err
		}
	}
	s.summary.Converged = false
	return c.current, moved, nil
}

// audit logs a round, and returns the share by which the state that it priced beats the best.
// That is infinite if it priced none.
func (s *spread) audit(c *course, below []chain.Data, round report) (gain float64) {
	s.summary.Rounds++
	line, gain := progress.Round{Round: s.summary.Rounds, Moved: round.moved}, math.Inf(1)
	if c.unaudited == auditDelay {
		priced := s.price(c.previous, below, round.terms)
		line.Measure, line.Value = s.objective.Score(priced.length)
		gain = 1 - priced.length/c.best.length
		if gain > 0 {
			c.best = priced
		}
	}
	s.Log.Round(line)
	return gain
}
