// Package result takes what a method found, on any engine, numbers its communities and
// writes them out.
package result

import "github.com/coterie-graph/coterie/internal/graph"

// Share is a node's part in one community.
type Share struct {
	Community  int32   // the method's own label, not negative
	Membership float64 // 1 unless the method overlaps
}

// Members calls visit for every node in ascending order, with at least one share each.
// It can be called repeatedly, and visit must not keep shares.
type Members func(visit func(node int32, shares []Share) error) error

// Partition returns the Members of one label for each node.
func Partition(labels []int32) Members {
	return func(visit func(int32, []Share) error) error {
		shares := []Share{{Membership: 1}}
		for node, label := range labels {
			shares[0].Community = label
			if err := visit(int32(node), shares); err != nil {
				return err
			}
		}
		return nil
	}
}

// Outcome is what a method found.
type Outcome struct {
	Members   Members
	Fuzzy     bool    // the result has a membership column
	Groups    []Group // what else is known of the communities; may be empty
	Rounds    int
	Converged bool
	Figures   []Figure
	Notes     []string // sentences for the closing summary
	Tables    []Table  // further files for the result folder

	Explain Explainer // for the report; may be nil
}

// Explainer returns a function that says why a node is in its community. It is handed the
// network, which a driver of jobs does not have.
type Explainer func(*graph.Network) (func(node int32) Reason, error)

// Group describes the community that has the method's label Community.
type Group struct {
	Community int32
	Centre    int32    // its mean node or leader
	Interests []string // the commonest first
}

// Figure is a measured number that goes into run.json, such as "codelength".
type Figure struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
}

// Reason relates a node to its community's mean node.
type Reason struct {
	Hops    int // -1 when there is no path
	Matches []Match
}

// Match pairs one of a node's interests with the closest one of its community.
type Match struct {
	Own, Theirs string
	Similarity  float64
}

// Table is a TSV file whose rows begin with a node's id and, if it has a Community
// column, that community's final number.
type Table struct {
	File        string   // "leaders.tsv"
	ByCommunity bool     // the second column is "community"
	Columns     []string // the headings of Row.Values
	// Rows calls visit for each row, by ascending node.
	Rows func(visit func(Row) error) error
}

// Row is a line of a Table.
type Row struct {
	Node      int32
	Community int32 // the method's own label
	Values    []float64
}
