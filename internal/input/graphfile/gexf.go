package graphfile

import (
	"cmp"
	"encoding/xml"
)

// gexfReader reads Gephi's GEXF. Nested nodes are flattened, and times are passed over.
type gexfReader struct {
	*xmlReader
	roster                         *roster
	stated                         direction
	nodeAttributes, edgeAttributes gexfAttributes
}

type gexfAttributes struct {
	titles   map[string]string // by id
	defaults [][2]string       // a title and its value
}

func readGEXF(s *source) error {
	r := &gexfReader{xmlReader: s.xmlReader(), roster: newRoster(s.lanes[0])}
	r.nodeAttributes.titles, r.edgeAttributes.titles = map[string]string{}, map[string]string{}
	if err := r.document("gexf", "GEXF", r.part); err != nil {
		return err
	}
	r.roster.noteUndeclared(s, "no <node> declares")
	return nil
}

// part reads an element of the graph, or one that holds such.
func (r *gexfReader) part(start xml.StartElement) error {
	switch start.Name.Local {
	case "graph":
		r.stated = directionWords[attribute(start, "defaultedgetype")]
		return r.children(r.part, nil)
	case "nodes", "edges":
		return r.children(r.part, nil)
	case "attributes":
		declared := &r.nodeAttributes
		if attribute(start, "class") == "edge" {
			declared = &r.edgeAttributes
		}
		return r.children(func(child xml.StartElement) error { return r.declare(declared, child) }, nil)
	case "node":
		return r.node(start)
	case "edge":
		return r.edge(start)
	}
	return r.skip(start)
}

func (r *gexfReader) declare(declared *gexfAttributes, start xml.StartElement) error {
	title := cmp.Or(attribute(start, "title"), attribute(start, "id"))
	declared.titles[attribute(start, "id")] = title
	return r.children(func(child xml.StartElement) error {
		var value []byte
		err := r.children(r.skip, &value)
		if child.Name.Local == "default" {
			declared.defaults = append(declared.defaults, [2]string{title, string(value)})
		}
		return err
	}, nil)
}

// values reads what is inside a node or an edge, and gives set each attribute that it has.
func (r *gexfReader) values(declared *gexfAttributes, set func(title string, value []byte)) error {
	given := map[string]bool{}
	err := r.children(func(child xml.StartElement) error {
		if child.Name.Local != "attvalues" {
			return r.part(child)
		}
		return r.children(func(value xml.StartElement) error {
			id := cmp.Or(attribute(value, "for"), attribute(value, "id"))
			title := cmp.Or(declared.titles[id], id)
			given[title] = true
			set(title, []byte(attribute(value, "value")))
			return r.skip(value)
		}, nil)
	}, nil)
	for _, fallback := range declared.defaults {
		if !given[fallback[0]] {
			set(fallback[0], []byte(fallback[1]))
		}
	}
	return err
}

func (r *gexfReader) node(start xml.StartElement) error {
	e := element{at: r.in.at, id: []byte(attribute(start, "id"))}
	// Gephi shows only labels, so writers repeat the id there.
	if label := attribute(start, "label"); label != string(e.id) {
		r.roster.describe(&e, "label", []byte(label))
	}
	if err := r.values(&r.nodeAttributes, func(title string, value []byte) { r.roster.describe(&e, title, value) }); err != nil {
		return err
	}
	return r.roster.node(&e)
}

func (r *gexfReader) edge(start xml.StartElement) error {
	e := element{at: r.in.at, source: []byte(attribute(start, "source")), target: []byte(attribute(start, "target"))}
	e.direction = cmp.Or(directionWords[attribute(start, "type")], r.stated)
	set := func(title string, value []byte) { e.set(r.in.options.edgeRole(title), value) }
	if err := r.values(&r.edgeAttributes, set); err != nil {
		return err
	}
	if weight := attribute(start, "weight"); weight != "" {
		set("weight", []byte(weight))
	}
	return r.roster.edge(&e)
}
