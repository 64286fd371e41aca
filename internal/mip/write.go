package mip

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
)

// A Style says how a model is written.
type Style struct {
	MPS   bool               // free MPS in place of CPLEX LP
	Relax bool               // no variable need be whole
	Cost  func(int64) string // writes a cost, in whatever unit the objective is to have
}

// Write streams the model's text. It stops at the first error.
func (m *Model) Write(w io.Writer, style Style) error {
	out := &text{Writer: bufio.NewWriterSize(w, 1<<16)}
	if style.MPS {
		m.writeMPS(out, style)
	} else {
		m.writeLP(out, style)
	}
	return out.Flush()
}

// text is a writer whose first error stays until Flush.
type text struct {
	*bufio.Writer
	failed bool
}

func (t *text) put(words ...string) {
	for _, word := range words {
		if _, err := t.WriteString(word); err != nil {
			t.failed = true
		}
	}
}

// wrap begins a new line before every fourth item, as readers limit the length of a line.
func (t *text) wrap(item int) {
	if item > 0 && item%4 == 0 {
		t.put("\n ")
	}
}

func (m *Model) title() string {
	return fmt.Sprintf("takt, formulation %s: %d variables, %d rows. Jobs are numbered from 1 in the order of the input.\n",
		m.name, len(m.vars), len(m.rows))
}

func rowName(r int) string { return "c" + strconv.Itoa(r+1) }

func (m *Model) writeLP(out *text, style Style) {
	out.put(`\ `, m.title(), "Minimize\n cost:")
	for v, x := range m.vars {
		out.wrap(v)
		out.put(" + ", style.Cost(x.cost), " ", x.name)
	}
	out.put("\nSubject To\n")
	for r := 0; r < len(m.rows) && !out.failed; r++ {
		out.put(" ", rowName(r), ":")
		for k, t := range m.rows[r].terms {
			out.wrap(k)
			out.put(pick(t.factor < 0, " - ", " + "))
			if size := max(t.factor, -t.factor); size != 1 {
				out.put(strconv.Itoa(int(size)), " ")
			}
			out.put(m.vars[t.variable].name)
		}
		out.put(pick(m.rows[r].equal, " = ", " <= "), strconv.Itoa(m.rows[r].rhs), "\n")
	}
	out.put("Bounds\n")
	for _, x := range m.vars {
		out.put(" 0 <= ", x.name, pick(x.barred, " <= 0\n", " <= 1\n"))
	}
	if !style.Relax {
		out.put("Generals\n")
		for _, x := range m.vars {
			out.put(" ", x.name, "\n")
		}
	}
	out.put("End\n")
}

func (m *Model) writeMPS(out *text, style Style) {
	out.put("* ", m.title(), "NAME ", m.name, " FREE\nROWS\n N cost\n") // CBC looks for the word FREE.
	type entry struct{ row, factor int32 }
	names, columns := make([]string, len(m.rows)), make([][]entry, len(m.vars))
	for r := 0; r < len(m.rows) && !out.failed; r++ {
		names[r] = rowName(r)
		out.put(pick(m.rows[r].equal, " E ", " L "), names[r], "\n")
		for _, t := range m.rows[r].terms {
			columns[t.variable] = append(columns[t.variable], entry{int32(r), t.factor})
		}
	}
	out.put("COLUMNS\n", pick(style.Relax, "", " MARKER 'MARKER' 'INTORG'\n"))
	for v := 0; v < len(m.vars) && !out.failed; v++ {
		name := m.vars[v].name
		out.put(" ", name, " cost ", style.Cost(m.vars[v].cost), "\n")
		for _, e := range columns[v] {
			out.put(" ", name, " ", names[e.row], " ", strconv.Itoa(int(e.factor)), "\n")
		}
	}
	out.put(pick(style.Relax, "", " MARKER 'MARKER' 'INTEND'\n"), "RHS\n")
	for r, row := range m.rows {
		if row.rhs != 0 {
			out.put(" rhs ", names[r], " ", strconv.Itoa(row.rhs), "\n")
		}
	}
	out.put("BOUNDS\n")
	for _, x := range m.vars {
		out.put(pick(x.barred, " FX", " UP"), " bound ", x.name, pick(x.barred, " 0\n", " 1\n"))
	}
	out.put("ENDATA\n")
}

func pick(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}
