package shard

import (
	"flag"
	"slices"
	"strings"

	"github.com/coterie-graph/coterie/internal/base/hugepage"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/graph/contract"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/mr/stage"
	"github.com/coterie-graph/coterie/internal/search"
)

// Shard is some rows with a partition of the nodes that they name. Its first nodes are
// the rows, in the order read. The rest are their other neighbours, without links or flow.
type Shard struct {
	search.Network
	IDs     []int32 // of the nodes, in the whole network
	Pieces  []int32 // of the rows
	Labels  []int32 // numbers in Modules
	Modules Numbers
	hubs    []int32 // the rows whose weights speakForHub has scaled, ascending
}

// Rows returns the number of rows.
func (s *Shard) Rows() int { return len(s.Pieces) }

// Share returns what node v adds to the flow of its module.
func (s *Shard) Share(v int32) search.Module {
	return s.Flows[v].Within(s.WeightTo(v, s.Labels, s.Labels[v]))
}

// Loader gathers rows into shards of a bounded size, one after another. Of the partition,
// which it streams from side files, it keeps only what the shard needs.
type Loader struct {
	limit  int
	states []string
	row    Row
	shard  *Shard
	size   int
}

// NewLoader declares the flags of a Loader.
func NewLoader() *Loader {
	l := new(Loader)
	flag.IntVar(&l.limit, "task-edges", 10_000_000, "hold at most `N` links at a time")
	flag.Func("states", "side `files` with the partition, joined by commas: each labels the modules of the one before (default: every node alone)",
		func(list string) error {
			l.states = strings.FieldsFunc(list, func(c rune) bool { return c == ',' })
			return nil
		})
	return l
}

// LimitFlag declares the flag that gives a Skeleton its Limit.
func LimitFlag() *int {
	return flag.Int("task-edges", 10_000_000, "hold at most `N` edges beside a spanning forest")
}

// Add takes the row in the rest of the current record. If the shard has no room for it,
// Add first hands the shard to use.
func (l *Loader) Add(r *record.Reader, use func(*Shard) error) error {
	l.row.Read(r)
	if l.size+max(len(l.row.Targets), 1) > l.limit {
		if err := l.Flush(use); err != nil {
			return err
		}
	}
	l.keep()
	return nil
}

// Hold is Add without a limit, for rows that were dealt out to fit.
func (l *Loader) Hold(r *record.Reader) {
	l.row.Read(r)
	l.keep()
}

func (l *Loader) keep() {
	if l.shard == nil {
		l.shard = &Shard{Network: search.Network{Graph: &contract.Graph{Offsets: []int{0}}}}
	}
	s := l.shard
	s.IDs, s.Pieces, s.Flows = append(s.IDs, l.row.Node), append(s.Pieces, l.row.Piece), append(s.Flows, l.row.Flow)
	if links := len(s.Targets) + len(l.row.Targets); links > cap(s.Targets) {
		// Append grows a long list by a quarter, and so would copy each link four times.
		s.Targets, s.Weights = withRoom(s.Targets, 2*links), withRoom(s.Weights, 2*links)
	}
	s.Targets, s.Weights = append(s.Targets, l.row.Targets...), append(s.Weights, l.row.Weights...)
	s.Offsets = append(s.Offsets, len(s.Targets))
	l.size += max(len(l.row.Targets), 1)
}

// Take returns the rows gathered so far, with every node alone, or nil if there are none.
func (l *Loader) Take() *Shard {
	s := l.shard
	if s != nil {
		l.shard, l.size = nil, 0
		s.number()
	}
	return s
}

// Flush hands the rows gathered so far, if any, to use.
func (l *Loader) Flush(use func(*Shard) error) error {
	s := l.Take()
	if s == nil {
		return nil
	}
	for _, state := range l.states {
		if err := s.relabel(state); err != nil {
			return err
		}
	}
	return use(s)
}

