package search

import "github.com/takt/takt/internal/instance"

// A Verdict answers whether some schedule costs no more than a target.
type Verdict int

// The verdicts.
const (
	Undecided Verdict = iota // the work ran out
	Reached                  // such a schedule has been offered
	Refuted                  // there is none
)

// A Probe decides a target within about the given work.
type Probe func(target, work int64) Verdict

// Bisect closes the gap of a max objective with probes. Each round doubles their work, and looks
// for the lowest target that they reach and the highest that they refute, so that one hard target
// holds up neither. No schedule that matters costs more than worst.
func Bisect(rep *Reporter, worst, work int64, probe Probe) {
	for ; !rep.Done(); work = min(2*work, instance.Never/4) {
		low, high := int64(instance.Never), int64(-instance.Never) // the range of undecided targets
		try := func(target int64) {
			switch verdict := probe(target, work); {
			case verdict == Undecided:
				low, high = min(low, target), max(high, target)
			case verdict == Refuted && target >= worst:
				rep.Prove()
			case verdict == Refuted:
				rep.Raise(target + 1)
			}
		}
		if rep.Best() == nil {
			if try(worst); rep.Best() == nil {
				continue
			}
		}
		if !rep.Done() {
			try(rep.Bound())
		}
		for !rep.Done() {
			if from, to := max(high+1, rep.Bound()), rep.Value()-1; from <= to {
				try(from + (to-from)/2)
			} else if from, to := rep.Bound(), min(low, rep.Value())-1; from <= to {
				try(from + (to-from)/2)
			} else {
				break
			}
		}
	}
}
