package columns

import (
	"fmt"
	"slices"
	"strings"

	"github.com/coterie-graph/coterie/internal/input/table"
)

// NoWeights is the name that turns weights off.
const NoWeights = "none"

// EdgeWishes is what the user, or the file outside its rows, says of a table of edges.
type EdgeWishes struct {
	Ends   string // "FROM,TO", each a heading or a number from 1
	Weight string // a heading, a number from 1 or NoWeights
	// Commented means that the header stood in a comment, so it may describe the columns loosely.
	Commented bool
	// Positional means that the format fixes the columns: from, to, weight.
	Positional bool
}

// Edges says where a table has what.
type Edges struct {
	From   int
	To     int
	Weight int
	Type   int // Gephi's "Directed" or "Undirected"
	// Node and Label describe the rows that are nodes, in a table of both nodes and edges.
	Node    int
	Label   int
	Missing Marks
	Lists   bool // the cells of To are lists of neighbours
	// DropPoints reads 7.0 as 7, because one end was saved as floats and the other was not.
	DropPoints bool
}

// Used returns the columns that have a role, with None for each role that has none.
func (e Edges) Used() []int { return []int{e.From, e.To, e.Weight, e.Type, e.Node, e.Label} }

// Edges decides the roles in a table of edges.
func (s *Sample) Edges(wishes EdgeWishes) (Edges, error) {
	ends, err := s.ends(wishes)
	if err != nil {
		return Edges{}, err
	}
	e := Edges{From: ends.from, To: ends.to, Type: listOf("type").find(s.Header), Node: None, Label: None, Missing: s.Marks(ends.from, ends.to)}
	if id := listOf("id").find(s.Header); id >= 0 && id != e.From && id != e.To && (s.Header[id] == "_id" || s.hasNodeRows(id, ends)) {
		e.Node, e.Label = id, listOf("name label").find(s.Header)
	}
	from, to := s.profile(e.From), s.profile(e.To)
	e.Lists = to.kind == table.List || to.kind == table.Untyped && to.bracketed() && !from.bracketed()
	e.DropPoints = from.pointed() && to.plainWholes() || to.pointed() && from.plainWholes()
	if e.DropPoints {
		s.note("read ids such as 7.0 as 7, because one column of ends has points and the other has none")
	}
	e.Weight, err = s.weight(ends, wishes)
	return e, err
}

func (p *profile) plainWholes() bool { return !p.empty() && all(p.cells, table.IsInteger[string]) }

func (p *profile) bracketed() bool {
	return !p.empty() && all(p.cells, IsPrinted) && slices.ContainsFunc(p.cells, func(cell string) bool { return strings.ContainsAny(cell, "', ") })
}

func (p *profile) pointed() bool {
	return !p.empty() && all(p.cells, func(cell string) bool { return table.WithoutPoint(cell) != cell })
}

// hasNodeRows reports whether rows without ends have an id, which others use as an end.
func (s *Sample) hasNodeRows(id int, ends pair) bool {
	return slices.ContainsFunc(s.Rows, func(row []string) bool {
		node := table.At(row, id)
		return table.At(row, ends.from) == "" && table.At(row, ends.to) == "" && (s.profile(ends.from).distinct[node] || s.profile(ends.to).distinct[node])
	})
}

func (s *Sample) ends(wishes EdgeWishes) (ends pair, err error) {
	usual := pair{sourceHeadings.find(s.Header), targetHeadings.find(s.Header)}
	neo4j := pair{slices.Index(s.Header, "_start"), slices.Index(s.Header, "_end")}
	switch from, to, given := strings.Cut(wishes.Ends, ","); {
	case given:
		ends = pair{s.lookUp(from), s.lookUp(to)}
		if ends.from < 0 || ends.to < 0 || ends.from == ends.to || s.Kinds != nil && max(ends.from, ends.to) >= len(s.Kinds) {
			return ends, fmt.Errorf("`Columns` %q does not name two of its columns; give their headings, or numbers from 1%s", wishes.Ends, s.offer())
		}
		return ends, nil
	case wishes.Positional:
		return pair{0, 1}, nil
	case neo4j.from >= 0 && neo4j.to >= 0:
		return neo4j, nil
	case usual.from >= 0 && usual.to >= 0:
		ends, err = s.endsByHeading(usual)
	default:
		ends, err = s.endsByValues()
	}
	switch {
	case err != nil || ends == usual:
	case s.Kinds != nil && s.Header != nil && ends.to >= len(s.Header):
		return ends, fmt.Errorf("it has no two columns that could be the ends of edges; name them with `Columns=FROM,TO`%s", s.offer())
	case plainHeading(table.At(s.Header, ends.from)) == "weight" || plainHeading(table.At(s.Header, ends.to)) == "weight":
		return ends, fmt.Errorf("the header %s has no source and target; name them with `Columns=FROM,TO`", table.Show(strings.Join(s.Header, " ")))
	case len(s.Header) > 2 || s.Header == nil && len(s.filled()) > 2 && ends != pair{s.filled()[0], s.filled()[1]}:
		s.note("took the columns %s and %s for the ends of the edges; `Columns=FROM,TO` names others", s.name(ends.from), s.name(ends.to))
	}
	return ends, err
}

