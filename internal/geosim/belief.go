package geosim

import "github.com/coterie-graph/coterie/internal/seeded"

// Belief is a node's few likeliest communities, the likeliest first. Each is packed with
// its weight into one word, so that a neighbour's whole Belief is one read from memory.
// The zero value knows nothing.
type Belief [4]uint32

const (
	weightBits = 10
	fullBelief = 1<<weightBits - 1
)

func pack(community int32, weight uint32) uint32 { return uint32(community)<<weightBits | weight }

func unpack(packed uint32) Affinity {
	return Affinity{int32(packed >> weightBits), int64(packed & fullBelief)}
}

func certainly(community int32) Belief { return Belief{pack(community, fullBelief)} }

// Community returns the likeliest community, or None.
func (b Belief) Community() int32 {
	if b[0] == 0 {
		return None
	}
	return unpack(b[0]).Community
}

// AddVolume adds a node's volume to its communities, in proportion to its Belief.
func (b Belief) AddVolume(volumes []int64, volume int) {
	for _, packed := range b {
		a := unpack(packed)
		volumes[a.Community] += a.Weight * int64(volume)
	}
}

// volumeOf returns what a node adds to its community's volume. It is the number of votes
// that the node casts, its own included; where links are to be ignored, one.
func (s Setting) volumeOf(degree int) int {
	if s.Alpha == 0 {
		return 1
	}
	return degree + 1
}

// Stance is what a node carries from round to round.
type Stance struct {
	Belief Belief
	Prior  Belief // by its interests alone
	Anchor bool
}

// Tally adds up weights by community. Each goroutine needs its own.
type Tally struct {
	sums    []int64
	touched []int32
	taken   []Affinity
}

// NewTally returns an empty Tally of k communities.
func NewTally(k int) *Tally {
	// The spare room keeps the tallies of different cores in different cache lines.
	return &Tally{sums: make([]int64, k, k+16), touched: make([]int32, 0, k+32), taken: make([]Affinity, 0, 32)}
}

// Add adds a weight, which is not negative.
func (t *Tally) Add(community int32, weight int64) {
	if t.sums[community] == 0 && weight > 0 {
		t.touched = append(t.touched, community)
	}
	t.sums[community] += weight
}

// AddAll adds each of the affinities.
func (t *Tally) AddAll(affinities []Affinity) {
	for _, a := range affinities {
		t.Add(a.Community, a.Weight)
	}
}

func (t *Tally) addBelief(b *Belief) {
	for _, packed := range b {
		if packed == 0 {
			return
		}
		t.Add(int32(packed>>weightBits), int64(packed&fullBelief))
	}
}

// Take empties the Tally and returns its sums, which last until the next Take.
func (t *Tally) Take() []Affinity {
	t.taken = t.taken[:0]
	for _, c := range t.touched {
		t.taken, t.sums[c] = append(t.taken, Affinity{c, t.sums[c]}), 0
	}
	t.touched = t.touched[:0]
	return t.taken
}

// shortlist keeps the communities with the most evidence, whatever order they come in.
type shortlist [len(Belief{})]struct {
	community int32
	evidence  float64
}

func (s *shortlist) offer(community int32, evidence float64) {
	i := len(s)
	for i > 0 && (evidence > s[i-1].evidence || evidence == s[i-1].evidence && community < s[i-1].community) {
		if i--; i+1 < len(s) {
			s[i+1] = s[i]
		}
	}
	if i < len(s) {
		s[i].community, s[i].evidence = community, evidence
	}
}

// belief shares total out by the square of the evidence, which lets the leader pull ahead.
func (s *shortlist) belief(total float64) Belief {
	var b Belief
	sum := 0.0
	for _, entry := range s {
		sum += float64(entry.evidence * entry.evidence)
	}
	for i, entry := range s {
		if entry.evidence <= 0 {
			break
		}
		if weight := uint32(total*entry.evidence*entry.evidence/sum + 0.5); weight > 0 {
			b[i] = pack(entry.community, weight)
		}
	}
	return b
}

// Poll is one round of settling beliefs. The evidence that a node belongs to community c is
//
//	α·(share of c among its friends' beliefs and its own − share of c in the whole graph) + (1−α)·prior(c)
//
// The subtraction, as in modularity, keeps a large community from swallowing the rest.
type Poll struct {
	setting Setting
	shares  []float64
	Totals  Totals
}

// Totals is what a round, or part of one, leaves behind.
type Totals struct {
	Moved       int64
	Volumes     []int64
	Fingerprint int64 // of all beliefs: one that comes again means a cycle
}

// Add adds another part of the round.
func (t *Totals) Add(part Totals) {
	t.Moved, t.Fingerprint = t.Moved+part.Moved, t.Fingerprint+part.Fingerprint
	for c, volume := range part.Volumes {
		t.Volumes[c] += volume
	}
}

// NewPoll starts a round from the volumes that the one before left.
func NewPoll(setting Setting, volumes []int64) *Poll {
	p := &Poll{setting: setting, Totals: Totals{Volumes: make([]int64, len(volumes), len(volumes)+16)}}
	var total int64
	for _, volume := range volumes {
		total += volume
	}
	for _, volume := range volumes {
		p.shares = append(p.shares, float64(volume)/float64(max(total, 1)))
	}
	return p
}

// Update returns a node's next Belief and adds it to the Totals. friends holds the beliefs of its friends.
func (p *Poll) Update(node int32, degree int, stance *Stance, friends *Tally) Belief {
	next := p.weigh(degree, stance, friends)
	if stance.Anchor || next[0] == 0 {
		next = stance.Belief
	}
	if next.Community() != stance.Belief.Community() {
		p.Totals.Moved++
	}
	next.AddVolume(p.Totals.Volumes, p.setting.volumeOf(degree))
	p.Totals.Fingerprint += int64(seeded.Source(uint64(next[0])<<32 | uint64(next[1])).Hash(uint64(node)))
	return next
}

func (p *Poll) weigh(degree int, stance *Stance, friends *Tally) Belief {
	friends.addBelief(&stance.Belief)
	var cast int64
	for _, c := range friends.touched {
		cast += friends.sums[c]
	}
	var best shortlist
	perVote := p.setting.Alpha / float64(degree+1)
	links := func(c int32) float64 {
		return float64(perVote * (float64(friends.sums[c]) - float64(p.shares[c]*float64(cast))))
	}
	for _, packed := range stance.Prior {
		if a := unpack(packed); packed != 0 {
			best.offer(a.Community, links(a.Community)+float64((1-p.setting.Alpha)*float64(a.Weight)))
			friends.sums[a.Community] = 0
		}
	}
	for _, c := range friends.touched {
		if friends.sums[c] > 0 {
			best.offer(c, links(c))
			friends.sums[c] = 0
		}
	}
	friends.touched = friends.touched[:0]
	return best.belief(fullBelief)
}
