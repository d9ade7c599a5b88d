package graphfile

import (
	"cmp"
	"encoding/xml"
	"slices"
)

// graphMLReader reads the first graph of a GraphML file, with its nested graphs flattened.
type graphMLReader struct {
	*xmlReader
	roster *roster
	graphs int
	keys   map[string]graphMLKey
	// The values that nodes and edges have unless they say otherwise.
	nodeDefaults [][2]string // a name and its value
	edgeDefaults element
}

type graphMLKey struct {
	// Some writers give a node's key and an edge's the same id, and Cytoscape declares an
	// edge's key for nodes. So each name stands in for the other where that is empty.
	node, edge string
	yFiles     bool // holds yEd's drawing, with the label inside it
}

func readGraphML(s *source) error {
	r := &graphMLReader{xmlReader: s.xmlReader(), roster: newRoster(s.lanes[0]), keys: map[string]graphMLKey{}}
	if err := r.document("graphml", "GraphML", r.topElement); err != nil {
		return err
	}
	if r.graphs > 1 {
		s.note("read only the first of its %d graphs", r.graphs)
	}
	r.roster.noteUndeclared(s, "no <node> declares")
	return nil
}

func (r *graphMLReader) topElement(start xml.StartElement) error {
	switch start.Name.Local {
	case "key":
		return r.key(start)
	case "graph":
		r.graphs++
		if r.graphs == 1 {
			return r.graph(start)
		}
	}
	return r.skip(start)
}

func (r *graphMLReader) key(start xml.StartElement) error {
	name, domain := cmp.Or(attribute(start, "attr.name"), attribute(start, "id")), cmp.Or(attribute(start, "for"), "all")
	id, ofNodes, ofEdges := attribute(start, "id"), domain == "node" || domain == "all", domain == "edge" || domain == "all"
	key := r.keys[id]
	key.yFiles = key.yFiles || attribute(start, "yfiles.type") == "nodegraphics"
	if ofNodes {
		key.node = name
	}
	if ofEdges {
		key.edge = name
	}
	r.keys[id] = key
	return r.children(func(child xml.StartElement) error {
		var value []byte
		err := r.children(r.skip, &value)
		if child.Name.Local == "default" && ofNodes {
			r.nodeDefaults = append(r.nodeDefaults, [2]string{name, string(value)})
		}
		if child.Name.Local == "default" && ofEdges {
			r.edgeDefaults.set(r.in.options.edgeRole(name), value)
		}
		return err
	}, nil)
}

func (r *graphMLReader) graph(start xml.StartElement) error {
	at, stated := r.in.at, directionWords[attribute(start, "edgedefault")]
	found := map[string]int{}
	err := r.children(func(child xml.StartElement) error {
		e := element{at: r.in.at}
		switch child.Name.Local {
		case "node":
			found["nodes"]++
			e.id = []byte(attribute(child, "id"))
			if err := r.content(&e, true); err != nil {
				return err
			}
			return r.roster.node(&e)
		case "edge":
			found["edges"]++
			e.source, e.target = []byte(attribute(child, "source")), []byte(attribute(child, "target"))
			e.direction = cmp.Or(directionWords[attribute(child, "directed")], stated)
			if err := r.content(&e, false); err != nil {
				return err
			}
			return r.roster.edge(&e)
		case "hyperedge":
			if err := r.in.settle(badLine{"a hyperedge is not an edge between two nodes", "replace it by edges"}); err != nil {
				return err
			}
		}
		return r.skip(child)
	}, nil)
	for _, what := range []string{"nodes", "edges"} {
		if declared, ok := parseCount(attribute(start, "parse."+what)); err == nil && ok && declared != found[what] {
			err = r.in.contradiction(at, what, declared, found[what])
		}
	}
	return err
}

// content reads what is inside a node or an edge.
func (r *graphMLReader) content(e *element, isNode bool) error {
	var given []string
	err := r.children(func(child xml.StartElement) error {
		id := attribute(child, "key")
		key := r.keys[id]
		name := cmp.Or(key.edge, key.node, id)
		wanted := r.in.options.edgeRole(name) != unused
		if isNode {
			name = cmp.Or(key.node, key.edge, id)
			wanted = r.in.options.nodeRole(name) != unused || r.in.nodeTable != nil
		}
		switch {
		case child.Name.Local == "graph":
			return r.graph(child)
		case child.Name.Local == "data" && key.yFiles:
			return r.drawing(e)
		case child.Name.Local != "data" || !wanted:
			return r.skip(child)
		}
		var value []byte
		err := r.children(r.skip, &value)
		if !isNode {
			e.set(r.in.options.edgeRole(name), value)
		} else if len(value) > 0 {
			r.roster.describe(e, name, value)
			given = append(given, name)
		}
		return err
	}, nil)
	r.addDefaults(e, isNode, given)
	return err
}

func (r *graphMLReader) addDefaults(e *element, isNode bool, given []string) {
	if isNode {
		for _, fallback := range r.nodeDefaults {
			if !slices.Contains(given, fallback[0]) {
				r.roster.describe(e, fallback[0], []byte(fallback[1]))
			}
		}
		return
	}
	for use, value := range e.values {
		if len(value) == 0 {
			e.values[use] = r.edgeDefaults.values[use]
		}
	}
}

// drawing looks through yEd's description of a node for its first label.
func (r *graphMLReader) drawing(e *element) error {
	return r.children(func(child xml.StartElement) error {
		if child.Name.Local != "NodeLabel" || len(e.values[nameRole]) > 0 {
			return r.drawing(e)
		}
		var label []byte
		err := r.children(r.skip, &label)
		e.set(nameRole, label)
		return err
	}, nil)
}
