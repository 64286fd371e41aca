// Package generate makes seeded random instances of the families that the benchmarks use.
package generate

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/takt/takt/internal/instance"
)

// Settings are the parameters of a family. Each family reads only those that it names.
type Settings struct {
	Jobs     int
	Duration int64
	Variant  string
	Tardy    float64 // about this share of the jobs is late
	Spread   float64 // releases, or else due dates, lie within this share of the total work
	Slack    float64 // due dates leave up to this share of the total work
	Seed     uint64
}

// A Family is one kind of random instance.
type Family struct {
	Name, About string
	Variants    []string // the first is the default
	Parameters  []string // the settings that it reads, besides jobs and seed
	fill        func(in *instance.Instance, s Settings, rng random)
}

// Families lists all families.
var Families = []Family{
	{
		"equal-preemptive", "equal durations and releases, for --preemptive weighted completion",
		[]string{"steady", "overload", "rising"}, []string{"duration", "variant"}, equalPreemptive,
	},
	{
		"equal-tardiness", "equal durations, releases and due dates",
		[]string{"paper", "tight"}, []string{"duration", "variant"}, equalTardiness,
	},
	{
		"release-tardiness", "durations from 1 to 100, releases and due dates",
		nil, []string{"spread", "slack"}, releaseTardiness,
	},
	{
		"tardiness", "durations from 1 to 100 and due dates, as in the OR-Library",
		nil, []string{"tardy", "spread"}, tardiness,
	},
	{
		"task-graph", "layers of 2 to 24 jobs with arcs between them, and durations from 1 to --duration",
		nil, []string{"duration"}, taskGraph,
	},
	{
		"intervals", "durations known to within --spread of their middle, for takt uncertain",
		nil, []string{"spread"}, intervals,
	},
}

// Find returns the family of that name, or nil.
func Find(name string) *Family {
	for i := range Families {
		if Families[i].Name == name {
			return &Families[i]
		}
	}
	return nil
}

// Make returns the instance of these settings. Jobs without a due date have D = Never.
func (f *Family) Make(s Settings) (*instance.Instance, error) {
	if s.Variant == "" && len(f.Variants) > 0 {
		s.Variant = f.Variants[0]
	}
	if s.Variant != "" && !slices.Contains(f.Variants, s.Variant) {
		return nil, fmt.Errorf("%s has no variant %q; choose from %v", f.Name, s.Variant, f.Variants)
	}
	in := &instance.Instance{Jobs: make([]instance.Job, s.Jobs), Machines: 1}
	for j := range in.Jobs {
		in.Jobs[j] = instance.Job{P: s.Duration, D: instance.Never, Deadline: instance.Never, W: 1}
	}
	rng := random{rand.New(rand.NewPCG(s.Seed, 0x74616b74))}
	if f.fill(in, s, rng); in.Graph != nil {
		return in, nil
	}
	rng.Shuffle(s.Jobs, func(a, b int) { in.Jobs[a], in.Jobs[b] = in.Jobs[b], in.Jobs[a] })
	return in, nil
}

type random struct{ *rand.Rand }

// between draws from low to high, both included.
func (r random) between(low, high int64) int64 { return low + r.Int64N(max(high-low, 0)+1) }

// several draws n numbers, in rising order if sorted is set.
func (r random) several(n int, low, high int64, sorted bool) []int64 {
	values := make([]int64, n)
	for i := range values {
		values[i] = r.between(low, high)
	}
	if sorted {
		slices.Sort(values)
	}
	return values
}

func equalPreemptive(in *instance.Instance, s Settings, rng random) {
	loadInTenths := map[string]int64{"steady": 10, "overload": 15, "rising": 13}[s.Variant]
	releases := rng.several(s.Jobs, 0, int64(s.Jobs)*s.Duration*10/loadInTenths, true)
	weights := rng.several(s.Jobs, 1, 100, s.Variant == "rising")
	for j := range in.Jobs {
		in.Jobs[j].R, in.Jobs[j].W = releases[j], weights[j]
	}
}

func equalTardiness(in *instance.Instance, s Settings, rng random) {
	work := int64(s.Jobs) * s.Duration
	weights := rng.several(s.Jobs, 1, 120, true)
	dues := rng.several(s.Jobs, 0, work-s.Duration, true)
	for j := range in.Jobs {
		job := &in.Jobs[j]
		job.W = weights[j]
		if s.Variant == "paper" {
			job.R, job.D = rng.between(0, work-2*s.Duration), dues[j]
		} else {
			job.R = rng.between(0, work*7/10)
			job.D = job.R + job.P + rng.between(0, work/8)
		}
	}
}

// unequalJobs draws durations and weights, and returns the total work.
func unequalJobs(in *instance.Instance, rng random) (work float64) {
	for j := range in.Jobs {
		in.Jobs[j].P, in.Jobs[j].W = rng.between(1, 100), rng.between(1, 10)
		work += float64(in.Jobs[j].P)
	}
	return work
}

// tardiness follows Potts and Van Wassenhove.
func tardiness(in *instance.Instance, s Settings, rng random) {
	work := unequalJobs(in, rng)
	for j := range in.Jobs {
		in.Jobs[j].D = max(0, rng.between(int64(work*(1-s.Tardy-s.Spread/2)), int64(work*(1-s.Tardy+s.Spread/2))))
	}
}

func releaseTardiness(in *instance.Instance, s Settings, rng random) {
	work := unequalJobs(in, rng)
	for j := range in.Jobs {
		job := &in.Jobs[j]
		job.R = rng.between(0, int64(s.Spread*work))
		job.D = job.R + job.P + rng.between(0, int64(s.Slack*work))
	}
}

// taskGraph links each job to those of the layer before with one chance, drawn for its layer.
func taskGraph(in *instance.Instance, s Settings, rng random) {
	var arcs []instance.Arc
	for previous, first := 0, 0; first < s.Jobs; {
		next, chance := min(s.Jobs, first+int(rng.between(2, 24))), 0.5+0.5*rng.Float64()
		for j := first; j < next; j++ {
			in.Jobs[j].P, in.Jobs[j].W = rng.between(1, s.Duration), 0
			for i := previous; i < first; i++ {
				if rng.Float64() < chance {
					arcs = append(arcs, instance.Arc{From: int32(i), To: int32(j)})
				}
			}
		}
		previous, first = first, next
	}
	in.Graph, _ = instance.NewGraph(s.Jobs, arcs)
}

// intervals keeps the shortest duration in P and the longest in D.
func intervals(in *instance.Instance, s Settings, rng random) {
	for j := range in.Jobs {
		middle := rng.between(10, 100)
		off := int64(float64(middle) * min(1, s.Spread) * (0.5 + rng.Float64()/2))
		in.Jobs[j].P, in.Jobs[j].D, in.Jobs[j].W = middle-off, middle+off, rng.between(1, 20)
	}
}
