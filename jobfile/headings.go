package jobfile

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode"
)

// A field is a column that takt knows. The times come first.
type field int

const (
	duration field = iota
	minDuration
	maxDuration
	release
	due
	deadline
	weight
	id
	after
	fieldCount
)

var fieldNames = [fieldCount]string{"duration", "min_duration", "max_duration", "release", "due", "deadline", "weight", "id", "after"}

// Fields returns the names of the columns that takt knows.
func Fields() []string { return slices.Clone(fieldNames[:]) }

// otherWords are the usual headings for each field. For the id, the earlier ones are preferred.
var otherWords = [fieldCount]string{
	duration: "p, pj, pi, processing time, processing, process time, proc time, run time, runtime, cycle time, machine time, length, " +
		"длительность, продолжительность, время обработки, время обслуживания, время выполнения, продолжительность обслуживания, " +
		"длительность обслуживания, длительность операции, трудоемкость",
	minDuration: "a, aj, ai, min, minimum, minimum duration, duration min, min time, shortest, optimistic, best case, мин, минимум, " +
		"мин длительность, минимальная длительность, нижняя граница",
	maxDuration: "b, bj, bi, max, maximum, maximum duration, duration max, max time, longest, pessimistic, worst case, макс, максимум, " +
		"макс длительность, максимальная длительность, верхняя граница",
	release: "r, rj, ri, release date, release time, released, ready, ready time, ready date, ready at, earliest start, available, available from, " +
		"arrival, arrival time, not before, поступление, время поступления, момент поступления, дата поступления, готовность, " +
		"время готовности, дата готовности, раннее начало, не ранее",
	due: "d, dj, di, due date, due time, due by, due at, date due, delivery date, promised, promised date, " +
		"срок, директивный срок, срок сдачи, срок выполнения, срок исполнения, дата сдачи, плановый срок",
	deadline: "hard deadline, latest finish, latest end, must finish by, крайний срок, предельный срок, жесткий срок, дедлайн, не позднее",
	weight:   "w, wj, wi, weights, penalty, вес, весовой коэффициент, штраф",
	id: "job id, task id, order id, job no, job number, task no, order no, order number, j, job, task, order, work order, job name, task name, name, " +
		"activity, operation, код, идентификатор, номер заказа, требование, работа, задача, заказ, задание, операция, наименование, название, имя, номер, №, i, #, no",
	after: "predecessors, predecessor, preds, depends on, dependencies, deps, prerequisites, waits for, " +
		"после, предшественники, предшествующие, предшествующие работы, зависит от, зависимости",
}

var unitWords = map[time.Duration]string{
	time.Second:        "s sec secs second seconds с сек секунда секунды секунд",
	time.Minute:        "m min mins minute minutes м мин минута минуты минут",
	time.Hour:          "h hr hrs hour hours ч час часа часы часов",
	24 * time.Hour:     "d day days д дн день дня дни дней сут суток сутки",
	7 * 24 * time.Hour: "w wk week weeks нед неделя недели недель",
}

// A meaning is what a heading says.
type meaning struct {
	field field
	rank  int           // 0 for the field's own name
	unit  time.Duration // 0 if it names none
}

var meanings = sync.OnceValue(func() map[string]meaning {
	all := map[string]meaning{}
	for f, words := range otherWords {
		for rank, word := range strings.Split(fieldNames[f]+", "+words, ", ") {
			all[squeeze(word)] = meaning{field: field(f), rank: rank}
		}
	}
	return all
})

var units = sync.OnceValue(func() map[string]time.Duration {
	all := map[string]time.Duration{}
	for unit, words := range unitWords {
		for _, word := range strings.Fields(words) {
			all[word] = unit
		}
	}
	return all
})

// ParseUnit reads a unit of time, such as "h" or "minutes".
func ParseUnit(word string) (time.Duration, error) {
	if unit, ok := units()[strings.ToLower(word)]; ok {
		return unit, nil
	}
	return 0, fmt.Errorf("%q is not s, min, h, d or w", word)
}

// words splits a heading at all that is no letter or digit.
func words(heading string) []string {
	return strings.FieldsFunc(strings.ReplaceAll(strings.ToLower(heading), "ё", "е"), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '№' && r != '#'
	})
}

func squeeze(heading string) string { return strings.Join(words(heading), "") }

// unitOf returns the unit at the end of a heading, as in "Duration (min)" or "time in hours", and the
// words before it.
func unitOf(heading string) (unit time.Duration, rest []string) {
	rest = words(heading)
	if len(rest) == 0 || units()[rest[len(rest)-1]] == 0 {
		return 0, rest
	}
	unit, rest = units()[rest[len(rest)-1]], rest[:len(rest)-1]
	if n := len(rest); n > 1 && (rest[n-1] == "in" || rest[n-1] == "в") {
		rest = rest[:n-1]
	}
	return unit, rest
}

func meaningOf(heading string) (m meaning, known bool) {
	if len(heading) > 200 {
		return m, false
	}
	unit, rest := unitOf(heading)
	m, known = meanings()[squeeze(heading)]
	if bracketed := strings.ContainsAny(heading, "([,"); unit == 0 || known && !bracketed {
		return m, known
	}
	// A unit alone, such as "Hours", is a duration; so is "Time (h)".
	if stem := strings.Join(rest, ""); stem == "" && len([]rune(heading)) > 3 || stem == "time" || stem == "время" {
		return meaning{duration, 100, unit}, true
	}
	m, known = meanings()[strings.Join(rest, "")]
	m.unit = unit
	return m, known && m.field < weight
}

