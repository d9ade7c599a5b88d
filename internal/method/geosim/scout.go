package geosim

import (
	"math"
	"slices"
	"sort"

	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/method/geosim/mixture"
)

// Few of a large graph's links join two nodes of the sample. So each sampled node sends out
// scouts, and two nodes whose scouts end at the same place count as linked.

const (
	// Scouts are as many as give a sampled node about mostMeetings, which bounds the time of
	// learning, as far as walkerBudget allows. leastScouts keeps a very large sample linked.
	mostMeetings = 64
	leastScouts  = 16
	// Every hop loses scouts to other communities, so the walks are as short as gives a sampled node
	// about enoughMeetings. Beyond mostScoutHops they would know nothing of where they began.
	enoughMeetings = 16
	mostScoutHops  = 4
)

// Scouts returns how many scouts a sampled node sends out.
func (s Setup) Scouts() int {
	wanted := math.Sqrt(mostMeetings * float64(s.Nodes) / float64(s.learners()))
	return max(min(int(wanted), walkerBudget/s.learners()), leastScouts)
}

// ScoutHops returns the length of the scouts' walks. Two nodes whose scouts spread over r of n
// places meet about r²/n times.
func (s Setup) ScoutHops() int {
	if s.Whole() || s.Alpha == 0 {
		return 0
	}
	degree, sampled := 2*float64(s.Edges)/float64(s.Nodes), float64(s.learners())/float64(s.Nodes)
	hops, reach := 1, degree
	for hops < mostScoutHops && reach < float64(s.Scouts()) && reach*reach*sampled < enoughMeetings {
		hops, reach = hops+1, reach*degree
	}
	return hops
}

// Scouting moves scouts along links. Each goroutine needs its own.
type Scouting struct {
	Setup
	weights []float64
	shares  []float32
}

// Step moves the scouts at a node by one hop. Each is given as the node that it set out from,
// in ascending order. Those of one origin spread over the links in proportion to weight, as
// evenly as can be, which has less noise than a draw for each.
func (s *Scouting) Step(hop int, node int32, links []graph.Link, scouts []int32, arrive func(at, origin int32)) {
	if len(links) == 0 || len(scouts) == 0 {
		return
	}
	s.weights = s.weights[:0]
	for _, link := range links {
		s.weights = append(s.weights, link.Weight)
	}
	s.shares = mixture.Relative(s.shares[:0], s.weights)
	ends, total := s.weights, 0.0
	for i, share := range s.shares {
		total += float64(share)
		ends[i] = total
	}
	random := s.random(forWalks).Derive(hop)
	for len(scouts) > 0 {
		origin := scouts[0]
		together, _ := slices.BinarySearch(scouts, origin+1)
		offset := random.Unit(uint64(origin)<<32 | uint64(node))
		for i := range together {
			link := sort.SearchFloat64s(ends, (float64(i)+offset)/float64(together)*total)
			arrive(links[min(link, len(links)-1)].To, origin)
		}
		scouts = scouts[together:]
	}
}

// scout walks from every node of the sample, and tells it where the scouts ended.
func (p *People) scout(sample *Sample) {
	s := sample.Setup
	if s.ScoutHops() == 0 {
		return
	}
	var scouts districts
	for _, node := range sample.nodes {
		scouts.add(node, node, s.Scouts())
	}
	for hop := range s.ScoutHops() {
		scouts = p.hop(s, hop+1, &scouts)
	}
	for _, district := range scouts {
		eachFirst(district, sample.Meet)
	}
}

// districts divides scouts by their places, so that threads can move and sort them. Each is a place and an origin.
type districts [64][]couple

func (d *districts) add(place, origin int32, count int) {
	district := &d[int(place)%len(d)]
	for range count {
		*district = append(*district, coupleOf(place, origin))
	}
}

// hop moves scouts that are sorted within their districts, and returns them so.
func (p *People) hop(s Setup, number int, scouts *districts) (next districts) {
	arrivals := make([]districts, len(scouts))
	p.Team.For(len(scouts), 1, func(_, from, _ int) {
		scouting, links := Scouting{Setup: s}, []graph.Link(nil)
		eachFirst(scouts[from], func(node int32, origins []int32) {
			links = p.appendLinks(links[:0], node)
			scouting.Step(number, node, links, origins, func(at, origin int32) { arrivals[from].add(at, origin, 1) })
		})
		scouts[from] = nil
	})
	p.Team.For(len(next), 1, func(_, to, _ int) {
		parts := make([][]couple, len(arrivals))
		for from := range arrivals {
			parts[from], arrivals[from][to] = arrivals[from][to], nil
		}
		next[to] = slices.Concat(parts...)
		slices.Sort(next[to])
	})
	return next
}

// couple is two nodes in one word, which sorts fast.
type couple uint64

func coupleOf(first, second int32) couple { return couple(first)<<32 | couple(second) }

func (c couple) first() int32  { return int32(c >> 32) }
func (c couple) second() int32 { return int32(uint32(c)) }

// eachFirst calls visit for each first node of sorted couples, with its second ones.
func eachFirst(couples []couple, visit func(first int32, seconds []int32)) {
	var seconds []int32
	for i, c := range couples {
		seconds = append(seconds, c.second())
		if i+1 == len(couples) || couples[i+1].first() != c.first() {
			visit(c.first(), seconds)
			seconds = seconds[:0]
		}
	}
}
