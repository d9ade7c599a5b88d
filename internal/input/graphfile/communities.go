package graphfile

import (
	"bytes"
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/coterie-graph/coterie/internal/base/prose"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/input/columns"
	"github.com/coterie-graph/coterie/internal/input/table"
	"github.com/coterie-graph/coterie/internal/input/textfile"
	"github.com/coterie-graph/coterie/internal/store"
)

// CommunityForm is the layout of a file of communities. The zero value asks for a guess.
type CommunityForm string

// The layouts of community files.
const (
	NodeRows      CommunityForm = "rows"  // a node and its community on each line
	CommunityRows CommunityForm = "lists" // all the members of one community on each line
)

// CommunityOptions say how to read a file of communities. The zero value guesses everything.
type CommunityOptions struct {
	Form CommunityForm
	// Column is the heading, or the number from 1, of the column of communities. In Infomap's
	// tree it is the number of a level.
	Column string
	// ColumnOption is the option that sets Column, for messages; "" if there is none.
	ColumnOption string
	Sheet        string
	Missing      string // as in Options
	// Network, if not nil, is the graph that the file is about. Ids that the file spells
	// otherwise, such as 1.0 for 1, are then given as the graph has them, and a file that
	// names hardly any of its nodes is refused.
	Network *graph.Network
}

// Entry is one node's place in one community. Its slices last as long as the call that gets it.
type Entry struct {
	ID, Community []byte
	Membership    float64 // NaN if the file has none
	// Path leads from the top module down to the community, as in "2:5:1". It is empty if
	// the file has no hierarchy.
	Path []byte
}

// ReadEntries calls visit for each entry of a result, ours or another tool's, or of a known
// truth. It returns sentences that say what it assumed. It stops at the first bad line: a
// score that left some out would mislead.
func ReadEntries(ctx context.Context, file store.Place, options CommunityOptions, visit func(Entry) error) (notes []string, err error) {
	if form := options.Form; form != "" && form != NodeRows && form != CommunityRows {
		return nil, usage.Errorf("the form %q is unknown; choose %s or %s", form, NodeRows, CommunityRows)
	}
	r := &communityReader{CommunityOptions: options, in: &intake{strict: true}, visit: visit}
	r.source = &source{options: &Options{Missing: options.Missing}, sheet: options.Sheet, sheetOption: strings.Replace(options.ColumnOption, "Column", "Sheet", 1), lanes: []*intake{r.in}}
	if options.Network != nil {
		r.source.joiner = newJoiner(&networkRoll{Network: options.Network})
	}
	_, notes, err = r.source.read(ctx, file, textfile.Options{}, func(s *source) error {
		if err := r.in.verdict(r.read()); err != nil {
			return err
		}
		if r.members == 0 {
			return usage.About(s.name, "holds no communities; give each line as node<TAB>community")
		}
		return s.joiner.check(s)
	})
	return notes, err
}

type communityReader struct {
	CommunityOptions
	source         *source
	in             *intake
	visit          func(Entry) error
	roles          columns.Communities
	own, guarded   bool // the file is one of ours: a result, or its CSV
	lines, members int
}

func (r *communityReader) cutter(m *sample) splitter {
	if len(m.lines) > 0 && m.lines[0].index == 0 && bytes.HasPrefix(m.lines[0].text, []byte("node\tcommunity")) && r.Form != CommunityRows {
		// In Coterie's own result, ids stand exactly as they are.
		r.own, r.source.options.NoComments = true, true
		return splitter{separator: '\t', literal: true}
	}
	if isTree(m) || isPajekPartition(m) {
		return splitter{separator: ' '}
	}
	return splitter{separator: m.chooseSeparator(func([]string) bool { return true }), looseNumbers: true, bracketed: m.endsInBrackets()}
}