// A sheet is a table whose columns have been recognised.
type sheet struct {
	*table
	places [fieldCount]int // or −1
	units  [weight]time.Duration
}

func (s *sheet) heading(f field) string {
	if s.places[f] < 0 {
		return fieldNames[f]
	}
	return s.header[s.places[f]]
}

func (s *sheet) text(row int, f field) string { return s.cell(row, s.places[f]) }

// score says how much a row looks like the header of a job list. It is 0 without a duration.
func (o *Options) score(row []string) (score int) {
	var seen [fieldCount]bool
	timed := false
	for _, heading := range row {
		m, known := meaningOf(heading)
		for name, wanted := range o.Columns {
			if wanted != "" && strings.EqualFold(wanted, heading) {
				m, known, score = meaning{field: field(slices.Index(fieldNames[:], name))}, true, score+1
			}
		}
		if known {
			score, timed, seen[m.field] = score+1, timed || m.field == duration || m.field <= maxDuration && m.rank == 0, true
		}
	}
	if !timed && (!seen[minDuration] || !seen[maxDuration]) { // A lone "A" or "Max" may well be a job.
		return 0
	}
	return score
}

// recognise finds the fields among the table's headings.
func recognise(t *table, o *Options) (*sheet, error) {
	s := &sheet{table: t}
	ranks, chosen := [fieldCount]int{}, [fieldCount]bool{}
	for f := range s.places {
		s.places[f] = -1
	}
	for _, name := range slices.Sorted(maps.Keys(o.Columns)) {
		f, wanted := slices.Index(fieldNames[:], name), o.Columns[name]
		matches := func(heading string) bool { return wanted != "" && strings.EqualFold(heading, wanted) }
		at := slices.IndexFunc(t.header, matches)
		if wanted != "" && (at < 0 || slices.ContainsFunc(t.header[at+1:], matches)) {
			return nil, &Error{File: t.name, Line: t.headerLine, Cause: fmt.Sprintf("%q must be the heading of one column, to be read as %s; there are %s", wanted, name, quoted(t.header))}
		}
		if s.places[f], chosen[f] = at, true; at >= 0 && field(f) < weight {
			s.units[f], _ = unitOf(wanted)
		}
	}
	for i, heading := range t.header {
		m, known := meaningOf(heading)
		if !known || chosen[m.field] || slices.Contains(s.places[:], i) {
			continue
		}
		other := s.places[m.field]
		if other >= 0 && (m.rank == ranks[m.field] || m.field != id && m.rank > 0 && ranks[m.field] > 0) {
			return nil, &Error{t.name, t.headerLine, heading, fmt.Sprintf("in column %d and %q in column %d could both be the %s; rename one, or choose with --column %[4]s=HEADING",
				i+1, t.header[other], other+1, fieldNames[m.field])}
		}
		if other < 0 || m.rank < ranks[m.field] {
			if s.places[m.field], ranks[m.field] = i, m.rank; m.field < weight {
				s.units[m.field] = m.unit
			}
		}
	}
	s.dropLoneEnd(ranks, chosen)
	if slices.Max(s.places[:maxDuration+1]) < 0 {
		return nil, &Error{File: t.name, Line: t.headerLine, Cause: fmt.Sprintf(
			`there is no "duration" column among %s; name it so, or choose it with --column duration=HEADING`, quoted(t.header))}
	}
	s.noteColumns()
	return s, nil
}

// dropLoneEnd takes a heading such as "A" or "Min" for an end of an interval only beside the other end.
func (s *sheet) dropLoneEnd(ranks [fieldCount]int, chosen [fieldCount]bool) {
	for f, other := range map[field]field{minDuration: maxDuration, maxDuration: minDuration} {
		if s.places[other] < 0 && ranks[f] > 0 && !chosen[f] {
			s.places[f] = -1
		}
	}
}

func quoted(texts []string) string { return fmt.Sprintf("%.60q", texts[:min(len(texts), 15)]) }

func (s *sheet) noteColumns() {
	var renamed []string
	for i, heading := range s.header {
		f, word := slices.Index(s.places[:], i), squeeze(heading)
		switch {
		case f >= 0 && !strings.EqualFold(heading, fieldNames[f]):
			renamed = append(renamed, fmt.Sprintf("%q as %s", heading, fieldNames[f]))
		case f >= 0 || heading == "" && s.isEmpty(i):
		case heading == "":
			s.note("column %d has no heading and is not used", i+1)
		case strings.HasPrefix(word, "prio") || strings.HasPrefix(word, "приоритет"):
			s.note("column %q is not used, since 1 may be the highest or the lowest; if larger means more important, add --column weight=%[1]q", heading)
		case strings.Contains(word, "setup") || strings.Contains(word, "changeover") || strings.Contains(word, "наладк"):
			s.note("column %q is not used: takt has no setup times, so add them to the durations if they are fixed", heading)
		default:
			s.note("column %q is not used", heading)
		}
	}
	if len(renamed) > 0 {
		s.note("read %s", strings.Join(renamed, ", "))
	}
}

func (t *table) isEmpty(column int) bool {
	for r := range t.rows() {
		if t.cell(r, column) != "" {
			return false
		}
	}
	return true
}
