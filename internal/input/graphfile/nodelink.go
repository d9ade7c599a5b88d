package graphfile

import (
	"bytes"
	"slices"
	"strings"

	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/input/columns"
	"github.com/coterie-graph/coterie/internal/input/literal"
	"github.com/coterie-graph/coterie/internal/input/table"
)

// nodeLinkReader reads a graph that is one JSON document: the node-link and adjacency forms
// of networkx, and those of D3, Cytoscape, vis.js, graphology and the JSON Graph Format.
type nodeLinkReader struct {
	*printedReader
	roster *roster
	stated direction

	ids       graph.Texts // of the nodes in order, as D3's links may give their places
	numbered  bool        // some node's id is a number, so a number is an id and no place
	hasNodes  bool
	waiting   []placedEdge // those that came before the nodes
	adjacency mirror
}

// placedEdge is an edge whose ends may be places in the list of nodes.
type placedEdge struct {
	element
	numbers bool
}

// isNodeLink takes as much of a map as the opening of its file holds.
func isNodeLink(top literal.Value) bool {
	holdsItems := func(v literal.Value) bool { return len(v.Items) > 0 && !v.Items[0].IsScalar() }
	nodes, edges := top.Field("nodes", "vertices"), top.Field("links", "edges", "relationships", "adjacency")
	if inner := top.Field("graph", "elements"); holdsItems(top.Field("elements")) || inner.Kind == literal.Map && isNodeLink(inner) {
		return true
	}
	return holdsItems(nodes) || holdsItems(edges) || nodes.Kind == literal.List && (len(top.Items) == 1 || edges.Kind == literal.List || top.Field("directed").Kind == literal.Word)
}

func readNodeLink(s *source) error {
	r := &nodeLinkReader{printedReader: s.printedReader(), roster: newRoster(s.lanes[0])}
	documents := 0
	err := r.eachTop(func() error {
		documents++
		if documents > 1 {
			return r.in.fail("a second JSON document begins here; put each graph in a file of its own, or pass `Format=edges` for records")
		}
		return r.Each(r.entry)
	})
	r.hasNodes = true
	for i := 0; i < len(r.waiting) && err == nil; i++ {
		err = r.addEdge(r.waiting[i])
	}
	if err == nil {
		err = r.adjacency.emit(r.in, false)
	}
	if r.ids.Len() > 0 {
		r.roster.noteUndeclared(s, "the list of nodes lacks")
	}
	if err == nil && r.in.rows() == 0 && r.ids.Len() > 0 {
		s.note(`found nodes, but no edges under "links" or "edges"`)
	}
	return err
}

func (r *nodeLinkReader) entry(key []byte) error {
	next, _ := r.Peek()
	switch name := strings.ToLower(string(key)); {
	case next != '[' && next != '{':
		v, err := r.value()
		if name == "directed" || name == "type" {
			r.stated = max(r.stated, directionWords[strings.ToLower(string(v.Text))])
		}
		return err
	case name == "nodes" || name == "vertices":
		defer func() { r.hasNodes = true }()
		return r.eachValue(r.node)
	case name == "links" || name == "edges" || name == "relationships":
		return r.eachValue(r.edge)
	case name == "adjacency":
		return r.neighbourLists()
	case name == "elements" && next == '[':
		return r.eachValue(func(v literal.Value) error {
			if v.Field("data").Field("source").Kind != literal.Null {
				return r.edge(v)
			}
			return r.node(v)
		})
	case next == '{' && (name == "graph" || name == "elements" || name == "options"):
		return r.Each(r.entry)
	}
	return r.skip()
}

// flattened returns a record with the fields of its "data" or "attributes" as its own.
func flattened(record literal.Value) literal.Value {
	for _, field := range record.Items {
		if field.Kind == literal.Map && slices.Contains(fieldHolders, string(field.Key)) {
			record.Items = slices.Concat(record.Items, field.Items)
		}
	}
	return record
}

// idOf reads an id, which may stand as the whole node, as D3 leaves it.
func idOf(v literal.Value) []byte {
	if v.Kind == literal.Map {
		v = v.Field("id", "key", "name", "label")
	}
	if v.Kind == literal.Word {
		return table.WithoutPoint(v.Text)
	}
	return v.Spelt()
}

func (r *nodeLinkReader) node(v literal.Value) error {
	e := element{at: r.in.at, id: v.Key}
	if v.Kind == literal.List && len(v.Items) == 2 && v.Items[1].Kind == literal.Map {
		e.id, v = idOf(v.Items[0]), v.Items[1] // networkx's nodes(data=True)
	}
	v = flattened(v)
	if e.id == nil {
		e.id = idOf(v)
	}
	for _, field := range v.Items {
		text := field.Text
		if !field.IsScalar() {
			text = columns.AppendList(nil, field)
		}
		if !bytes.Equal(text, e.id) || r.in.options.nodeRole(string(field.Key)) == interestsRole {
			r.roster.describe(&e, string(field.Key), text)
		}
	}
	r.ids.Append(e.id)
	r.numbered = r.numbered || table.IsInteger(e.id)
	return r.roster.node(&e)
}

func (r *nodeLinkReader) edge(v literal.Value) error {
	v = flattened(v)
	e := placedEdge{element: element{at: r.in.at, direction: r.stated}}
	source, target := v.Field("source", "from", "src", "start", "startNode", "sourceId"), v.Field("target", "to", "dst", "end", "endNode", "targetId")
	if from, to, named := strings.Cut(r.in.options.Columns, ","); named {
		source, target = v.Field(from), v.Field(to)
	}
	if v.Kind != literal.Map && len(v.Items) >= 2 {
		source, target = v.Items[0], v.Items[1]
		if last := v.Items[len(v.Items)-1]; len(v.Items) > 2 && last.Kind == literal.Word {
			e.set(weightRole, last.Text)
		} else if last.Kind == literal.Map {
			v = last
		}
	}
	e.source, e.target, e.numbers = idOf(source), idOf(target), source.Kind == literal.Word && target.Kind == literal.Word
	r.weigh(&e.element, v)
	if !r.hasNodes && e.numbers || len(r.waiting) > 0 {
		r.waiting = append(r.waiting, e)
		return nil
	}
	return r.addEdge(e)
}

func (r *nodeLinkReader) weigh(e *element, fields literal.Value) {
	for _, field := range fields.Items {
		if field.Kind != literal.Null {
			e.set(r.in.options.edgeRole(string(field.Key)), field.Text)
		}
	}
}

func (r *nodeLinkReader) addEdge(e placedEdge) error {
	from, isFrom := parseCount(e.source)
	to, isTo := parseCount(e.target)
	if e.numbers && !r.numbered && isFrom && isTo && max(from, to) < r.ids.Len() {
		e.source, e.target = r.ids.At(int32(from)), r.ids.At(int32(to))
	}
	return r.roster.edge(&e.element)
}

// neighbourLists reads a list of neighbours for each node in turn.
func (r *nodeLinkReader) neighbourLists() error {
	node := 0
	return r.Each(func([]byte) error {
		node++
		if node > r.ids.Len() {
			return r.in.fail(`"adjacency" has more lists than there are nodes above it; save the graph in the node-link form`)
		}
		return r.eachValue(func(v literal.Value) error {
			var e element
			r.weigh(&e, v)
			r.adjacency.add(r.in.at, r.ids.At(int32(node-1)), idOf(v), e.values[weightRole])
			return nil
		})
	})
}
