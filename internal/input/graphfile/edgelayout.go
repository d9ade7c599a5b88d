package graphfile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/input/columns"
	"github.com/coterie-graph/coterie/internal/input/table"
)

// edgeLayout is all that was decided about a table of edges from its first rows.
type edgeLayout struct {
	columns.Edges
	cutter splitter
	header []string
	width  int // the most cells that a row may have

	direction      direction
	numbered       bool // the sampled ids are numbers
	mostlyNumbered bool
	bipartite      bool
	declared       int  // the edges in KONECT's header; 0 if not given
	guarded        bool // ids that look like formulas have an apostrophe, as in our own CSV
	typed          bool // the container has types, so an empty cell is a null and no slip
}

func fitsEdge(cells []string) bool {
	return len(cells) == 2 || table.IsNumber(cells[2]) || strings.HasPrefix(cells[2], "{") || columns.NamesEdges(cells)
}

// edgeSplitter returns the splitter for the rows of an edge list or a matrix.
func (s *source) edgeSplitter(m *sample) splitter {
	if separator := s.options.separator(); separator != 0 {
		return splitter{separator: separator, bracketed: m.endsInBrackets()}
	}
	if cutter, ok := m.arrowSplitter(); ok {
		return cutter
	}
	return splitter{separator: m.chooseSeparator(fitsEdge), looseNumbers: true, bracketed: m.endsInBrackets()}
}

// guessEdgeLayout also moves the grid past any title and header.
func guessEdgeLayout(g *grid) (*edgeLayout, error) {
	s, text := g.source, g.text()
	rules := tableRules{named: columns.NamesEdges, ids: 2, header: s.options.Header, option: "Header"}
	var headings []string // those that the options name
	for name := range strings.SplitSeq(s.options.Columns+","+s.options.Weights, ",") {
		if name != "" && name != columns.NoWeights && !table.IsInteger(name) {
			headings = append(headings, strings.TrimSpace(name))
		}
	}
	hasHeadings := func(cells []string) bool {
		return len(headings) > 0 && slices.ContainsFunc(cells, func(cell string) bool { return strings.EqualFold(cell, headings[0]) })
	}
	wishes := columns.EdgeWishes{Ends: s.options.Columns, Weight: s.options.Weights}
	wishes.Commented = rules.header == "" && g.adoptCommentedHeader(hasHeadings)
	if !wishes.Commented {
		if len(headings) > 0 {
			rules.header = cmp.Or(rules.header, Yes)
		}
		g.findHeader(rules)
		wishes.Commented = rules.header != No && g.adoptCommentedHeader(columns.NamesEdges)
	}
	if g.Header != nil && len(g.Rows) == 0 && g.Whole && !g.named {
		return nil, usage.About(s.name, "has the header %s and no edges; if that row is an edge, pass `Header=no`", show(strings.Join(g.Header, " ")))
	}
	l := &edgeLayout{typed: text == nil}
	if !wishes.Commented {
		l.header = g.Header
	}
	var konect konectHeader
	if text != nil {
		konect = parseKonectHeader(text.sample.comments)
		l.describeText(text, konect)
		wishes.Positional = konect.present
	}
	var err error
	l.Edges, err = g.Edges(wishes)
	if err := g.decided(err); err != nil {
		return nil, err
	}
	l.numbered = isNumeric(g.first, l.From) && isNumeric(g.first, l.To)
	l.mostlyNumbered = !l.typed && isMostlyNumeric(g.first, l.From) && isMostlyNumeric(g.first, l.To)
	l.chooseWidth(g, konect.present)
	if l.bipartite {
		s.note("the graph is bipartite, and each side is numbered from 1, so the ids begin with %q or %q", konectSides[0], konectSides[1])
	}
	if text != nil && l.header == nil && s.options.Separator == "" && !l.cutter.arrows {
		l.noteSeparator(g, text.sample)
	}
	return l, nil
}

func (l *edgeLayout) describeText(text *textBody, konect konectHeader) {
	text.skip(text.skipped)
	l.cutter, l.direction, l.bipartite, l.declared = text.cutter, konect.direction, konect.bipartite, konect.edges
	l.guarded = l.cutter.separator == ',' && slices.Contains([]string{"source,target", "source,target,weight"}, strings.Join(l.header, ","))
	for _, comment := range text.sample.comments {
		if strings.HasPrefix(comment, "# Directed graph") {
			l.direction = directed
		} else if strings.HasPrefix(comment, "# Undirected graph") {
			l.direction = undirected
		}
	}
}

// noteSeparator speaks up where both spaces and a mark could part the ids.
func (l *edgeLayout) noteSeparator(g *grid, m *sample) {
	switch l.cutter.separator {
	case ' ':
		if slices.ContainsFunc(append(column(g.first, l.From), column(g.first, l.To)...), func(id string) bool { return strings.ContainsAny(id, ",;|") }) {
			g.source.note("split the rows at spaces, and kept other marks as parts of ids; `Separator` changes that")
		}
	case ',', ';':
		if !l.cutter.bracketed && all(m.split(splitter{separator: ' '}), func(r row) bool { return len(r.cells) == 2 }) && m.spacesFit(fitsEdge) && g.Width() == 2 {
			g.source.note("split the rows at %q, and kept spaces as parts of ids; `Separator` changes that", l.cutter.separator)
		}
	}
}

// chooseWidth allows further columns only if most rows have them, so that two lines run
// together, or a name with a separator in it, do not pass as an edge.
func (l *edgeLayout) chooseWidth(g *grid, konect bool) {
	needed := max(l.From, l.To, l.Weight) + 1
	if l.header != nil {
		l.width = max(needed, len(l.header))
		if l.typed {
			l.width = max(l.width, len(g.Kinds))
		}
		return
	}
	widths := make([]int, 0, len(g.Rows))
	for _, cells := range g.Rows {
		if len(cells) > 1 {
			widths = append(widths, len(cells))
		}
	}
	slices.Sort(widths)
	l.width = max(needed, 3)
	if konect {
		l.width = max(l.width, 4) // a weight and a time
	}
	if len(widths) == 0 {
		return
	}
	if usual := widths[(len(widths)-1)/2]; usual > l.width {
		if l.Weight >= 0 && g.Header == nil && g.source.options.Weights == "" && !strings.HasPrefix(table.At(g.Rows[0], l.Weight), "{") {
			g.source.note("ignored what follows column %d; `Weights` picks another column, and `Format=adjacency` reads all as neighbours", l.width)
		}
		l.width = usual
	}
}

// konectHeader is what the comments "% sym posweighted" and "% 254 77 77" say.
type konectHeader struct {
	present, bipartite bool
	direction          direction
	edges              int // 0 if not given
}

var konectSides = [2]string{"left-", "right-"}

var konectKind = regexp.MustCompile(`^%\s*(sym|asym|bip)\s+[a-z]+$`)

func parseKonectHeader(comments []string) (h konectHeader) {
	match := konectKind.FindStringSubmatch(table.At(comments, 0))
	if match == nil {
		return h
	}
	h = konectHeader{present: true, bipartite: match[1] == "bip", direction: undirected}
	if match[1] == "asym" {
		h.direction = directed
	}
	if counts := parseCounts(strings.Fields(strings.TrimPrefix(table.At(comments, 1), "%"))); len(counts) == 3 {
		h.edges = counts[0]
	}
	return h
}
