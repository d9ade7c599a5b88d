package graphfile

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/coterie-graph/coterie/internal/base/prose"
	"github.com/coterie-graph/coterie/internal/input/columns"
	"github.com/coterie-graph/coterie/internal/input/table"
)

func readEdgeList(s *source) error {
	g, err := s.grid(s.edgeSplitter)
	if err != nil {
		return err
	}
	layout, err := guessEdgeLayout(g)
	if err != nil {
		return err
	}
	switch body := g.body.(type) {
	case *textBody:
		return layout.readText(s)
	case *container:
		if g.named {
			return body.eachBatch(layout.Used(), func(in *intake) batchParser { return layout.parser(in).batchParser(len(body.columns)) })
		}
	}
	return g.each(layout.Used(), func(in *intake) rowParser { return layout.parser(in).row })
}

// readText reads the lines that follow the header.
func (l *edgeLayout) readText(s *source) error {
	if err := s.eachBlock(s.lanes, func(in *intake) blockParser { return l.parser(in).block }); err != nil {
		return err
	}
	return checkEdgeCount(s, l.declared)
}

// checkEdgeCount holds the rows to what a SNAP or KONECT comment declares. Some of those
// files list each edge from both ends and count it once.
func checkEdgeCount(s *source, konectEdges int) error {
	t := s.tally()
	declared, at := t.declaredEdges, t.declaredAt
	if konectEdges > 0 {
		declared, at = konectEdges, position{file: s.name, line: 2}
	}
	rows := t.rows()
	if declared == 0 || slices.Contains([]int{rows, rows + t.badLines}, declared) || rows+t.selfLoops == 2*declared || rows == 2*declared && rows > 2 {
		return nil
	}
	return s.lanes[0].contradiction(at, "edges", declared, rows)
}

// edgeParser reads rows for one lane.
type edgeParser struct {
	edgeLayout
	in       *intake
	initials [256]bool // of the marks of missing values
}

func (l *edgeLayout) parser(in *intake) *edgeParser {
	p := &edgeParser{edgeLayout: *l, in: in, initials: l.Missing.Initials()}
	p.cutter = l.cutter.fresh()
	return p
}

func (p *edgeParser) block(text []byte) (err error) {
	quick, line := p.allowsQuickRows(), p.line
	for len(text) > 0 && err == nil {
		if quick && !p.in.wantsExamples() {
			text, err = p.quickRows(text)
			if err != nil || len(text) == 0 {
				break
			}
		}
		text, err = p.in.parseLine(text, line)
	}
	return err
}

const (
	loneNode   remark = "%s stands alone on its line, so it is a node without edges"
	wordAmong  remark = "the id %s is text among ids that are numbers"
	fraction   remark = "the id %s is kept as text, so it is not the same node as another spelling of that number"
	openQuote  remark = "the quote in %s is not closed on its line, so it was kept as a character"
	missingEnd remark = "%s stands for a missing value, so its row is no edge; `Missing=none` reads it as an id"
	emptyEnd   remark = "%s lacks one end, so it is no edge"
)

var (
	// networkx writes the attributes of an edge as a Python dictionary.
	dictionaryWeight = regexp.MustCompile(`['"]weight['"]:\s*(?:np\.\w+\()?['"]?([^,})'"]*)`)
	thousands        = regexp.MustCompile(`^[1-9]\d{0,2},\d{3}$`)
	totals           = regexp.MustCompile(`(?i)^(grand |sub)?(totals?|sum):?$`)
)

func (p *edgeParser) line(line []byte) error {
	if content := bytes.TrimSpace(line); len(content) == 0 || p.in.skipsComment(content) {
		return nil
	}
	cells := p.cutter.split(line)
	if len(cells) == 0 || repeatsHeader(cells, p.header) {
		return nil
	}
	if len(cells) > 2 && p.header == nil {
		if end := slices.IndexFunc(cells[2:], beginsComment); end >= 0 {
			cells = cells[:2+end]
		}
	}
	p.in.line = line
	return p.row(cells)
}

func (p *edgeParser) row(cells [][]byte) error {
	from, to, weight := table.At(cells, p.From), table.At(cells, p.To), table.At(cells, p.Weight)
	switch {
	case p.Lists:
		return p.listRow(from, to)
	case len(cells) > 2 && p.header == nil && bytes.HasPrefix(cells[2], []byte("{")) && bytes.HasSuffix(bytes.TrimSpace(p.in.line), []byte("}")):
		weight = table.At(dictionaryWeight.FindSubmatch(p.in.line), 1)
	case len(cells) > p.width && (p.header != nil || p.in.options.Weights != columns.NoWeights):
		return badf("%s has %d columns, where %d are the most expected", p.in.shown(cells), len(cells), p.width).
			or("quote names that hold the separator, use `Format=adjacency` for lists of neighbours")
	case len(weight) == 0 || isDigit(weight[0]) && bytes.IndexByte(weight, ',') < 0:
	case weight[0] == '{' && weight[len(weight)-1] == '}':
		weight = table.At(dictionaryWeight.FindSubmatch(weight), 1)
	case p.cutter.separator == ',' && thousands.Match(weight):
		return badf("the comma in the weight %s may mark thousands or decimals", show(weight)).or(ignoreWeights)
	case p.lacksWeight(weight):
		weight = nil
	}
	if len(from) == 0 || len(to) == 0 || p.isMissing(from) || p.isMissing(to) {
		return p.halfEdge(cells, from, to)
	}
	from, to = p.spelt(from), p.spelt(to)
	if p.bipartite {
		from, to = append([]byte(konectSides[0]), from...), append([]byte(konectSides[1]), to...)
	}
	return p.in.edge(from, to, weight, p.directionOf(cells))
}

