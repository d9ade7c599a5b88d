package graphfile

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/coterie-graph/coterie/internal/input/columns"
	"github.com/coterie-graph/coterie/internal/input/table"
)

// role is what an attribute of a node or an edge is used for. Where two can serve,
// the lower wins.
type role uint8

const (
	unused role = iota
	labelRole
	nameRole
	weightRole
	valueRole
	interestValuesRole
	interestsRole
)

// InterestValues is the attribute that has a value for each of a node's interests, with "|" between them.
const InterestValues = "interest_values"

var directionWords = map[string]direction{
	"directed": directed, "true": directed, "1": directed,
	"undirected": undirected, "mutual": undirected, "false": undirected, "0": undirected,
}

func (o *Options) nodeRole(attribute string) role {
	switch name := strings.ToLower(attribute); {
	case o.InterestsAttribute != "" && strings.EqualFold(attribute, o.InterestsAttribute),
		o.InterestsAttribute == "" && (name == "interests" || name == "interest"):
		return interestsRole
	case name == InterestValues:
		return interestValuesRole
	case name == "label":
		return labelRole
	case name == "name":
		return nameRole
	}
	return unused
}

func (o *Options) edgeRole(attribute string) role {
	switch {
	case o.Weights == "" && strings.EqualFold(attribute, "weight"), o.Weights != "" && strings.EqualFold(attribute, o.Weights):
		return weightRole
	case o.Weights == "" && strings.EqualFold(attribute, "value"):
		return valueRole
	}
	return unused
}

// element is a node or an edge of a format with attributes, gathered until its end.
type element struct {
	at                 position
	id, source, target []byte
	direction          direction
	values             elementValues
	cells              [][]byte // its row of a nodeTable
}

type elementValues [interestsRole + 1][]byte

// set keeps a copy of an attribute's value. Interests add up.
func (e *element) set(r role, value []byte) {
	if r == interestsRole {
		e.values[r] = append(append(e.values[r], value...), table.ItemMark)
	} else if r != unused {
		e.values[r] = append(e.values[r][:0], bytes.TrimSpace(value)...)
	}
}

// roster passes elements on, and checks that each node is declared exactly once.
type roster struct {
	in       *intake
	ids      interner
	declared []bool
	// early is where each node was first the end of an edge, until it is declared.
	early map[int32]position
}

func newRoster(in *intake) *roster { return &roster{in: in, early: map[int32]position{}} }

func (r *roster) number(id []byte) (number int32, isNew bool) {
	number = r.ids.intern(bytes.TrimSpace(id))
	isNew = int(number) == len(r.declared)
	if isNew {
		r.declared = append(r.declared, false)
	}
	return number, isNew
}

// describe gives a node one of its attributes.
func (r *roster) describe(e *element, name string, value []byte) {
	e.set(r.in.options.nodeRole(name), value)
	if r.in.nodeTable != nil {
		e.cells = r.in.nodeTable.set(e.cells, name, bytes.TrimSpace(value))
	}
}

func (r *roster) node(e *element) error { return r.in.settleAt(e.at, r.addNode(e)) }
func (r *roster) edge(e *element) error { return r.in.settleAt(e.at, r.addEdge(e)) }

func (r *roster) addNode(e *element) error {
	if _, err := r.in.id(e.id); err != nil {
		return err
	}
	number, _ := r.number(e.id)
	if r.declared[number] {
		return badf("two nodes have the id %s", show(e.id))
	}
	r.declared[number] = true
	delete(r.early, number)
	if t := r.in.nodeTable; t != nil {
		t.rows = append(t.rows, heldRow{e.at, append([][]byte{bytes.Clone(e.id)}, e.cells[min(1, len(e.cells)):]...)})
	}
	return r.in.element(e)
}

// element takes a node with its label and interests.
func (in *intake) element(e *element) error {
	id, err := in.id(e.id)
	if err != nil {
		return err
	}
	label := e.values[labelRole]
	if len(label) == 0 {
		label = e.values[nameRole]
	}
	if err := cmp.Or(in.node(id), in.describe(id, label, in.sink.Label)); err != nil {
		return err
	}
	style, values := columns.ListStyle{Printed: true, Separator: cmp.Or(in.options.interestsSeparator(), "|")}, e.values[interestValuesRole]
	for list := range bytes.SplitSeq(e.values[interestsRole], []byte{table.ItemMark}) {
		err = cmp.Or(err, style.Each(bytes.TrimSpace(list), func(term, value []byte) error {
			if len(value) == 0 {
				value, values, _ = bytes.Cut(values, []byte("|"))
			}
			return in.interest(id, term, value)
		}))
	}
	return err
}

const valueAsWeight remark = "took the attribute \"value\" (%s) for the weight; `Weights=none` ignores it"

// elementEdge takes an edge with its attributes.
func (in *intake) elementEdge(e *element) error {
	if len(e.source) == 0 || len(e.target) == 0 {
		return badf("an edge lacks its source or its target")
	}
	weight := e.values[weightRole]
	if len(weight) == 0 && table.IsNumber(e.values[valueRole]) {
		weight = e.values[valueRole]
		in.remark(valueAsWeight, weight)
	}
	return in.edge(e.source, e.target, weight, e.direction)
}

func (r *roster) addEdge(e *element) error {
	if err := r.in.elementEdge(e); err != nil {
		return err
	}
	for _, end := range [][]byte{e.source, e.target} {
		if number, isNew := r.number(end); isNew {
			r.early[number] = e.at
		}
	}
	return nil
}

// undeclared returns the first node that is the end of an edge and nothing more.
func (r *roster) undeclared() (id []byte, at position, found bool) {
	for number, declared := range r.declared {
		if !declared {
			return r.ids.texts.At(int32(number)), r.early[int32(number)], true
		}
	}
	return nil, at, false
}

// noteUndeclared tells of such nodes, in a format that allows them.
func (r *roster) noteUndeclared(s *source, lack string) {
	if id, at, found := r.undeclared(); found {
		s.note("added the nodes that edges name but %s, such as %s on line %d", lack, show(id), at.line)
	}
}
