package window

import (
	"math/rand/v2"
	"testing"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/oracle"
)

func TestFindMatchesTheDefinition(t *testing.T) {
	oracle.Each(t, 5000, oracle.Shape{MaxJobs: 10, Machines: 3, Zeros: true}, func(in *instance.Instance, _ *rand.Rand) {
		for j := range in.Jobs {
			in.Jobs[j].Deadline = max(in.Jobs[j].D, in.Jobs[j].R+in.Jobs[j].P)
		}
		excess := func(from, to int64) (work int64) {
			for _, job := range in.Jobs {
				if job.R >= from && job.Deadline <= to {
					work += job.P
				}
			}
			return work - int64(in.Machines)*max(0, to-from)
		}
		overloaded := false
		for _, a := range in.Jobs {
			for _, b := range in.Jobs {
				overloaded = overloaded || b.Deadline != instance.Never && excess(a.R, b.Deadline) > 0
			}
		}
		o := Find(in.Jobs, in.Machines)
		if overloaded != (o != nil) || o != nil && excess(o.From, o.To) != o.Work-int64(in.Machines)*(o.To-o.From) || o != nil && excess(o.From, o.To) <= 0 {
			t.Errorf("found %+v; overloaded is %v", o, overloaded)
		}
	})
}
