// Package price bounds a sum objective by charging for machine time.
//
// Drop the rule that jobs must not overlap, and let each job pay a price for the time that it uses.
// The jobs' least costs, less the price of all the machines' time, are a bound for any prices.
// Prices are constant within buckets of time, and durations stay exact, so the work does not depend
// on the unit of time.
package price

import (
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// blockBits is the base-2 logarithm of the number of buckets that a scan can skip at once.
const blockBits = 3

// A Table is a price for each unit of time, in fixed point. After the last bucket time is free.
type Table struct {
	Scale search.Scale
	Costs []int64         // each job's least cost, prices included
	Ends  []instance.Time // and where it then completes

	in           *instance.Instance
	shift        uint // a bucket is 1<<shift long
	buckets      int  // the slices below have one more entry, for the time after them
	prices       []int64
	before       []int64 // the price of all time before each bucket
	after        []int64 // the positive part of the price of all time from each bucket on
	lowest       []int64 // in each block of buckets
	floor        int64   // the lowest price of all
	bought, held []lot   // scratch
	copies       int64   // that each job stands for
	work         int
	placing      int // the work of the last evaluation
	rep          *search.Reporter
	twin         *Table
	twinUsed     []float64
	_            [64]byte // keeps the twins in different cache lines
}

func newTable(in *instance.Instance, rep *search.Reporter, scale search.Scale, horizon instance.Time, shift uint, ends []instance.Time) *Table {
	buckets := int((horizon-1)>>shift) + 1
	return &Table{
		Scale: scale, Costs: make([]int64, len(in.Jobs)), Ends: slices.Clone(ends), in: in, rep: rep, copies: 1, shift: shift, buckets: buckets,
		prices: make([]int64, buckets+1), before: make([]int64, buckets+1), after: make([]int64, buckets+1),
		lowest: make([]int64, buckets>>blockBits+1),
	}
}

func (t *Table) bucket(time instance.Time) int { return int(min(time>>(t.shift&63), int64(t.buckets))) }
func (t *Table) edge(bucket int) instance.Time { return instance.Time(bucket) << (t.shift & 63) }

// Before returns the price of one machine from time 0 to the given time.
func (t *Table) Before(time instance.Time) int64 {
	k := t.bucket(time)
	return t.before[k] + t.prices[k]*(time-t.edge(k))
}

// After returns the most that jobs can pay for one machine from the given time on.
func (t *Table) After(time instance.Time) int64 {
	k := t.bucket(time)
	return t.after[k] - max(0, t.prices[k])*(time-t.edge(k))
}

// Bound returns the bound of the last evaluation, in fixed point.
func (t *Table) Bound() int64 {
	bound := -int64(t.in.Machines) * t.after[0]
	for _, cost := range t.Costs {
		bound += t.copies * cost
	}
	return bound
}

// cost returns what job j costs if it runs without a break until end, prices included.
func (t *Table) cost(j int, end instance.Time) int64 {
	return t.Scale.Up(t.in.Cost(j, end)) + t.Before(end) - t.Before(end-t.in.Jobs[j].P)
}

// latest returns the last completion of job j that can be its best: later on, time is free and
// the cost only grows.
func (t *Table) latest(j int) instance.Time {
	job := &t.in.Jobs[j]
	return min(job.Deadline, max(job.R, t.edge(t.buckets))+job.P)
}

func (t *Table) setPrices(prices []int64) {
	copy(t.prices, prices)
	t.floor = 0
	for k, price := range t.prices {
		if k < t.buckets {
			t.before[k+1] = t.before[k] + price<<t.shift
		}
		if block := k >> blockBits; k == block<<blockBits || price < t.lowest[block] {
			t.lowest[block] = price
		}
		t.floor = min(t.floor, price)
	}
	for k := t.buckets - 1; k >= 0; k-- {
		t.after[k] = t.after[k+1] + max(0, t.prices[k])<<t.shift
	}
}

// evaluate is the bound as a search.Dual.
func (t *Table) evaluate(prices []int64, slope []float64) int64 {
	t.setPrices(prices)
	clear(slope)
	if before := t.work; !t.rep.WorthSharing(t.placing) {
		t.placeEvery(1, 0, slope)
		t.placing = t.work - before
	} else {
		t.placeInHalves(slope)
	}
	for k, price := range prices {
		if slope[k] *= float64(t.copies); price > 0 {
			slope[k] -= float64(t.in.Machines) * float64(t.edge(1))
		}
	}
	t.work += 10 * t.buckets
	return t.Bound()
}
