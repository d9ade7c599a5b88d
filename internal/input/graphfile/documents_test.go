package graphfile

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestGEXF(t *testing.T) { checkExamples(t, GEXF, gexfExamples) }

var gexfExamples = []example{
	{
		name: "everything", options: Options{Directed: true}, want: "a<Ann>[x|y]: b=2; b[z]: a=2 c=7; c[z]", note: "both directions",
		text: `<gexf><meta><creator>x</creator></meta><graph defaultedgetype="directed">
			<attributes class="node"><attribute id="0" title="interests"><default>z</default></attribute></attributes>
			<attributes class="edge"><attribute id="0" title="weight"/></attributes>
			<nodes><node id="a" label="Ann"><attvalues><attvalue for="0" value="[x, y]"/></attvalues><viz:size value="3"/></node>
			<node id="b" label="b"><nodes><node id="c"/></nodes></node></nodes>
			<edges><edge source="a" target="b" type="undirected" weight="2"/>
			<edge source="b" target="c"><attvalues><attvalue for="0" value="7"/></attvalues></edge></edges></graph></gexf>`,
	},
	{name: "truncated", text: "<gexf>\n<graph><nodes>", refusal: "g:2: the file ends inside"},
	{name: "too deep", text: "<gexf>" + strings.Repeat("<nodes>", 1000), refusal: "nested deeper"},
}

func TestDOT(t *testing.T) { checkExamples(t, DOT, dotExamples) }

var dotExamples = []example{
	{
		name: "everything", want: "a<An \"n\">: b=2 c=2; b: d=1e-05; c: d=1e-05; d: e f; -1; e f",
		text: "/* hi */ strict Graph \"g\" {\n rankdir=LR; node [shape=box] // why\n a [label=\"An \" + \"\\\"n\\\"\"]; -1\n" +
			"subgraph s { edge [weight=2]; a:p:n -- {b c} }\n b, c -- d [color=<<b>x</b>>, weight=1e-05]\n d--\"e f\" }",
		note: "1 edge without a weight",
	},
	{name: "a chain", text: "digraph{c->b->a}", options: Options{Directed: true}, want: "a; b: a; c: b"},
	{name: "truncated", text: "graph {\na -- \"b", refusal: "g:2: the file ends inside"},
	{name: "a stray mark", text: "graph {\na -- ]\n}", refusal: `g:2: "]" stands where DOT has a name`},
	{name: "two graphs", text: "graph {a}\ngraph {b}", refusal: "g:2: something follows"},
	{name: "too deep", text: "graph " + strings.Repeat("{", 1000), refusal: "nested deeper"},
	{name: "too many edges", text: "graph {{" + numberedRing(0, 1001) + "} -- {" + numberedRing(2000, 1001) + "}}", refusal: "more edges than the limit"},
}

func TestNodeLinkJSON(t *testing.T) {
	checkExamples(t, NodeLink, nodeLinkExamples)
	checkExamples(t, AdjacencyList, []example{
		{name: "a map of lists", text: `{"a": ["b", "c"], "d": []}`, want: "a: b c; b; c; d"},
		{name: "a map of maps", text: `{'a': {'b': {'weight': 2}}, 'b': {'a': {'weight': 2}}}`, want: "a: b=2; b"},
	})
}

var nodeLinkExamples = []example{
	{
		name: "networkx", options: Options{Directed: true}, want: "1<Ann>[x|y]; 2: 1=3; 3",
		text: `{"directed": true, "graph": {"name": "g"}, "nodes": [{"id": 1, "name": "Ann", "interests": ["x", "y"]}, {"id": 2}, {"id": 3}],
			"edges": [{"source": 2, "target": 1, "weight": 3}]}`,
	},
	{name: "D3's places", text: `{"links": [{"source": 0, "target": 2}], "nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}]}`, want: "a: c; b; c"},
	{name: "Cytoscape", text: `{"elements": [{"data": {"id": "a"}}, {"data": {"id": "b"}}, {"data": {"id": "e", "source": "a", "target": "b"}}]}`, want: "a: b; b"},
	{name: "adjacency", text: `{"nodes": [{"id": "a"}, {"id": "b"}], "adjacency": [[{"id": "b", "weight": 2}], [{"id": "a", "weight": 2}]]}`, want: "a: b=2; b"},
	{name: "no target", text: "{\"nodes\": [{\"id\": 1}],\n\"links\": [{\"source\": 1}]}", refusal: "g:2: an edge lacks"},
	{name: "truncated", text: "{\"nodes\": [{\"id\": 1},\n{\"id\":", refusal: "g:2: the file ends inside"},
}