func (r *communityReader) read() error {
	g, err := r.source.nodeGrid(r.cutter)
	if err != nil || len(g.Rows) == 0 {
		return err
	}
	rules := tableRules{named: columns.NamesCommunities, ids: 1}
	switch text, printed := g.text(), r.source.shape; {
	case text != nil && isPajekPartition(text.sample):
		return r.readPajekPartition(g)
	case text != nil && isTree(text.sample):
		return r.readTree(text.sample)
	case printed != nil && printed.shape == keyedValues && (r.Form == CommunityRows || r.Form == "" && r.listsMembers(g)):
		r.roles = columns.Communities{Node: 1, Inverted: true}
		return r.readRows(g)
	case r.Form == CommunityRows, r.Form == "" && printed != nil && !g.named && (printed.key == "communities" || printed.key == "clusters"):
		if !g.named {
			return r.readLists(g)
		}
	case r.own, r.Column != "" && !table.IsInteger(r.Column):
		rules.header = Yes
	}
	if r.own || !g.adoptCommentedHeader(columns.NamesCommunities) {
		g.findHeader(rules)
	}
	if r.Form == "" && r.Column == "" && r.looksLikeLists(g) {
		r.source.note("read each line as the members of one community (the form %q), not as a node and its community (%q)", CommunityRows, NodeRows)
		return r.readLists(g)
	}
	r.guarded = g.text() != nil && g.text().cutter.separator == ',' && strings.HasPrefix(strings.Join(g.Header, ","), "node,community")
	r.roles, err = g.Communities(columns.CommunityWishes{Column: r.Column, Option: r.ColumnOption, Known: r.source.joiner.known()})
	if r.own {
		r.source.notes, r.roles.MissingNodes = nil, nil
	}
	if err := g.decided(err); err != nil {
		return err
	}
	return r.readRows(g)
}

// listsMembers reports whether a map gives the members of each community, and not the communities of each node.
func (r *communityReader) listsMembers(g *grid) bool {
	members := itemsOf(g, 1, columns.ListStyle{})
	return g.Kind(1) == table.List && len(distinct(members)) > len(g.Rows)
}

func itemsOf(g *grid, c int, style columns.ListStyle) (items []string) {
	for _, cell := range column(g.first, c) {
		_ = style.Each([]byte(cell), func(item, _ []byte) error { // visit never fails
			items = append(items, string(item))
			return nil
		})
	}
	return items
}

func (r *communityReader) looksLikeLists(g *grid) bool {
	// The generator of LFR graphs writes every node in turn, with all its communities.
	counting := len(g.Rows) > 3
	for i, cells := range g.Rows {
		counting = counting && cells[0] == strconv.Itoa(i+1)
	}
	pairs := count(g.Rows, func(cells []string) bool { return len(cells) == 2 })
	return g.Header == nil && (strings.Contains(r.source.name, "cmty") || g.Width() > 2 && !g.HasShares() && !counting && pairs*10 < len(g.Rows)*9)
}

func (r *communityReader) readLists(g *grid) error {
	r.source.joiner.settle(r.source, slices.Concat(g.Rows...))
	missing := g.Marks(0)
	return g.each(nil, func(*intake) rowParser {
		return func(cells [][]byte) error {
			r.lines++
			for _, id := range cells {
				if r.in.isMissing(id, missing, false) && !r.isNode(id) {
					r.in.remark(missingMember, id)
				} else if len(id) > 0 {
					if err := r.add(Entry{id, r.in.spell(0, "", r.lines), math.NaN(), nil}); err != nil {
						return err
					}
				}
			}
			return nil
		}
	})
}

func (r *communityReader) isNode(id []byte) bool {
	return r.source.joiner != nil && r.source.joiner.graph.has(id)
}

const (
	missingMember remark = "%s stands for a missing value, so it was left out; `Missing=none` reads it as an id"
	noCommunity   remark = "%s has no community, so it was left out"
)

