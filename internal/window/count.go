package window

import "github.com/takt/takt/internal/instance"

// LeastSpan returns a time that the machines need for pieces of work that cannot be split. The
// lengths must rise.
//
// Of the k longest pieces, the k mod m busiest machines hold ⌈k/m⌉ each on average. Those are at
// least as long as the shortest of the k.
func LeastSpan(lengths []instance.Time, machines int) (span instance.Time) {
	n := len(lengths)
	sums := make([]instance.Time, n+1)
	for i, length := range lengths {
		sums[i+1] = sums[i] + length
	}
	for k := 1; k <= n; k++ {
		busiest, each := (k-1)%machines+1, (k-1)/machines+1
		work := sums[n-k+busiest*each] - sums[n-k]
		span = max(span, (work+int64(busiest)-1)/int64(busiest))
	}
	return span
}