// number turns the rows' neighbours into nodes of the shard, each a module of its own.
func (s *Shard) number() {
	var rows []int32 // by module; the first piece of a hub stands for it
	s.Modules = numbersFor(s.IDs, s.Targets)
	for v, id := range s.IDs {
		s.Labels = append(s.Labels, s.Modules.Of(id))
		if len(rows) < len(s.Modules.IDs) {
			rows = append(rows, int32(v))
		}
	}
	furtherPieces := int32(s.Rows() - len(rows))
	for link, id := range s.Targets {
		module := s.Modules.Of(id)
		s.Targets[link] = module + furtherPieces
		if int(module) < len(rows) {
			s.Targets[link] = rows[module]
		}
	}

	others := s.Modules.IDs[len(rows):]
	nodes := s.Rows() + len(others)
	s.IDs, s.Flows = append(withRoom(s.IDs, nodes), others...), withRoom(s.Flows, nodes)[:nodes]
	s.Labels, s.Offsets = withRoom(s.Labels, nodes), withRoom(s.Offsets, nodes+1)
	for module := len(rows); module < len(s.Modules.IDs); module++ {
		s.Labels, s.Offsets = append(s.Labels, int32(module)), append(s.Offsets, len(s.Targets))
	}
}

// withRoom returns a copy of a list with that capacity. Unlike append, it leaves the spare memory untouched.
func withRoom[T any](list []T, capacity int) []T {
	return append(hugepage.Make[T](capacity)[:0], list...)
}

// relabel replaces each module by the one that a state puts it in.
func (s *Shard) relabel(state string) error {
	ids := s.unlabelled()
	if err := s.scan(state, LabelTag, func(module int32, r *record.Reader) { ids[module] = r.Node() }); err != nil {
		return err
	}
	return s.label(ids, state)
}

func (s *Shard) unlabelled() []int32 { return slices.Repeat([]int32{-1}, len(s.Modules.IDs)) }

// label is rename for ids that a source was to fill in.
func (s *Shard) label(ids []int32, source string) error {
	if missing := slices.IndexFunc(ids, func(id int32) bool { return id < 0 }); missing >= 0 {
		return usage.Errorf("%s has no label for node %d", source, s.Modules.IDs[missing])
	}
	s.rename(ids)
	return nil
}

// Begin puts the single nodes in the communities that a side file of records "node  communities" gives
// first. Those are numbered on from the graph's nodes, whose numbers the nodes without one keep.
func (s *Shard) Begin(side string, nodes int) error {
	ids := slices.Clone(s.Modules.IDs)
	err := ReadStart(side, func(node, community int32) {
		if module, wanted := s.Modules.Find(node); wanted {
			ids[module] = int32(nodes) + community
		}
	})
	s.rename(ids)
	return err
}

// ReadStart reads a side file of records "node  communities", and passes on each node's first.
func ReadStart(side string, visit func(node, community int32)) error {
	var communities []int32
	return stage.ReadSide(side, func(r *record.Reader) {
		node := r.Node()
		communities = r.Nodes(communities[:0])
		if len(communities) > 0 {
			visit(node, communities[0])
		}
	})
}

// rename gives the modules new ids, which may coincide.
func (s *Shard) rename(ids []int32) {
	s.Modules = numbersFor(ids)
	for module, id := range ids {
		ids[module] = s.Modules.Of(id)
	}
	for v, module := range s.Labels {
		s.Labels[v] = ids[module]
	}
}

// scan reads those records of a state that have the tag and begin with one of the shard's modules.
func (s *Shard) scan(state string, tag byte, read func(module int32, r *record.Reader)) error {
	return stage.ReadSide(state, func(r *record.Reader) {
		// A finished partition has no flows, and its labels no tag.
		if Tagged(r, tag) || tag == LabelTag && !Tagged(r, ModuleTag) {
			if module, wanted := s.Modules.Find(r.Node()); wanted {
				read(module, r)
			}
		}
	})
}

// totals returns the whole flow of each of the shard's modules, as the last state has it.
func (l *Loader) totals(s *Shard) ([]search.Module, error) {
	type share struct {
		module int32
		flow   search.Module
	}
	// Shares are added in batches, apart from the parsing, so that their cache misses overlap.
	totals, batch := make([]search.Module, len(s.Modules.IDs)), make([]share, 0, 256)
	add := func() {
		for _, share := range batch {
			totals[share.module] = totals[share.module].Plus(share.flow, 0)
		}
		batch = batch[:0]
	}
	err := s.scan(l.states[len(l.states)-1], ModuleTag, func(module int32, r *record.Reader) {
		ReadFlow(r)
		batch = append(batch, share{module, ReadFlow(r)})
		if len(batch) == cap(batch) {
			add()
		}
	})
	add()
	return totals, err
}

// Each hands all the rows of in to use, shard by shard.
func (l *Loader) Each(in *record.Reader, use func(*Shard) error) error {
	for in.Next() {
		if err := l.Add(in, use); err != nil {
			return err
		}
	}
	return l.Flush(use)
}
