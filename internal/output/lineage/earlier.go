// Package lineage carries communities from one result to the next: it reads the earlier one,
// lets the later one keep its numbers, and tells what changed.
package lineage

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io/fs"
	"maps"
	"math"
	"path"
	"slices"
	"strconv"

	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/graph/contract"
	"github.com/coterie-graph/coterie/internal/input/graphfile"
	"github.com/coterie-graph/coterie/internal/output/result"
	"github.com/coterie-graph/coterie/internal/output/runfile"
	"github.com/coterie-graph/coterie/internal/store"
)

// Earlier is the result that a run starts from. It takes about 40 bytes a node beside the ids.
type Earlier struct {
	Highest int32 // no community of this line of results has had a higher number
	Kept    int   // its nodes that the graph still has, once it is joined

	name        string
	ids         graph.Texts
	rows        []row // by id, and a node's main community first
	communities []community

	joined    *graph.Earlier
	survivors []int32 // the index in communities of each community of joined
}

type row struct {
	id, community int32
	membership    float32
}

// unnumbered is the number of a community that another tool gave a name.
const unnumbered = -1

type community struct {
	name   string
	number int32
	size   int
}

// Read reads a file of communities, and returns sentences that say what was assumed.
func Read(ctx context.Context, file store.Place, form graphfile.CommunityForm) (*Earlier, []string, error) {
	e, indices := &Earlier{name: file.String()}, map[string]int32{}
	notes, err := graphfile.ReadEntries(ctx, file, graphfile.CommunityOptions{Form: form}, func(entry graphfile.Entry) error {
		name, membership := entry.Community, entry.Membership
		index, known := indices[string(name)]
		if !known {
			index = int32(len(indices))
			indices[string(name)] = index
		}
		if math.IsNaN(membership) {
			membership = 1
		}
		e.rows = append(e.rows, row{int32(e.ids.Len()), index, float32(membership)})
		e.ids.Append(entry.ID)
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	e.nameCommunities(indices)
	e.sortRows()
	// Numbers that died before this result are known only to its folder.
	if path.Base(file.Path) == result.CommunitiesFile {
		account, err := runfile.Read(store.Place{Store: file.Store, Path: path.Join(path.Dir(file.Path), runfile.Name)})
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, nil, err
		}
		e.Highest = max(e.Highest, account.HighestNumber)
	}
	return e, notes, nil
}

// largestKept leaves the numbers above it to new communities, of which there may be one for each node.
const largestKept = 1 << 30

// nameCommunities puts the communities in the order of their names, so that the order of the rows decides nothing.
func (e *Earlier) nameCommunities(indices map[string]int32) {
	ranks := make([]int32, len(indices))
	names := slices.SortedFunc(maps.Keys(indices), func(a, b string) int { return graph.CompareIDs([]byte(a), []byte(b)) })
	for rank, name := range names {
		c := community{name: name, number: unnumbered}
		if number, err := strconv.Atoi(name); err == nil && 0 <= number && number <= largestKept && strconv.Itoa(number) == name {
			c.number = int32(number)
		}
		ranks[indices[name]], e.communities, e.Highest = int32(rank), append(e.communities, c), max(e.Highest, c.number)
	}
	for i := range e.rows {
		e.rows[i].community = ranks[e.rows[i].community]
	}
}

// sortRows also drops repeated rows, and counts the members.
func (e *Earlier) sortRows() {
	byID := func(a, b row) int { return graph.CompareIDs(e.ids.At(a.id), e.ids.At(b.id)) }
	slices.SortFunc(e.rows, func(a, b row) int {
		return cmp.Or(byID(a, b), cmp.Compare(b.membership, a.membership), int(a.community-b.community))
	})
	kept, own := e.rows[:0], 0 // own is where the rows of the present node begin
	for _, r := range e.rows {
		if own < len(kept) && byID(kept[own], r) != 0 {
			own = len(kept)
		}
		if !slices.ContainsFunc(kept[own:], func(k row) bool { return k.community == r.community }) {
			kept = append(kept, r)
			e.communities[r.community].size++
		}
	}
	e.rows = kept
}

// Checksum returns a digest of who was in which community, in hex.
func (e *Earlier) Checksum() string {
	sum := sha256.New()
	var line []byte
	for _, r := range e.rows {
		line = append(append(line[:0], e.ids.At(r.id)...), '\t')
		line = append(append(line, e.communities[r.community].name...), '\n')
		sum.Write(line)
	}
	return hex.EncodeToString(sum.Sum(nil))
}

// Join finds the earlier communities of a graph's nodes.
func (e *Earlier) Join(names result.Names, nodes int) (*graph.Earlier, error) {
	joined, rows := &graph.Earlier{Offsets: make([]int, 1, nodes+1), Communities: make([]int32, 0, len(e.rows))}, e.rows
	var someID string
	err := names.Walk(func(names result.NameWalk) error {
		for v := range int32(nodes) {
			name, err := names.At(v)
			if err != nil {
				return err
			}
			if v == 0 {
				someID = string(name.ID)
			}
			for len(rows) > 0 && graph.CompareIDs(e.ids.At(rows[0].id), name.ID) < 0 {
				rows = rows[1:] // a node that the graph has lost
			}
			for ; len(rows) > 0 && bytes.Equal(e.ids.At(rows[0].id), name.ID); rows = rows[1:] {
				joined.Communities = append(joined.Communities, rows[0].community)
			}
			joined.Offsets = append(joined.Offsets, len(joined.Communities))
			e.Kept += min(1, len(joined.Of(v)))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if e.Kept == 0 {
		return nil, usage.About(e.name, "names no node of the graph: it has ids such as %q, and the graph such as %q; check that they belong together",
			e.ids.At(e.rows[0].id), someID)
	}
	before := slices.Clone(joined.Communities)
	joined.Count = contract.Relabel(joined.Communities)
	e.joined, e.survivors = joined, make([]int32, joined.Count)
	for i, community := range joined.Communities {
		e.survivors[community] = before[i]
	}
	return joined, nil
}