func (s *Sample) weight(ends pair, wishes EdgeWishes) (int, error) {
	isOther := func(c int) bool { return c >= 0 && c != ends.from && c != ends.to }
	switch headed := weightHeadings.find(s.Header); {
	case wishes.Weight == NoWeights:
		return None, nil
	case wishes.Weight != "":
		if c := s.lookUp(wishes.Weight); isOther(c) && (s.Kinds == nil || c < len(s.Kinds)) {
			return c, nil
		}
		return None, fmt.Errorf("`Weights` %q names none of its other columns; give a heading, a number from 1, or none%s", wishes.Weight, s.offer())
	case wishes.Positional:
		return 2, nil
	case isOther(headed):
		if plainHeading(s.Header[headed]) != "weight" {
			s.note("took the column %s for weights; `Weights=none` ignores it", s.name(headed))
		}
		return headed, nil
	case s.Header != nil && !wishes.Commented:
		others := filter(s.filled(), isOther)
		if i := slices.IndexFunc(others, func(c int) bool { return s.profile(c).holdsAttributes() }); i >= 0 {
			return others[i], nil
		}
		if i := slices.IndexFunc(others, func(c int) bool { return s.profile(c).numeric() && !s.isRowNumber(c) && !keyHeadings.has(s.Header[c]) }); i >= 0 {
			s.note("ignored the column %s; `Weights=%d` reads it as weights", s.name(others[i]), others[i]+1)
		}
	case wishes.Ends == "":
		return s.weightByValues(ends), nil
	}
	return None, nil
}

// holdsAttributes reports whether the cells are the dictionaries that networkx writes.
func (p *profile) holdsAttributes() bool {
	return !p.empty() && all(p.cells, func(cell string) bool {
		return cell == "{}" || strings.HasPrefix(cell, "{'") || strings.HasPrefix(cell, `{"`)
	})
}

// weightByValues takes the column after the ends, unless it plainly holds something else.
func (s *Sample) weightByValues(ends pair) int {
	last, filled := max(ends.from, ends.to), s.filled()
	after := filter(filled, func(c int) bool { return c > last })
	if len(after) == 0 {
		after = filter(filled, func(c int) bool {
			return c != ends.from && c != ends.to && s.profile(c).fractional() && !s.profile(c).timed()
		})
	}
	if len(after) == 0 {
		return last + 1 // later rows may have one
	}
	c := after[0]
	switch p := s.profile(c); {
	case strings.HasPrefix(table.At(p.cells, 0), "{"):
	case isTimeHeading(p.heading) || p.timed():
		s.note("took column %d (%s) for times, and ignored it; `Weights=%d` reads it as weights", c+1, table.Show(table.At(p.cells, 0)), c+1)
		return None
	case s.describesEdges(c, ends):
		s.note("ignored column %d (%s), which holds no weights; `Weights` names a column that does", c+1, table.Show(p.cells[0]))
		return None
	default:
		s.note("took column %d for weights; `Weights=none` ignores it", c+1)
	}
	return c
}

// describesEdges reports whether a column is words about the edges. It must not be weights
// with a unit, further nodes, or the rest of names that a space has split.
func (s *Sample) describesEdges(c int, ends pair) bool {
	p := s.profile(c)
	digitFirst := func(cell string) bool {
		return strings.IndexAny(cell, "0123456789") == len(cell)-len(strings.TrimLeft(cell, "+-.$€£ "))
	}
	return len(p.cells) > 1 && p.numbers == 0 && !all(p.cells, digitFirst) && len(p.cells)*2 > len(s.Rows) &&
		s.overlap(c, ends.from) == 0 && s.overlap(c, ends.to) == 0
}
