package uncertain

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/takt/takt/internal/search"
)

// A Count is the size of S(T), a smallest set of orders that holds an optimal one for every scenario.
type Count struct {
	// Exact is nil if it was too costly to count.
	Exact *big.Int
	// These are logarithms to the base 10. The bounds are sure; the estimate is not.
	Low, Estimate, High float64
}

// Count counts the orders of each independent part, within about a second's work in all. It
// estimates the parts that are too wide for that, and all that are left at a limit or when the
// context ends.
func (a *Analysis) Count(ctx context.Context, options Options) (Count, error) {
	limits, end, err := options.begin(ctx)
	if err != nil {
		return Count{}, err
	}
	defer end()
	var c Count
	var factors []*big.Int
	counting, sampling := int64(1e9), int64(2e8)
	exact := true
	for _, p := range a.parts {
		if p.end-p.first == 1 {
			continue
		}
		low, high, widest := a.boundPart(p)
		if count := a.countPart(limits, p, widest, &counting); count != nil {
			mantissa := new(big.Float)
			exponent := new(big.Float).SetInt(count).MantExp(mantissa)
			fraction, _ := mantissa.Float64()
			digits := math.Log10(fraction) + float64(exponent)*math.Log10(2)
			factors, c.Low, c.Estimate, c.High = append(factors, count), c.Low+digits, c.Estimate+digits, c.High+digits
			continue
		}
		estimate := (low + high) / 2
		cost := int64(p.end-p.first) * int64(40+4*widest)
		if walkers := min(4000, sampling/2/cost); walkers > 0 && !limits.Stop() {
			estimate, sampling = max(low, min(high, a.samplePart(p, int(walkers)))), sampling-walkers*cost
		}
		exact, c.Low, c.Estimate, c.High = false, c.Low+low, c.Estimate+estimate, c.High+high
	}
	if exact {
		c.Exact = product(factors)
	}
	c.Low, c.High = c.Low*(1-1e-9), c.High*(1+1e-9)
	return c, nil
}

func product(factors []*big.Int) *big.Int {
	switch len(factors) {
	case 0:
		return big.NewInt(1)
	case 1:
		return factors[0]
	}
	half := len(factors) / 2
	return new(big.Int).Mul(product(factors[:half]), product(factors[half:]))
}

// countPart counts linear extensions by placing one block after another, or returns nil once the
// work is used up. A state lists the blocks that could go next. They differ only in how many blocks
// open before they close, so it lists those numbers, after the number of blocks admitted so far.
func (l *line) countPart(limits search.Limits, p part, widest int, work *int64) *big.Int {
	const mostOpen = 500
	mostBytes := min(64<<20, limits.Memory/4)
	size := p.end - p.first
	if widest == size && size <= 20000 {
		return new(big.Int).MulRange(1, int64(size))
	}
	if widest > mostOpen || *work < 200*int64(size) {
		return nil
	}
	class, opened := make([]uint64, size), uint64(0)
	for _, e := range l.events[2*p.first : 2*p.end] {
		if e.closes() {
			class[e.block()-p.first] = opened
		} else {
			opened++
		}
	}
	admit := func(key []uint64) []uint64 {
		for next := key[0]; next < opened && (len(key) == 1 || next < key[1]); next++ {
			at, _ := slices.BinarySearch(key[1:], class[next])
			key = slices.Insert(key, at+1, class[next])
			key[0]++
		}
		return key
	}
	var now, next search.Table
	key := admit([]uint64{0})
	now.Add(key)
	ways, term := []big.Int{*big.NewInt(1)}, new(big.Int)
	for range size {
		next.Reset()
		var nextWays []big.Int
		for i := range ways {
			state := now.Key(i)
			for from, to := 1, 1; from < len(state); from = to {
				for to < len(state) && state[to] == state[from] {
					to++
				}
				key = admit(append(append(key[:0], state[:from]...), state[from+1:]...))
				at, added := next.Add(key)
				if added {
					nextWays = append(nextWays, big.Int{})
				}
				nextWays[at].Add(&nextWays[at], term.Mul(&ways[i], term.SetInt64(int64(to-from))))
				*work -= int64(100 + 6*len(state) + 2*len(ways[i].Bits()))
			}
			if *work < 0 || next.Bytes()+int64(64*len(nextWays)) > mostBytes || i%1024 == 1023 && limits.Stop() {
				return nil
			}
		}
		now, next, ways = next, now, nextWays
	}
	return &ways[0]
}

// boundPart bounds the logarithm of a part's count. Put the blocks in as they open: each may go
// anywhere after the last closed one. That leaves it no more places than one beyond the open blocks.
// And runs of blocks that are all open at once may be ordered freely.
func (l *line) boundPart(p part) (low, high float64, widest int) {
	open, run, runBegan := 0, 0, p.first
	for _, e := range l.events[2*p.first : 2*p.end] {
		if !e.closes() {
			open, run = open+1, run+1
			low, high, widest = low+math.Log10(float64(run)), high+math.Log10(float64(open)), max(widest, open)
		} else if open--; e.block() >= runBegan {
			run, runBegan = 0, runBegan+run
		}
	}
	return low, high, widest
}

// samplePart estimates the logarithm of a part's count with walkers that each put the blocks in at
// random places, as in boundPart. Walkers with more choice are more likely to be copied.
func (l *line) samplePart(p part, count int) (digits float64) {
	rng := rand.New(rand.NewPCG(1, 1))
	walkers, copies := make([][]int32, count), make([][]int32, count) // the blocks after the last closed one
	for _, e := range l.events[2*p.first : 2*p.end] {
		b, places := int32(e.block()), 0
		for i, tail := range walkers {
			if places += len(tail) + 1; e.closes() {
				walkers[i] = tail[:copy(tail, tail[slices.Index(tail, b)+1:])]
			}
		}
		if e.closes() {
			continue
		}
		mean := float64(places) / float64(count)
		digits += math.Log10(mean)
		from, passed := 0, 0
		for i, offset := 0, rng.Float64(); i < count; i++ {
			for from+1 < count && float64(passed+len(walkers[from])+1) <= (float64(i)+offset)*mean {
				passed, from = passed+len(walkers[from])+1, from+1
			}
			copies[i] = slices.Insert(append(copies[i][:0], walkers[from]...), rng.IntN(len(walkers[from])+1), b)
		}
		walkers, copies = copies, walkers
	}
	return digits
}
