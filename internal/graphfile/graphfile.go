// Package graphfile reads graphs, interests and communities in the forms that people
// have them. Load builds a network in memory and Scan streams one; both make the same
// checks. docs/formats.md describes the formats.
package graphfile

import "github.com/coterie-graph/coterie/internal/store"

// Input names what to read. The path "-" is stdin, and a folder is read as part files.
type Input struct {
	Graph     store.Place
	Interests *store.Place
	Options   Options
}

// Options override what the readers would assume. The zero value overrides nothing.
type Options struct {
	Format       Format `json:"format,omitempty"`
	Directed     bool   `json:"directed"`
	SkipBadLines bool   `json:"skip_bad_lines,omitempty"`
	Checksum     bool   `json:"-"` // fill in Report.Checksum
}

// Format is a kind of graph file, named as --format takes it.
type Format string

// The formats of graphs.
const (
	EdgeList      Format = "edges"
	AdjacencyList Format = "adjacency"
	GeoSimRecords Format = "geosim"
	GML           Format = "gml"
	GraphML       Format = "graphml"
	Pajek         Format = "pajek"
	MatrixMarket  Format = "mtx"
	METIS         Format = "metis"
)

// Sink receives a network piece by piece. Every call declares the nodes that it names,
// anything may come more than once, and the slices are valid only during the call.
// No text is empty or holds a control character, and no term holds "|".
type Sink interface {
	Node(id []byte) error
	// Edge gets distinct ends and a positive, finite weight. In a directed reading, an
	// edge that the file calls undirected comes once in each direction.
	Edge(from, to []byte, weight float64) error
	// Label and Start may give a node several values: the least by bytes counts.
	Label(id, label []byte) error
	Interest(id, term []byte) error
	Start(id, community []byte) error
}

// Report tells what was read.
type Report struct {
	Format        Format   `json:"format"`
	Weighted      bool     `json:"weighted"`   // if false, the weights given to a Sink mean nothing
	EdgeLines     int      `json:"edge_lines"` // edges given to the Sink
	SelfLoops     int      `json:"self_loops"`
	ZeroWeights   int      `json:"zero_weights"`
	Repeats       int      `json:"repeats"` // edges merged into another; only Load knows
	BadLines      int      `json:"bad_lines"`
	InterestCount int      `json:"interests"`          // interests given to the Sink
	Checksum      string   `json:"checksum,omitempty"` // SHA-256 of the raw inputs, in hex
	Notes         []string `json:"notes,omitempty"`    // what was assumed, and the flag that changes it
}

// CommunityForm is the layout of a file of communities. The zero value asks for a guess.
type CommunityForm string

// The layouts of community files.
const (
	NodeRows      CommunityForm = "rows"  // a node and one of its communities on each line
	CommunityRows CommunityForm = "lists" // all the members of one community on each line
)
