package mip

import (
	"errors"
	"fmt"
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"
)

type status int

const (
	unfinished status = iota // stopped by time
	optimal
	infeasible
)

// An answer is what a solver says, in the units of the file that it was given.
type answer struct {
	status status
	point  []float64 // meets the model's rows; nil if there is none
	bound  float64   // the optimum, or a bound from branching, or 0: no cost is negative
}

var (
	highsHead  = regexp.MustCompile(`^Model status\s+(.*\S)\s+# Primal solution values\s+\w+\s+(?:Objective (\S+))?`)
	cbcHead    = regexp.MustCompile(`^(.*) - objective value\s+(\S+)`)
	highsBound = regexp.MustCompile(`(?m)^\s*Dual bound\s+(\S+)`) // only branching prints it
	cbcBound   = regexp.MustCompile(`Lower bound:\s+(\S+)\s+(?:Gap:.*\s+)?Enumerated nodes:\s+[1-9]`)
)

// read parses a solution file. The log gives the bound of an unfinished search; the value of an
// unfinished LP is never used.
func (s Solver) read(m *Model, path, log string) (answer, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return answer{}, errors.New("it wrote no solution")
	}
	head, bound, rounding := highsHead, highsBound, 0.0
	if s.cbc {
		head, bound, rounding = cbcHead, cbcBound, 1e-3
	}
	found := head.FindStringSubmatch(string(data))
	if found == nil {
		return answer{}, errors.New("its solution cannot be read")
	}
	a := answer{point: m.readPoint(string(data), s.cbc)}
	if !m.holds(a.point) {
		a.point = nil
	}
	switch verdict := found[1]; {
	case verdict == "Optimal":
		a.status = optimal
		if a.bound, err = strconv.ParseFloat(found[2], 64); err != nil || a.point == nil {
			return answer{}, errors.New("the solution that it calls optimal does not fit the model")
		}
	case verdict == "Infeasible", verdict == "Integer infeasible":
		return answer{status: infeasible}, nil
	case verdict == "Time limit reached", strings.HasPrefix(verdict, "Stopped on time"), strings.HasPrefix(verdict, "Stopped on iterations"):
		if found := bound.FindStringSubmatch(log); found != nil {
			if value, err := strconv.ParseFloat(found[1], 64); err == nil && value > 0 && !math.IsInf(value, 0) {
				a.bound = value - rounding
			}
		}
	default:
		return answer{}, fmt.Errorf("its status is %q", verdict)
	}
	return a, nil
}

// readPoint returns the values in a solution file. A variable that is not listed is 0.
func (m *Model) readPoint(solution string, cbc bool) []float64 {
	places := make(map[string]int, len(m.vars))
	for v, x := range m.vars {
		places[x.name] = v
	}
	point := make([]float64, len(m.vars))
	primal, _, _ := strings.Cut(solution, "# Rows")
	for line := range strings.Lines(primal) {
		fields := strings.Fields(strings.TrimPrefix(line, "**"))
		if cbc && len(fields) > 0 {
			fields = fields[1:] // the variable's number
		}
		if len(fields) < 2 {
			continue
		}
		if v, known := places[fields[0]]; known {
			var err error
			if point[v], err = strconv.ParseFloat(fields[1], 64); err != nil {
				point[v] = math.NaN()
			}
		}
	}
	return point
}