// lacksWeight is false of NaN and #N/A, which come of a failed calculation.
func (p *edgeParser) lacksWeight(weight []byte) bool {
	return weight[0] != '#' && !table.IsNumber(weight) && (p.Missing.Has(weight) || p.Missing != nil && string(weight) == "NA")
}

// listRow reads a row whose target is a list of neighbours.
func (p *edgeParser) listRow(from, list []byte) error {
	if err := p.in.node(from); err != nil {
		return err
	}
	return columns.ListStyle{Printed: true}.Each(list, func(to, weight []byte) error { return p.in.edge(from, to, weight, unstated) })
}

func (p *edgeParser) isMissing(id []byte) bool {
	return p.initials[id[0]] && p.in.isMissing(id, p.Missing, p.numbered)
}

// isMissing reports whether a cell of the lane's line is one of the marks. Programs write
// those without quotes, so with quotes it is text, unless the column is of numbers.
func (in *intake) isMissing(cell []byte, marks columns.Marks, numbers bool) bool {
	return marks.Has(cell) && (numbers || in.options.Missing != "" || !bytes.Contains(in.line, slices.Concat([]byte(`"`), cell, []byte(`"`))))
}

// halfEdge takes a row that lacks an end, and keeps the node that it has.
func (p *edgeParser) halfEdge(cells [][]byte, from, to []byte) error {
	if node := table.At(cells, p.Node); len(node) > 0 && len(from)+len(to) == 0 {
		return p.in.element(&element{id: node, values: elementValues{labelRole: table.At(cells, p.Label)}})
	}
	var id, mark []byte
	for _, end := range [][]byte{from, to} {
		if len(end) > 0 && p.isMissing(end) {
			mark = end
		} else if len(end) > 0 {
			id = end
		}
	}
	alone := count(cells, func(cell []byte) bool { return len(cell) > 0 }) == 1
	switch {
	case mark != nil:
		p.in.remark(missingEnd, mark)
	case alone && len(from) > 0 && !p.typed && (p.header == nil || bytes.IndexByte(p.in.line, p.cutter.separator) < 0):
		return p.lone(id)
	case id != nil && !alone && totals.Match(id), id == nil && p.header == nil:
		return badf("%s lacks one end of its edge", p.in.shown(cells))
	case id == nil || !alone && !p.typed || len(from) == 0 && !p.typed:
		p.in.remark(emptyEnd, joinCells(cells))
	}
	if id == nil {
		return nil
	}
	return p.in.node(p.spelt(id))
}

// beginsComment is false for a spreadsheet's error, such as "#N/A".
func beginsComment(cell []byte) bool {
	return len(cell) > 0 && cell[0] == '#' && (len(cell) == 1 || cell[1] == ' ')
}

func (p *edgeParser) lone(id []byte) error {
	if p.numbered && p.in.line[0] != '"' && bytes.ContainsAny(id, " \t,;|") {
		return badf("%s is not an edge with %q between its ends, like the other lines", show(id), p.cutter.separator)
	}
	p.in.remark(loneNode, id)
	return p.in.node(id)
}

// spelt returns an end as the id that it stands for, and remarks on those that are allowed but often a slip.
func (p *edgeParser) spelt(id []byte) []byte {
	switch {
	case p.DropPoints:
		id = table.WithoutPoint(id)
	case p.guarded:
		id = prose.Unguarded(id)
	}
	if hasStrayQuote(id) && !p.typed {
		p.in.remark(openQuote, id)
	} else if p.mostlyNumbered && !table.IsInteger(id) {
		p.in.remarkOnID(id)
	}
	return id
}

func hasStrayQuote(cell []byte) bool {
	return len(cell) > 0 && cell[0] == '"' && bytes.IndexByte(cell[1:], '"') < 0
}

// remarkOnID is for an id that is not a whole number, among ids that are numbers.
func (in *intake) remarkOnID(id []byte) {
	if table.IsNumber(id) && bytes.ContainsAny(id, "0123456789") {
		in.remark(fraction, id)
	} else {
		in.remark(wordAmong, id)
	}
}

func (p *edgeParser) directionOf(cells [][]byte) direction {
	switch kind := table.At(cells, p.Type); {
	case p.cutter.arrows:
		return p.cutter.stated
	case len(kind) == 0:
	case bytes.EqualFold(kind, []byte("directed")):
		return directed
	case bytes.EqualFold(kind, []byte("undirected")), bytes.EqualFold(kind, []byte("mutual")):
		return undirected
	}
	return p.direction
}
