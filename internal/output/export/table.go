package export

import (
	"bufio"
	"strings"

	"github.com/coterie-graph/coterie/internal/base/prose"
	"github.com/coterie-graph/coterie/internal/input/columns"
)

// table is a format of rows. It holds the communities if there are any, or else the edges.
type table struct {
	separator string
	cell      func(text string) string
}

var (
	csvTable = table{",", SpreadsheetCell}
	tsvTable = table{"\t", tabbedCell}
)

// SpreadsheetCell returns a text as a cell of CSV that no spreadsheet runs as a formula.
func SpreadsheetCell(text string) string {
	return quoteIf(strings.ContainsAny(text, `,;"`) || looksLikeNoID(text), prose.Inert(text))
}

// tabbedCell quotes only what would otherwise be read back as something else.
func tabbedCell(text string) string {
	spacedNumbers := strings.Contains(text, " ") && strings.Trim(text, "0123456789.,+-eE ") == ""
	return quoteIf(spacedNumbers || looksLikeNoID(text) || strings.HasPrefix(text, `"`), text)
}

// looksLikeNoID reports whether a reader would take text for a comment, a list or a missing value.
func looksLikeNoID(text string) bool {
	return text != "" && strings.Contains("#%`[{", text[:1]) || columns.IsUsualMark(text)
}

func quoteIf(needed bool, text string) string {
	if !needed {
		return text
	}
	return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
}

func (t table) row(w *bufio.Writer, cells ...string) {
	for i, text := range cells {
		if i > 0 {
			w.WriteString(t.separator)
		}
		w.WriteString(t.cell(text))
	}
	w.WriteByte('\n')
}

func (t table) write(w *bufio.Writer, d Document) error {
	if !d.Communities && d.Measures == nil {
		return t.writeEdges(w, d)
	}
	if t.separator == "\t" {
		t.cell = func(text string) string { return text } // as in communities.tsv
	}
	if d.Measures != nil {
		return t.writeMeasures(w, d)
	}
	row := func(node, community, membership, label, path string) {
		cells := []string{node, community}
		if d.Fuzzy {
			cells = append(cells, membership)
		}
		if d.Labels {
			cells = append(cells, label)
		}
		if d.Paths {
			cells = append(cells, path)
		}
		t.row(w, cells...)
	}
	row("node", "community", "membership", "label", "path")
	return d.Nodes(func(node Node) error {
		for _, share := range node.Shares {
			row(string(node.ID), share.Community, number(share.Membership), string(node.Label), share.Path)
		}
		return nil
	})
}

// writeEdges gives a node without edges a row with an empty target.
func (t table) writeEdges(w *bufio.Writer, d Document) error {
	n, err := d.Network()
	if err != nil {
		return err
	}
	width := 2
	if n.Weights != nil {
		width++
	}
	row := func(source, target []byte, weight string) {
		t.row(w, []string{string(source), string(target), weight}[:width]...)
	}
	row([]byte("source"), []byte("target"), "weight")
	eachEdge(n, row)
	for _, v := range n.Isolated() {
		row(n.IDs.At(v), nil, "")
	}
	return nil
}

// writeClu writes Infomap's form, which has one module for each node.
func writeClu(w *bufio.Writer, d Document) error {
	clu := table{" ", func(text string) string {
		return quoteIf(strings.ContainsAny(text, ` ,;"`) || looksLikeNoID(text), text)
	}}
	w.WriteString("# node_id module\n")
	return d.Nodes(func(node Node) error {
		if len(node.Shares) > 0 {
			clu.row(w, string(node.ID), node.strongest().Community)
		}
		return nil
	})
}