func TestSIF(t *testing.T) { checkExamples(t, SIF, sifExamples) }

var sifExamples = []example{
	{name: "spaces", file: "g.sif", text: "a pp b c\nd\n", want: "a: b c; b; c; d"},
	{name: "tabs", file: "g.sif", text: "a a\tbinds to\tb\n", want: "b: a a; a a"},
	{name: "no second node", file: "g.sif", text: "a pp b\nb pp c\nc pp\n", refusal: "g.sif:3: "},
}

func TestMatrices(t *testing.T) {
	checkExamples(t, Matrix, adjacencyMatrixExamples)
	checkExamples(t, TwoMode, twoModeExamples)
	checkExamples(t, Incidence, incidenceExamples)
}

const asMatrix = "`Format=edges`"

var adjacencyMatrixExamples = []example{
	{name: "names", text: ",a,b,c\na,0,2,1\nb,2,0,0\nc,1,0,0\n", want: "a: b=2 c; b; c", note: asMatrix},
	{name: "rows in another order", text: "who,a,b,c\nc,1,,\na,,1,\nb,,,\n", options: Options{Directed: true}, want: "a: b; b; c: a", note: asMatrix},
	{name: "names of columns alone", text: "a b c\n0 1 0\n1 0 1\n0 1 0\n", want: "a: b; b: c; c", note: asMatrix},
	{name: "R", text: "a b c\na 0 1 0\nb 1 0 0\nc 0 0 0\n", want: "a: b; b; c", note: asMatrix},
	{name: "no names", text: "0 1 0 0\n1 0 3 0\n0 3 0 0\n0 0 0 0\n", want: "1: 2; 2: 3=3; 3; 4", note: asMatrix},
	{name: "NaN for no link", text: "nan 2 nan 5\n2 nan 3 nan\nnan 3 nan nan\n5 nan nan nan\n", want: "1: 2=2 4=5; 2: 3=3; 3; 4", note: asMatrix},
	{name: "a row far longer than the header", text: ",a,b\na,0,1\nb,1,0,0,1\n", options: Options{Format: Matrix}, refusal: `g:3: the row "1 0 0 1" has 4 numbers, not 2`},
	{name: "truncated", text: "0 1 0\n1 0 1\n", options: Options{Format: Matrix}, refusal: "2 rows and 3 columns"},
	{name: "negative", text: ",a,b,c\na,0,-2,1\nb,-2,0,0\nc,1,0,0\n", refusal: `g:2: the weight "-2" is negative`},
}

var twoModeExamples = []example{
	{name: "one long row", text: "name,x,y\na,1,0\nb,1,1,1\nc,1,0\n", options: Options{Format: TwoMode}, refusal: "g:3: the row"},
	{name: "a short header", text: "who,p\na,,0,1\n", options: Options{Format: TwoMode}, refusal: "g:2: the row"},
	{name: "people and events", text: "name,x,y\na,1,0\nb,1,1\nc,1,0\n", want: "a: x; b: x y; c: x; x; y", note: asMatrix},
	{name: "no names", text: "1 0 0\n1 1 0\n1 0 0\n0 0 1\n", want: "row-1: column-1; row-2: column-1 column-2; row-3: column-1; row-4: column-3; column-1; column-2; column-3", note: `"row-"`},
}

