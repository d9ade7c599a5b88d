package overlap

// mood is what a node made of its communities when it last looked. A neighbour's move makes it
// unsure again. The volumes drift too, but too little to be worth another look.
type mood uint8

const (
	unsure  mood = iota
	wanting      // other communities
	content      // at the rates of the time
	settled      // so plainly that the rates hardly matter
)

// Sweeper lets the nodes of a Model choose their communities, in one sweep after another.
type Sweeper struct {
	*Model
	rule     Rule
	rates    Rates // of the last sweep
	moods    []mood
	choosers []*chooser // by worker
}

// NewSweeper returns a Sweeper. The Model's Volumes must be up to date, and nothing else may move its nodes.
func NewSweeper(m *Model, rule Rule) *Sweeper {
	return &Sweeper{Model: m, rule: rule, moods: make([]mood, m.Nodes()), choosers: make([]*chooser, m.Team.Workers())}
}

func (s *Sweeper) chooser(worker int) *chooser {
	if s.choosers[worker] == nil {
		s.choosers[worker] = &chooser{Model: s.Model, Rule: s.rule}
	}
	s.choosers[worker].Rates = s.rates
	return s.choosers[worker]
}

// Sweep lets each node whose turn it is choose its communities. It returns how many nodes wanted
// others, their turn or not. All threads first look for those, as most nodes are content.
func (s *Sweeper) Sweep(rates Rates, hasTurn func(v int32) bool) (restless int64) {
	passed := settled
	if rates == s.rates {
		passed = content
	}
	s.rates = rates
	s.Team.For(s.Nodes(), grain, func(worker, lo, hi int) {
		for c, v := s.chooser(worker), int32(lo); v < int32(hi); v++ {
			if s.moods[v] < passed {
				s.moods[v] = c.consider(v)
			}
		}
	})
	for c, v := s.chooser(0), int32(0); v < int32(s.Nodes()); v++ {
		if s.moods[v] != wanting {
			continue
		}
		restless++
		if hasTurn(v) && c.consider(v) == wanting {
			s.move(v, c.communities)
		}
	}
	return restless
}

func (s *Sweeper) move(v int32, communities []int32) {
	own, part := s.Of(v), s.Strength(v)/s.Total
	for _, c := range own {
		s.Volumes[c] -= part / float64(len(own))
	}
	for _, c := range communities {
		s.Volumes[c] += part / float64(len(communities))
	}
	s.Give(v, communities)
	for _, u := range s.Neighbours(v) {
		if s.moods[u] != wanting {
			s.moods[u] = unsure
		}
	}
}
