package packing

import (
	"math/rand/v2"
	"slices"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/search"
)

// A balancer takes two machines at a time and shares their jobs out as evenly as it can.
type balancer struct {
	in       *instance.Instance
	rep      *search.Reporter
	rng      *rand.Rand
	machines [][]int
	loads    []instance.Time
}

// newBalancer offers the schedule that gives each job in turn to the machine with the least load.
func newBalancer(in *instance.Instance, rep *search.Reporter, longestFirst []int) *balancer {
	m := in.Machines
	b := &balancer{in, rep, rand.New(rand.NewPCG(1, 1)), make([][]int, m), make([]instance.Time, m)}
	var least instance.Heap
	for i := range m {
		least.Push(0, i)
	}
	for _, j := range longestFirst {
		i := least[0].Index
		b.give(i, j)
		least.ReplaceFirst(b.loads[i], i)
	}
	rep.Offer(endsOf(in, b.machines))
	return b
}

func (b *balancer) give(machine, j int) {
	b.machines[machine] = append(b.machines[machine], j)
	b.loads[machine] += b.in.Jobs[j].P
}

// improve pairs the machines that are above the target with the emptiest and with random ones.
// Every third pair is wholly random, to mix the jobs.
func (b *balancer) improve(target, work int64) {
	m, offered := len(b.loads), b.rep.Value()
	for first, turn := 0, 0; work > 0 && m > 1 && !b.rep.Stop(); turn++ {
		for tried := 0; b.loads[first] <= target && tried < m; tried++ {
			first = (first + 1) % m
		}
		if b.loads[first] <= target {
			break
		}
		one, two := first, slices.Index(b.loads, slices.Min(b.loads))
		if turn%3 == 2 {
			one, first = b.rng.IntN(m), (first+1)%m
		}
		if turn%3 != 0 || one == two {
			two = (one + 1 + b.rng.IntN(m-1)) % m
		}
		spent := b.share(one, two, target) + 2*m
		b.rep.Spend(spent)
		work -= int64(spent)
		if m <= 64 && slices.Max(b.loads) < offered && len(b.in.Jobs) < 1000 {
			offered = b.rep.Offer(endsOf(b.in, b.machines))
		}
	}
	b.rep.Offer(endsOf(b.in, b.machines))
}

// share frees up to 20 jobs of two machines and deals them out anew, by meeting in the middle. If
// both can stay within the target it fills the second as far as it can, which gathers the room in
// one place; otherwise it evens them out. It returns the work done.
func (b *balancer) share(one, two int, target instance.Time) int {
	const most = 10
	var freed []int
	total := b.loads[one] + b.loads[two]
	for _, i := range []int{one, two} {
		for range min(most, len(b.machines[i])) {
			jobs := b.machines[i]
			k, last := b.rng.IntN(len(jobs)), len(jobs)-1
			freed, b.loads[i] = append(freed, jobs[k]), b.loads[i]-b.in.Jobs[jobs[k]].P
			jobs[k], b.machines[i] = jobs[last], jobs[:last]
		}
	}
	b.rng.Shuffle(len(freed), func(x, y int) { freed[x], freed[y] = freed[y], freed[x] })
	half := len(freed) / 2
	low, high := instance.SubsetSums(b.in.Durations(freed[:half]), total, 1<<most), instance.SubsetSums(b.in.Durations(freed[half:]), total, 1<<most)
	best, lowest, fullest := 0, instance.Time(instance.Never), instance.Time(-1)
	goal := max(total/2, target) - b.loads[two]
	at := len(high) - 1
	for _, l := range low {
		for at > 0 && l.Key+high[at].Key > goal {
			at--
		}
		for _, h := range high[at:min(at+2, len(high))] {
			load := b.loads[two] + l.Key + h.Key
			if peak := max(load, total-load, target); peak < lowest || peak == lowest && load > fullest {
				best, lowest, fullest = l.Index|h.Index<<half, peak, load
			}
		}
	}
	for k, j := range freed {
		b.give([2]int{one, two}[best>>k&1], j)
	}
	return 600 + 30*(len(low)+len(high))
}