var incidenceExamples = []example{
	{name: "with weights", text: ",e,f\na,3,0\nb,3,-0.5\nc,0,0.5\n", options: Options{Format: Incidence}, want: "a: b=3; b: c=0.5; c"},
	{name: "a short header", text: ",e\na,,0,10\n", options: Options{Format: Incidence}, refusal: "g:2: the row"},
	{name: "with signs", text: ",e,f\na,1,0\nb,-1,-1\nc,0,1\n", options: Options{Directed: true}, want: "a; b: a c; c", note: "`Format=two-mode`"},
	{name: "three ends", text: ",e\na,1\nb,1\nc,1\n", options: Options{Format: Incidence}, refusal: `column "e" joins 3 nodes`},
}

func TestDialects(t *testing.T) {
	checkExamples(t, Pajek, []example{{name: "a description", text: "*Description two\nlines\n*Vertices 2\n*Edges\n1 2\n", want: "1: 2; 2"}})
	checkExamples(t, GraphML, []example{{
		name: "a weight declared for nodes", want: "a: b=2; b",
		text: `<graphml><key id="k" for="node" attr.name="weight"/><graph><node id="a"/><node id="b"/><edge source="a" target="b"><data key="k">2</data></edge></graph></graphml>`,
	}})
}

func TestTruthsAndOtherToolsResults(t *testing.T) {
	network, _, err := Load(t.Context(), Input{Graph: placeOf("g", "a b\nb c\n")})
	require.NoError(t, err)
	const tree = "# path flow name node_id\n1:1:1 0.5 \"a\" 7\n1:2:1 0.3 \"b\" 8\n2:1 0.2 \"c\" 9\n*Links undirected\n1 2 0.1\n"
	for _, e := range []struct{ text, column, want string }{
		{text: tree, want: "a@1:1/1:1 b@1:2/1:2 c@2/2"},
		{text: tree, column: "1", want: "a@1/1 b@1/1 c@2/2"},
		{text: `{"communities": [["a", "b"], ["c"]], "algorithm": "x"}`, want: "a@1 b@1 c@2"},
		{text: `[{'a', 'b', 'C'}, {'c'}]`, want: "a@1 b@1 c@2"},
		{text: `{"a": 1, "b": 1, "c": null}`, want: "a@1 b@1"},
		{text: `{"x": ["a", "b"], "y": ["c"]}`, want: "a@x b@x c@y"},
		{text: "Id,Label,party\nA,Ann,x\nB,Bob,x\nC,Cy,NA\n", want: "a@x b@x"},
		{text: "Id,Label,party\n1,a,x\n2,b,x\n3,c,\n", want: "a@x b@x"},
		{text: "id,sex,party\na,f,x\nb,m,x\nc,m,y\n", want: "more than one column could hold the communities; choose with `TruthColumn=NAME`:\n  \"sex\""},
		{text: "id,sex,party\na,f,x\nb,m,x\nc,m,y\n", column: "party", want: "a@x b@x c@y"},
		{text: "id,x,y\na,1,0\nb,1,1,1\nc,0,0\n", want: "more than one column"},
		{text: "id,x,y\na,1,0\nb,1,1\n", want: "a@x b@x b@y"},
		{text: "node\tcommunity\tlabel\tpath\trole\na\t1\tAnn\t2:1\thub\n", want: "a@1/2:1"},
		{text: `graph [ node [ id 0 label "a" value 5 ] node [ id 1 label "b" value 5 ] ]`, want: "a@5 b@5"},
		{text: "7 x\n8 y\n", want: "one file has numbers where the other has names"},
	} {
		var entries []string
		options := CommunityOptions{Column: e.column, ColumnOption: "TruthColumn", Network: network}
		_, err := ReadEntries(t.Context(), placeOf("c", e.text), options, func(e Entry) error {
			if string(e.ID) != "C" {
				entries = append(entries, strings.TrimSuffix(fmt.Sprintf("%s@%s/%s", e.ID, e.Community, e.Path), "/"))
			}
			return nil
		})
		if strings.Contains(e.want, "@") {
			require.NoError(t, err, e.text)
			assert.Equal(t, e.want, strings.Join(entries, " "), e.text)
		} else {
			require.ErrorContains(t, err, e.want)
		}
	}
}
