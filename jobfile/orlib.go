package jobfile

import (
	"bytes"
	"fmt"
	"strconv"
)

// orlibInstances is how many instances each weighted tardiness file of the OR-Library holds.
const orlibInstances = 125

// readORLib reads integers without a header: for each instance n durations, n weights and n due dates.
func readORLib(name string, data []byte, options *Options) (*table, error) {
	var numbers []int64
	var lines []int32
	line := 0
	for text := range bytes.Lines(data) {
		line++
		for word := range bytes.FieldsSeq(text) {
			number, err := strconv.ParseInt(string(word), 10, 64)
			if err != nil {
				return nil, &Error{File: name, Line: line, Cause: fmt.Sprintf("%.40q is not a whole number of up to 18 digits", word)}
			}
			numbers, lines = append(numbers, number), append(lines, int32(line))
		}
	}
	n := options.Jobs
	if n == 0 && len(numbers)%(3*orlibInstances) == 0 {
		n = len(numbers) / (3 * orlibInstances)
	}
	switch {
	case n <= 0:
		return nil, &Error{File: name, Cause: fmt.Sprintf(
			"its %d numbers do not make %d instances; give the number of jobs in each with --jobs", len(numbers), orlibInstances)}
	case n > len(numbers) || len(numbers)%(3*n) != 0:
		return nil, &Error{File: name, Cause: fmt.Sprintf("its %d numbers do not make whole instances of %d jobs", len(numbers), n)}
	}
	instance, err := pickInstance(name, options.Instance, len(numbers)/(3*n))
	if err != nil {
		return nil, err
	}
	records, at := make([]record, n), 3*n*instance
	for j := range n {
		records[j].line = int(lines[at+j])
		for k, f := range [...]field{duration, weight, due} {
			records[j].cells[f] = strconv.FormatInt(numbers[at+k*n+j], 10)
		}
	}
	return tableOf(name, records, "")
}
