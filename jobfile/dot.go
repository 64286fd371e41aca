package jobfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/takt/takt"
)

// maxNesting is how deeply subgraphs may be nested.
const maxNesting = 100

// readDOT reads a Graphviz digraph. Nodes are jobs, with the numeric columns as attributes.
func readDOT(name string, data []byte, options *Options) (*table, error) {
	parsed, err := dot.ParseBytes(data)
	if err != nil {
		place, cause, found := strings.Cut(err.Error(), ": error: ")
		if !found {
			return nil, &Error{File: name, Cause: "this is not DOT: " + place}
		}
		place, _, _ = strings.Cut(place, ":")
		line, _ := strconv.Atoi(place)
		return nil, &Error{File: name, Line: line, Cause: fmt.Sprintf("this is not DOT: %.300s", cause)}
	}
	instance, err := pickInstance(name, options.Instance, len(parsed.Graphs))
	if err != nil {
		return nil, err
	}
	graph := parsed.Graphs[instance]
	if !graph.Directed {
		return nil, &Error{File: name, Cause: "the graph has no direction; write digraph, and a -> b where a must end before b starts"}
	}
	w := &dotWalk{places: map[string]int{}, subgraphs: map[string][]int{}}
	var defaults record
	defaults.cells[duration] = "1"
	if w.statements(graph.Stmts, defaults, 0); w.failure != nil {
		return nil, &Error{File: name, Cause: w.failure.Error()}
	}
	if slices.ContainsFunc(w.records, func(r record) bool { return r.cells[due] != "" || r.cells[weight] != "" }) {
		return tableOf(name, w.records, "")
	}
	return tableOf(name, w.records, takt.Makespan)
}

type dotWalk struct {
	records   []record
	places    map[string]int
	subgraphs map[string][]int // the nodes of those with a name
	arcs      int
	failure   error
}

// unquote returns the text of a DOT identifier.
func unquote(text string) string {
	if len(text) < 2 || text[0] != '"' && text[0] != '<' {
		return text
	}
	return strings.ReplaceAll(text[1:len(text)-1], `\"`, `"`)
}

func setAttributes(r *record, attributes []*ast.Attr) {
	for _, a := range attributes {
		if f := slices.Index(fieldNames[:weight+1], strings.ToLower(unquote(a.Key))); f >= 0 {
			r.cells[f] = strings.TrimSpace(unquote(a.Val))
		}
	}
}

// statements returns the nodes that the statements name. A new node begins with the defaults.
func (w *dotWalk) statements(statements []ast.Stmt, defaults record, depth int) (nodes []int) {
	for _, statement := range statements {
		switch s := statement.(type) {
		case *ast.AttrStmt:
			if s.Kind == ast.NodeKind {
				setAttributes(&defaults, s.Attrs)
			}
		case *ast.NodeStmt:
			nodes = append(nodes, w.vertex(s.Node, defaults, depth)...)
			setAttributes(&w.records[nodes[len(nodes)-1]], s.Attrs)
		case *ast.Subgraph:
			nodes = append(nodes, w.vertex(s, defaults, depth)...)
		case *ast.EdgeStmt:
			var onEdge record
			if setAttributes(&onEdge, s.Attrs); onEdge.cells[duration] != "" {
				w.failure = errors.New(`an edge has a "duration"; only nodes take time`)
			}
			tails := w.vertex(s.From, defaults, depth)
			nodes = append(nodes, tails...)
			for edge := s.To; edge != nil; edge = edge.To {
				heads := w.vertex(edge.Vertex, defaults, depth)
				w.connect(tails, heads)
				nodes, tails = append(nodes, heads...), heads
			}
		}
		if w.failure != nil {
			return nil
		}
		if depth == 0 { // Nobody asks for the nodes of the whole graph.
			nodes = nodes[:0]
		}
	}
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

func (w *dotWalk) vertex(v ast.Vertex, defaults record, depth int) []int {
	if subgraph, ok := v.(*ast.Subgraph); ok {
		if depth == maxNesting {
			w.failure = fmt.Errorf("subgraphs are nested beyond the limit of %d", maxNesting)
			return nil
		}
		nodes := w.statements(subgraph.Stmts, defaults, depth+1)
		if name := unquote(subgraph.ID); name != "" {
			nodes = append(w.subgraphs[name], nodes...)
			w.subgraphs[name] = nodes
		}
		return nodes
	}
	name := unquote(v.(*ast.Node).ID)
	place, known := w.places[name]
	if !known {
		if name == "" {
			w.failure = errors.New("a node has an empty name")
		}
		place, defaults.cells[id] = len(w.records), name
		w.places[name], w.records = place, append(w.records, defaults)
	}
	return []int{place}
}

func (w *dotWalk) connect(tails, heads []int) {
	if w.arcs += len(tails) * len(heads); w.arcs > maxArcs {
		w.failure = fmt.Errorf("the graph is beyond the limit of %d arcs", maxArcs)
		return
	}
	for _, head := range heads {
		for _, tail := range tails {
			w.records[head].after = append(w.records[head].after, w.records[tail].cells[id])
		}
	}
}
