package columns

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/coterie-graph/coterie/internal/input/table"
)

// InterestWishes is what the user says of a table of interests.
type InterestWishes struct {
	// Columns lists headings, numbers from 1 and ranges such as 3-9, perhaps after "NODE:".
	Columns   string
	Separator string // between the interests in a cell
	Known     Known
}

// Interests says where a table has what.
type Interests struct {
	Node int
	// Lists are the columns whose cells name interests. With Rest, so do any past the sample's.
	Lists []int
	Rest  bool
	Style ListStyle
	Value int // of the interest in the one column of Lists
	// Amounts are columns that stand for one interest each, whose name is in Terms.
	Amounts []int
	Terms   []string

	MissingNodes, Missing Marks
}

// nodeColumn finds the ids in a table about nodes: by heading, or else first after any row
// number. If those are not the graph's ids and another column's are, it takes that.
func (s *Sample) nodeColumn(known Known) int {
	node := max(0, nodeHeadings.find(s.Header))
	if node == 0 && s.Width() > 2 && s.isRowNumber(0) && s.profile(0).counter() {
		next := s.profile(1)
		if known.share(next) > 0.5 && !next.binary() && !next.fewValues() || known == nil && next.unique() || next.heading == "0" && !next.binary() {
			node = 1
		}
	}
	// networkx numbers the nodes of GML anew, and keeps their ids as labels.
	if label := listOf("label name").find(s.Header); label >= 0 && s.profile(label).unique() && known.share(s.profile(label)) > max(0.5, known.share(s.profile(node))) {
		s.note("took column %s for the nodes, because more of its values are the graph's ids than of column %s", s.name(label), s.name(node))
		return label
	}
	if known == nil || known.share(s.profile(node)) > 0 {
		return node
	}
	for c := range min(s.Width(), maxCandidates) {
		// Small numbers match some graph's ids by chance, so they need a heading that suits.
		p := s.profile(c)
		suits := !p.numeric() || nodeHeadings.has(p.heading) || nameHeadings.has(p.heading) || strings.HasSuffix(plainHeading(p.heading), "id")
		if suits && known.share(p) > 0.5 && len(p.distinct) > 1 {
			s.note("took column %s for the nodes, because it holds the graph's ids and column %s does not", s.name(c), s.name(node))
			return c
		}
	}
	return node
}

// Interests decides the roles in a table of interests.
func (s *Sample) Interests(wishes InterestWishes) (Interests, error) {
	in := Interests{Value: None}
	node, list, hasNode := strings.Cut(wishes.Columns, ":")
	if !hasNode || s.lookUp(node) < 0 {
		in.Node, list = s.nodeColumn(wishes.Known), wishes.Columns
	} else {
		in.Node = s.lookUp(node)
	}
	others := s.columnsWhere(func(c int) bool {
		return c != in.Node && (c > in.Node || !s.isRowNumber(c)) && s.Kind(c) != table.Other
	})
	if wishes.Columns == "" {
		s.guessInterests(&in, others)
	} else if err := s.chooseInterests(&in, list); err != nil {
		return in, err
	}
	for _, c := range in.Amounts {
		in.Terms = append(in.Terms, s.term(c))
	}
	in.MissingNodes, in.Missing = s.Marks(in.Node), s.Marks(slices.Concat(in.Lists, in.Amounts)...)
	if in.Value == None {
		in.Style = s.listStyle(in, wishes.Separator)
	}
	return in, nil
}

// term names the interest that a column of amounts stands for.
func (s *Sample) term(c int) string {
	if heading := table.At(s.Header, c); heading != "" {
		return heading
	}
	return "f" + strconv.Itoa(c+1) // not a word, so that WordNet sees no meaning in it
}

func (s *Sample) chooseInterests(in *Interests, list string) error {
	var chosen []int
	for name := range strings.SplitSeq(list, ",") {
		first, last := s.lookUp(name), s.lookUp(name)
		if from, to, isRange := strings.Cut(name, "-"); first < 0 && isRange {
			first, last = s.lookUp(from), s.lookUp(to)
		}
		if first < 0 || last < first || last >= s.Width() {
			return fmt.Errorf("`InterestsColumns` names %q, which is none of its columns; give headings, numbers from 1 or ranges such as 3-9%s", name, s.offer())
		}
		for c := first; c <= last; c++ {
			if c != in.Node && !slices.Contains(chosen, c) {
				chosen = append(chosen, c)
			}
		}
	}
	if len(chosen) == 2 && s.isValueOf(chosen[1], chosen[0], in.Node) {
		in.Lists, in.Value = chosen[:1], chosen[1]
		return nil
	}
	for _, c := range chosen {
		// Numbers in a lone column, or under "interest", are the interests' own codes.
		if p := s.profile(c); p.kind != table.List && p.amounts() && (p.binary() || p.fractional() || len(chosen) > 1 && !isInterestHeading(p.heading)) {
			in.Amounts = append(in.Amounts, c)
		} else {
			in.Lists = append(in.Lists, c)
		}
	}
	return nil
}

// isValueOf reports whether column c says how strong the interest in column term is.
func (s *Sample) isValueOf(c, term, node int) bool {
	value, terms := s.profile(c), s.profile(term)
	switch {
	case !value.numeric() || value.timed() || value.matches(year) || terms.binary() || terms.fractional() || terms.kind == table.List:
		return false
	case valueHeadings.has(value.heading):
		return true
	case terms.numeric():
		return !s.profile(node).unique() && (value.fractional() || s.Header != nil && !isInterestHeading(value.heading))
	case s.Header == nil:
		return len(value.cells) == len(terms.cells)
	}
	return !s.profile(node).unique() && !isInterestHeading(terms.heading)
}

