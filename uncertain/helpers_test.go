package uncertain_test

import (
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/takt/takt/internal/instance"
	"github.com/takt/takt/internal/oracle"
	"github.com/takt/takt/uncertain"
)

// eachProblem draws problems with fixed jobs, ties, minima of 0 and jobs without weight. A job's id
// is its place.
func eachProblem(t *testing.T, cases, least, most int, check func(jobs []uncertain.Job, a *uncertain.Analysis, rng *rand.Rand)) {
	t.Helper()
	oracle.Each(t, cases, oracle.Shape{MinJobs: least, MaxJobs: most, Zeros: true}, func(in *instance.Instance, rng *rand.Rand) {
		var jobs []uncertain.Job
		for j, job := range in.Jobs {
			longest := job.P + rng.Int64N(3)*rng.Int64N(in.Jobs[0].P+2)
			jobs = append(jobs, uncertain.Job{ID: strconv.Itoa(j), Min: job.P, Max: longest, Weight: job.W, Weightless: job.W == 0})
		}
		a, err := uncertain.Analyze(uncertain.Problem{Jobs: jobs})
		if err != nil {
			t.Fatal(err)
		}
		defer func() {
			if t.Failed() {
				t.Logf("%+v", jobs)
			}
		}()
		check(jobs, a, rng)
	})
}

func places(ids []string) []int {
	order := make([]int, len(ids))
	for k, id := range ids {
		order[k], _ = strconv.Atoi(id)
	}
	return order
}

func idsOf(order []int) []string {
	ids := make([]string, len(order))
	for k, j := range order {
		ids[k] = strconv.Itoa(j)
	}
	return ids
}

// regretIn adds up what each pair in the wrong order costs.
func regretIn(jobs []uncertain.Job, order []int, durations []int64) (regret int64) {
	for k, i := range order {
		for _, j := range order[k+1:] {
			regret += max(0, durations[i]*jobs[j].Weight-durations[j]*jobs[i].Weight)
		}
	}
	return regret
}

// worstRegret tries every extreme scenario, until one reaches enough.
func worstRegret(jobs []uncertain.Job, order []int, enough int64) (worst int64) {
	durations := make([]int64, len(jobs))
	for long := 0; long < 1<<len(jobs) && worst < enough; long++ {
		for j, job := range jobs {
			durations[j] = job.Min + int64(long>>j&1)*(job.Max-job.Min)
		}
		worst = max(worst, regretIn(jobs, order, durations))
	}
	return worst
}

// isOptimal is Smith's rule for durations by job.
func isOptimal(jobs []uncertain.Job, order []int, durations []*big.Rat) bool {
	times := func(i, j int) *big.Rat { return new(big.Rat).Mul(durations[i], big.NewRat(jobs[j].Weight, 1)) }
	for k, i := range order {
		for _, j := range order[k+1:] {
			if times(i, j).Cmp(times(j, i)) > 0 {
				return false
			}
		}
	}
	return true
}

func within(t *big.Rat, job uncertain.Job) bool {
	return t.Cmp(big.NewRat(job.Min, 1)) >= 0 && t.Cmp(big.NewRat(job.Max, 1)) <= 0
}
