package mip

import (
	"fmt"
	"slices"

	"github.com/takt/takt/internal/instance"
)

// starts returns Θ = {r_j + kp : k < n} in rising order. It holds every start of a schedule in
// which no job waits without need.
func starts(in *instance.Instance) []instance.Time {
	var theta []instance.Time
	for _, job := range in.Jobs {
		for k := range in.Jobs {
			theta = append(theta, job.R+int64(k)*job.P)
		}
	}
	slices.Sort(theta)
	return slices.Compact(theta)
}

// buildTimeIndexed builds the model in which x_jt = 1 if job j starts at the time t of Θ. Each job
// starts once, and at no time of Θ are more jobs running than there are machines.
func (m *Model) buildTimeIndexed(memory int64) error {
	in, p := m.in, m.in.Jobs[0].P
	if n := float64(len(in.Jobs)); n*n > maxVariables { // Every job has n starts or more.
		return fmt.Errorf("would have at least %.0f variables; the limit is %.0f", n*n, maxVariables)
	}
	theta := starts(in)
	from := func(t instance.Time) int {
		k, _ := slices.BinarySearch(theta, t)
		return k
	}
	later := make([]float64, len(theta)+1) // coefficients of a job's variables from each start on
	for k, t := range slices.Backward(theta) {
		later[k] = later[k+1] + float64(1+from(t+p)-k)
	}
	var variables, coefficients float64
	for _, job := range in.Jobs {
		variables += float64(len(theta) - from(job.R))
		coefficients += later[from(job.R)]
	}
	if err := fits(variables, coefficients, memory); err != nil {
		return err
	}

	starters := make([][]term, len(theta))
	for j, job := range in.Jobs {
		x := len(m.vars)
		for k := from(job.R); k < len(theta); k++ {
			starters[k] = append(starters[k], times(1, len(m.vars))...)
			m.work(j, theta[k], theta[k]+p, in.Cost(j, theta[k]+p))
		}
		m.exactly(1, sum(1, x, len(m.vars), 1))
	}
	for k, t := range theta {
		m.atMost(in.Machines, starters[from(t-p+1):k+1]...)
	}
	return nil
}