func (s *Sample) guessInterests(in *Interests, others []int) {
	headed := filter(others, func(c int) bool { return isInterestHeading(table.At(s.Header, c)) })
	if amounts := s.amountColumns(others, headed); len(amounts) > 0 {
		in.Amounts = amounts
		// Beside a table of words, "words" or "tag" is one of them.
		in.Lists = filter(headed, func(c int) bool { return !s.profile(c).amounts() })
		s.note("took each of the columns %s for one interest, which a node has unless its cell is 0, no or empty; `InterestsColumns` names others", s.names(amounts))
		s.noteIgnored(filter(others, func(c int) bool {
			_, used := slices.BinarySearch(amounts, c)
			return !used && !slices.Contains(in.Lists, c)
		}))
		return
	}
	if len(s.Header) == 2 && s.Width() > 2 || s.Header == nil && len(others) != 2 {
		in.Lists, in.Rest = others, true // "node,interests" above "7,jazz,chess"
		return
	}
	lists := headed
	if len(lists) == 0 {
		lists = s.wordColumns(others)
	}
	values := filter(others, func(c int) bool { return c != lists[0] && s.isValueOf(c, lists[0], in.Node) })
	if len(values) > 0 && (len(lists) == 1 || len(lists) == 2 && lists[1] == values[0]) {
		in.Lists, in.Value = lists[:1], values[0]
		s.note("took the numbers in column %s for the values of the interests, such as counts; `InterestsColumns=%s` ignores them", s.name(in.Value), s.typed(lists[0]))
		return
	}
	in.Lists, in.Rest = lists, s.Kinds == nil && (len(headed) == 0 && len(lists) == len(others) || len(s.Header) == 2)
	if len(headed) == 0 {
		s.noteIgnored(filter(others, func(c int) bool { return !slices.Contains(lists, c) }))
		if len(lists) > 1 && s.Header != nil {
			s.note("took the columns %s for interests; `InterestsColumns` names others", s.names(lists))
		}
	}
}

// wordColumns leaves out names, times and, under a header and beside words, numbers. It returns at least one column.
func (s *Sample) wordColumns(others []int) []int {
	words := filter(others, func(c int) bool {
		p := s.profile(c)
		names, numbers := nameHeadings.has(p.heading) && p.unique(), s.Header != nil && p.numeric()
		return !p.timed() && !names && !numbers
	})
	switch untimed := filter(others, func(c int) bool { return !s.profile(c).timed() }); {
	case len(words) > 0:
		return words
	case len(untimed) > 0:
		return untimed
	case len(others) > 0:
		return others
	}
	return []int{s.Width()}
}

func (s *Sample) noteIgnored(columns []int) {
	columns = filter(columns, func(c int) bool { return !s.profile(c).empty() })
	if len(columns) > 0 {
		s.note("found no interests in column %s; `InterestsColumns` names the columns to read", s.names(columns))
	}
}

// amountColumns returns the columns that stand for one interest each, if the table is of that kind.
func (s *Sample) amountColumns(others, headed []int) []int {
	numeric := filter(others, func(c int) bool {
		p := s.profile(c)
		return p.kind != table.List && p.amounts() && !p.timed() && (!p.empty() || table.At(s.Header, c) != "")
	})
	filled := filter(numeric, func(c int) bool { return !s.profile(c).empty() })
	binary := count(filled, func(c int) bool { return s.profile(c).binary() })
	switch {
	case len(others) == 1 && binary == 1 && len(headed) == 0 && table.At(s.Header, others[0]) != "" && s.Kind(others[0]) != table.Text:
		return others
	case len(filled) < 2 || len(filled)*2 <= len(others)-len(numeric) || len(s.Header) == 2:
		return nil
	case len(others) <= 3 && s.isValueOf(filled[1], filled[0], None) && valueHeadings.has(table.At(s.Header, filled[1])):
		return nil
	case slices.ContainsFunc(headed, func(c int) bool { return !s.profile(c).amounts() }) && binary < 3:
		return nil // "id,age,height,hobbies"
	case binary*2 > len(filled):
		// An age or a year among ticks is never 0.
		return filter(numeric, func(c int) bool { return s.profile(c).binary() || s.profile(c).distinct["0"] })
	case s.Header != nil && len(headed) == 0 && s.rowsAreDistinct(others), s.looksMeasured(filled):
		return numeric
	}
	return nil
}

// rowsAreDistinct reports whether the column that is not among others never repeats.
func (s *Sample) rowsAreDistinct(others []int) bool {
	return all(s.columnsWhere(func(c int) bool { _, is := slices.BinarySearch(others, c); return !is }), func(c int) bool { return s.profile(c).unique() })
}

// looksMeasured tells amounts from the codes of interests, which are whole and do not repeat within a row.
func (s *Sample) looksMeasured(columns []int) bool {
	if all(columns, func(c int) bool { return s.profile(c).fractional() || s.profile(c).binary() }) {
		return true
	}
	repeating := count(s.Rows, func(row []string) bool {
		return count(columns, func(c int) bool { return table.WithoutPoint(table.At(row, c)) == "0" }) > 1
	})
	return repeating*2 > len(s.Rows) && s.profile(columns[0]).distinct["0"]
}