func (r *communityReader) readRows(g *grid) error {
	ids := column(g.first, r.roles.Node)
	if r.roles.Inverted {
		ids = itemsOf(g, r.roles.Node, r.roles.Style)
	}
	r.source.joiner.settle(r.source, ids)
	var separator byte
	if text := g.text(); text != nil {
		separator = text.cutter.separator
	}
	return g.each(nil, func(in *intake) rowParser {
		return func(cells [][]byte) error {
			if len(cells) == 1 && separator != 0 && bytes.IndexByte(in.line, separator) < 0 {
				return badf("%s is not a node and its community", in.shown(cells))
			}
			if r.guarded {
				for c, cell := range cells {
					cells[c] = prose.Unguarded(cell)
				}
			}
			if r.roles.Inverted {
				return r.roles.Style.Each(table.At(cells, r.roles.Node), func(id, _ []byte) error {
					return r.add(Entry{id, table.At(cells, r.roles.Community), math.NaN(), nil})
				})
			}
			return r.nodeRow(cells, g.Header)
		}
	})
}

func (r *communityReader) nodeRow(cells [][]byte, header []string) (err error) {
	roles, before := &r.roles, r.members
	id, path := table.At(cells, roles.Node), table.At(cells, roles.Path)
	if len(id) == 0 || r.in.isMissing(id, roles.MissingNodes, false) && !r.isNode(id) {
		r.in.remark(missingMember, id)
		return nil
	}
	shares := table.At(cells, roles.Membership)
	add := func(community, membership []byte) error {
		if len(membership) == 0 {
			membership, shares, _ = bytes.Cut(shares, []byte("|"))
		}
		if len(community) == 0 || r.in.isMissing(community, roles.Missing, false) {
			return nil
		}
		share, ok := table.ParseNumber(membership)
		if len(membership) == 0 && roles.Membership == columns.None {
			share = math.NaN()
		} else if !ok || !(0 <= share && share <= 1) {
			return badf("the membership %s is not a number from 0 to 1", show(membership))
		}
		return r.add(Entry{id, community, share, path})
	}
	switch {
	case roles.Shares != nil:
		for _, c := range roles.Shares {
			if ticked, _ := table.ParseAmount(table.At(cells, c)); ticked > 0 {
				err = cmp.Or(err, add([]byte(header[c]), nil))
			}
		}
	case roles.Rest:
		for _, cell := range cells[min(len(cells), roles.Community):] {
			err = cmp.Or(err, roles.Style.Each(cell, add))
		}
	default:
		err = roles.Style.Each(table.At(cells, roles.Community), add)
	}
	if err == nil && r.members == before {
		r.in.remark(noCommunity, id)
	}
	return err
}

func (r *communityReader) add(e Entry) (err error) {
	e.ID, err = r.in.joined(e.ID)
	if err != nil {
		return err
	}
	e.Community, err = r.in.phrase(e.Community)
	if err != nil || len(e.Community) == 0 {
		return err
	}
	r.members++
	return r.visit(e)
}

func isPajekPartition(m *sample) bool {
	if len(m.lines) == 0 {
		return false
	}
	words := bytes.Fields(m.lines[0].text)
	return len(words) == 2 && bytes.EqualFold(words[0], []byte("*vertices"))
}

// readPajekPartition reads "*Vertices n" and then the community of each vertex in turn.
func (r *communityReader) readPajekPartition(g *grid) error {
	header := g.first[0]
	g.body.skip(header.index + 1)
	if r.source.joiner != nil {
		r.source.joiner.example = "1"
	}
	err := g.each(nil, func(*intake) rowParser {
		return func(cells [][]byte) error {
			r.lines++
			return r.add(Entry{r.in.spell(0, "", r.lines), cells[0], math.NaN(), nil})
		}
	})
	if declared, _ := parseCount(table.At(header.cells, 1)); err == nil && declared != r.lines {
		return usage.At(r.source.name, header.index+1, "the header declares %s vertices, but the file has %d; fetch it again, or correct the header", table.At(header.cells, 1), r.lines)
	}
	return err
}
