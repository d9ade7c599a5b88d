package columns

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/coterie-graph/coterie/internal/input/table"
)

// CommunityWishes is what the user says of a table of nodes and their communities.
type CommunityWishes struct {
	Column string // a heading, or a number from 1
	Option string // the option that sets Column, for messages; "" if there is none
	Known  Known
}

// Communities says where a table has what.
type Communities struct {
	Node, Community int
	Membership      int
	Path            int
	Style           ListStyle // of the communities, and of their memberships
	// Inverted means that each row is a community, and its cell of nodes is a list.
	Inverted bool
	// Rest means that the cells after the community are more communities.
	Rest bool
	// Shares are columns that stand for one community each, named by its heading.
	Shares []int

	MissingNodes, Missing Marks
}

// Communities decides the roles in a table of communities.
func (s *Sample) Communities(wishes CommunityWishes) (Communities, error) {
	t := Communities{Membership: None, Path: None}
	if members := listOf("members nodes").find(s.Header); members >= 0 && nodeHeadings.find(s.Header) <= 0 && s.Width() == 2 {
		t.Node, t.Community, t.Inverted = members, 1-members, true
		t.Style = s.listStyle(Interests{Node: t.Community, Lists: []int{t.Node}}, "")
		t.Style.Binder, s.Notes = 0, nil
		return t, nil
	}
	t.Node = s.nodeColumn(wishes.Known)
	if err := s.communityColumn(&t, wishes); err != nil {
		return t, err
	}
	several := listOf("communities clusters groups").has(table.At(s.Header, t.Community))
	if cells := s.profile(t.Community).cells; s.Kind(t.Community) != table.List && count(cells, IsPrinted)*2 > len(cells) {
		t.Style.Printed = true
	} else if several {
		t.Style.Separator = "|"
	}
	if share := slices.Index(s.Header, "membership"); !several && share != t.Community {
		t.Membership = share
	} else if several {
		t.Membership = slices.Index(s.Header, "memberships")
	}
	if path := slices.Index(s.Header, "path"); path != t.Community && wishes.Column == "" && all(s.profile(path).cells, IsPath) {
		t.Path = path
	}
	t.MissingNodes, t.Missing = s.Marks(t.Node), s.Marks(t.Community)
	return t, nil
}

// IsPath reports whether a cell is a path of modules, such as 2:5:1.
func IsPath(cell string) bool { return all(strings.Split(cell, ":"), table.IsInteger[string]) }

func (s *Sample) communityColumn(t *Communities, wishes CommunityWishes) error {
	others := s.columnsWhere(func(c int) bool { return c != t.Node && (c > t.Node || !s.isRowNumber(c)) && !s.profile(c).empty() })
	usual := communityHeadings.find(s.Header)
	// Our own exports of an overlapping result have the strongest community, and then all of them.
	if every := listOf("communities memberships").find(s.Header); every >= 0 && table.At(s.Header, usual) == "community" {
		usual = every
	}
	switch {
	case wishes.Column != "":
		t.Community = s.lookUp(wishes.Column)
		if t.Community < 0 || t.Community == t.Node || t.Community >= s.Width() {
			return fmt.Errorf("`%s` %q names none of its columns beside the nodes; give a heading, or a number from 1%s", wishes.Option, wishes.Column, s.offer())
		}
	case usual >= 0:
		t.Community = usual
	case s.Header == nil:
		t.Community, t.Rest = 1-min(t.Node, 1), t.Node == 0 && !s.HasShares()
	case len(others) == 0:
		return errors.New("it has no column of communities beside the nodes; give each line as node<TAB>community")
	case len(others) > 1 && all(others, func(c int) bool { return table.At(s.Header, c) != "" && s.profile(c).binary() }):
		t.Community, t.Shares = others[0], others
		s.note("took each of the columns %s for one community", s.names(others))
	default:
		return s.likeliestClass(t, others, wishes.Option)
	}
	return nil
}

// likeliestClass chooses among columns without a usual heading. Classes repeat, and names do not.
func (s *Sample) likeliestClass(t *Communities, others []int, option string) error {
	classes := filter(others, func(c int) bool {
		p := s.profile(c)
		named := nameHeadings.has(p.heading) && len(p.distinct)*10 > len(p.cells)*9
		return !named && !p.unique() && !p.fractional() && !p.timed()
	})
	if len(classes) == 0 {
		classes = others
	}
	// Data sets for machine learning call the class "label" or "target", beside columns of features.
	if labels := filter(classes, func(c int) bool { return listOf("target label").has(s.profile(c).heading) }); len(labels) == 1 && s.profile(labels[0]).fewValues() {
		classes = labels
	}
	t.Community = classes[0]
	remedy := "keep only one of them"
	if option != "" {
		remedy = fmt.Sprintf("choose with `%s=NAME`", option)
	}
	switch {
	case len(classes) > 1:
		var lines string
		for _, c := range classes[:min(len(classes), 8)] {
			lines += fmt.Sprintf("\n  %s has values such as %s", s.name(c), table.Show(s.profile(c).cells[0]))
		}
		return fmt.Errorf("more than one column could hold the communities; %s:%s", remedy, lines)
	case len(others) > 1 && option != "":
		s.note("took the column %s for the communities; `%s` names another", s.name(t.Community), option)
	case len(others) > 1:
		s.note("took the column %s for the communities", s.name(t.Community))
	}
	return nil
}

// HasShares reports whether the third column holds memberships, or Infomap's flows.
func (s *Sample) HasShares() bool {
	shares := s.profile(2).cells
	return len(shares) == len(s.Rows) && all(shares, func(cell string) bool {
		share, ok := table.ParseNumber(cell)
		return ok && share >= 0 && share <= 1
	}) && (!all(shares, table.IsInteger[string]) || len(shares) > 2 && !slices.Contains(shares, "0"))
}
