package jobfile

import (
	"math"
	"slices"
	"strings"
	"time"
)

// Labels of a totals row. The first kind is never a job's whole name; the second may well be.
var (
	totalLabels = []string{"total", "totals", "subtotal", "grandtotal", "итого", "итог", "всего", "общийитог", "gesamt", "summe"}
	sumLabels   = []string{"sum", "all", "overall", "σ", "сумма"}
)

// labelOf returns how much a row's first cells look like the label of a total: 2 for sure, 1 perhaps.
func (s *sheet) labelOf(row int) (strength int) {
	cells := s.row(row)
	first := slices.IndexFunc(cells, func(cell string) bool { return cell != "" })
	for _, cell := range []string{s.cell(row, first), s.text(row, id)} {
		if len(cell) < 2 || len(cell) > 80 || cell[0] < 0x80 && (!strings.ContainsRune("tTsSgGaAoO*", rune(cell[0])) || cell[1] >= '0' && cell[1] <= '9') {
			continue
		}
		all := words(cell)
		if slices.Contains(totalLabels, strings.Join(all, "")) {
			return 2
		}
		if slices.ContainsFunc(all, func(word string) bool { return slices.Contains(totalLabels, word) }) || slices.Contains(sumLabels, strings.Join(all, "")) {
			strength = 1
		}
	}
	return strength
}

// dropTotals leaves out the rows whose duration is the sum of those above, and that are labelled so or
// stand apart at the end without an id.
func (s *sheet) dropTotals(r reader) {
	f := duration
	if s.places[f] < 0 {
		f = maxDuration
	}
	last, dropped := s.rows()-1, map[int]bool{}
	var sums [2]float64 // since the first row, and since the last total
	var counts [2]int
	named := true
	for row := range s.rows() {
		a, err := r.amount(s.text(row, f), f)
		value := float64(a.digits) / math.Pow10(int(a.places))
		if a.kind == plain && s.units[f] != 0 {
			value *= float64(s.units[f] / time.Second)
		}
		isSum := func(least int) bool {
			near := func(i int) bool { return counts[i] >= least && math.Abs(value-sums[i]) <= 1e-4*sums[i] }
			return err == nil && (near(0) || near(1))
		}
		strength, unnamed := s.labelOf(row), s.text(row, id) == ""
		apart := row == last && unnamed && (s.places[id] >= 0 && named || s.afterGap[row])
		switch {
		case strength == 2 && (a.kind == absent || isSum(1)) || (strength == 1 || apart) && isSum(2):
			dropped[row], sums[1], counts[1] = true, 0, 0
			s.note("line %d is a total and is left out", s.lines[row])
		case strength == 2:
			dropped[row] = true
			s.fail(row, f, "is not the sum of the rows above, but the row is labelled as a total; remove the row, or rename it if it is a job")
		default:
			if row == last && s.places[id] < 0 && isSum(4) && value > 0 {
				s.note("line %d was read as a job, but its duration is the sum of all above; remove it if it is a total", s.lines[row])
			}
			sums, counts, named = [2]float64{sums[0] + value, sums[1] + value}, [2]int{counts[0] + 1, counts[1] + 1}, named && !unnamed
		}
	}
	if len(dropped) > 0 {
		s.without(dropped)
	}
}
