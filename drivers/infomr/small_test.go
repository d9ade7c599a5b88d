package infomr_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/coterie-graph/coterie/internal/testkit"
)

// everyWay runs a small graph in both modes, in memory and as jobs. The tasks of the
// distributed search hold so many edges.
func everyWay(t *testing.T, file string, taskEdges int, flags []string, check func(t *testing.T, found run)) {
	paper := []string{"--paper", "--reducers", "1"}
	for name, way := range map[string][]string{
		"local":       nil,
		"distributed": spread(taskEdges, 2),
		"paper":       paper,
		"paper piped": append(paper, "--engine", "pipe", "--max-rounds", "3"),
	} {
		if name == "distributed" && slices.Contains(flags, "--directed") {
			way = append(way, "--max-rounds", "8")
		}
		t.Run(name, func(t *testing.T) {
			check(t, infomr(t, file, slices.Concat(way, flags, []string{"--mappers", "1"})...))
		})
	}
}

func TestAwkwardInputs(t *testing.T) {
	for _, c := range []struct{ name, lines, want, flags string }{
		{"a single edge", "1 2", "1 2", ""},
		{"a node with no edge", "1 2; 2 3; 1 3; 4 4", "1 2 3|4", ""},
		{"one node", "1 1", "1", ""},
		{"only self-loops", "1 1; 2 2; 3 3; 4 4", "1|2|3|4", ""},
		{"a gap in the ids", "0 1; 3 4", "0 1|3 4", ""},
		{"large ids", "100000000 1000000000", "100000000 1000000000", ""},
		{"ids with a space and a comma", "a b\tc,d; e\tf", "e f|a b c,d", ""},
		{"ids that are not numbers", `7 007; -1 zoë; 123456789012345678901 a|b=c"`, `7 007|-1 zoë|a|b=c" 123456789012345678901`, ""},
		{"an edge in both directions", "3 4; 4 3", "3 4", ""},
		{"weights in both directions", "a b 1; b a 5", "a b", ""},
		{"all weights zero", "a b 0; b c 0; c d 0", "a|b|c|d", ""},
		{"two components", "1 2; 3 4; 3 5", "3 4 5|1 2", ""},
		{"a source, a 2-cycle and a sink", "s a; a b; b a; b t", "a b s t", "--directed"},
	} {
		t.Run(c.name, func(t *testing.T) {
			everyWay(t, edges(t, c.lines), 1, strings.Fields(c.flags), func(t *testing.T, found run) {
				assert.Equal(t, c.want, found.groups())
			})
		})
	}
}

func TestTiesEnd(t *testing.T) {
	var clique, cycle, light []string
	for v := range 30 {
		cycle = append(cycle, fmt.Sprint(v, (v+1)%30))
		for u := range v {
			if v < 12 {
				clique = append(clique, fmt.Sprint(u, v))
			}
			if v < 10 && (u/5 == v/5 || u == 4 && v == 5) {
				light = append(light, fmt.Sprint(u, v, 1e-12))
			}
		}
	}
	t.Run("clique", func(t *testing.T) {
		everyWay(t, edges(t, strings.Join(clique, "; ")), 8, nil, func(t *testing.T, found run) {
			assert.Equal(t, 1, found.Communities)
			assert.InDelta(t, math.Log2(12), found.codelength(), 1e-9)
			assert.Contains(t, found.stderr, "no division was found that compresses")
		})
	})
	t.Run("cycle", func(t *testing.T) {
		file := edges(t, strings.Join(cycle, "; "))
		everyWay(t, file, 8, nil, func(t *testing.T, found run) {
			assert.True(t, found.Converged)
			// The best partition is six arcs of five nodes.
			best := math.Log2(6)/5 + 1.2*math.Log2(6)
			assert.InEpsilon(t, best, score(t, file, found.file).Codelength, 0.03)
		})
	})
	t.Run("equal small weights", func(t *testing.T) {
		everyWay(t, edges(t, strings.Join(light, "; ")), 8, nil, func(t *testing.T, found run) {
			assert.Equal(t, "0 1 2 3 4|5 6 7 8 9", found.groups())
		})
	})
}

func TestBadInputIsRefusedOnEveryEngine(t *testing.T) {
	for text, message := range map[string]string{"a b NaN\n": "NaN", "a b -1\n": "-1", "": "edges.txt"} {
		for _, engine := range []string{"local", "pipe"} {
			ran := testkit.Try(t, "infomr", testkit.File(t, "edges.txt", text), "--engine", engine)
			assert.Equal(t, 2, ran.Status, "%q on %s", text, engine)
			assert.Contains(t, ran.Stderr, message)
		}
	}
}
